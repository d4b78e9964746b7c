//! Punycode (RFC 3492) for labels of at most 63 octets.
//!
//! That limit lets a `u64` hold a set of positions, and keeps every delta far from overflow.

#![allow(clippy::cast_possible_truncation, reason = "lengths are at most 63, and digits below 36")]

use crate::label::{ALabel, Chars, MAX_OCTETS};

// RFC 3492 section 5.
const BASE: u32 = 36;
const T_MIN: u32 = 1;
const T_MAX: u32 = 26;
const SKEW: u32 = 38;
const DAMP: u32 = 700;
const INITIAL_BIAS: u32 = 72;
const INITIAL_N: u32 = 0x80;

const DIGITS: &[u8; BASE as usize] = b"abcdefghijklmnopqrstuvwxyz0123456789";
const NOT_A_DIGIT: u8 = u8::MAX;

/// No label that fits has a larger delta.
const MAX_DELTA: u64 = (char::MAX as u64 + 1) * 64;

/// Where the loop in [`adapt`] stops.
const SMALL_DELTA: u32 = (BASE - T_MIN) * T_MAX / 2;

static DIGIT_VALUES: [u8; 256] = {
    let mut values = [NOT_A_DIGIT; 256];
    let mut value = 0;
    while value < DIGITS.len() {
        values[DIGITS[value] as usize] = value as u8;
        values[DIGITS[value].to_ascii_uppercase() as usize] = value as u8;
        value += 1;
    }
    values
};

/// The last step of [`adapt`], for each delta that can reach it.
static BIASES: [u8; SMALL_DELTA as usize + 1] = {
    let mut biases = [0; SMALL_DELTA as usize + 1];
    let mut delta = 0;
    while delta <= SMALL_DELTA {
        biases[delta as usize] = ((BASE - T_MIN + 1) * delta / (delta + SKEW)) as u8;
        delta += 1;
    }
    biases
};

static RECIPROCALS: [u64; 64] = {
    let mut reciprocals = [0; 64];
    let mut divisor = 1;
    while divisor < 64 {
        reciprocals[divisor] = (1 << 36) / divisor as u64 + 1;
        divisor += 1;
    }
    reciprocals
};

/// Divides without a division instruction. Exact for divisors below 64 and values below 2^27.
#[inline]
fn divide(value: u32, divisor: u32) -> u32 {
    ((u64::from(value) * RECIPROCALS[divisor as usize & 63]) >> 36) as u32
}

/// RFC 3492 section 6.1.
#[inline]
fn adapt(delta: u32, points: u32, first: bool) -> u32 {
    let mut delta = if first { delta / DAMP } else { delta / 2 };
    delta += divide(delta, points);
    let mut k = 0;
    while delta > SMALL_DELTA {
        delta /= BASE - T_MIN;
        k += BASE;
    }
    k + u32::from(BIASES[delta as usize])
}

#[inline]
fn threshold(k: u32, bias: u32) -> u32 {
    k.saturating_sub(bias).clamp(T_MIN, T_MAX)
}

/// Decodes what follows `xn--`, at most 59 octets, into an empty buffer.
///
/// RFC 5891 section 5.3 wants the result to encode back to the input. Punycode has one encoding
/// for each string, so that holds unless the delimiter comes first or nothing follows it.
#[inline]
pub(crate) fn decode(encoded: &[u8], chars: &mut Chars) -> Option<()> {
    let (basic, deltas) = match encoded.iter().rposition(|&byte| byte == b'-') {
        Some(0) => return None,
        Some(delimiter) => (&encoded[..delimiter], &encoded[delimiter + 1..]),
        None => (&[][..], encoded),
    };
    if deltas.is_empty() || !basic.is_ascii() {
        return None;
    }
    chars.extend(basic.iter().map(|byte| char::from(byte.to_ascii_lowercase())));

    let (mut n, mut i, mut bias) = (INITIAL_N, 0, INITIAL_BIAS);
    let mut digits = deltas.iter();
    while digits.len() > 0 {
        let delta = read_delta(&mut digits, bias)?;
        let points = chars.len() as u32 + 1;
        bias = adapt(delta, points, chars.len() == basic.len());
        i += delta;
        let wraps = divide(i, points);
        n += wraps;
        i -= wraps * points;
        chars.try_insert(i as usize, char::from_u32(n)?).ok()?;
        i += 1;
    }
    Some(())
}

#[inline]
fn read_delta(digits: &mut core::slice::Iter<'_, u8>, bias: u32) -> Option<u32> {
    let (mut delta, mut weight, mut k) = (0, 1, BASE);
    loop {
        let digit = DIGIT_VALUES[usize::from(*digits.next()?)];
        delta += u64::from(digit) * weight;
        if digit == NOT_A_DIGIT || delta > MAX_DELTA {
            return None;
        }
        let t = threshold(k, bias);
        if u32::from(digit) < t {
            return Some(delta as u32);
        }
        weight *= u64::from(BASE - t);
        k += BASE;
    }
}

/// The ASCII form of a label, if it fits in 63 octets.
pub(crate) fn encode(chars: &[char]) -> Option<ALabel> {
    if chars.len() > MAX_OCTETS {
        return None;
    }
    // Each key is a code point and its position, so their order is the order of insertion.
    let mut keys = [0; MAX_OCTETS];
    let (mut pending, mut placed) = (0, 0u64);
    for (position, &c) in chars.iter().enumerate() {
        keys[pending] = u32::from(c) << 6 | position as u32;
        pending += usize::from(!c.is_ascii());
        placed |= u64::from(c.is_ascii()) << position;
    }
    let keys = &mut keys[..pending];
    keys.sort_unstable();

    let mut out = ALabel::EMPTY;
    if pending > 0 {
        b"xn--".iter().try_for_each(|&byte| out.push(byte))?;
    }
    if placed != 0 {
        chars.iter().filter(|c| c.is_ascii()).try_for_each(|&c| out.push(c as u8))?;
        if pending > 0 {
            out.push(b'-')?;
        }
    }

    let basic = (chars.len() - pending) as u32;
    let (mut n, mut i, mut bias) = (INITIAL_N, 0, INITIAL_BIAS);
    for (points, &key) in (basic + 1..).zip(&*keys) {
        let (c, bit) = (key >> 6, 1 << (key & 63));
        let index = (placed & (bit - 1)).count_ones();
        let delta = (c - n) * points + index - i;
        write_delta(&mut out, delta, bias)?;
        bias = adapt(delta, points, points == basic + 1);
        (n, i) = (c, index + 1);
        placed |= bit;
    }
    Some(out)
}

#[inline]
fn write_delta(out: &mut ALabel, mut delta: u32, bias: u32) -> Option<()> {
    let mut k = BASE;
    loop {
        let t = threshold(k, bias);
        if delta < t {
            return out.push(DIGITS[delta as usize]);
        }
        let rest = divide(delta - t, BASE - t);
        out.push(DIGITS[(delta - rest * (BASE - t)) as usize])?;
        delta = rest;
        k += BASE;
    }
}
