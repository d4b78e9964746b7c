//! Brings a set's tables to agree on which labels collide.

use std::{collections::HashSet, path::Path};

use super::populate::block;
use crate::{
    Error, Ruleset, Set, Source,
    combine::{Draft, Naming, Relation},
    model::Variant,
};

/// Real sets settle in two or three rounds.
const MAX_ROUNDS: usize = 16;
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
                members.iter().map(|member| adopt(member, common)).unzip();
            let is_settled = !grown.contains(&true);
            if let Some((members, _)) = latest.take_if(|_| is_settled) {
                return Ok(members);
            }
            let members = Source::load_all(&sources)?;
            let common = Ruleset::common(&members, self.blocking())?;
            latest = Some((members, common));
        }
        Err(Error::about(
            Path::new("harmonize"),
            format!("the tables still change after {MAX_ROUNDS} rounds"),
        ))
    }
}

/// A member with the common table's mappings that its labels can meet, and whether any is new.
fn adopt(member: &Ruleset, common: &Ruleset) -> (Source, bool) {
    let known = member.lgr.usable_code_points();
    let is_known = |chars: &[char]| chars.iter().all(|&c| known.contains(&c));
    let sets = common.lgr.variant_sets();
    let touched =
        sets.iter().filter(|set| set.iter().any(|chars| !chars.is_empty() && is_known(chars)));
    let touched: HashSet<_> = touched.flatten().copied().collect();
    let is_wanted = |(source, variant): &(&[char], &Variant)| {
        variant.target != *source
            && touched.contains(source)
            // The table cannot read a context among code points that it lacks.
&& (is_known(source) || !variant.target.is_empty() && (variant.context.is_none() || is_known(&variant.target)))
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
    draft.meta.by_spelling |= draft.has_fragile_index();
    (draft.source(member.as_table().name()), has_grown)
}
