//! Punycode (RFC 3492) for labels of at most 63 octets.
//!
//! That limit lets a `u64` hold a set of positions, and keeps every delta far from overflow.

#![allow(clippy::cast_possible_truncation, reason = "lengths are at most 63, and digits below 36")]
#![allow(clippy::inline_always, reason = "a kernel compiles the encoder with its own instructions")]
#![allow(clippy::needless_bitwise_bool, reason = "a branch on each would be mispredicted")]

mod float;
pub(crate) mod group;
pub(crate) mod length;
mod longest;

use core::hint::select_unpredictable;

pub use self::longest::longest;
use crate::label::{ALabel, Chars};

// RFC 3492 section 5.
const BASE: u32 = 36;
const T_MIN: u32 = 1;
const T_MAX: u32 = 26;
const SKEW: u32 = 38;
const DAMP: u32 = 700;
const INITIAL_BIAS: u32 = 72;
const INITIAL_N: u32 = 0x80;

/// The two sizes that the encoder is compiled for, in code points.
pub(crate) const SHORT: usize = 16;
pub(crate) const ANY: usize = 64;

const PREFIX: &[u8] = b"xn--";

/// Padded to a power of two, so that an index needs only a mask.
const DIGITS: &[u8; 64] = b"abcdefghijklmnopqrstuvwxyz0123456789????????????????????????????";
const NOT_A_DIGIT: u8 = u8::MAX;

/// No label that fits has a larger delta.
const MAX_DELTA: u64 = (char::MAX as u64 + 1) * 64;

/// Where the loop in [`adapt`] stops.
const SMALL_DELTA: u32 = (BASE - T_MIN) * T_MAX / 2;

