//! The common table of a set, in which the variants of all its tables block.

use std::{collections::BTreeSet, path::Path};

use foldhash::{HashMap, HashSet};

use super::{
    draft::Draft,
    import::Origin,
    variants::{BLOCKED, Relation},
};
use crate::{
    Error, Ruleset,
    model::{Action, Entry, OUT_OF_REPERTOIRE, RuleUse, Variant, YIELDS},
};

const NAME: &str = "common";

/// An element as one table lists it.
struct Listing<'a> {
    chars: Vec<char>,
    entry: &'a Entry,
    origin: &'a Origin<'a>,
    /// Whether its context counts towards the element's.
    has_say: bool,
    admits: bool,
}

impl Ruleset {
    /// The common table: every element and mapping of these tables, with the mappings closed and
    /// all `blocked`. The `blocking` tables' own elements are there only as variant targets.
    ///
    /// Labels that collide in one of the tables, and are made of its code points, collide in this.
    ///
    /// # Errors
    ///
    /// If there is no member, or the result passes a limit.
    pub fn merge(members: &[Self], blocking: &[Self]) -> Result<Self, Error> {
        let mut draft = Draft::merge(members, blocking)?;
        draft.meta.by_spelling = draft.has_fragile_index();
        draft.source(NAME).common().load()
    }

    /// The merge for a set, which asks its members too and so can do without common spellings.
    pub(crate) fn common(members: &[Self], blocking: &[Self]) -> Result<Self, Error> {
        Draft::merge(members, blocking)?.source(NAME).common().load()
    }
}

impl Draft {
    fn merge(members: &[Ruleset], blocking: &[Ruleset]) -> Result<Self, Error> {
        let fail = |cause: &str| Error::about(Path::new(NAME), cause);
        if members.is_empty() {
            return Err(fail("a set needs at least one table, and there is none"));
        }
        let mut draft = Self::default();
        let origins = draft.import_all(&members.iter().chain(blocking).collect::<Vec<_>>());
        let mut admitted = add_elements(&mut draft, &origins, members.len());

        let mut relation = Relation::default();
        for Origin { lgr, imported, .. } in &origins {
            for (source, variant) in lgr.mappings() {
                relation.add(
                    source,
                    &variant.target,
                    imported.rule_use(variant.context.as_ref()).as_ref(),
                );
            }
        }
        relation.close(None).map_err(|cause| fail(&cause))?;
        while respell_lowest(&mut relation, &origins) {
            relation.close(None).map_err(|cause| fail(&cause))?;
        }

        for (source, target, context) in relation.iter() {
            draft.entry(source).variants.push(Variant::new(target, BLOCKED, context));
        }
        // A variant must be eligible to count, so each target's code points need entries.
        let known: HashSet<_> =
            draft.elements.keys().filter(|chars| chars.len() == 1).map(|chars| chars[0]).collect();
        for (_, target, _) in
            relation.iter().filter(|(_, target, _)| !target.iter().all(|c| known.contains(c)))
        {
            draft.entry(target);
        }
        free_cut_sequences(&mut draft, &origins);

        let is_plain =
            |c: &char| admitted.contains(&[*c][..]) && draft.elements[&[*c][..]].context.is_none();
        let spelt: Vec<_> = draft
            .elements
            .keys()
            .filter(|chars| chars.len() > 1 && chars.iter().all(is_plain))
            .cloned()
            .collect();
        let listed: HashSet<_> =
            origins.iter().flat_map(|origin| &origin.lgr.entries).map(Entry::source).collect();
        admitted.extend(spelt.into_iter().filter(|chars| !listed.contains(&chars[..])));
        let outside: Vec<_> =
            draft.elements.keys().filter(|&chars| !admitted.contains(chars)).cloned().collect();
        for chars in &outside {
            draft.exclude(chars);
        }
        draft.actions = rule_actions(&draft, &origins);
        // A label's own partition holds against one through another table's targets.
        let has_sequences = draft.elements.keys().any(|chars| chars.len() > 1);
        let excluding =
            Action::on_types("invalid", &[OUT_OF_REPERTOIRE, YIELDS][..=has_sequences.into()]);
        draft.actions.extend((!outside.is_empty()).then_some(excluding));
        draft
            .actions
            .extend([Action::on_types(BLOCKED, &[BLOCKED]), Action::on_types("valid", &[])]);
        Ok(draft)
    }
}

