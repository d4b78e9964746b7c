//! Brings a set's tables to agree on which labels collide.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet},
    ops::ControlFlow,
    path::Path,
};

use super::{
    explore::{self, Probe},
    populate::block,
};
use crate::{
    Error, Ruleset, Set, Source,
    combine::{Draft, Naming, Relation},
    model::Variant,
};

/// Real sets settle in two or three rounds.
const MAX_ROUNDS: usize = 16;
/// The most label states visited to find surroundings for one pair.
const MAX_STATES: usize = 2000;

/// Two labels that a table accepts, and that collide in the set but not in that table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Disagreement {
    /// The table's name.
    pub table: &'static str,
    /// The labels.
    pub labels: [String; 2],
}

impl Set {
    /// The members, each with the common table's mappings for its own elements, as `blocked`.
    ///
    /// No table comes to accept a new label or to allocate a new variant.
    ///
    /// # Errors
    ///
    /// If a table passes a limit.
    pub fn harmonize(&self) -> Result<Vec<Ruleset>, Error> {
        let mut latest: Option<(Vec<Ruleset>, Ruleset)> = None;
        for _ in 0..MAX_ROUNDS {
            let (members, common) = latest
                .as_ref()
                .map_or((self.members(), self.common()), |(members, common)| (members, common));
            let (sources, grown): (Vec<_>, Vec<_>) =
                members.iter().map(|member| adopt(member, common)).collect::<Result<_, _>>()?;
            let is_settled = !grown.contains(&true);
            if let Some((members, _)) = latest.take_if(|_| is_settled) {
                return Ok(members);
            }
            let members = Source::load_all(&sources)?;
            let common = Ruleset::merge(&members, self.blocking())?;
            latest = Some((members, common));
        }
        Err(Error::about(
            Path::new("harmonize"),
            format!("the tables still change after {MAX_ROUNDS} rounds"),
        ))
    }

    /// For each mapping of the common table that a member needs and lacks, labels that show it.
    #[must_use]
    pub fn disagreements(&self) -> Vec<Disagreement> {
        self.members().iter().flat_map(|member| self.disagreements_of(member)).collect()
    }

    fn disagreements_of(&self, member: &Ruleset) -> Vec<Disagreement> {
        let (table, common) = (member.as_table(), self.common());
        let own = member.lgr.usable_code_points();
        let is_spelt = |chars: &[char]| chars.iter().all(|c| own.contains(c));
        let always = member.lgr.mappings().filter(|(_, variant)| variant.context.is_none());
        let always: HashSet<_> =
            always.map(|(source, variant)| (source, &variant.target[..])).collect();
        // The table may have a sequence only in other code points that are variants of its own.
        let stand_ins: HashMap<_, _> = common
            .lgr
            .mappings()
            .filter(|(source, v)| source.len() == 1 && v.target.len() == 1 && is_spelt(&v.target))
            .map(|(source, v)| (source[0], v.target[0]))
            .collect();
        let respell = |chars: &[char]| -> Vec<char> {
            chars
                .iter()
                .map(|c| {
                    *stand_ins.get(c).filter(|_| chars.len() > 1 && !own.contains(c)).unwrap_or(c)
                })
                .collect()
        };

        let letters = explore::letters(&[member, common]);
        let mut found = BTreeMap::new();
        for (source, variant) in common.lgr.mappings() {
            let pair = [respell(source), respell(&variant.target)];
            let unordered: BTreeSet<_> = pair.iter().cloned().collect();
            if unordered.len() < 2
                || !pair.iter().all(|chars| is_spelt(chars))
                || always.contains(&(&pair[0], &pair[1]))
                || found.contains_key(&unordered)
            {
                continue;
            }
            let context = variant.context.as_ref().and_then(|used| Probe::of(common, used));
            let probes: Vec<_> = Probe::eligibility(member).into_iter().chain(context).collect();
            explore::explore(&letters, &probes, &pair[0], MAX_STATES, |_, frame| {
                let labels = pair.each_ref().map(|chars| frame().around(chars));
                let [a, b] = &labels;
                if table.is_valid(a)
                    && table.is_valid(b)
                    && !table.collides(a, b)
                    && self.as_set().collides(a, b)
                {
                    found.insert(unordered.clone(), Disagreement { table: table.name(), labels });
                    return ControlFlow::Break(());
                }
                ControlFlow::Continue(())
            });
        }
        found.into_values().collect()
    }
}

/// A member with the common table's mappings that its labels can meet, and whether any is new.
fn adopt(member: &Ruleset, common: &Ruleset) -> Result<(Source, bool), Error> {
    let known = member.lgr.usable_code_points();
    let is_known = |chars: &[char]| chars.iter().all(|&c| known.contains(&c));
    let sets = common.lgr.variant_sets();
    let touched =
        sets.iter().filter(|set| set.iter().any(|chars| !chars.is_empty() && is_known(chars)));
    let touched: HashSet<_> = touched.flatten().copied().collect();
    let is_wanted = |(source, variant): &(&[char], &Variant)| {
        variant.target != *source
            && touched.contains(source)
            && (!variant.target.is_empty() || is_known(source))
    };

    let mut draft = Draft::of(&member.lgr);
    let own_definitions = draft.definitions.len();
    let imported = draft.import(&common.lgr, Naming::Listed);
    let mut relation = Relation::default();
    for (source, variant) in common.lgr.mappings().filter(is_wanted) {
        relation.add(source, &variant.target, imported.rule_use(variant.context.as_ref()).as_ref());
    }
    let has_grown = block(&mut draft, member, &relation);
    // Without its context, another table's sequence would bring new collisions to the set.
    let own = member.lgr.elements();
    for entry in common
        .lgr
        .entries
        .iter()
        .filter(|entry| entry.source().len() > 1 && !own.contains_key(entry.source()))
    {
        let added = draft.elements.get_mut(entry.source());
        if let Some(added) = added.filter(|added| added.context.is_none() || added.is_target_only())
        {
            added.context = imported.rule_use(entry.context.as_ref());
        }
    }
    draft.drop_unused(own_definitions);
    Ok((draft.source(member.as_table().name()), has_grown))
}
