//! Finds the code points that make a valid label in any order, or nearly so.
//!
//! Columns are given a role one by one, as long as the lanes accept every label that keeps to the
//! roles. So all that is found is proved from the table's own rules.

use std::{cmp::Reverse, collections::BTreeMap};

use lgr_tables::v3::Outcome;

use crate::lower::automata::Dfa;

/// Each member has a bit, by its place.
type Bits = u128;

/// Where a code point is sure to be valid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Anywhere,
    /// As a digit in a right-to-left label.
    NotFirst,
    /// Between two code points that have other roles, as a hyphen.
    Joining,
}

/// A column with a role.
pub struct Member {
    pub column: usize,
    /// Those of its code points that have the role.
    pub chars: Vec<char>,
    pub role: Role,
    /// The earlier members that it may not share a label with, as the Persian kaf and the Arabic.
    pub rivals: Vec<usize>,
}

/// `usable` are the code points that some valid label may have, in order, with their columns.
pub fn derive(lanes: &[Dfa], usable: &[(char, usize)]) -> Vec<Member> {
    let mut by_column = BTreeMap::<_, Vec<_>>::new();
    for &(c, column) in usable {
        by_column.entry(column).or_default().push(c);
    }
    // The largest alphabet comes first, and what only goes with letters last. Where two letters
    // exclude each other, the one that Unicode encoded first tends to be the common one.
    let letters = |chars: &[char]| chars.iter().filter(|c| c.is_alphabetic()).count();
    let most = by_column.values().map(|chars| letters(chars)).max();
    let mut candidates: Vec<_> = by_column.into_iter().collect();
    candidates.sort_by_cached_key(|(_, chars)| {
        (Reverse(Some(letters(chars)) == most), chars[0] == '-', letters(chars) == 0, chars[0])
    });

    let mut members: Vec<Member> = Vec::new();
    for (column, chars) in candidates.into_iter().take(Bits::BITS as usize) {
        let only = |keep: fn(&char) -> bool| chars.iter().copied().filter(keep).collect::<Vec<_>>();
        let rivals = || rivals(lanes, &members, column, &chars);
        let offers: [&dyn Fn() -> Option<_>; 4] = [
            &|| Some((chars.clone(), Role::Anywhere, Vec::new())),
            &|| Some((chars.clone(), Role::Anywhere, rivals()?)),
            &|| Some((only(char::is_ascii_digit), Role::NotFirst, Vec::new())),
            &|| Some((only(|&c| c == '-'), Role::Joining, Vec::new())),
        ];
        let found = offers
            .iter()
            .filter_map(|offer| offer())
            .map(|(chars, role, rivals)| Member { column, chars, role, rivals })
            .find(|new| {
                !new.chars.is_empty() && all_pass(lanes, &claims(members.iter().chain([new])))
            });
        members.extend(found);
    }
    members
}

/// The members that fail beside a column which passes by itself. The kernels tell rivals apart
/// only among two-byte code points.
fn rivals(lanes: &[Dfa], members: &[Member], column: usize, chars: &[char]) -> Option<Vec<usize>> {
    let can_rival = |chars: &[char]| chars[0].len_utf8() == 2;
    let own = (column, Role::Anywhere, 0);
    if !can_rival(chars) || !all_pass(lanes, &[own]) {
        return None;
    }
    let fails = |&at: &usize| !all_pass(lanes, &[own, (members[at].column, members[at].role, 0)]);
    let rivals: Vec<_> = (0..members.len()).filter(fails).collect();
    rivals.iter().all(|&at| can_rival(&members[at].chars)).then_some(rivals)
}

/// A column, its role, and the claims that it may not share a label with.
type Claim = (usize, Role, Bits);

fn claims<'a>(members: impl Iterator<Item = &'a Member>) -> Vec<Claim> {
    let mut claims: Vec<Claim> = Vec::new();
    for (own, member) in members.enumerate() {
        claims.push((member.column, member.role, 0));
        for &rival in &member.rivals {
            claims[rival].2 |= 1 << own;
            claims[own].2 |= 1 << rival;
        }
    }
    claims
}

/// Whether every label that keeps to these claims is accepted.
fn all_pass(lanes: &[Dfa], claims: &[Claim]) -> bool {
    lanes.iter().all(|lane| {
        // For each state, after a joining code point or not: the claims barred on every way to it.
        let mut barred = vec![[None::<Bits>; 2]; lane.states()];
        let mut pending = vec![(0, None, 0)];
        while let Some((state, last, before)) = pending.pop() {
            for (at, &(column, role, rivals)) in claims.iter().enumerate() {
                let may_follow = match (last, role) {
                    (None, role) => role == Role::Anywhere,
                    (Some(last), role) => (last, role) != (Role::Joining, Role::Joining),
                };
                if !may_follow || before >> at & 1 == 1 {
                    continue;
                }
                let next = lane.step(state, column);
                if role != Role::Joining && lane.outputs[next] != Outcome::Accept as u8 {
                    return false;
                }
                let barred = &mut barred[next][usize::from(role == Role::Joining)];
                let now = barred.unwrap_or(Bits::MAX) & (before | rivals);
                if barred.replace(now) != Some(now) {
                    pending.push((next, Some(role), now));
                }
            }
        }
        true
    })
}
