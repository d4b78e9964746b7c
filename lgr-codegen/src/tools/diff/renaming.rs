//! Variant types that the new version only calls by other names.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::model::{Lgr, OUT_OF_REPERTOIRE};

/// The new name of each old type that has one.
#[derive(Clone, Default)]
pub struct Renaming<'a>(BTreeMap<&'a str, &'a str>);

impl<'a> Renaming<'a> {
    /// Pairs the types that stand on the same mappings, among those that both versions have.
    pub fn between(lgrs: [&'a Lgr; 2]) -> Self {
        let [old, new] = lgrs.map(|lgr| {
            let mut kinds = HashMap::<_, Vec<_>>::new();
            for (source, variant) in lgr.mappings() {
                kinds.entry((source, &variant.target)).or_default().push(variant.kind.as_deref());
            }
            kinds
        });
        let shared = old.iter().filter_map(|(mapping, kinds)| Some((kinds, new.get(mapping)?)));
        let pairs: BTreeSet<_> =
            shared.flat_map(|(old, new)| old.iter().copied().zip(new.iter().copied())).collect();
        let is_exclusive =
            |&(a, b): &(_, _)| pairs.iter().filter(|pair| pair.0 == a || pair.1 == b).count() == 1;
        let exclusive =
            pairs.iter().copied().filter(is_exclusive).filter_map(|(old, new)| old.zip(new));
        let mut names: BTreeMap<_, _> = exclusive
            .filter(|&(old, new)| old != new && ![old, new].contains(&OUT_OF_REPERTOIRE))
            .collect();

        // Two old types may not come to share a name.
        let used: BTreeSet<_> = old.values().flatten().flatten().copied().collect();
        while let Some((&old, _)) =
            names.iter().find(|&(_, new)| used.contains(new) && !names.contains_key(new))
        {
            names.remove(old);
        }
        // Nor may an old name live on, for other mappings, in the new version.
        let kept: BTreeSet<_> = new.values().flatten().flatten().copied().collect();
        let lives_on = |old: &&str| kept.contains(old) && !names.values().any(|new| new == old);
        if names.keys().any(lives_on) { Self::default() } else { Self(names) }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The new version's name for a type of the old.
    pub fn forward<'b>(&'b self, old: &'b str) -> &'b str {
        self.0.get(old).copied().unwrap_or(old)
    }

    /// The old version's name for a type of the new.
    pub fn backward<'b>(&'b self, new: &'b str) -> &'b str {
        self.0.iter().find(|&(_, &name)| name == new).map_or(new, |(&old, _)| old)
    }
}
