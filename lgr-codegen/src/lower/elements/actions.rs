//! Actions to tests on sets of types, with the default actions added and dead ones dropped.

use std::collections::BTreeSet;

use lgr_tables::{
    Disposition,
    v3::{Action, Condition, FIRST_TYPE, Types, UNMAPPED},
};

use super::repertoire::{Repertoire, type_bit};
use crate::{
    lower::{numbering::narrow, rules::Rules},
    memory::intern,
    model::{Lgr, Trigger},
};

/// The most distinct reflexive types whose combinations are tried.
const COMBINED_TYPES: usize = 12;

pub fn lower(lgr: &Lgr, rules: &Rules<'_>, types: &[&str]) -> Vec<Action> {
    let set = |names: &mut dyn Iterator<Item = &str>| -> Types {
        names.filter_map(|name| type_bit(types, name)).fold(0, |set, bit| set | 1 << bit)
    };
    let all = set(&mut types.iter().copied());
    let explicit = lgr.actions.iter().enumerate().filter_map(|(index, action)| {
        let condition = rules.fold(action.condition.as_ref()).test()?;
        let (needs, forbids) = match &action.trigger {
            None => (0, 0),
            Some((trigger, names)) => match (trigger, set(&mut names.iter().map(String::as_str))) {
                (_, 0) => return None,
                (Trigger::Any, needs) => (needs, 0),
                (Trigger::All, needs) => (needs, all & !needs),
                (Trigger::Only, needs) => (needs, all & !needs | UNMAPPED),
            },
        };
        let disposition = Disposition::named(intern(&action.disposition));
        Some(Action { number: narrow(index + 1), disposition, condition, needs, forbids })
    });

    // RFC 7940 section 7.6. These ignore types other than the five standard ones (section 8.3),
    // and the first three have been dealt with by the time that `activated` is tested.
    let defaults =
        ["invalid", "blocked", "allocatable", "activated"].into_iter().filter_map(|name| {
            let needs = 1 << type_bit(types, name)?;
            let forbids = if name == "activated" { set(&mut ["valid"].into_iter()) } else { 0 };
            Some(Action {
                number: 0,
                disposition: Disposition::named(name),
                condition: None,
                needs,
                forbids,
            })
        });
    let catch_all = Action {
        number: 0,
        disposition: Disposition::Valid,
        condition: None,
        needs: 0,
        forbids: 0,
    };

    let mut actions: Vec<Action> = Vec::new();
    for action in explicit.chain(defaults).chain([catch_all]) {
        if !actions.iter().any(|earlier| shadows(earlier, &action)) {
            actions.push(action);
        }
    }
    actions
}

/// The numbers of the actions that yield.
pub fn yielding(lgr: &Lgr) -> Vec<u16> {
    lgr.actions.iter().zip(1..).filter(|(action, _)| action.yields()).map(|(_, n)| n).collect()
}

/// What decides whether a label is `invalid`: conditions that do so alone, and the other actions.
pub fn invalidating(actions: &[Action]) -> (Vec<Condition>, Vec<Action>) {
    // Among the leading `invalid` actions order does not matter, so those that test only a rule
    // can stand alone. Nothing after the last `invalid` action matters at all.
    let invalid = |action: &Action| action.disposition == Disposition::Invalid;
    let deciding = &actions[..actions.iter().rposition(invalid).map_or(0, |last| last + 1)];
    let leading = deciding.iter().take_while(|action| invalid(action)).count();
    let (mut alone, mut fused) = (Vec::new(), Vec::new());
    for (index, action) in deciding.iter().enumerate() {
        match action.condition {
            Some(condition) if index < leading && action.needs == 0 => alone.push(condition),
            _ => fused.push(*action),
        }
    }
    (alone, fused)
}

/// Whether `earlier` triggers whenever `later` would.
fn shadows(earlier: &Action, later: &Action) -> bool {
    (earlier.condition.is_none() || earlier.condition == later.condition)
        && (earlier.needs == 0 || later.needs != 0 && later.needs & !earlier.needs == 0)
        && earlier.forbids & !later.forbids == 0
}

/// The one disposition besides `invalid` that original labels can have, if there is only one.
pub fn uniform(actions: &[Action], repertoire: &Repertoire<'_>) -> Option<Disposition> {
    let reflexive = repertoire.kinds.iter().flat_map(|kind| &kind.reflexive);
    let bits: BTreeSet<_> =
        reflexive.map(|typing| typing.bit).filter(|&bit| bit >= FIRST_TYPE).collect();
    if bits.len() > COMBINED_TYPES {
        return None;
    }
    let mut sets = vec![0, UNMAPPED];
    for bit in bits {
        sets = sets.into_iter().flat_map(|set| [set, set | 1 << bit]).collect();
    }
    let mut found = None;
    for types in sets {
        for action in actions.iter().filter(|action| action.admits(types)) {
            if action.disposition != Disposition::Invalid
                && *found.get_or_insert(action.disposition) != action.disposition
            {
                return None;
            }
            if action.condition.is_none() {
                break;
            }
        }
    }
    found
}
