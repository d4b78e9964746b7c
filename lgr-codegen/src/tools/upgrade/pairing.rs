//! Which table of a new folder is the new version of which in the old.

use crate::{Ruleset, tools::language};

/// Whether two tables are versions of one, from the surest sign to the weakest.
const SIGNS: [fn(&Ruleset, &Ruleset) -> bool; 3] = [have_one_name, have_one_tag, have_one_language];

/// Each table with its counterpart if it has one, in order of name. Two lone tables are always a pair.
pub fn pair<'a>(old: &'a [Ruleset], new: &'a [Ruleset]) -> Vec<[Option<&'a Ruleset>; 2]> {
    if let ([old], [new]) = (old, new) {
        return vec![[Some(old), Some(new)]];
    }
    let mut old: Vec<_> = old.iter().collect();
    let mut new: Vec<_> = new.iter().collect();
    let mut pairs = Vec::new();
    for sign in SIGNS {
        while let Some((in_old, in_new)) = sole_match(&old, &new, sign) {
            pairs.push([Some(old.remove(in_old)), Some(new.remove(in_new))]);
        }
    }
    pairs.extend(old.into_iter().map(|removed| [Some(removed), None]));
    pairs.extend(new.into_iter().map(|added| [None, Some(added)]));
    pairs.sort_by_key(|[old, new]| new.or(*old).map(|ruleset| ruleset.as_table().name()));
    pairs
}

/// The places of two tables that match each other, and nothing else.
fn sole_match(
    old: &[&Ruleset],
    new: &[&Ruleset],
    sign: fn(&Ruleset, &Ruleset) -> bool,
) -> Option<(usize, usize)> {
    let only_match = |table: &Ruleset, among: &[&Ruleset]| {
        let mut places = (0..among.len()).filter(|&at| sign(table, among[at]));
        let first = places.next()?;
        places.next().is_none().then_some(first)
    };
    (0..old.len()).find_map(|in_old| {
        let in_new = only_match(old[in_old], new)?;
        only_match(new[in_new], old)?;
        Some((in_old, in_new))
    })
}

fn have_one_name(a: &Ruleset, b: &Ruleset) -> bool {
    a.as_table().name() == b.as_table().name()
}

fn have_one_tag(a: &Ruleset, b: &Ruleset) -> bool {
    main_tag(a).zip(main_tag(b)).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
}

/// The same language in the same script, as with `de` and `de-Latn`.
fn have_one_language(a: &Ruleset, b: &Ruleset) -> bool {
    let [a, b] = [a, b].map(|ruleset| main_tag(ruleset).and_then(language::expand));
    a.zip(b).is_some_and(|(a, b)| a.language == b.language && a.script == b.script)
}

fn main_tag(ruleset: &Ruleset) -> Option<&str> {
    Some(&ruleset.lgr.meta.languages.first()?.text)
}
