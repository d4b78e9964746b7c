//! Two tables' actions in one order.

use std::collections::BTreeSet;

use crate::model::{Action, Lgr, RuleUse, STANDARD_TYPES, Trigger, YIELDS};

/// A table's actions up to its catch-all, with the defaults of RFC 7940 section 7.6 spelt out.
pub fn explicit(lgr: &Lgr) -> Vec<Action> {
    let is_used =
        |kind: &&str| lgr.mappings().any(|(_, variant)| variant.kind.as_deref() == Some(kind));
    let defaults =
        STANDARD_TYPES.into_iter().filter(is_used).map(|kind| Action::on_types(kind, &[kind]));
    let mut actions: Vec<Action> = Vec::new();
    for action in
        lgr.actions.iter().cloned().chain(defaults).chain([Action::on_types("valid", &[])])
    {
        if !actions.iter().any(|earlier| is_catch_all(earlier) || have_same_test(earlier, &action))
        {
            actions.push(action);
        }
    }
    actions
}

pub const fn is_catch_all(action: &Action) -> bool {
    action.condition.is_none() && action.trigger.is_none()
}

pub fn have_same_test(a: &Action, b: &Action) -> bool {
    let [a, b] = [a, b].map(|action| {
        let trigger = action.trigger.as_ref().map(|(trigger, types)| {
            (trigger, types.iter().filter(|&name| name != YIELDS).collect::<BTreeSet<_>>())
        });
        (RuleUse::key(action.condition.as_ref()), trigger)
    });
    a == b
}

/// Keeps each list's order, and otherwise puts the more restrictive first. Fails with an action of
/// each that contradict each other.
pub fn interleave([mut a, mut b]: [&[Action]; 2]) -> Result<Vec<Action>, [&Action; 2]> {
    let rank = |action: &Action| {
        (
            is_catch_all(action),
            ["invalid", "blocked"].iter().position(|&name| name == action.disposition).unwrap_or(2),
        )
    };
    let mut merged: Vec<Action> = Vec::new();
    for (x, y) in a.iter().flat_map(|x| b.iter().map(move |y| (x, y))) {
        if have_same_test(x, y) && x.disposition != y.disposition {
            return Err([x, y]);
        }
    }
    while let (Some(x), Some(y)) = (a.first(), b.first()) {
        let waits = |action: &Action, others: &[Action]| {
            let later = others.iter().position(|other| have_same_test(action, other));
            later.is_some_and(|at| {
                others[..at].iter().any(|other| other.disposition != action.disposition)
            })
        };
        let next = match (waits(x, b), waits(y, a)) {
            (true, true) => return Err([x, y]),
            (false, true) => &mut a,
            (false, false) if rank(x) <= rank(y) => &mut a,
            _ => &mut b,
        };
        merged.extend(next.split_off_first().cloned());
        for list in [&mut a, &mut b] {
            while list
                .first()
                .is_some_and(|first| merged.iter().any(|done| have_same_test(done, first)))
            {
                list.split_off_first();
            }
        }
    }
    Ok(merged)
}

/// The first action with no rule that a label with these types triggers.
pub fn deciding<'a>(actions: &'a [Action], types: &[&str], all_mapped: bool) -> Option<&'a Action> {
    actions.iter().find(|action| action.condition.is_none() && action.admits(types, all_mapped))
}

impl Action {
    /// Whether the variant trigger, if there is one, accepts a label with just these types.
    pub fn admits(&self, types: &[&str], all_mapped: bool) -> bool {
        self.trigger.as_ref().is_none_or(|(trigger, listed)| {
            let hits =
                types.iter().filter(|&&name| listed.iter().any(|listed| listed == name)).count();
            hits > 0
                && (*trigger == Trigger::Any
                    || hits == types.len() && (*trigger == Trigger::All || all_mapped))
        })
    }
}
