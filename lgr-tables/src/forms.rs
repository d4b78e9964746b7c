//! Reading a label in either form, and converting between the two.

use crate::{
    ALabel, Kernel, Label, Reason, Rejection,
    label::{Chars, MAX_OCTETS, read_verbatim},
    punycode,
};

/// The full stops of RFC 3490 section 3.1.
pub const DOTS: [char; 4] = ['.', '\u{3002}', '\u{FF0E}', '\u{FF61}'];

/// Writes a label in ASCII form. ASCII input comes back in lower case.
///
/// This converts and does not validate, so give [`Table::check`](crate::Table::check) the label
/// as it was typed: `Bücher` is no U-label, but the DNS reads its encoding as `bücher`.
///
/// ```
/// assert_eq!(lgr_tables::to_a_label("київ")?, "xn--b1alf1j");
/// # Ok::<(), lgr_tables::Rejection>(())
/// ```
///
/// # Errors
///
/// If the label is empty, too long, or starts with `xn--` and is not an A-label.
#[inline]
pub fn to_a_label(label: &str) -> Result<ALabel, Rejection> {
    // Only a label that starts in ASCII can be empty, an A-label or in need of lower case.
    if matches!(label.as_bytes(), [0x80..=0xFF, ..]) {
        Kernel::best().level.encode(label.chars()).ok_or(Rejection::whole(Reason::TooLong))
    } else {
        read_and_encode(label)
    }
}

fn read_and_encode(label: &str) -> Result<ALabel, Rejection> {
    let mut chars = Chars::new();
    read(label, &mut chars)?;
    encode(&chars).ok_or(Rejection::whole(Reason::TooLong))
}

/// The ASCII form of these code points as they stand, if it fits in 63 octets.
#[must_use]
pub fn encode(chars: &[char]) -> Option<ALabel> {
    Kernel::best().level.encode(chars.iter().copied())
}

/// Writes a label in Unicode form. ASCII input is read without regard to case.
///
/// This converts and does not validate; [`Table::check`](crate::Table::check) does that.
///
/// ```
/// assert_eq!(lgr_tables::to_u_label("XN--B1ALF1J")?, "київ");
/// # Ok::<(), lgr_tables::Rejection>(())
/// ```
///
/// # Errors
///
/// If the label is empty, too long, or starts with `xn--` and is not an A-label.
pub fn to_u_label(label: &str) -> Result<Label, Rejection> {
    let mut chars = Chars::new();
    read(label, &mut chars)?;
    Ok(Label::new(&chars))
}

/// What follows the ACE prefix, if the label has one.
#[inline]
pub(crate) fn punycode_of(label: &str) -> Option<&[u8]> {
    match label.as_bytes() {
        [b'x' | b'X', b'n' | b'N', b'-', b'-', rest @ ..] => Some(rest),
        _ => None,
    }
}

/// The same, if the label has at most 63 octets.
#[inline]
pub(crate) fn punycode_within_limit(label: &str) -> Option<&[u8]> {
    punycode_of(label).filter(|_| label.len() <= MAX_OCTETS)
}

/// Reads a label in either form into an empty buffer.
#[inline]
pub(crate) fn read(label: &str, chars: &mut Chars) -> Result<(), Rejection> {
    match punycode_of(label) {
        Some(_) if label.len() > MAX_OCTETS => Err(Rejection::whole(Reason::TooLong)),
        Some(encoded) => punycode::decode(encoded, chars).ok_or(Rejection::whole(Reason::Punycode)),
        None => read_folding_ascii(label, chars),
    }
}

/// Like [`read`], but a broken A-label stands for itself. Returns false if the text is too long.
pub(crate) fn read_leniently(label: &str, chars: &mut Chars) -> bool {
    if read(label, chars).is_ok() {
        return true;
    }
    chars.clear();
    label.is_empty() || read_folding_ascii(label, chars).is_ok()
}

#[inline]
fn read_folding_ascii(label: &str, chars: &mut Chars) -> Result<(), Rejection> {
    read_verbatim(label, chars)?;
    let is_ascii = chars.len() == label.len();
    if is_ascii {
        chars.iter_mut().for_each(char::make_ascii_lowercase);
    }
    Ok(())
}
