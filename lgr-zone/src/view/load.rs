//! Reads registrations.

use std::collections::HashSet;

use crate::{
    Error, Name, Registration,
    model::{registration::Id, tld::TldId},
    view::View,
};

/// A query for [`Stored`] labels, with the end that it is given.
macro_rules! labels {
    ($end:literal) => {
        concat!(
            "SELECT id, u_label, a_label, tld, is_input, is_kept,
                owner, invalid, conflict, registrar, table_name, is_exempted
            FROM registration CROSS JOIN label WHERE ",
            $end
        )
    };
}

/// The columns `u_label` to `is_kept` of that query.
type Label = (String, String, TldId, bool, bool);
/// Its columns from `owner` on.
type Holding = (String, Option<String>, Option<Id>, Option<String>, Option<String>, bool);
/// A label, with all that its registration has.
type Stored = (Id, Label, Holding);

fn no_primary(id: Id) -> Error {
    Error::Damaged(format!("registration {id} has no primary label"))
}

impl View<'_> {
    pub fn input(self, id: Id) -> Result<Name, Error> {
        let query = "SELECT u_label, a_label, tld FROM label WHERE registration = ? AND is_input";
        let (u_label, a_label, tld) = self.db.last(query, [id])?.ok_or_else(|| no_primary(id))?;
        Ok(self.under(tld, Name::new(u_label, a_label)))
    }

    /// A registration without its members, of which there may be thousands.
    pub fn head(self, id: Id) -> Result<Registration, Error> {
        self.gathered(labels!("id = ?1 AND registration = ?1 AND is_input"), id)
    }

    pub fn heads(self, ids: &[Id]) -> Result<Vec<Registration>, Error> {
        ids.iter().map(|&id| self.head(id)).collect()
    }

    /// A registration with its members, and the rest of its set.
    pub fn load(self, id: Id) -> Result<Registration, Error> {
        Ok(Registration { elsewhere: self.elsewhere(id)?, ..self.alone(id)? })
    }

    pub fn elsewhere(self, id: Id) -> Result<Vec<Registration>, Error> {
        let others = self.set_of(id)?.into_iter().filter(|&other| other != id);
        others.map(|other| self.alone(other)).collect()
    }

    /// Visits each registration with its members, oldest first.
    pub fn each_registration<E: From<Error>>(
        self,
        mut visit: impl FnMut(Id, Registration) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut open = None;
        self.db.each(
            labels!("registration = id ORDER BY id, NOT is_input, u_label"),
            |row: Stored| {
                let (id_of_row, ..) = row;
                if let Some((id, held)) = open.take_if(|(id, _)| *id != id_of_row) {
                    visit(id, held)?;
                }
                Ok::<_, E>(self.gather(&mut open, row)?)
            },
        )?;
        if let Some((id, held)) = open {
            visit(id, held)?;
        }
        Ok(())
    }

    /// A registration with its members.
    pub fn alone(self, id: Id) -> Result<Registration, Error> {
        self.gathered(labels!("id = ?1 AND registration = ?1 ORDER BY NOT is_input, u_label"), id)
    }

    fn gathered(self, sql: &str, id: Id) -> Result<Registration, Error> {
        let mut open = None;
        for row in self.db.all(sql, [id])? {
            self.gather(&mut open, row)?;
        }
        let (_, held) = open.ok_or_else(|| no_primary(id))?;
        Ok(held)
    }

    /// Starts a registration with its primary label, or adds a member to the one that is open.
    fn gather(
        self,
        open: &mut Option<(Id, Registration)>,
        (id, label, holding): Stored,
    ) -> Result<(), Error> {
        let (u_label, a_label, tld, is_input, is_kept) = label;
        let name = self.under(tld, Name::new(u_label, a_label));
        if let Some((_, held)) = open {
            if is_kept {
                held.kept.insert(name.a_label.clone());
            }
            held.members.push(name);
            return Ok(());
        }
        if !is_input {
            return Err(no_primary(id));
        }
        let (owner, invalid, conflict, registrar, table, is_exempted) = holding;
        let held = Registration {
            input: name,
            members: Vec::new(),
            owner,
            invalid,
            conflict: conflict.map(|other| self.input(other)).transpose()?,
            registrar,
            table,
            is_exempted,
            elsewhere: Vec::new(),
            kept: HashSet::new(),
            policy: self.options.policy,
        };
        *open = Some((id, held));
        Ok(())
    }
}
