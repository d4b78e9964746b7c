//! The longest A-label that some code points can make, whatever their order.
//!
//! Each delta after the first takes the decoder a part of the way from the lowest code point to the
//! highest (RFC 3492 section 3.2). A delta of `d` among `p` places goes `d / p` of a code point, so
//! those parts add up to less than the span. Three bounds on the digits follow:
//!
//! 1. The deltas add up to at most the span times the length. Each further digit costs more of that
//!    sum than the one before, even at its best bias, so the cheapest digits are counted first.
//! 2. A high bias needs a large delta just before. That leaves two digits for each delta, and one
//!    more for each 286 of the sum.
//! 3. Within an alphabet even a second digit is dear, above all while there are few places. The test
//!    below proves [`TANGENTS`] by a search of every sequence of biases.

use core::ops::RangeInclusive;

use super::{BASE, DAMP, INITIAL_BIAS, INITIAL_N, PREFIX, SMALL_DELTA, threshold};

/// No delta in a label of 63 octets adapts to a higher bias, or has more digits.
const MAX_BIAS: u32 = 250;
const MAX_DIGITS: usize = 10;
/// The least delta with three digits while the bias is 46 or less. A delta that raises the bias
/// beyond that is over twice this, which pays for its own third digit and for the next one's.
pub(super) const THIRD_DIGIT: u64 = 286;
/// For each `[a, b, c]`, the later deltas have at most `(length * (span + a) + b) / c` digits
/// beyond one each, if the first leaves a low bias.
const TANGENTS: [[u64; 3]; 2] = [[36, 135, 96], [171, 368, 256]];

/// The least delta that takes more than each number of digits (RFC 3492 section 3.3).
const fn least_needing_more(bias: u32) -> [u64; MAX_DIGITS] {
    let mut least = [0; MAX_DIGITS];
    let mut weight = 1;
    let mut k = BASE;
    let mut digits = 1;
    while digits < MAX_DIGITS {
        let t = threshold(k, bias);
        least[digits] = least[digits - 1] + t as u64 * weight;
        weight *= (BASE - t) as u64;
        k += BASE;
        digits += 1;
    }
    least
}

/// Those deltas at the bias of the first one.
const AT_FIRST: [u64; MAX_DIGITS] = least_needing_more(INITIAL_BIAS);

/// The lowest of those deltas at any bias.
const AT_BEST: [u64; MAX_DIGITS] = {
    let mut best = AT_FIRST;
    let mut bias = 0;
    while bias <= MAX_BIAS {
        let at_bias = least_needing_more(bias);
        let mut digits = 0;
        while digits < MAX_DIGITS {
            if at_bias[digits] < best[digits] {
                best[digits] = at_bias[digits];
            }
            digits += 1;
        }
        bias += 1;
    }
    best
};

/// No label of so many ASCII code points, and so many others from a range beyond ASCII, has a
/// longer ASCII form. The two counts are at most 63.
#[inline]
#[must_use]
pub fn longest(ascii: u64, others: u64, range: RangeInclusive<u32>) -> u64 {
    let Some(later) = others.checked_sub(1) else { return ascii };
    let length = ascii + others;
    let span = u64::from(range.end() - range.start()) + 1;
    let first = u64::from(range.end() - INITIAL_N) * (ascii + 1) + ascii;
    let first_digits = AT_FIRST.iter().take_while(|&&least| least <= first).count() as u64;

    // Three bounds on the digits of the later deltas, beyond one each. This is the second.
    let paid = later + span * length / THIRD_DIGIT;
    // The first delta is not in the sum, so what it does to the second's bias is counted here.
    let extra = match 2 * (first / u64::from(DAMP)) {
        scaled if scaled <= SMALL_DELTA.into() => {
            let [a, b] = TANGENTS.map(|[a, b, c]| (length * (span + a) + b) / c);
            paid.min(a).min(b)
        }
        ..15_960 => paid + 1,
        _ => u64::MAX,
    };
    // The first bound is slow to work out, and helps only if the others allow over three digits each.
    let extra = if extra > 2 * later { extra.min(cheapest(later, span * length)) } else { extra };
    let delimiter = u64::from(ascii > 0);
    PREFIX.len() as u64 + ascii + delimiter + first_digits + later + extra
}

/// The most digits beyond one each that deltas with this sum can have.
fn cheapest(mut deltas: u64, mut sum: u64) -> u64 {
    let mut digits = 0;
    for step in AT_BEST.windows(2).map(|pair| pair[1] - pair[0]) {
        deltas = deltas.min(sum / step);
        sum -= deltas * step;
        digits += deltas;
    }
    digits
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::{vec, vec::Vec};

    use super::{
        super::{LOW_BIAS, MAX_DELTA, adapt},
        *,
    };

    /// The least delta that adapts to each bias, and the least with each number of digits. No other
    /// buys anything that a smaller one of these does not.
    fn worthwhile(points: u32) -> Vec<u64> {
        let reaching = |bias| {
            let (mut low, mut high) = (0, MAX_DELTA as u32);
            while low < high {
                let middle = low.midpoint(high);
                (low, high) = if adapt(middle / 2, points) < bias {
                    (middle + 1, high)
                } else {
                    (low, middle)
                };
            }
            low.into()
        };
        let mut deltas: Vec<_> = (0..=MAX_BIAS).map(reaching).collect();
        deltas.dedup();
        deltas
    }

    /// Each digit earns one, and the whole span costs `length * span / c`. No sequence of deltas may
    /// make more than the rest of the formula.
    #[test]
    #[expect(clippy::cast_precision_loss, reason = "deltas are far below 2^52")]
    fn no_deltas_pass_a_tangent() {
        // By places and bias: each delta, its digits beyond one, and the bias that follows.
        let moves = |points| -> Vec<Vec<_>> {
            let deltas = worthwhile(points);
            let from = |least: [u64; MAX_DIGITS]| {
                let all = deltas.iter().chain(&least).filter(|&&delta| delta <= MAX_DELTA);
                let digits = |delta| least.iter().filter(|&&least| least <= delta).count() - 1;
                all.map(|&d| (d as f64, digits(d) as f64, adapt(d as u32 / 2, points) as usize))
                    .collect()
            };
            (0..=MAX_BIAS).map(least_needing_more).map(from).collect()
        };
        let moves: Vec<_> = (2..=63).map(moves).collect();
        for ([a, b, c], length) in TANGENTS.into_iter().flat_map(|t| (2..=63).map(move |n| (t, n)))
        {
            let mut gains = vec![0.0; MAX_BIAS as usize + 1];
            for points in (2..=length).rev() {
                let price = length as f64 / (c * points) as f64;
                let best = |moves: &Vec<(f64, f64, usize)>| {
                    let each =
                        moves.iter().map(|&(delta, n, bias)| n - delta * price + gains[bias]);
                    each.fold(f64::MIN, |best, gain| if gain > best { gain } else { best })
                };
                gains = moves[points as usize - 2].iter().map(best).collect();
                // With ASCII in the label, the second delta has more places than two.
                let allowed = (length * a + b) as f64 / c as f64;
                assert!(gains[..=LOW_BIAS as usize].iter().all(|&gain| gain < allowed), "{length}");
            }
        }
    }
}
