//! The zone's copies of its tables. Each is compiled when it is first needed.

use std::{
    fmt::Write,
    ops::RangeInclusive,
    sync::{Arc, OnceLock},
};

use lgr_codegen::{Ruleset, Source};
use lgr_labels::Sketch;
use lgr_tables::{Table, internal::Judges};

use crate::{Error, Offer, Tld, sql::Storage};

const MEMBER: &str = "member";
const BLOCKING: &str = "blocking";
const COMMON: &str = "common";

/// A table in the form that a zone stores.
pub struct Text {
    role: &'static str,
    name: String,
    xml: String,
}

impl Text {
    pub fn member(name: String, xml: String) -> Self {
        Self { role: MEMBER, name, xml }
    }

    pub fn of(offer: &impl Offer) -> Vec<Self> {
        let (members, blocking, common) = offer.parts();
        let mut texts: Vec<_> = members.iter().map(|member| Self::new(MEMBER, member)).collect();
        texts.extend(blocking.iter().map(|table| Self::new(BLOCKING, table)));
        // A lone member is its own common table.
        if texts.len() > 1 {
            texts.push(Self::new(COMMON, common));
        }
        texts
    }

    fn new(role: &'static str, ruleset: &Ruleset) -> Self {
        Self { role, name: ruleset.as_table().name().into(), xml: ruleset.to_xml() }
    }
}

/// One of a zone's tables.
#[derive(Debug)]
pub struct Entry {
    role: String,
    pub name: String,
    repertoire: Vec<RangeInclusive<u32>>,
    /// The row that has its XML, in this generation of the zone.
    row: i64,
    generation: i64,
    compiled: OnceLock<Arc<Ruleset>>,
}

impl Entry {
    /// The number of a U-label's code points that the table cannot accept.
    pub fn lacks(&self, label: &str) -> usize {
        let has = |c: u32| {
            let place = self.repertoire.partition_point(|range| *range.end() < c);
            self.repertoire.get(place).is_some_and(|range| range.contains(&c))
        };
        label.chars().filter(|&c| !has(c.into())).count()
    }

    pub fn ruleset(&self, db: &dyn Storage) -> Result<&Arc<Ruleset>, Error> {
        if let Some(ruleset) = self.compiled.get() {
            return Ok(ruleset);
        }
        let query = "SELECT xml FROM idn_table, zone WHERE idn_table.rowid = ? AND generation = ?";
        let xml: String = db.last(query, (self.row, self.generation))?.ok_or_else(missing)?;
        let ruleset = source(&self.role, &self.name, &xml).load()?;
        Ok(self.compiled.get_or_init(|| ruleset.into()))
    }

    pub fn table(&self, db: &dyn Storage) -> Result<&Table, Error> {
        Ok(self.ruleset(db)?.as_table())
    }
}

/// A table's code points, as ranges in order.
fn repertoire(ruleset: &Ruleset) -> Vec<RangeInclusive<u32>> {
    let code_points: Vec<_> = ruleset.code_points().map(u32::from).collect();
    let runs = code_points.chunk_by(|a, b| a + 1 == *b);
    runs.map(|run| run[0]..=run[run.len() - 1]).collect()
}

fn missing() -> Error {
    Error::Damaged("a table is missing".into())
}

fn source(role: &str, name: &str, xml: &str) -> Source {
    let source = Source::bytes("zone.xml", xml).name(name).stored();
    if role == COMMON { source.common() } else { source }
}

/// The members by name, then the blocking tables. The last gives the keys.
#[derive(Debug)]
pub struct Tables {
    entries: Vec<Entry>,
}

impl Tables {
    /// The tables as every later process will see them.
    pub fn compile(texts: &[Text]) -> Result<Self, Error> {
        let sources: Vec<_> =
            texts.iter().map(|Text { role, name, xml }| source(role, name, xml)).collect();
        let entry = |(ruleset, Text { role, name, .. }): (Ruleset, &Text)| {
            let repertoire = if *role == MEMBER { repertoire(&ruleset) } else { Vec::new() };
            // It is compiled already, so it needs no row.
            let compiled = Arc::new(ruleset).into();
            Entry {
                role: (*role).into(),
                name: name.clone(),
                repertoire,
                row: 0,
                generation: 0,
                compiled,
            }
        };
        let entries = Source::load_all(&sources)?.into_iter().zip(texts).map(entry).collect();
        Ok(Self { entries })
    }

