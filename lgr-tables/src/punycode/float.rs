//! Punycode's arithmetic on whole numbers that are held in floats.
//!
//! Vectors cannot divide integers, but they can divide floats. Nothing here has a branch, so the
//! compiler makes vector code of a loop that calls it. Every result is exact up to [`MAX_DELTA`].

use super::{BASE, DAMP, SKEW, SMALL_DELTA, T_MAX, T_MIN};

/// Whether the target has vectors of floats. Elsewhere floats may be slow, or not round as they should.
pub const IS_VECTORIZED: bool =
    cfg!(any(target_feature = "sse2", target_feature = "neon", target_feature = "simd128"));

/// The largest delta that these functions take. [`adapt`] divides it at most twice.
pub const MAX_DELTA: f32 = 550_000.0;

/// The reciprocals of what the first delta and the later ones are damped by (RFC 3492 section 6.1).
pub const FIRST_DAMPING: f32 = 1.0 / float(DAMP);
pub const LATER_DAMPING: f32 = 1.0 / 2.0;

/// Floats near this one are one apart. So adding it rounds a number, and leaves that in the low bits.
const ROUNDER: f32 = float(3 << 22);

#[inline(always)]
#[expect(clippy::cast_precision_loss, reason = "the values are below 2^24")]
pub const fn float(value: u32) -> f32 {
    // Signed integers convert in one instruction.
    value.cast_signed() as f32
}

/// The low 16 bits of a whole number. A cast would test for overflow, one lane at a time.
#[inline(always)]
pub const fn whole(value: f32) -> u16 {
    (value + ROUNDER).to_bits() as u16
}

/// The greater of two. `f32::max` takes further steps, for the sake of NaN.
#[inline(always)]
pub fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// Divides by the number that has this reciprocal, and rounds down.
#[inline(always)]
pub fn divide(value: f32, reciprocal: f32) -> f32 {
    // The half keeps the quotient away from whole numbers, by more than the reciprocal's error.
    let quotient = (value + 0.5) * reciprocal;
    (quotient - 0.5 + ROUNDER) - ROUNDER
}

/// The threshold of a digit, from `k - bias` (section 6.2).
#[inline(always)]
pub fn threshold(k_less_bias: f32) -> f32 {
    min(max(k_less_bias, float(T_MIN)), float(T_MAX))
}

/// The bias after a delta (section 6.1), given the reciprocals of its damping and of the code points.
#[inline(always)]
pub fn adapt(delta: f32, damping: f32, per_point: f32) -> f32 {
    const STEP: u32 = BASE - T_MIN;
    let damped = divide(delta, damping);
    let scaled = damped + divide(damped, per_point);

    // The RFC's loop, which runs twice at most.
    let (mut shrinking, mut k) = (1.0, 0.0);
    if scaled > float(SMALL_DELTA) {
        (shrinking, k) = (1.0 / float(STEP), float(BASE));
    }
    if scaled >= float((SMALL_DELTA + 1) * STEP) {
        (shrinking, k) = (1.0 / float(STEP * STEP), float(2 * BASE));
    }
    let small = divide(scaled, shrinking);
    k + divide(float(STEP + 1) * small, 1.0 / (small + float(SKEW)))
}

/// The digits that a delta takes at a bias that [`adapt`] can give (section 3.3).
#[inline(always)]
pub fn digits(delta: f32, bias: f32) -> u32 {
    const MAX_DIGITS: u32 = 6;
    let mut digits = 1;
    let mut rest = delta;
    let mut weight = 1.0;
    for position in 1..MAX_DIGITS {
        // No such bias is high enough to lower a threshold after the third.
        let threshold = match position {
            ..=3 => threshold(float(position * BASE) - bias),
            _ => float(T_MAX),
        };
        rest -= threshold * weight;
        digits += u32::from(rest >= 0.0);
        weight *= float(BASE) - threshold;
    }
    digits
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every delta up to 20,000, and a sample of the rest with the largest.
    fn deltas() -> impl Iterator<Item = u32> {
        (0..20_000).chain((20_000..=550_000).rev().step_by(7))
    }

    /// Rounding would go wrong first at a multiple of the divisor, or just below one.
    #[test]
    fn division_is_exact_around_each_multiple() {
        for divisor in (1..=63).chain([DAMP, 35 * 35]) {
            let multiples = (1..=550_063 / divisor).map(|times| times * divisor);
            for value in multiples.flat_map(|multiple| [multiple - 1, multiple]) {
                let quotient = divide(float(value), 1.0 / float(divisor));
                assert_eq!(
                    quotient.to_bits(),
                    float(value / divisor).to_bits(),
                    "{value}/{divisor}"
                );
            }
        }
    }

    #[test]
    fn floats_give_what_integers_do() {
        assert!(deltas().any(|delta| float(delta) >= MAX_DELTA));
        for points in 1..=63 {
            let per_point = 1.0 / float(points);
            for delta in deltas() {
                // The decoder divides a delta together with the index that it starts from.
                let value = delta + 63;
                assert_eq!(
                    divide(float(value), per_point).to_bits(),
                    float(value / points).to_bits()
                );
                for (damp, damping) in [(DAMP, FIRST_DAMPING), (2, LATER_DAMPING)] {
                    let bias = whole(adapt(float(delta), damping, per_point));
                    let expected = super::super::adapt(delta / damp, points);
                    assert_eq!(u32::from(bias), expected, "{delta} among {points}");
                }
            }
        }
    }

    #[test]
    fn a_delta_has_the_digits_that_the_encoder_writes() {
        let highest_bias = super::super::adapt(550_000 / 2, 1);
        assert_eq!(highest_bias, 105);
        for (bias, delta) in (0..=highest_bias).flat_map(|bias| deltas().map(move |it| (bias, it)))
        {
            let mut output = super::super::Output { bytes: [0; _], len: 0 };
            output.write_any_delta(delta, bias);
            assert_eq!(digits(float(delta), float(bias)) as usize, output.len, "{delta} at {bias}");
        }
    }
}
