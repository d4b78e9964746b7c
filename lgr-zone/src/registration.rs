//! Registrations, and the queries that read and write them.

use std::fmt;

use lgr_tables::{Rejection, Table, to_a_label, to_u_label};
use rusqlite::{Connection, OptionalExtension, Result};

/// A label in both forms. It displays as `сор (xn--n1aeb)`, or as `cop`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Name {
    /// The Unicode form.
    pub u_label: String,
    /// The ASCII form.
    pub a_label: String,
}

impl Name {
    pub(crate) fn parse(label: &str) -> Result<Self, Rejection> {
        Ok(Self {
            u_label: to_u_label(label)?.to_string(),
            a_label: to_a_label(label)?.to_string(),
        })
    }

    /// From the first two columns.
    pub(crate) fn from_row(row: &rusqlite::Row<'_>) -> Result<Self> {
        Ok(Self { u_label: row.get(0)?, a_label: row.get(1)? })
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.u_label == self.a_label {
            f.write_str(&self.u_label)
        } else {
            write!(f, "{} ({})", self.u_label, self.a_label)
        }
    }
}

/// An input label with its owner and the rest of its bundle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registration {
    /// The label that was asked for.
    pub input: Name,
    /// The variants allocated with it, in code point order.
    pub members: Vec<Name>,
    /// Who holds them all.
    pub owner: String,
    /// After an upgrade: why the current table would refuse the bundle.
    pub invalid: Option<String>,
    /// After an upgrade: the input label of a registration that this one collides with.
    pub conflict: Option<Name>,
}

/// The row id of a registration.
pub(crate) type Id = i64;

pub(crate) fn load(db: &Connection, id: Id) -> Result<Registration> {
    let mut row =
        db.prepare_cached("SELECT owner, invalid, conflict FROM registration WHERE id = ?")?;
    let (owner, invalid, conflict): (_, _, Option<Id>) =
        row.query_row([id], |row| row.try_into())?;
    let mut members = db.prepare_cached("SELECT u_label, a_label FROM label WHERE registration = ? AND NOT is_input ORDER BY u_label")?;
    Ok(Registration {
        input: input(db, id)?,
        members: members.query_map([id], Name::from_row)?.collect::<Result<_>>()?,
        owner,
        invalid,
        conflict: conflict.map(|other| input(db, other)).transpose()?,
    })
}

pub(crate) fn input(db: &Connection, id: Id) -> Result<Name> {
    db.prepare_cached("SELECT u_label, a_label FROM label WHERE registration = ? AND is_input")?
        .query_row([id], Name::from_row)
}

/// The registration that stores this very label.
pub(crate) fn holder(db: &Connection, name: &Name) -> Result<Option<Id>> {
    db.prepare_cached("SELECT registration FROM label WHERE a_label = ?")?
        .query_row([&name.a_label], |row| row.get(0))
        .optional()
}

/// The oldest registration but `except` that collides with any of these labels.
pub(crate) fn rival(
    db: &Connection,
    table: &Table,
    labels: &[&str],
    except: Option<Id>,
) -> Result<Option<Id>> {
    let mut bucket =
        db.prepare_cached("SELECT registration, u_label FROM label WHERE bucket_key = ?")?;
    let mut keys: Vec<_> = labels.iter().map(|label| table.bucket_key(label).to_string()).collect();
    // A label and its variants have one key, unless the table has changed since they were stored.
    keys.dedup();
    let mut candidates: Vec<(Id, String)> = Vec::new();
    for key in keys {
        candidates
            .extend(bucket.query_map([key], |row| row.try_into())?.collect::<Result<Vec<_>>>()?);
    }
    candidates.retain(|(id, _)| Some(*id) != except);
    candidates.sort_unstable();
    let collides = |label| candidates.iter().find(|(_, other)| table.collides(label, other));
    Ok(labels.iter().copied().find_map(collides).map(|(id, _)| *id))
}

/// Stores a bundle, whose input label comes first.
pub(crate) fn insert(db: &Connection, table: &Table, bundle: &[Name], owner: &str) -> Result<Id> {
    let id = db.prepare_cached("INSERT INTO registration (owner) VALUES (?)")?.insert([owner])?;
    let mut insert = db.prepare_cached(
        "INSERT INTO label (a_label, u_label, bucket_key, registration, is_input) VALUES (?, ?, ?, ?, ?)",
    )?;
    for (index, name) in bundle.iter().enumerate() {
        insert.execute((
            &name.a_label,
            &name.u_label,
            table.bucket_key(&name.u_label).to_string(),
            id,
            index == 0,
        ))?;
    }
    Ok(id)
}

/// Deletes a registration. Those in conflict with it are marked against another, or cleared.
pub(crate) fn delete(db: &Connection, table: &Table, id: Id) -> Result<()> {
    let mut marked = db.prepare("SELECT id FROM registration WHERE conflict = ?")?;
    let marked: Vec<Id> = marked.query_map([id], |row| row.get(0))?.collect::<Result<_>>()?;
    db.execute("DELETE FROM registration WHERE id = ?", [id])?;
    for other in marked {
        let Registration { input, members, .. } = load(db, other)?;
        let labels: Vec<_> =
            [&input].into_iter().chain(&members).map(|name| &*name.u_label).collect();
        db.execute(
            "UPDATE registration SET conflict = ? WHERE id = ?",
            (rival(db, table, &labels, Some(other))?, other),
        )?;
    }
    Ok(())
}
