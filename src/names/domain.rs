//! A name that has been checked.

use alloc::{borrow::Cow, string::String, vec::Vec};
use core::{fmt, str::FromStr};

use super::{
    convert::{MAX_INPUT, convert, decode},
    error::{Cause, NameError},
    host::{Syntax, host_as, is_ipv4},
    plain,
    profile::Profile,
    text::Text,
};

/// A well-formed domain name.
///
/// It needs the feature `names`.
///
/// It displays in Unicode form, and parses under [`Profile::Lookup`]. Two are equal if their ASCII
/// forms are, so a final dot tells them apart.
///
/// ```
/// use lgr::names::{Domain, Profile};
///
/// let name = Domain::new("Київ.укр", Profile::Lookup)?;
/// assert_eq!(name.as_ascii(), "xn--b1alf1j.xn--j1amh");
/// assert_eq!(name.to_unicode(), "київ.укр");
/// assert_eq!(name, "XN--B1ALF1J。укр".parse()?);
/// # Ok::<(), lgr::names::NameError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Domain(Text);

/// One label of a [`Domain`]. It displays in Unicode form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DomainLabel<'a>(pub(super) &'a str);

impl Domain {
    /// The most bytes that [`new`](Self::new) reads. It refuses longer text at once.
    pub const MAX_INPUT: usize = MAX_INPUT;

    /// Maps and checks a name in either form. For a URL or a mail address, see
    /// [`find`](Self::find).
    ///
    /// A name that the DNS can carry, and that needs no mapping beyond case, takes no allocation.
    ///
    /// ```
    /// use lgr::names::{Domain, Profile};
    ///
    /// assert!(Domain::new("_dmarc.☕.example", Profile::Url).is_ok());
    /// assert!(Domain::new("☕.example", Profile::Lookup).is_ok());
    /// assert!(Domain::new("☕.example", Profile::Registration).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// If it breaks a rule of the profile.
    #[inline]
    pub fn new(text: &str, profile: Profile) -> Result<Self, NameError> {
        let mut name = Text::new();
        if let Some(has_capitals) = plain::name(text) {
            name.push(text);
            if has_capitals {
                name.as_mut_str().make_ascii_lowercase();
            }
        } else if text.len() > Self::MAX_INPUT {
            return Err(NameError::whole(Cause::InputTooLong));
        } else {
            convert(text, profile, &mut name)?;
        }
        Ok(Self(name))
    }

    /// [`new`](Self::new) for a name, or for the host of a URL or a mail address.
    ///
    /// ```
    /// use lgr::names::{Cause, Domain, Profile};
    ///
    /// for text in ["https://good.example@Київ.укр:8080/a", "Info <info@київ.укр>", "київ.укр"] {
    ///     assert_eq!(Domain::find(text, Profile::Lookup)?.to_unicode(), "київ.укр");
    /// }
    /// assert_eq!(Domain::find("192.0.2.1", Profile::Lookup).unwrap_err().cause(), Cause::IpAddress);
    /// # Ok::<(), lgr::names::NameError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `new`, and if the host is an IP address, or the text has no host or several. Text
    /// with no scheme is refused too if it has one host as a URL and another as a mail address.
    pub fn find(text: &str, profile: Profile) -> Result<Self, NameError> {
        Self::find_as(text, None, profile)
    }

    /// [`find`](Self::find), where the `expected` syntax decides between two readings.
    pub(super) fn find_as(
        text: &str,
        expected: Option<Syntax>,
        profile: Profile,
    ) -> Result<Self, NameError> {
        let host = host_as(text, expected).map_err(NameError::whole)?;
        let name = Self::new(&host, profile)?;
        let is_bare = host.len() == text.len();
        if is_ipv4(name.relative()) {
            Err(NameError::whole(Cause::IpAddress))
        } else if !is_bare && name.labels().next_back().is_some_and(|last| is_ipv4(last.as_ascii()))
        {
            Err(NameError::whole(Cause::EndsInNumber))
        } else {
            Ok(name)
        }
    }

    /// The name as the DNS has it, in lower case, with its final dot if it was given one.
    ///
    /// ```
    /// assert_eq!("Київ.укр".parse::<lgr::names::Domain>()?.as_ascii(), "xn--b1alf1j.xn--j1amh");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    #[must_use]
    pub fn as_ascii(&self) -> &str {
        self.0.as_str()
    }

    /// The name as people read it, with its final dot if it was given one.
    ///
    /// ```
    /// assert_eq!("XN--B1ALF1J.example".parse::<lgr::names::Domain>()?.to_unicode(), "київ.example");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn to_unicode(&self) -> String {
        unicode(self.as_ascii())
    }

    /// The labels from left to right. A final dot adds none.
    ///
    /// ```
    /// let name: lgr::names::Domain = "www.київ.укр.".parse()?;
    /// assert!(name.labels().map(|label| label.to_unicode()).eq(["www", "київ", "укр"]));
    /// assert_eq!(name.labels().next_back().unwrap().as_ascii(), "xn--j1amh");
    /// # Ok::<(), lgr::names::NameError>(())
    /// ```
    pub fn labels(&self) -> impl DoubleEndedIterator<Item = DomainLabel<'_>> + Clone {
        self.relative().split('.').map(DomainLabel)
    }

    /// The ASCII form without a final dot.
    pub(super) fn relative(&self) -> &str {
        self.as_ascii().strip_suffix('.').unwrap_or(self.as_ascii())
    }
}

/// The Unicode form of some whole labels of a `Domain`.
pub(super) fn unicode(labels: &str) -> String {
    labels.split('.').map(|label| DomainLabel(label).to_unicode()).collect::<Vec<_>>().join(".")
}

impl<'a> DomainLabel<'a> {
    /// The label as the DNS has it.
    #[must_use]
    pub const fn as_ascii(self) -> &'a str {
        self.0
    }

    /// The label as people read it.
    #[must_use]
    pub fn to_unicode(self) -> Cow<'a, str> {
        decode(self.0).unwrap_or(Cow::Borrowed(self.0))
    }

    /// Whether its Unicode form has more than ASCII.
    #[must_use]
    pub fn is_idn(self) -> bool {
        self.0.starts_with("xn--")
    }
}

impl FromStr for Domain {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        Self::new(text, Profile::Lookup)
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_unicode())
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Domain").field(&self.as_ascii()).finish()
    }
}

impl fmt::Display for DomainLabel<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_unicode())
    }
}
