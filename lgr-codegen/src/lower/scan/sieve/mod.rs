//! Writes the roles of an alphabet as patterns of bytes: those that a label must not have.

mod tree;

use std::array;

use lgr_tables::v3::{Plane, Quick, Side, Sieve};

use self::tree::{Pattern, Tree};
use super::{
    length,
    roles::{Member, Role},
};
use crate::memory::Arena;

/// The patterns in a plane.
const PLANE: usize = 8;

/// `None` if too many labels would be left in doubt. `usable` are the code points that some valid
/// label may have, in order, with their columns.
pub fn derive<'a>(
    members: &[Member],
    usable: &[(char, usize)],
    arena: &Arena<'a>,
) -> Option<Quick<'a>> {
    let mut sure: Vec<_> = members.iter().flat_map(|member| &member.chars).collect();
    sure.sort_unstable();
    let chars = usable.iter().map(|&(c, _)| (c, sure.binary_search(&&c).is_ok()));
    let letters = chars.clone().filter(|&(c, _)| !c.is_ascii() && !c.is_numeric());
    let (all, unsure) = (letters.clone().count(), letters.filter(|&(_, is_sure)| !is_sure).count());
    if members.is_empty() || 8 * unsure > all {
        return None;
    }

    let has_rivals = members.iter().any(|member| !member.rivals.is_empty());
    let mut patterns = edges(members);
    // The scalar kernel has room either for rivals or for a third byte.
    let mut tree = Tree::new(chars, if has_rivals { 2 } else { 3 });
    tree.prune(2 * PLANE - patterns.len());
    if 2 * tree.weight() < all {
        return None;
    }
    patterns.extend(tree.patterns());
    sure.retain(|&&c| tree.spells(c));
    let (short, _) = length::limits(sure.iter().copied().copied());
    // A few letters far beyond the rest would make every label seem long.
    let lead = |c: char| c.encode_utf8(&mut [0; 4]).as_bytes()[0];
    let far = (lead(**sure.get(sure.len() * 15 / 16)?) + 1).max(0xC2);
    let (_, few) = length::limits(sure.iter().copied().copied().filter(|&c| lead(c) < far));

    // The edges give the first plane a doubtful pattern for its top bit, so the second gets the rest.
    patterns.sort_by_key(|pattern| (!pattern.last.is_ascii(), pattern.is_doubtful));
    let mut planes = patterns.chunks_mut(PLANE).map(pack);
    let (first, second) = (planes.next()?, planes.next());
    let is_small = second.is_none() && patterns.iter().all(|pattern| pattern.before[1].is_empty());
    let doubtful = [Some(first), second].map(|plane| plane.map_or(0, |plane| 128 | plane.lift));
    let (doubtful, rivals) = (u16::from_le_bytes(doubtful), sides(members));
    let mut sieve = Sieve { first, second, rivals, misfits: [0; 256], doubtful, short, few, far };
    sieve.misfits = array::from_fn(|byte| misfits(&sieve, !has_rivals && !is_small, byte));
    Some(match (has_rivals, is_small) {
        (true, _) => Quick::Rivals(arena.keep_one(sieve)),
        (false, true) => Quick::Alphabet(arena.keep_one(sieve)),
        (false, false) => Quick::Wide(arena.keep_one(sieve)),
    })
}

/// What the roles forbid beside the zeros that stand for a label's edges. They hold only if this
/// is in doubt, and so is the empty label.
fn edges(members: &[Member]) -> Vec<Pattern> {
    let with = |role| {
        let chars = members.iter().filter(move |member| member.role == role).flat_map(|m| &m.chars);
        chars.filter_map(|&c| u8::try_from(c).ok())
    };
    let breaks: Vec<_> = with(Role::Joining).chain([0]).collect();
    [(breaks.clone(), breaks), (vec![0], with(Role::NotFirst).collect())]
        .into_iter()
        .filter(|(_, last)| !last.is_empty())
        .map(|(before, last)| Pattern { before: [before, Vec::new()], last, is_doubtful: true })
        .collect()
}

/// Each member with rivals has a bit on one side, and those have it on the other.
fn sides(members: &[Member]) -> [Side; 2] {
    let mut sides = [Side::default(); 2];
    for (index, member) in members.iter().filter(|member| !member.rivals.is_empty()).enumerate() {
        let theirs = member.rivals.iter().flat_map(|&rival| &members[rival].chars).map(|c| (1, c));
        for (side, &c) in member.chars.iter().map(|c| (0, c)).chain(theirs) {
            let places = [c as usize >> 6 & 15, 8 | c as usize >> 4 & 3, c as usize & 15];
            for (table, place) in sides[side].iter_mut().zip(places) {
                // Those that have to share a bit only put more labels in doubt.
                table[place] |= 1 << (index % 8);
            }
        }
    }
    sides
}

/// Takes up to eight patterns. The top bit counts as doubtful, even if none is.
///
/// A byte is looked up in parts, so it fits wherever each of its parts is that of some choice. That
/// is exact for the tree's patterns, and only adds doubt to the others.
fn pack(patterns: &mut [Pattern]) -> Plane {
    patterns.sort_by_key(|pattern| pattern.is_doubtful);
    let mut plane = Plane { page: [[0; 16]; 4], last: [0; 64], lift: 0 };
    for (pattern, bit) in patterns.iter().rev().zip((0..PLANE).map(|index| 128 >> index)) {
        let set = |table: &mut [u8], bytes: &[u8], shift: u8| {
            let any: Vec<_> = (0..=u8::MAX).filter(|_| bytes.is_empty()).collect();
            for byte in bytes.iter().chain(&any) {
                table[usize::from(byte >> shift) % table.len()] |= bit;
            }
        };
        let ([lead, low, high, own], [previous, first]) = (&mut plane.page, &pattern.before);
        set(lead, first, 0);
        set(low, previous, 0);
        set(high, previous, 4);
        set(own, &pattern.last, 4);
        set(&mut plane.last, &pattern.last, 0);
        if pattern.is_doubtful {
            plane.lift = 128 - bit;
        }
    }
    plane
}

/// See [`Sieve::misfits`].
fn misfits(sieve: &Sieve, is_wide: bool, byte: usize) -> u64 {
    let (low, high) = (byte & 15, byte >> 4);
    let field = |in_plane: &dyn Fn(&Plane) -> u8, in_side: &dyn Fn(&Side) -> u8| {
        let [ours, theirs] = sieve.rivals.each_ref().map(in_side);
        let fits =
            [in_plane(&sieve.first), sieve.second.as_ref().map_or(0, in_plane), ours, theirs];
        u64::from(!u32::from_le_bytes(fits))
    };
    let last = field(&|p| p.page[3][high] & p.last[byte & 63], &|s| s[1][high] & s[2][low]);
    let previous = field(&|p| p.page[1][low] & p.page[2][high], &|s| s[0][low]);
    if is_wide {
        let first = field(&|p| p.page[0][low], &|_| 0);
        last & 0xFFFF | (previous & 0xFFFF) << 16 | (first & 0xFFFF) << 32
    } else {
        last | previous << 32
    }
}
