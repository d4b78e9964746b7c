//! The names that a zone goes by, and which of them a request means.

use std::sync::Arc;

use lgr::{
    internal::spelling::DOTS,
    names::{Domain, Profile},
};
use lgr_codegen::internal::Suffix;

use crate::{
    Error, Refusal, Tld,
    model::tld::{FIRST, TldId},
    sql::Storage,
};

impl Tld {
    /// Reads the name of a new TLD.
    pub(crate) fn parse(name: &str) -> Result<Self, Error> {
        let refused = |cause: String| Error::NotATld { name: name.into(), cause };
        // If the TLD failed a lookup, so would every name that is registered under it.
        let bare = name.strip_prefix(DOTS).unwrap_or(name);
        Domain::new(bare, Profile::Lookup).map_err(|cause| refused(cause.to_string()))?;
        let suffix = Suffix::parse(name).map_err(|cause| refused(cause.to_string()))?;
        Ok(Self::new(FIRST, suffix))
    }

    pub(crate) fn save(&self, db: &dyn Storage) -> Result<(), Error> {
        db.execute("INSERT INTO tld VALUES (?, ?, ?)", (self.id, &self.ascii, &self.unicode))
    }
}

/// A zone's TLDs, in order. A zone with no name has none.
#[derive(Debug, Default)]
pub struct Tlds {
    pub all: Vec<Arc<Tld>>,
}

impl Tlds {
    pub fn load(db: &dyn Storage) -> Result<Self, Error> {
        let query = "SELECT id, a_name, table_name FROM tld
            LEFT JOIN tld_table ON tld = id ORDER BY id, table_name";
        let mut tlds = Vec::<Tld>::new();
        for (id, name, table) in db.all::<(_, String, Option<String>)>(query, ())? {
            // A TLD has a row for each table that it is limited to.
            if let Some(last) = tlds.last_mut().filter(|last| last.id == id) {
                last.tables.get_or_insert_default().extend(table);
                continue;
            }
            let suffix = Suffix::parse(&name)
                .map_err(|cause| Error::Damaged(format!("the TLD `{name}`: {cause}")))?;
            tlds.push(Tld { tables: table.map(|first| vec![first]), ..Tld::new(id, suffix) });
        }
        Ok(Self { all: tlds.into_iter().map(Arc::new).collect() })
    }

    pub fn get(&self, id: TldId) -> Option<&Arc<Tld>> {
        self.all.iter().find(|tld| tld.id == id)
    }

    pub fn named(&self, name: &str) -> Option<&Arc<Tld>> {
        self.all.iter().find(|tld| tld.is_named(name))
    }

    /// Whether the zone has no name.
    pub const fn are_none(&self) -> bool {
        self.all.is_empty()
    }

    /// Whether a set can span TLDs.
    pub const fn are_several(&self) -> bool {
        self.all.len() > 1
    }

    pub fn names(&self) -> Vec<String> {
        self.all.iter().map(|tld| tld.unicode.clone()).collect()
    }

    /// The label in a name, and its TLD. In a zone with no name, all text is taken for a label.
    pub fn split<'a>(&self, name: &'a str) -> Result<(&'a str, TldId), Refusal> {
        if self.are_none() {
            return Ok((name, FIRST));
        }
        let found = self.all.iter().find_map(|tld| Some((tld.label_in(name)?, tld.id)));
        found.ok_or_else(|| Refusal::OtherSuffix(self.names()))
    }
}
