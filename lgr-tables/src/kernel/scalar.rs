//! The scalar kernel: a sieve a byte at a time, or else the walk.

use core::hint::select_unpredictable;

use crate::{
    finding::{Entry, Finding},
    layout::{Quick, Scan},
    punycode, walk,
};

#[inline]
pub fn test(quick: Quick<'_>) -> Entry {
    match quick {
        Quick::Wide(_) => sift::<16>,
        Quick::Alphabet(_) | Quick::Rivals(_) => sift::<32>,
        Quick::Window(_) | Quick::Gather(_) | Quick::Walk => walk::test,
    }
}

/// Matches all the patterns at once, by shift-or, with no branch on the label's content.
#[inline(never)]
#[expect(clippy::cast_possible_truncation, reason = "takes fields apart")]
fn sift<const FIELD: u32>(scan: &Scan<'_>, label: &str) -> Finding {
    let (Quick::Alphabet(sieve) | Quick::Wide(sieve) | Quick::Rivals(sieve)) = scan.quick else {
        return Finding::Doubt;
    };
    let label = label.as_bytes();
    let step = |state: u64, byte: u8| state >> FIELD | sieve.misfits[usize::from(byte)];
    let (mut state, mut absent) = (step(step(0, 0), 0), u64::MAX);
    let mut rest = label;
    while let [a, b, after @ ..] = rest {
        let between = step(state, *a);
        state = step(between, *b);
        (absent, rest) = (absent & between & state, after);
    }
    // One byte may be left. If none is, the edge takes its place.
    let is_odd = !rest.is_empty();
    let last = step(state, label.last().map_or(0, |&byte| byte * u8::from(is_odd)));
    let at_edge = select_unpredictable(is_odd, step(last, 0), last);
    let found = !(absent & select_unpredictable(is_odd, last, u64::MAX));
    let rivals = if FIELD == 32 { (found >> 16 & found >> 24) as u8 } else { 0 };
    if (found | !at_edge) as u16 & sieve.doubtful | u16::from(rivals) != 0 {
        return Finding::Doubt;
    }
    Finding::new(found as u16 == 0, label.len() <= sieve.short.into())
}

/// Whether a label fits in 63 octets.
pub fn length(_: &Scan<'_>, label: &str) -> Finding {
    Finding::of_length(punycode::length::fits(label))
}