    /// Replaces the stored tables with these, which were compiled from `texts`.
    pub fn save(&self, db: &dyn Storage, texts: &[Text]) -> Result<(), Error> {
        db.execute("DELETE FROM idn_table", ())?;
        for (entry, Text { role, name, xml }) in self.entries.iter().zip(texts) {
            let mut ranges = String::new();
            for range in &entry.repertoire {
                let _ = write!(ranges, " {:X}-{:X}", range.start(), range.end());
            }
            db.execute(
                "INSERT INTO idn_table (role, name, repertoire, xml) VALUES (?, ?, ?, ?)",
                (role, name, ranges.trim_start(), xml),
            )?;
        }
        Ok(())
    }

    pub fn load(db: &dyn Storage, generation: i64) -> Result<Self, Error> {
        let query = "SELECT role, name, repertoire, rowid FROM idn_table ORDER BY role != 'member', role, name";
        let range = |text: &str| {
            let (first, last) = text.split_once('-')?;
            Some(u32::from_str_radix(first, 16).ok()?..=u32::from_str_radix(last, 16).ok()?)
        };
        let mut entries = Vec::new();
        for (role, name, ranges, row) in db.all::<(_, _, String, _)>(query, ())? {
            let repertoire = ranges.split_whitespace().map(range).collect::<Option<_>>();
            let repertoire =
                repertoire.ok_or_else(|| Error::Damaged(format!("the repertoire of `{name}`")))?;
            entries.push(Entry {
                role,
                name,
                repertoire,
                row,
                generation,
                compiled: OnceLock::new(),
            });
        }
        let is_whole = match &entries[..] {
            [] => false,
            [only] => only.role == MEMBER,
            [first, .., last] => first.role == MEMBER && last.role == COMMON,
        };
        if !is_whole {
            return Err(missing());
        }
        Ok(Self { entries })
    }

    pub fn members(&self) -> impl Iterator<Item = &Entry> + Clone {
        self.entries.iter().filter(|entry| entry.role == MEMBER)
    }

    /// The members' names, and the blocking tables'.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().filter(|entry| entry.role != COMMON).map(|entry| &*entry.name)
    }

    /// The members that a TLD offers.
    pub fn of<'a>(&'a self, tld: Option<&Tld>) -> impl Iterator<Item = &'a Entry> + Clone {
        self.members().filter(move |entry| tld.is_none_or(|tld| tld.offers(&entry.name)))
    }

    pub fn member(&self, name: &str) -> Result<&Entry, Error> {
        self.offered(None, name)
    }

    pub fn offered(&self, tld: Option<&Tld>, name: &str) -> Result<&Entry, Error> {
        self.of(tld).find(|entry| entry.name == name).ok_or_else(|| Error::NoSuchTable {
            name: name.into(),
            offered: self.of(tld).map(|entry| entry.name.clone()).collect(),
            tld: tld.filter(|tld| tld.tables.is_some()).map(|tld| tld.unicode.clone()),
        })
    }

    pub fn common(&self) -> &Entry {
        &self.entries[self.entries.len() - 1]
    }

    pub fn key(&self, db: &dyn Storage, label: &str) -> Result<String, Error> {
        let mut key = String::with_capacity(2 * label.len());
        // Writing to a string cannot fail.
        let _ = self.common().table(db)?.bucket_key(label).write_to(&mut key);
        Ok(key)
    }

    /// Runs `then` on all the tables, which it compiles.
    pub fn with_judges<T>(
        &self,
        db: &dyn Storage,
        then: impl FnOnce(Judges<'_>) -> T,
    ) -> Result<T, Error> {
        let in_role = |role: &str| -> Result<Vec<&Table>, Error> {
            let entries = self.entries.iter().filter(|entry| entry.role == role);
            entries.map(|entry| entry.table(db)).collect()
        };
        let common = self.common().table(db)?;
        let members = in_role(MEMBER)?;
        let blocking = in_role(BLOCKING)?;
        Ok(then(Judges { common, members: &members, blocking: &blocking }))
    }

    /// [`Judges::collides`], with only the common table compiled unless that leaves a doubt.
    pub fn collide(&self, db: &dyn Storage, a: &str, b: &str) -> Result<bool, Error> {
        let common = self.common().table(db)?;
        if common.collides(a, b) {
            return Ok(true);
        }
        let has_others = self.entries.len() > 1;
        if has_others && Sketch::in_set(common, a).may_collide(&Sketch::in_set(common, b)) {
            return self.with_judges(db, |judges| judges.collides(a, b));
        }
        Ok(false)
    }
}
