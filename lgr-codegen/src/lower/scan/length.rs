//! Proves that short labels fit in 63 octets, so that the hot path can skip Punycode for them.

use lgr_tables::internal::protocol::longest;

use crate::lower::numbering::narrow;

const MAX_OCTETS: u8 = 63;

/// The most UTF-8 bytes, and the most code points, with which every label of these fits.
pub fn limits(code_points: impl Iterator<Item = char> + Clone) -> (u8, u8) {
    let others = code_points.filter(|c| !c.is_ascii());
    let Some((lowest, highest)) = others.clone().min().zip(others.max()) else {
        return (MAX_OCTETS, MAX_OCTETS);
    };
    let fits = |ascii: u8, others: u8| {
        longest(ascii.into(), others.into(), lowest.into()..=highest.into()) <= MAX_OCTETS.into()
    };
    // The most of some unit, of which each code point beyond ASCII takes at least `size`.
    let most = |size: u8| {
        let all_fit = |&total: &u8| (1..=total / size).all(|n| fits(total - n * size, n));
        (1..=MAX_OCTETS).take_while(all_fit).last().unwrap_or(0)
    };
    (most(narrow(lowest.len_utf8())), most(1))
}
