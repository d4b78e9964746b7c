//! Gives a zone its name and its variant TLDs.

use crate::{Error, Tld, rules::generation, view::View};

impl View<'_> {
    /// Adds a TLD. The first takes over the labels of a zone that had no name.
    pub fn add_tld(self, name: &str, tables: &[&str]) -> Result<Tld, Error> {
        let id = self.tlds.0.last().map_or(0, |last| last.id + 1);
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
        tables.iter().try_for_each(|name| self.tables.member(name).map(drop))?;
        let all = self.tables.members().map(|entry| entry.name.clone());
        let (kept, left_out): (Vec<_>, _) = all.partition(|name| tables.contains(&&**name));
        for table in left_out.into_iter().filter(|name| !kept.is_empty() && tld.offers(name)) {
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
        Ok(Tld { tables: Some(kept).filter(|kept| !kept.is_empty()), ..tld })
    }
}
