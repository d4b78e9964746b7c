//! What keeps a table alive.

use std::sync::Arc;

use lgr::{Table, TableSet};
use lgr_codegen::{Error, Set, Source};

#[derive(Clone)]
pub enum Handle {
    /// Generated code, by its place among the bundled tables.
    Bundled(usize),
    Member(Arc<Set>, usize),
    Set(Arc<Set>),
}

impl Handle {
    /// The table, or a set's common one.
    #[inline]
    pub fn table(&self) -> &Table {
        match self {
            Self::Bundled(index) => lgr::TABLES[*index],
            Self::Member(set, index) => set.members()[*index].as_table(),
            Self::Set(set) => set.common().as_table(),
        }
    }

    #[inline]
    pub fn with_set<T>(&self, then: impl FnOnce(TableSet<'_>) -> T) -> T {
        match self {
            Self::Set(set) => then(set.as_set()),
            _ => then(TableSet::single(&self.table())),
        }
    }

    /// The table that speaks for a label.
    pub fn table_for(&self, label: &str) -> &Table {
        match self {
            Self::Set(set) => lgr_labels::closest(set.as_set(), label),
            _ => self.table(),
        }
    }

    /// The tools need a table's source, which generated code leaves unread.
    pub fn loaded(&self) -> Result<Loaded, Error> {
        Ok(match self {
            Self::Bundled(index) => {
                let name = lgr::TABLES[*index].name();
                let sources: Vec<_> = lgr::SOURCES
                    .iter()
                    .filter(|source| source.0 == name)
                    .map(Source::embedded)
                    .collect();
                Loaded(Set::load(&sources, &[])?.into(), Some(0))
            }
            Self::Member(set, index) => Loaded(Arc::clone(set), Some(*index)),
            Self::Set(set) => Loaded(Arc::clone(set), None),
        })
    }
}

pub struct Loaded(Arc<Set>, Option<usize>);

impl Loaded {
    /// The table, or each member of a set.
    pub fn each(&self) -> &[lgr_codegen::Ruleset] {
        self.1.map_or(self.0.members(), |index| &self.0.members()[index..=index])
    }

    /// The table, unless this is a set.
    pub fn only(&self) -> Option<&lgr_codegen::Ruleset> {
        self.1.map(|index| &self.0.members()[index])
    }

    /// The table, or a set's common one.
    pub fn whole(&self) -> &lgr_codegen::Ruleset {
        self.only().unwrap_or(self.0.common())
    }
}