/// Adds every element, in any context that some table allows. Returns those that members admit.
fn add_elements(draft: &mut Draft, origins: &[Origin<'_>], members: usize) -> HashSet<Vec<char>> {
    let mut listings = Vec::new();
    for (index, origin) in origins.iter().enumerate() {
        // With plain mappings, index labels find a target's collisions whatever its context.
        let is_plain = origin
            .lgr
            .mappings()
            .all(|(source, v)| source.len() == 1 && v.target.len() == 1 && v.context.is_none());
        let excludes = origin.lgr.exclusion();
        listings.extend(origin.lgr.each_element().map(|(chars, entry)| {
            let (has_say, admits) =
                (!(excludes(entry) && is_plain), index < members && !excludes(entry));
            Listing { chars, entry, origin, has_say, admits }
        }));
    }
    listings.sort_by(|a, b| a.chars.cmp(&b.chars));
    let mut admitted = HashSet::default();
    for same in listings.chunk_by(|a, b| a.chars == b.chars) {
        let contexts = same.iter().filter(|listing| listing.has_say);
        let contexts: Vec<_> =
            contexts.map(|own| own.origin.imported.rule_use(own.entry.context.as_ref())).collect();
        let context = draft.any_of(&contexts).unwrap_or(None);
        let element = draft.entry(&same[0].chars);
        element.context = context;
        element.tags.extend(same.iter().flat_map(|listing| listing.origin.tags(listing.entry)));
        admitted.extend(same.iter().any(|listing| listing.admits).then(|| same[0].chars.clone()));
    }
    admitted
}

/// `ßs` and `sß` collide only by their index label, `sss`. Should another table give `s` a lower
/// variant, they would part. This joins such a lower spelling to the set, and says if there was any.
fn respell_lowest(relation: &mut Relation, origins: &[Origin<'_>]) -> bool {
    let sets = relation.sets(None);
    let singles = sets.iter().filter(|set| set[0].len() == 1);
    let lowest: HashMap<_, _> =
        singles.flat_map(|set| set.iter().map(|member| (&member[..], set[0][0]))).collect();
    let respell = |c: &char| lowest.get(&[*c][..]).copied().unwrap_or(*c);
    let is_news = |set: &[Vec<char>], Origin { lgr, .. }: &Origin<'_>| {
        let knows = |c: &char| {
            let low = [respell(c)];
            low == [*c]
                || lgr
                    .mappings()
                    .any(|(source, v)| source == [*c] && v.target == low && v.context.is_none())
        };
        lgr.mappings().any(|(source, _)| set.iter().any(|member| member == source))
            && !set.iter().flatten().all(knows)
    };
    let mut has_grown = false;
    for set in &sets {
        let lower = set.iter().map(|member| member.iter().map(respell).collect::<Vec<_>>()).min();
        if let Some(lower) = lower
            .filter(|lower| *lower < set[0] && origins.iter().any(|origin| is_news(set, origin)))
        {
            relation.add(&set[0], &lower, None);
            has_grown = true;
        }
    }
    has_grown
}

/// Longest-first reading may take a sequence that a table lacks, and end inside one that it has.
/// The rest of that one must then stand alone, or the table's label would not be eligible.
fn free_cut_sequences(draft: &mut Draft, origins: &[Origin<'_>]) {
    let all: Vec<_> = draft.elements.keys().filter(|chars| chars.len() > 1).cloned().collect();
    for Origin { lgr, imported, .. } in origins {
        let own: HashMap<_, _> = lgr
            .entries
            .iter()
            .filter(|entry| entry.source().len() > 1)
            .map(|entry| (entry.source(), entry))
            .collect();
        let is_own = |chars: &[char], draft: &Draft| {
            let context = |entry: &&Entry| imported.rule_use(entry.context.as_ref());
            own.get(chars).is_some_and(|entry| {
                RuleUse::key(context(entry).as_ref())
                    == RuleUse::key(draft.elements[chars].context.as_ref())
            })
        };
        let known = if own.is_empty() { BTreeSet::new() } else { lgr.code_points() };
        let foreign = all.iter().filter(|chars| {
            chars.iter().all(|&c| known.contains(&c.into())) && !is_own(chars, draft)
        });
        let foreign: Vec<_> = foreign.collect();
        let mut cut = BTreeSet::new();
        for (sequence, other) in
            own.keys().flat_map(|sequence| foreign.iter().map(move |other| (sequence, other)))
        {
            let at =
                (1..sequence.len().min(other.len())).find(|&at| other.ends_with(&sequence[..at]));
            cut.extend(at.into_iter().flat_map(|at| &sequence[at..]));
        }
        for &c in cut {
            draft.entry(&[c]).context = None;
        }
    }
}

/// The actions that make labels invalid by a rule, unless one could hit a table that lacks it.
fn rule_actions(draft: &Draft, origins: &[Origin<'_>]) -> Vec<Action> {
    let own = |origin: &Origin<'_>| {
        let actions = origin.lgr.leading_invalid().iter().filter(|action| action.trigger.is_none());
        let meant = actions.filter_map(|action| {
            let used = action.condition.as_ref()?;
            Some((
                (origin.imported.matcher.of[&*used.rule], used.negated),
                origin.imported.action(action),
            ))
        });
        (meant.collect::<Vec<_>>(), origin.lgr.code_points())
    };
    let tables: Vec<_> = origins.iter().map(own).collect();
    let is_safe = |test @ (meaning, negated): (usize, bool)| {
        tables.iter().all(|(own, chars)| {
            own.iter().any(|(other, _)| *other == test)
                || !negated && !draft.meanings.can_match(meaning, chars)
        })
    };
    let mut seen = HashSet::default();
    let kept = tables
        .iter()
        .flat_map(|(own, _)| own)
        .filter(|(test, _)| seen.insert(*test) && is_safe(*test));
    kept.map(|(_, action)| action.clone()).collect()
}
