//! UTF-16 to UTF-8 with no branch for each unit. Hyphens and digits come where they cannot be
//! foreseen, and a converter that branches takes longer than the check of the label.

/// The last byte of a surrogate's entry in [`UTF8`].
const SURROGATE: u8 = 0x80;

/// Each unit's bytes, and in the last place their number. A script uses only a few lines of this.
#[allow(clippy::large_stack_arrays, reason = "it is made when the crate is compiled")]
#[expect(clippy::cast_possible_truncation, reason = "a length is at most 3")]
static UTF8: [[u8; 4]; 1 << 16] = {
    let (mut all, mut unit) = ([[0, 0, 0, SURROGATE]; _], 0);
    while unit < 1 << 16 {
        if let Some(c) = char::from_u32(unit) {
            all[unit as usize][3] = c.encode_utf8(&mut all[unit as usize]).len() as u8;
        }
        unit += 1;
    }
    all
};

/// The bytes that [`narrow`] needs for so many units.
pub const fn room_for(units: usize) -> usize {
    3 * units + 1
}

/// The text, unless it has a surrogate. `mark` gets each unit's index and the end of its bytes.
pub fn narrow<'a>(
    units: &[u16],
    room: &'a mut [u8],
    mut mark: impl FnMut(usize, usize),
) -> Option<&'a str> {
    let (mut end, mut seen) = (0, 0);
    for (at, &unit) in units.iter().enumerate() {
        let bytes = UTF8[usize::from(unit)];
        room[end..end + 4].copy_from_slice(&bytes);
        (end, seen) = (end + usize::from(bytes[3] & !SURROGATE), seen | bytes[3]);
        mark(at, end);
    }
    // SAFETY: up to `end`, these are whole code points as `encode_utf8` wrote them.
    (seen < SURROGATE).then(|| unsafe { str::from_utf8_unchecked(&room[..end]) })
}
