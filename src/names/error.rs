//! Why text is not a domain name.

use core::{fmt, num::NonZeroUsize};

use arrayvec::ArrayString;
use lgr_tables::Reason;

/// The bytes of a label that an error keeps. With more, Clippy would find users' results too large.
const KEPT: usize = 80;

/// Why text is not a domain name, and where.
///
/// ```
/// let error = lgr::names::Domain::new("www.ки_їв.укр", lgr::names::Profile::Lookup).unwrap_err();
/// assert_eq!(error.cause(), lgr::names::Cause::Disallowed);
/// assert_eq!((error.label(), error.label_number(), error.position()), (Some("ки_їв"), Some(2), Some(3)));
/// assert_eq!(error.to_string(), "label 2, `ки_їв`: U+005F at position 3: not allowed in a domain name");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct NameError {
    cause: Cause,
    number: Option<NonZeroUsize>,
    label: ArrayString<{ KEPT + '…'.len_utf8() }>,
    place: Option<(usize, char)>,
}

/// The rule that a name breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The name is empty, or has only what the mapping removes.
    Empty,
    /// The text has more than [`Domain::MAX_INPUT`](crate::names::Domain::MAX_INPUT) bytes.
    InputTooLong,
    /// The name's ASCII form would be over 253 octets, not counting a final dot.
    NameTooLong,
    /// A label is empty.
    EmptyLabel,
    /// A label's ASCII form would be over 63 octets.
    LabelTooLong,
    /// A label starts with `xn--` and is not the Punycode of any U-label.
    Punycode,
    /// The profile does not allow the code point.
    Disallowed,
    /// A capital letter stands where nothing is mapped: in an A-label, or under `Registration`.
    UpperCase,
    /// A label is not in Normalization Form C where nothing is mapped.
    NotNfc,
    /// A hyphen is first, last, or both third and fourth.
    Hyphen,
    /// A label starts with a combining mark.
    LeadingMark,
    /// A CONTEXTJ or CONTEXTO rule is not met (RFC 5892 appendix A).
    Context,
    /// The name has right-to-left text, and a label breaks the Bidi rule (RFC 5893 section 2).
    Bidi,
    /// The host is an IP address. Only [`Domain::find`](crate::names::Domain::find) gives this and the
    /// next four.
    IpAddress,
    /// The host of a URL or a mail address ends in a number, as only an IP address may.
    EndsInNumber,
    /// The text is a URL with no host.
    NoHost,
    /// The text seems to hold more than one URL or mail address, or other cells beside one.
    Several,
    /// The text has one host if it is a URL, and another if it is a mail address.
    Ambiguous,
}

impl Cause {
    /// A word for programs, which is the same in every release, such as `empty-label`. Where a
    /// [`Reason`] has the same [code](Reason::code), it is the same kind of fault.
    ///
    /// ```
    /// let error = "a..example".parse::<lgr::names::Domain>().unwrap_err();
    /// assert_eq!(error.cause().code(), "empty-label");
    /// ```
    #[must_use]
    pub const fn code(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::InputTooLong => "input-too-long",
            Self::NameTooLong => "name-too-long",
            Self::EmptyLabel => "empty-label",
            Self::LabelTooLong => "too-long",
            Self::Punycode => "punycode",
            Self::Disallowed => "disallowed",
            Self::UpperCase => "upper-case",
            Self::NotNfc => "not-nfc",
            Self::Hyphen => "hyphen",
            Self::LeadingMark => "leading-mark",
            Self::Context => "protocol-context",
            Self::Bidi => "bidi",
            Self::IpAddress => "ip-address",
            Self::EndsInNumber => "ends-in-number",
            Self::NoHost => "no-host",
            Self::Several => "several",
            Self::Ambiguous => "ambiguous",
        }
    }
}

impl NameError {
    #[cold]
    pub(super) fn whole(cause: Cause) -> Self {
        Self { cause, number: None, label: ArrayString::new(), place: None }
    }

    /// A fault of the label with this number, at the code point with this index.
    #[cold]
    pub(super) fn new(
        cause: Cause,
        number: usize,
        chars: impl Iterator<Item = char> + Clone,
        index: Option<usize>,
    ) -> Self {
        let place = index.and_then(|index| Some((index, chars.clone().nth(index)?)));
        let mut label = ArrayString::new();
        for c in chars {
            if label.len() + c.len_utf8() > KEPT {
                label.push('…');
                break;
            }
            label.push(c);
        }
        Self { cause, number: NonZeroUsize::new(number), label, place }
    }

    /// The rule that the name breaks.
    #[must_use]
    pub const fn cause(&self) -> Cause {
        self.cause
    }

    /// The label at fault, mapped and decoded as far as it can be, and cut short after 80
    /// bytes. `None` if the whole name is at fault.
    #[must_use]
    pub fn label(&self) -> Option<&str> {
        self.number.map(|_| self.label.as_str())
    }

    /// That label's place in the name, counted from 1 at the left.
    #[must_use]
    pub fn label_number(&self) -> Option<usize> {
        self.number.map(NonZeroUsize::get)
    }

    /// The position in that label, in code points from 1. `None` if the whole label is at fault.
    #[must_use]
    pub fn position(&self) -> Option<usize> {
        self.place.map(|(index, _)| index + 1)
    }

    /// The code point at [`position`](Self::position).
    #[must_use]
    pub fn code_point(&self) -> Option<char> {
        self.place.map(|(_, c)| c)
    }

    /// What is wrong within the label.
    pub(super) const fn detail(&self) -> impl fmt::Display {
        Detail { error: self }
    }
}

struct Detail<'a> {
    error: &'a NameError,
}

impl fmt::Display for Detail<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((index, c)) = self.error.place {
            write!(f, "U+{:04X} at position {}: ", u32::from(c), index + 1)?;
        }
        self.error.cause.fmt(f)
    }
}

impl fmt::Display for NameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number.zip(self.label()) {
            Some((number, "")) => write!(f, "label {number}: {}", self.detail()),
            Some((number, label)) => write!(f, "label {number}, `{label}`: {}", self.detail()),
            None => self.cause.fmt(f),
        }
    }
}

impl fmt::Debug for NameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("NameError").field(&format_args!("{self}")).finish()
    }
}

impl core::error::Error for NameError {}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Empty => "the name is empty",
            Self::InputTooLong => "too long: the limit is 4096 bytes as given",
            Self::NameTooLong => "too long: the limit for a name is 253 octets in ASCII form",
            Self::EmptyLabel => return Reason::Empty.fmt(f),
            Self::LabelTooLong => return Reason::TooLong.fmt(f),
            Self::Punycode => return Reason::Punycode.fmt(f),
            Self::Disallowed => "not allowed in a domain name",
            Self::UpperCase => "upper case, which a U-label never has",
            Self::IpAddress => "this is an IP address, and not a domain name",
            Self::EndsInNumber => "the host ends in a number, as only an IP address may",
            Self::NoHost => "the URL or address has no host",
            Self::Several => "this seems to be more than one URL or mail address; give one",
            Self::Ambiguous => {
                "this has one host as a URL and another as a mail address; \
                 put `https://` or `mailto:` in front"
            }
            Self::NotNfc => "not in NFC",
            Self::Hyphen => return Reason::Hyphen.fmt(f),
            Self::LeadingMark => return Reason::LeadingMark.fmt(f),
            Self::Context => return Reason::ProtocolContext.fmt(f),
            Self::Bidi => {
                "breaks the bidi rule, which binds each label of a name with right-to-left text"
            }
        })
    }
}
