//! The name of a zone, such as `co.example`. Folders, origins and TLDs are all read here.

use icu_normalizer::uts46::Uts46Mapper;
use lgr_tables::{ALabel, Rejection, internal::DOTS, to_a_label, to_u_label};

/// The name of a zone in the DNS. The root has no label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suffix {
    labels: Vec<ALabel>,
    ascii: String,
    unicode: String,
}

impl Suffix {
    /// Reads a name in either form and any case, with or without a dot at each end.
    ///
    /// Zone files have zones such as `_msdcs.example`, so this takes any text for a label. To refuse
    /// those, ask [`is_host_name`](Self::is_host_name).
    ///
    /// # Errors
    ///
    /// If a label is empty, too long, or a broken A-label.
    pub fn parse(name: &str) -> Result<Self, Rejection> {
        let name = name.strip_prefix(DOTS).unwrap_or(name);
        let name = name.strip_suffix(DOTS).unwrap_or(name);
        let labels = if name.is_empty() { Vec::new() } else { read_labels(name)? };

        let (mut ascii, mut unicode) = (Vec::new(), Vec::new());
        for label in &labels {
            ascii.push(label.to_string());
            unicode.push(to_u_label(label)?.to_string());
        }
        Ok(Self { labels, ascii: ascii.join("."), unicode: unicode.join(".") })
    }

    /// The labels, from the left.
    #[must_use]
    pub fn labels(&self) -> &[ALabel] {
        &self.labels
    }

    /// The ASCII form, in lower case and with no final dot.
    #[must_use]
    pub fn ascii(&self) -> &str {
        &self.ascii
    }

    /// The Unicode form, with no final dot.
    #[must_use]
    pub fn unicode(&self) -> &str {
        &self.unicode
    }

    /// Whether hosts can be named under it: it is not the root, its only ASCII is letters, digits and
    /// hyphens, and the mapping of UTS #46 leaves it as it is.
    #[must_use]
    pub fn is_host_name(&self) -> bool {
        let fits = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-';
        let has_no_symbol = self.labels.iter().all(|label| label.bytes().all(fits));
        let is_mapped = map(&self.unicode).is_some_and(|mapped| mapped == self.unicode);
        !self.labels.is_empty() && has_no_symbol && is_mapped
    }

    /// Whether text is this name, in either form and any case, with no dot at its ends.
    #[must_use]
    pub fn is_spelt(&self, text: &str) -> bool {
        // A list repeats its suffix on every line, nearly always in one of these two ways.
        if text.eq_ignore_ascii_case(&self.ascii) || text == self.unicode {
            return true;
        }
        !text.is_ascii() && read_labels(text).is_ok_and(|labels| labels == self.labels)
    }
}

fn read_labels(name: &str) -> Result<Vec<ALabel>, Rejection> {
    let read = |label| to_a_label(map(label).as_deref().unwrap_or(label));
    name.split(DOTS).map(read).collect()
}

/// The mapping of UTS #46, or `None` if it disallows a character.
fn map(text: &str) -> Option<String> {
    let mapped: String = Uts46Mapper::new().map_normalize(text.chars()).collect();
    (!mapped.contains(char::REPLACEMENT_CHARACTER)).then_some(mapped)
}

#[cfg(test)]
mod tests {
    use super::Suffix;

    #[test]
    fn every_spelling_gives_one_suffix() {
        let suffix = Suffix::parse("com.укр").unwrap();
        assert_eq!((suffix.ascii(), suffix.unicode()), ("com.xn--j1amh", "com.укр"));
        for spelling in ["COM.УКР", "com.XN--J1AMH", "ｃｏｍ。укр", "com\u{AD}.xn--j1amh"]
        {
            assert!(suffix.is_spelt(spelling), "{spelling}");
            assert_eq!(Suffix::parse(&format!(".{spelling}.")).unwrap(), suffix);
        }
        for other in ["укр", ".com.укр", "com.укр.", "com.уkр", "a.com.укр", ""] {
            assert!(!suffix.is_spelt(other), "{other}");
        }
    }

    #[test]
    fn some_zones_hold_no_hosts() {
        assert!(Suffix::parse("a-b.Укр").unwrap().is_host_name());
        // The last is the encoding of a capital.
        for name in ["a_b", "_msdcs.example", "a b", ".", "", "a\u{E000}", "xn--h0a"] {
            assert!(!Suffix::parse(name).unwrap().is_host_name(), "{name}");
        }
    }

    #[test]
    fn some_text_names_no_zone() {
        for name in ["a..b", "..a", "a..", "xn--0", &"a".repeat(64)] {
            assert!(Suffix::parse(name).is_err(), "{name}");
        }
    }
}
