//! What a registry's tables say of a name's labels.

use core::convert::Infallible;

use lgr_tables::{Table, TableSet, ZoneMap};

use super::domain::{Domain, DomainLabel};
use crate::admission::Admission;

/// Zones that can be found by suffix: a compiled [`ZoneMap`] or, with the feature `load`, `Zones`.
pub trait Suffixes {
    /// The tables of the zone with this suffix: in ASCII form and lower case, with no final dot.
    fn tables(&self, suffix: &str) -> Option<TableSet<'_>>;
}

impl Suffixes for ZoneMap {
    fn tables(&self, suffix: &str) -> Option<TableSet<'_>> {
        self.get(suffix)
    }
}

/// One label of a name, and the tables that judge it. Nothing here allocates.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ruling<'a> {
    /// The label.
    pub label: DomainLabel<'a>,
    /// Its place in the name, counted from 1 at the left.
    pub number: usize,
    /// What follows it, in ASCII form with no final dot.
    pub suffix: &'a str,
    /// The tables.
    pub set: TableSet<'a>,
}

impl<'a> Ruling<'a> {
    /// Whether a register with these tables would take the label, if nothing were in its way.
    ///
    /// Some table must accept it, with the disposition `valid`, `allocatable` or `activated`. A
    /// plain ASCII label needs no table, but one that gives it another disposition keeps it out.
    #[must_use]
    pub fn is_allowed(&self) -> bool {
        let label = self.label.as_ascii();
        let members = self.set.accepting(label).map(Ok::<_, Infallible>);
        let Ok(admission) = Admission::of(label, members);
        matches!(admission, Admission::Under(_) | Admission::Plain)
    }

    /// The tables that accept the label, in order of name.
    pub fn tables(&self) -> impl Iterator<Item = &'a Table> + use<'a> {
        self.set.accepting(self.label.as_ascii()).map(|(table, _)| table)
    }
}

impl Domain {
    /// The label just below the longest suffix that is a zone. `None` if the name is below none.
    ///
    /// ```
    /// # fn run(zones: &lgr::names::ZoneMap) -> Result<(), lgr::names::NameError> {
    /// let name: lgr::names::Domain = "www.Київ.укр".parse()?;
    /// match name.in_zones(zones) {
    ///     Some(ruling) if ruling.is_allowed() => println!("{} is allowed", ruling.label),
    ///     Some(ruling) => println!("{} is not", ruling.label),
    ///     None => println!("no zone has a say"),
    /// }
    /// # Ok(()) }
    /// ```
    #[must_use]
    pub fn in_zones<'a>(&'a self, zones: &'a impl Suffixes) -> Option<Ruling<'a>> {
        self.steps().find_map(|(number, label, suffix)| {
            Some(Ruling { label, number, suffix, set: zones.tables(suffix)? })
        })
    }

    /// Every label but the last that has more than ASCII, for one set of tables to judge.
    ///
    /// A name of one label gives none, so do not take that for approval.
    ///
    /// ```
    /// let name: lgr::names::Domain = "www.мы.київ.рф".parse()?;
    /// let uk = &lgr::uk::TABLE;
    /// let rulings = name.under(lgr::TableSet::single(&uk));
    /// assert!(rulings.map(|it| (it.number, it.is_allowed())).eq([(2, false), (3, true)]));
    /// # Ok::<(), lgr::names::NameError>(())
    /// ```
    pub fn under<'a>(&'a self, set: TableSet<'a>) -> impl Iterator<Item = Ruling<'a>> {
        let idns = self.steps().filter(|(_, label, _)| label.is_idn());
        idns.map(move |(number, label, suffix)| Ruling { label, number, suffix, set })
    }

    /// The name's only label, if it has just one and that has more than ASCII.
    ///
    /// It may be a TLD, which no table is meant for, or a label that lacks its zone.
    #[cfg(feature = "load")]
    #[inline]
    pub(super) fn alone<'a>(&'a self, set: TableSet<'a>) -> Option<Ruling<'a>> {
        // The profile `url` allows empty labels, as in `.мы`.
        let name = self.as_ascii();
        let empty_labels = name.bytes().take_while(|&byte| byte == b'.').count();
        let from_label = &name[empty_labels..];
        if !DomainLabel(from_label).is_idn() {
            return None;
        }
        let label = DomainLabel(from_label.trim_end_matches('.'));
        let is_only = !label.as_ascii().contains('.');
        is_only.then_some(Ruling { label, number: empty_labels + 1, suffix: "", set })
    }

    /// Each label but the last, with its number and what follows it.
    fn steps(&self) -> impl Iterator<Item = (usize, DomainLabel<'_>, &str)> {
        let first = self.relative().split_once('.');
        let splits = core::iter::successors(first, |(_, rest)| rest.split_once('.'));
        (1..).zip(splits).map(|(number, (label, suffix))| (number, DomainLabel(label), suffix))
    }
}
