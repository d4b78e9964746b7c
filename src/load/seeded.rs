//! Input for benchmarks, where there are no real labels to hand.

use fastrand::Rng;
use lgr_tables::Table;

/// The letters from which a script has ideographs or syllables, and so shorter words.
const LARGE_SCRIPT: usize = 1000;

/// Labels of the letters that are valid alone in a table, the same on every run.
///
/// They are shaped like registered ones: 12 letters at the median and 19 or more in a tenth, or a
/// third of that in a large script. A quarter have a hyphen, and a tenth end in digits.
#[must_use]
pub fn seeded(table: &Table, count: usize) -> Vec<String> {
    let is_letter = |c: &char| !c.is_numeric() && table.is_valid(c.encode_utf8(&mut [0; 4]));
    let letters: Vec<_> = ('\0'..=char::MAX).filter(is_letter).collect();
    if letters.is_empty() {
        return Vec::new();
    }
    let density = if letters.len() > LARGE_SCRIPT { 3 } else { 1 };
    let mut rng = Rng::with_seed(7940);
    (0..count).map(|_| label(&mut rng, &letters, density)).collect()
}

/// One label, of letters that each say as much as `density` letters of an alphabet.
fn label(rng: &mut Rng, letters: &[char], density: usize) -> String {
    let two_words = rng.usize(2..=8) + rng.usize(2..=8);
    // A product is mostly small and now and then large, as the rest of a real label is.
    let rest = rng.usize(..=20) * rng.usize(..=20) / 36;
    let len = (two_words + rest).div_ceil(density);
    let mut chars: Vec<_> = (0..len).map(|_| letters[rng.usize(..letters.len())]).collect();
    if rng.u8(..4) == 0 {
        chars.insert(rng.usize(1..len), '-');
    }
    if rng.u8(..10) == 0 {
        chars.extend((0..rng.u8(1..=4)).map(|_| rng.digit(10)));
    }
    String::from_iter(chars)
}
