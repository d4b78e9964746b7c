//! The names in a master file, and where they lie in its zone.

use std::borrow::Cow;

use lgr_tables::to_a_label;

/// A name's labels. Only those with escapes are copied.
pub type Labels<'a> = Vec<Cow<'a, [u8]>>;
/// A whole name that outlives its line.
pub type Name = Labels<'static>;

pub fn keep(name: Labels<'_>) -> Name {
    name.into_iter().map(|label| label.into_owned().into()).collect()
}

pub fn show(name: &[Cow<'_, [u8]>]) -> String {
    String::from_utf8_lossy(&name.join(&b'.')).into_owned() + "."
}

/// A label as the DNS compares it.
pub fn fold(label: &[u8]) -> Cow<'_, [u8]> {
    if !label.iter().fold(false, |any, byte| any | !byte.is_ascii() | byte.is_ascii_uppercase()) {
        return label.into();
    }
    let encoded = str::from_utf8(label)
        .ok()
        .filter(|text| !text.is_ascii())
        .and_then(|text| to_a_label(text).ok());
    encoded.as_ref().map_or(label, |encoded| encoded.as_bytes()).to_ascii_lowercase().into()
}

/// How many labels a name has in front of `zone`, if it ends in that.
pub fn depth(name: &[Cow<'_, [u8]>], zone: &[Cow<'_, [u8]>]) -> Option<usize> {
    let depth = name.len().checked_sub(zone.len())?;
    let is_same = |(a, b): (&Cow<'_, _>, &Cow<'_, _>)| {
        <[u8]>::eq_ignore_ascii_case(a, b) || fold(a) == fold(b)
    };
    name[depth..].iter().zip(zone).all(is_same).then_some(depth)
}

/// The same for a name that has no final dot, and so says that it goes on. The root is in any name.
pub fn depth_without_dot(name: &[Cow<'_, [u8]>], zone: &[Cow<'_, [u8]>]) -> Option<usize> {
    depth(name, zone).filter(|_| !zone.is_empty())
}

/// The name that `$ORIGIN word` sets. It is whole, final dot or not, if it ends in the zone's name.
pub fn origin(word: &[u8], last: Option<&Name>, zone: Option<&Name>) -> Result<Name, &'static str> {
    let (mut name, is_absolute) = labels(word)?;
    if !is_absolute && zone.and_then(|zone| depth_without_dot(&name, zone)).is_none() {
        name.extend(last.into_iter().flatten().cloned());
    }
    Ok(keep(name))
}

/// A name's labels with their escapes undone, and whether it is absolute. `@` has none.
pub fn labels(word: &[u8]) -> Result<(Labels<'_>, bool), &'static str> {
    let mut rest =
        word.strip_prefix(b"\"").and_then(|word| word.strip_suffix(b"\"")).unwrap_or(word);
    if let b"." | b"@" = rest {
        return Ok((Vec::new(), rest == b"."));
    }
    let (mut labels, mut label) = (Vec::new(), Cow::<[u8]>::default());
    loop {
        let (plain, special) =
            rest.split_at(memchr::memchr2(b'.', b'\\', rest).unwrap_or(rest.len()));
        if label.is_empty() {
            label = plain.into();
        } else {
            label.to_mut().extend_from_slice(plain);
        }
        rest = special;
        let (byte, after) = match *rest {
            [] => break,
            [b'.', ref after @ ..] if !label.is_empty() => {
                labels.push(std::mem::take(&mut label));
                rest = after;
                continue;
            }
            [b'.', ..] => return Err("the name has an empty label"),
            [b'\\', a @ b'0'..=b'9', b @ b'0'..=b'9', c @ b'0'..=b'9', ref after @ ..] => {
                let value =
                    [a, b, c].iter().fold(0, |value, digit| value * 10 + u16::from(digit - b'0'));
                (u8::try_from(value).map_err(|_| "an escape is above 255")?, after)
            }
            [b'\\'] | [b'\\', b'0'..=b'9', ..] => return Err("an escape is cut short"),
            [b'\\', byte, ref after @ ..] | [byte, ref after @ ..] => (byte, after),
        };
        label.to_mut().push(byte);
        rest = after;
    }
    let is_absolute = label.is_empty();
    labels.extend((!is_absolute).then_some(label));
    Ok((labels, is_absolute))
}
