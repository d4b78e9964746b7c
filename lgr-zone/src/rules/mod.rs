//! What a zone judges labels by. It changes only with the zone's generation.

pub mod generation;
pub mod offer;
pub mod tables;
pub mod tlds;

use self::tables::{Tables, Text};
use crate::{Error, Options, Tld, rules::tlds::Tlds, sql::Storage};

#[derive(Debug)]
pub struct Rules {
    pub generation: i64,
    pub options: Options,
    pub tables: Tables,
    pub tlds: Tlds,
}

impl Rules {
    pub fn load(db: &dyn Storage) -> Result<Self, Error> {
        let (generation, options) = Self::head(db)?;
        Ok(Self {
            generation,
            options,
            tables: Tables::load(db, generation)?,
            tlds: Tlds::load(db)?,
        })
    }

    /// The generation and the options, which every schema has.
    pub fn head(db: &dyn Storage) -> Result<(i64, Options), Error> {
        let row = db.last("SELECT generation, policy, idn_only FROM zone", ())?;
        let (generation, policy, idn_only): (_, String, _) = row.ok_or(Error::NotAZone)?;
        let policy = policy.parse().map_err(|_| Error::NotAZone)?;
        Ok((generation, Options { policy, idn_only }))
    }
}

/// What a new zone starts with.
pub struct Charter {
    pub texts: Vec<Text>,
    pub options: Options,
    pub name: Option<Tld>,
}

impl Charter {
    /// Fills the empty tables of a schema.
    pub fn write(&self, db: &dyn Storage) -> Result<(), Error> {
        let Options { policy, idn_only } = self.options;
        let head = (generation::first()?, policy.as_str(), idn_only);
        db.execute("INSERT INTO zone VALUES (1, ?, ?, ?)", head)?;
        Tables::compile(&self.texts)?.save(db, &self.texts)?;
        if let Some(tld) = &self.name {
            tld.save(db)?;
        }
        Ok(())
    }
}
