//! One small change to a table. What it changes for labels shows what that part of the table does.

use crate::model::Lgr;

/// Entries, their mappings and actions are given by their indexes.
#[derive(Clone, Copy)]
pub enum Mutation<'a> {
    /// Takes a rule out of every context.
    Lift(&'a str),
    /// Removes an entry's context.
    Context(usize),
    /// Removes the context of an entry's mapping.
    MappingContext(usize, usize),
    /// Removes an action.
    Action(usize),
    /// Gives an action a disposition that no other has, which shows where it triggers.
    Mark(usize),
}

impl Mutation<'_> {
    pub fn apply(self, lgr: &Lgr) -> Lgr {
        let mut mutant = lgr.clone();
        match self {
            Self::Lift(rule) => mutant.lift(rule),
            Self::Context(entry) => mutant.entries[entry].context = None,
            Self::MappingContext(entry, mapping) => {
                mutant.entries[entry].variants[mapping].context = None;
            }
            Self::Action(action) => drop(mutant.actions.remove(action)),
            // A table's own dispositions have no spaces.
            Self::Mark(action) => mutant.actions[action].disposition = "this action".into(),
        }
        mutant
    }
}
