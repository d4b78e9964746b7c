//! Samples on either side of the limit of 63 octets, in ASCII and in other letters.

use lgr_tables::{MAX_CODE_POINTS, Reason, v3::flag};

use super::Found;
use crate::{
    Ruleset,
    lower::automata::Dfa,
    tools::search::{Tested, TooLarge},
};

pub fn cover(ruleset: &Ruleset, tested: &Tested<'_>, found: &mut Found) -> Result<(), TooLarge> {
    let search = &tested.search;
    let only_ascii = search.has(|c| !c.is_ascii())?.complement();
    let no_ascii = search.has(|c| c.is_ascii())?.complement();
    let some_other = only_ascii.complement();
    // With a variant for each letter, a long label has more than can be listed.
    let no_variants = search.has(|c| search.class(c).has(flag::HAS_VARIANTS))?.complement();

    let in_ascii: &[&[&Dfa]] = &[&[&only_ascii, &no_variants], &[&only_ascii]];
    let in_others: &[&[&Dfa]] =
        &[&[&no_ascii, &no_variants], &[&some_other, &no_variants], &[&some_other]];
    let mut is_reached = false;
    for wishes in [in_ascii, in_others] {
        for tests in wishes {
            if let Some([longest, too_long]) = around_the_limit(ruleset, tested, tests)? {
                let octets = lgr_tables::to_a_label(&longest).map_or(0, |label| label.len());
                found.add(longest, format!("length limit: {octets} octets"));
                found.add(too_long, "length limit: over 63 octets".into());
                is_reached = true;
                break;
            }
        }
    }
    if !is_reached {
        found.unreached.push("length limit".into());
    }
    Ok(())
}

/// A valid label that passes the tests, and the next longer one, which fails only for its length.
fn around_the_limit(
    ruleset: &Ruleset,
    tested: &Tested<'_>,
    tests: &[&Dfa],
) -> Result<Option<[String; 2]>, TooLarge> {
    let mut too_long = None;
    // A table may allow only some lengths, so the search starts well above the limit.
    for length in (1..=MAX_CODE_POINTS + 4).rev() {
        let count = |&seen: &usize, _| (seen + 1).min(length + 1);
        let has_length = tested.search.test(0, count, |&seen| seen == length)?;
        let all = [&has_length].into_iter().chain(tests.iter().copied());
        let Some(label) = tested.search.label(all.chain(&tested.table).chain(&tested.protocol))?
        else {
            if too_long.is_none() && length <= MAX_CODE_POINTS - 8 {
                break;
            }
            continue;
        };
        match ruleset.as_table().check(&label) {
            Ok(_) => return Ok(too_long.map(|too_long| [label, too_long])),
            Err(rejection) if rejection.reason() == Reason::TooLong => too_long = Some(label),
            Err(_) => {}
        }
    }
    Ok(None)
}
