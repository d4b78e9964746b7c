//! Proves that short labels fit in 63 octets, so that the hot path can skip Punycode for them.
//!
//! After the first, a label's deltas add up to at most its length times the span of the
//! repertoire (RFC 3492 section 3.2). Each further digit of a delta costs more of that sum than the
//! one before, so spending it on the cheapest digits first gives the longest possible encoding.
//!
//! That takes the worst bias for each digit. A high bias needs a large delta just before, though,
//! which gives a second bound: two digits for each delta, and one more for each 286 of the sum.

const MAX_OCTETS: u64 = 63;
const INITIAL_BIAS: u64 = 72;
/// No delta in a label of 63 octets adapts to a higher bias, or has more digits.
const MAX_BIAS: u64 = 250;
const MAX_DIGITS: u64 = 10;
/// The least delta with three digits while the bias is 46 or less. A delta that raises the bias
/// beyond that is over twice this, which pays for its own third digit and for the next one's.
const THIRD_DIGIT: u64 = 286;

/// The least delta that takes more than `digits` digits (RFC 3492 section 3.3).
fn least_needing_more(digits: u64, bias: u64) -> u64 {
    let thresholds = (1..=digits).map(|position| (36 * position).saturating_sub(bias).clamp(1, 26));
    thresholds.fold((0, 1), |(least, weight), t| (least + t * weight, weight * (36 - t))).0
}

/// The most octets for a label of so many ASCII code points, and so many from this range.
fn longest(lowest: char, highest: char) -> impl Fn(u64, u64) -> u64 {
    let highest = u64::from(highest);
    let steps: Vec<u64> = (0..MAX_DIGITS)
        .map(|digits| {
            (0..=MAX_BIAS).map(|bias| least_needing_more(digits, bias)).min().unwrap_or(0)
        })
        .collect();

    move |ascii: u64, others: u64| {
        let first = (highest - 0x80) * (ascii + 1) + ascii;
        let first_digits =
            (1..MAX_DIGITS).find(|&digits| first < least_needing_more(digits, INITIAL_BIAS));
        let mut octets =
            4 + ascii + u64::from(ascii > 0) + first_digits.unwrap_or(MAX_DIGITS) + (others - 1);
        let mut sum = (highest - u64::from(lowest) + 1) * (ascii + others);
        // The first delta is not in the sum, so what it does to the second's bias is counted here.
        let after_first = match 2 * (first / 700) {
            ..=455 => 0,
            456..15_960 => 1,
            _ => MAX_DIGITS,
        };
        let paid = octets + (others - 1) + sum / THIRD_DIGIT + after_first;
        let mut growing = others - 1;
        for step in steps.windows(2).map(|pair| pair[1] - pair[0]) {
            growing = growing.min(sum / step);
            sum -= growing * step;
            octets += growing;
        }
        octets.min(paid)
    }
}

/// The most UTF-8 bytes for which every label of these code points, given in order, fits.
pub fn short(code_points: impl Iterator<Item = char>) -> u8 {
    let mut others = code_points.filter(|c| !c.is_ascii());
    let Some(lowest) = others.next() else { return 63 };
    let longest = longest(lowest, others.last().unwrap_or(lowest));
    let width = lowest.len_utf8() as u64;
    let fits = |&bytes: &u8| {
        let is_within = |others| longest(u64::from(bytes) - others * width, others) <= MAX_OCTETS;
        (1..=u64::from(bytes) / width).all(is_within)
    };
    (1..=63).take_while(fits).last().unwrap_or(0)
}

/// The same for labels wholly of three-byte code points from this range.
pub fn short_without_ascii(lowest: char, highest: char) -> u8 {
    let longest = longest(lowest, highest);
    3 * (1..=63).take_while(|&count| longest(0, u64::from(count)) <= MAX_OCTETS).last().unwrap_or(0)
}
