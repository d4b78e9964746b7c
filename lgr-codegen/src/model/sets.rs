//! Variant sets: the groups that mappings connect.

use std::collections::BTreeMap;

/// The connected groups of two or more, each in order, in the order of their lowest members.
pub fn variant_sets<'a>(
    mappings: impl Iterator<Item = (&'a [char], &'a [char])>,
) -> Vec<Vec<&'a [char]>> {
    let mut neighbours = BTreeMap::<_, Vec<_>>::new();
    for (source, target) in mappings.filter(|(source, target)| source != target) {
        neighbours.entry(source).or_default().push(target);
        neighbours.entry(target).or_default().push(source);
    }
    let mut sets = Vec::new();
    while let Some((first, mut pending)) = neighbours.pop_first() {
        let mut set = vec![first];
        while let Some(member) = pending.pop() {
            if let Some(more) = neighbours.remove(member) {
                set.push(member);
                pending.extend(more);
            }
        }
        set.sort_unstable();
        sets.push(set);
    }
    sets
}
