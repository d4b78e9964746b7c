//! Gives a zone its name and its variant TLDs.

use crate::{Error, Tld, model::tld::FIRST, rules::generation, view::View};

impl View<'_> {
    /// Adds a TLD. The first takes over the labels of a zone that had no name.
    pub fn add_tld(self, name: &str, tables: &[&str]) -> Result<Tld, Error> {
        let id = self.tlds.all.last().map_or(FIRST, |last| last.id + 1);
        let tld = Tld { id, ..Tld::parse(name)? };
        if self.tlds.named(&tld.ascii).is_some() {
            return Err(Error::TldExists(tld.unicode));
        }
        tld.save(self.db)?;
        self.offer(tld, tables)
    }

    pub fn tld(self, name: &str) -> Result<Tld, Error> {
        let found = self.tlds.named(&Tld::parse(name)?.ascii).map(|tld| Tld::clone(tld));
        found.ok_or_else(|| Error::NoSuchTld { name: name.into(), known: self.tlds.names() })
    }

    /// Makes these a TLD's tables or, with none, all of the zone's.
    pub fn offer(self, tld: Tld, tables: &[&str]) -> Result<Tld, Error> {
        for name in tables {
            self.tables.member(name)?;
        }
        let all = self.tables.members().map(|entry| entry.name.clone());
        let (kept, left_out): (Vec<_>, Vec<_>) =
            all.partition(|name| tables.contains(&name.as_str()));
        let offers_all = kept.is_empty();
        for table in left_out.into_iter().filter(|name| !offers_all && tld.offers(name)) {
            let query = "SELECT id FROM registration JOIN label ON registration = id
                WHERE tld = ? AND table_name = ? ORDER BY id LIMIT 1";
            if let Some(id) = self.db.last(query, (tld.id, &table))? {
                return Err(Error::TableInUse { table, by: self.input(id)? });
            }
        }
        self.db.execute("DELETE FROM tld_table WHERE tld = ?", [tld.id])?;
        for name in &kept {
            self.db.execute("INSERT INTO tld_table VALUES (?, ?)", (tld.id, name))?;
        }
        generation::advance(self.db)?;
        Ok(Tld { tables: if offers_all { None } else { Some(kept) }, ..tld })
    }
}
