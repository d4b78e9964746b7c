//! From text to a checked name in ASCII form: UTS #46 section 4, a label at a time.
//!
//! A label that needs no mapping beyond case is read once and never leaves the stack. Any other
//! goes through ICU4X's mapping, and what comes out is read in its place.

use alloc::{
    borrow::{Cow, ToOwned},
    string::String,
    vec::Vec,
};

use arrayvec::ArrayVec;
use lgr_tables::{MAX_CODE_POINTS, internal::protocol, to_u_label};

use super::{
    error::{Cause, NameError},
    plain,
    profile::Profile,
    rules::Scanned,
    text::{MAX_NAME, Text},
    traits::Traits,
};
use crate::mapping::map;

/// The most bytes of a name that are read.
pub const MAX_INPUT: usize = 4096;
const MAX_LABEL: usize = 63;
const PREFIX: &str = "xn--";

type Chars = ArrayVec<char, MAX_CODE_POINTS>;

pub fn convert(text: &str, profile: Profile, out: &mut Text) -> Result<(), NameError> {
    let mut name = Converter { profile, out, labels: 0, is_bidi: false, against_bidi: None };
    name.read(text, profile != Profile::Registration)?;
    name.finish()
}

/// Whether two texts are spellings of one name.
pub fn is_same_name(a: &str, b: &str) -> bool {
    let in_ascii = |text: &str| {
        let mut name = Text::new();
        let is_name = text.len() <= MAX_INPUT && convert(text, Profile::Url, &mut name).is_ok();
        is_name.then_some(name)
    };
    a == b || in_ascii(a).is_some_and(|name| Some(name) == in_ascii(b))
}

/// Whether text is one label, of code points that IDNA2008 permits, which mapping would leave as it is.
#[inline]
#[must_use]
pub fn is_mapped_label(text: &str) -> bool {
    let mut chars = Chars::new();
    let mut any = Traits::default();
    for c in text.chars() {
        any = any | Traits::of(c);
        if chars.try_push(c).is_err() {
            return false;
        }
    }
    let is_odd = any.has(Traits::NOT_PERMITTED | Traits::MAPPED | Traits::CAPITAL);
    !text.is_empty() && !is_odd && Scanned { chars: &chars, any }.not_in_nfc().is_none()
}

/// The Unicode form of a label of any length in ASCII form and lower case.
pub fn decode(label: &str) -> Option<Cow<'_, str>> {
    let Some(encoded) = label.strip_prefix(PREFIX) else { return Some(label.into()) };
    if let Ok(short) = to_u_label(label) {
        return Some(short.as_str().to_owned().into());
    }
    let long = idna::punycode::decode_to_string(encoded)?;
    if long.is_ascii() { None } else { Some(long.into()) }
}

struct Converter<'a> {
    profile: Profile,
    out: &'a mut Text,
    /// How many labels have been begun.
    labels: usize,
    /// Whether any of them has right-to-left text.
    is_bidi: bool,
    /// The number of the first label that a Bidi domain name could not have, and the index in it.
    against_bidi: Option<(usize, usize)>,
}

