//! The number that stands for a zone's rules, so that a process can keep them compiled.
//!
//! A restore from a backup takes the number back. If it then went up by one again, it would stand
//! for other rules than a running server knows it by. So each step has a random size.

use crate::{Error, sql::Storage};

/// Two steps from one number are equal once in a trillion times, and millions of steps fit.
const LONGEST_STEP: u64 = 1 << 40;

/// The generation of a new zone. Servers must not take it for an earlier zone in the same place.
pub fn first() -> Result<i64, Error> {
    step()
}

/// Notes that the rules have changed.
pub fn advance(db: &dyn Storage) -> Result<(), Error> {
    db.execute("UPDATE zone SET generation = generation + ?", [step()?])
}

fn step() -> Result<i64, Error> {
    let random = getrandom::u64().map_err(|error| Error::Storage(error.to_string().into()))?;
    Ok((1 + random % LONGEST_STEP).cast_signed())
}