static DIGIT_VALUES: [u8; 256] = {
    let mut values = [NOT_A_DIGIT; 256];
    let mut value = 0;
    while value < BASE as usize {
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

/// RFC 3492 section 6.1, for a delta that has been damped.
#[inline]
fn adapt(damped: u32, points: u32) -> u32 {
    let mut delta = damped + divide(damped, points);
    let mut k = 0;
    while delta > SMALL_DELTA {
        delta /= BASE - T_MIN;
        k += BASE;
    }
    k + u32::from(BIASES[delta as usize])
}

#[inline]
const fn threshold(k: u32, bias: u32) -> u32 {
    match k.saturating_sub(bias) {
        ..T_MIN => T_MIN,
        t @ ..T_MAX => t,
        _ => T_MAX,
    }
}

/// Up to this bias, every threshold but the first is `T_MAX`. Within an alphabet the bias stays
/// that low and most deltas take one digit or two, at random, so that case is done without a branch.
const LOW_BIAS: u32 = 2 * BASE - T_MAX;

/// Splits what follows `xn--` into its basic code points and its deltas.
///
/// RFC 5891 section 5.3 wants the result to encode back to the input. Punycode has one encoding
/// for each string, so that holds unless the delimiter comes first or nothing follows it.
#[inline]
pub(crate) fn split(encoded: &[u8]) -> Option<(&[u8], &[u8])> {
    let (basic, deltas) = match encoded.iter().rposition(|&byte| byte == b'-') {
        Some(0) => return None,
        Some(delimiter) => (&encoded[..delimiter], &encoded[delimiter + 1..]),
        None => (&[][..], encoded),
    };
    (!deltas.is_empty() && basic.is_ascii()).then_some((basic, deltas))
}

/// Decodes what follows `xn--`, at most 59 octets, into an empty buffer.
pub fn decode(encoded: &[u8], chars: &mut Chars) -> Option<()> {
    let (basic, deltas) = split(encoded)?;
    // Each code point is numbered as it comes, since bytes are quicker to move than code points.
    let mut numbers = [0; 128];
    let mut found = ['\0'; ANY];
    let mut next = 0;
    let count = decode_classes(basic, deltas, &mut numbers, |c| {
        let number = next;
        found[number % ANY] = c;
        next += 1;
        number as u8
    })?;
    chars.extend(numbers.get(..count)?.iter().map(|&number| found[usize::from(number) % ANY]));
    Some(())
}

/// Visits each code point that the deltas insert among `basic` others, with its index at the time.
#[inline]
fn insertions(
    basic: usize,
    mut deltas: &[u8],
    mut insert: impl FnMut(usize, char) -> Option<()>,
) -> Option<()> {
    // `n` and `i` are as in RFC 3492 section 6.2, and `points` is the places that `i` runs over.
    let mut n = INITIAL_N;
    let mut i = 0;
    let mut points = basic as u32 + 1;
    let mut delta = read_delta(&mut deltas, INITIAL_BIAS)?;
    let mut damped = delta / DAMP;
    loop {
        i += delta;
        let wraps = divide(i, points);
        n += wraps;
        i -= wraps * points;
        insert(i as usize, char::from_u32(n)?)?;
        let Some((&first, &last)) = deltas.first().zip(deltas.last()) else { return Some(()) };

        let bias = adapt(damped, points);
        let t = threshold(BASE, bias);
        // Most deltas have one digit or two, and those are read without a branch.
        let second = deltas.get(1).unwrap_or(&last);
        let [first, second] =
            [first, *second].map(|digit| u32::from(DIGIT_VALUES[usize::from(digit)]));
        let is_single = first < t;
        let is_pair = (first < BASE) & (second < T_MAX) & (deltas.len() > 1);
        if (bias <= LOW_BIAS) & (is_single | is_pair) {
            delta = select_unpredictable(is_single, first, first + second * (BASE - t));
            let digits_read = select_unpredictable(is_single, 1, 2);
            deltas = deltas.get(digits_read..)?;
        } else {
            delta = read_delta(&mut deltas, bias)?;
        }
        damped = delta / 2;
        i += 1;
        points += 1;
    }
}

/// Writes the class of each code point in its place, and gives their number. What `classes` held
/// follows them.
#[inline]
pub(crate) fn decode_classes(
    basic: &[u8],
    deltas: &[u8],
    classes: &mut [u8; 128],
    mut classify: impl FnMut(char) -> u8,
) -> Option<usize> {
    for (class, byte) in classes.iter_mut().zip(basic) {
        *class = classify(byte.to_ascii_lowercase().into());
    }
    let mut count = basic.len();
    insertions(basic.len(), deltas, |index, c| {
        let class = classify(c);
        let index = index % 64;
        // Moving a block of fixed size makes room, with no branch on how many classes follow.
        if count < 16 {
            classes.copy_within(index..index + 16, index + 1);
        } else {
            classes.copy_within(index..index + 64, index + 1);
        }
        classes[index] = class;
        count += 1;
        Some(())
    })?;
    Some(count)
}

#[inline]
fn read_delta(digits: &mut &[u8], bias: u32) -> Option<u32> {
    let mut delta = 0;
    let mut weight = 1;
    let mut k = BASE;
    loop {
        let digit = DIGIT_VALUES[usize::from(*digits.split_off_first()?)];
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

/// The ASCII form of at most `N` code points, if there are no more and it fits in 63 octets.
///
/// Sorting a few code points is mostly mispredicted branches. Finding which are inserted before
/// each is quadratic, but has none. `below` does that: it gives a bit for each key below one.
#[inline(always)]
pub(crate) fn encode_up_to<const N: usize>(
    chars: impl Iterator<Item = char>,
    below: impl Fn(&[i32; N], i32) -> u64,
) -> Option<ALabel> {
    // Each key is a code point and its position, so their order is the order of insertion.
    let mut keys = [i32::MAX; N];
    let mut out = Output { bytes: [0; _], len: PREFIX.len() };
    let mut len = 0;
    for c in chars {
        *keys.get_mut(len)? = (u32::from(c) << 6 | len as u32).cast_signed();
        if c.is_ascii() {
            out.push(c as u8);
        }
        len += 1;
    }
    let basic = out.len - PREFIX.len();
    if basic == len {
        return ALabel::new(out.bytes[PREFIX.len()..].first_chunk()?, len);
    }
    out.bytes[..PREFIX.len()].copy_from_slice(PREFIX);
    if basic > 0 {
        out.push(b'-');
    }

    // The keys in order, each with the index at which it is inserted in place of its position.
    let mut sorted = [0; N];
    for (position, &key) in keys[..len].iter().enumerate() {
        let earlier = below(&keys, key);
        let index = (earlier & ((1 << position) - 1)).count_ones();
        sorted[earlier.count_ones() as usize % N] = key.cast_unsigned() & !63 | index;
    }

    let mut n = INITIAL_N;
    let mut i = 0;
    let mut points = basic as u32;
    // Gives the delta for the next key, and the code points that there then are.
    let mut insert = |key: u32| {
        let c = key >> 6;
        let index = key & 63;
        points += 1;
        let delta = (c - n) * points + index - i;
        n = c;
        i = index + 1;
        (delta, points)
    };
    let (&first, rest) = sorted[basic..len].split_first()?;
    let (delta, points) = insert(first);
    out.write_any_delta(delta, INITIAL_BIAS);
    let mut bias = adapt(delta / DAMP, points);
    for &key in rest {
        let (delta, points) = insert(key);
        out.write_delta(delta, bias);
        bias = adapt(delta / 2, points);
    }
    ALabel::new(out.bytes.first_chunk()?, out.len)
}

/// The ASCII form of a label, if it fits in 63 octets.
pub(crate) fn encode(chars: impl Iterator<Item = char> + Clone) -> Option<ALabel> {
    #[inline]
    fn below<const N: usize>(keys: &[i32; N], key: i32) -> u64 {
        keys.iter()
            .enumerate()
            .fold(0, |bits, (position, &other)| bits | u64::from(other < key) << position)
    }
    encode_up_to::<SHORT>(chars.clone(), below).or_else(|| encode_up_to::<ANY>(chars, below))
}

/// An A-label under way. Past the limit it wraps round, which does no harm as it is then refused.
struct Output {
    bytes: [u8; 128],
    len: usize,
}

impl Output {
    #[inline]
    fn push(&mut self, byte: u8) {
        self.bytes[self.len % 128] = byte;
        self.len += 1;
    }

    #[inline(always)]
    fn write_delta(&mut self, delta: u32, bias: u32) {
        let t = threshold(BASE, bias);
        let rest = divide(delta.saturating_sub(t), BASE - t);
        if (bias <= LOW_BIAS) & (rest < T_MAX) {
            // Two digits are written either way, and the second is kept only if the delta has it.
            self.bytes[self.len % 64..][..2]
                .copy_from_slice(&[digit(delta - rest * (BASE - t)), digit(rest)]);
            self.len += select_unpredictable(delta < t, 1, 2);
        } else {
            self.write_any_delta(delta, bias);
        }
    }

    #[inline(always)]
    fn write_any_delta(&mut self, mut delta: u32, bias: u32) {
        let mut k = BASE;
        loop {
            let t = threshold(k, bias);
            if delta < t {
                return self.push(digit(delta));
            }
            let rest = divide(delta - t, BASE - t);
            self.push(digit(delta - rest * (BASE - t)));
            delta = rest;
            k += BASE;
        }
    }
}

#[inline]
fn digit(value: u32) -> u8 {
    DIGITS[value as usize % DIGITS.len()]
}
