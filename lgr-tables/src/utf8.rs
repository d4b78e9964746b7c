//! Decodes UTF-8 for the hot paths, in fewer instructions than `str::chars` takes.

/// Folds the code points of a label, each with the number of its bytes, unless `step` stops.
///
/// It must stop at a value above U+FFFF, which stands for any such code point.
#[inline(always)]
#[expect(clippy::inline_always, reason = "the step is a few instructions")]
pub fn try_fold<T>(
    label: &str,
    mut value: T,
    mut step: impl FnMut(T, usize, usize) -> Option<T>,
) -> Option<T> {
    // Each byte still has the high bits that mark its place in a sequence. They add up to a
    // constant for each length of sequence, which is subtracted once.
    let sum = |bytes: &[u8]| bytes.iter().fold(0, |sum, &byte| (sum << 6) + usize::from(byte));
    let mut rest = label.as_bytes();
    loop {
        while let [a @ 0xE0..=0xFF, b, c, ref after @ ..] = *rest {
            value = step(value, sum(&[a, b, c]) - 0xE_2080, 3)?;
            rest = after;
        }
        (value, rest) = match *rest {
            [a @ ..0x80, ref after @ ..] => (step(value, a.into(), 1)?, after),
            [a, b, ref after @ ..] => (step(value, sum(&[a, b]) - 0x3080, 2)?, after),
            _ => return Some(value),
        };
    }
}