impl Converter<'_> {
    fn read(&mut self, mut text: &str, may_map: bool) -> Result<(), NameError> {
        loop {
            let len = match plain::label(text) {
                Some((label, may_have_capitals)) => {
                    self.ascii_label(label, may_have_capitals)?;
                    label.len()
                }
                None => self.unicode_label(text, may_map)?,
            };
            let Some(rest) = text.get(len + 1..) else { return Ok(()) };
            text = rest;
        }
    }

    /// An empty label is a fault only once another follows it.
    #[inline]
    fn begin_label(&mut self) -> Result<(), NameError> {
        if self.labels > 0 {
            let is_empty = matches!(self.out.as_str().as_bytes(), [] | [.., b'.']);
            if is_empty && self.profile.is_strict() {
                return Err(self.error(Cause::EmptyLabel, "".chars(), None));
            }
            self.out.push(".");
        }
        self.labels += 1;
        Ok(())
    }

    #[inline]
    fn ascii_label(&mut self, label: &str, may_have_capitals: bool) -> Result<(), NameError> {
        self.begin_label()?;
        let start = self.out.as_str().len();
        self.out.push(label);
        if may_have_capitals {
            self.out.as_mut_str()[start..].make_ascii_lowercase();
        }
        let label = &self.out.as_str()[start..];
        let mut chars = Chars::new();
        if label.len() > MAX_LABEL {
            return self.long_ascii_label(&String::from(label));
        } else if let Some(encoded) = label.strip_prefix(PREFIX) {
            protocol::decode(encoded.as_bytes(), &mut chars)
                .ok_or_else(|| self.error(Cause::Punycode, label.chars(), None))?;
        } else if label.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return Ok(());
        } else {
            chars.extend(label.bytes().map(char::from));
        }
        self.check(&chars)
    }

    #[cold]
    fn long_ascii_label(&mut self, label: &str) -> Result<(), NameError> {
        match decode(label) {
            Some(label) if self.profile.is_strict() => {
                Err(self.error(Cause::LabelTooLong, label.chars(), None))
            }
            Some(label) => self.check(&label.chars().collect::<Vec<_>>()),
            None => Err(self.error(Cause::Punycode, label.chars(), None)),
        }
    }

    /// Reads up to the next dot, and returns the number of bytes before it.
    #[inline]
    fn unicode_label(&mut self, text: &str, may_map: bool) -> Result<usize, NameError> {
        let mut chars = Chars::new();
        let mut any = Traits::default();
        let mut rest = text.chars();
        let len = loop {
            let Some(mut c) = rest.next() else { break text.len() };
            let mut traits = Traits::of(c);
            if c == '.' {
                break text.len() - rest.as_str().len() - 1;
            } else if traits.has(Traits::CAPITAL) && may_map {
                c = c.to_lowercase().next().unwrap_or(c);
                traits = Traits::of(c);
            }
            any = any | traits;
            if chars.try_push(c).is_err() {
                return self.long_unicode_label(text, may_map);
            }
        };
        let label = Scanned { chars: &chars, any };
        let not_in_nfc = label.not_in_nfc();
        if may_map && (any.has(Traits::MAPPED) || not_in_nfc.is_some()) {
            self.read(&map(&text[..len]), false)?;
        } else {
            self.encode(label, not_in_nfc)?;
        }
        Ok(len)
    }

    #[cold]
    fn long_unicode_label(&mut self, text: &str, may_map: bool) -> Result<usize, NameError> {
        let text = text.split_once('.').map_or(text, |(label, _)| label);
        if may_map {
            self.read(&map(text), false)?;
        } else {
            let chars: Vec<_> = text.chars().collect();
            let label = Scanned::new(&chars);
            self.encode(label, label.not_in_nfc())?;
        }
        Ok(text.len())
    }

    #[inline]
    fn encode(&mut self, label: Scanned<'_>, not_in_nfc: Option<usize>) -> Result<(), NameError> {
        self.begin_label()?;
        let chars = label.chars.iter().copied();
        if label.chars.starts_with(&['x', 'n', '-', '-']) {
            return Err(self.error(Cause::Punycode, chars, None));
        }
        self.apply_rules(label, not_in_nfc)?;
        if let Some(encoded) = &protocol::encode(label.chars) {
            self.out.push(encoded);
        } else {
            // The DNS cannot carry it, so only a lenient profile goes on.
            let long =
                if self.profile.is_strict() { None } else { idna::punycode::encode(label.chars) };
            let long = long.ok_or_else(|| self.error(Cause::LabelTooLong, chars, None))?;
            self.out.push(&[PREFIX, &long].concat());
        }
        Ok(())
    }

    #[inline]
    fn check(&mut self, chars: &[char]) -> Result<(), NameError> {
        let label = Scanned::new(chars);
        self.apply_rules(label, label.not_in_nfc())
    }

    #[inline]
    fn apply_rules(
        &mut self,
        label: Scanned<'_>,
        not_in_nfc: Option<usize>,
    ) -> Result<(), NameError> {
        let fault = label.check(self.profile).err();
        if let Some((cause, index)) = fault.or(not_in_nfc.map(|index| (Cause::NotNfc, index))) {
            return Err(self.error(cause, label.chars.iter().copied(), Some(index)));
        }
        self.is_bidi |= label.is_right_to_left();
        if let Some(index) = label.against_bidi() {
            self.against_bidi.get_or_insert((self.labels, index));
        }
        Ok(())
    }

    fn error(
        &self,
        cause: Cause,
        label: impl Iterator<Item = char> + Clone,
        index: Option<usize>,
    ) -> NameError {
        NameError::new(cause, self.labels, label, index)
    }

    fn finish(self) -> Result<(), NameError> {
        let name = self.out.as_str();
        let len = name.strip_suffix('.').unwrap_or(name).len();
        if name.is_empty() {
            return Err(NameError::whole(Cause::Empty));
        }
        if self.is_bidi
            && let Some((number, index)) = self.against_bidi
        {
            let label = name.split('.').nth(number - 1).and_then(decode).unwrap_or_default();
            return Err(NameError::new(Cause::Bidi, number, label.chars(), Some(index)));
        }
        if len > MAX_NAME && self.profile.is_strict() {
            return Err(NameError::whole(Cause::NameTooLong));
        }
        Ok(())
    }
}
