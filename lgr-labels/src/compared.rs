//! Which names an entry of a list may mean, for a search that must miss no look-alike.
//!
//! Where a check refuses text with two hosts, this takes both. It is in doubt only if the entry
//! may hold a name that it cannot make out.

use lgr::{
    Doubt,
    internal::{
        host::{Syntax, host_as, is_ipv4, name_after_path},
        spelling::{DOTS, is_label_like, map},
    },
    names::Cause,
    to_a_label,
};

use crate::{Record, list::entry};

/// The names that hosts files give to the machine itself. Others start with `ip6-`.
const LOCAL: [&str; 4] = ["localhost", "localhost.localdomain", "local", "broadcasthost"];
/// The lengths of the digests that feeds list beside names: MD5, SHA-1, SHA-256 and SHA-512.
const DIGEST_LENGTHS: [usize; 4] = [32, 40, 64, 128];
/// What may stand between two names.
const SEPARATORS: [char; 7] = [' ', '\t', '\u{A0}', '\u{3000}', ',', ';', '|'];
/// What stands around a name that was pasted from a document.
const ORNAMENTS: [char; 23] = [
    '“', '”', '„', '‘', '’', '‚', '«', '»', '‹', '›', '「', '」', '『', '』', '【', '】', '•', '◦',
    '▪', '…', '™', '®', '©',
];
/// It looks like a dot, and UTS #46 does not make it one.
const DOT_LEADER: char = '\u{2024}';
/// What sheets have in a cell with no value.
const PLACEHOLDERS: [&str; 4] = ["-", "--", "n/a", "N/A"];
/// The octets in the longest name. No label in front of so many can be in the DNS.
const MAX_NAME: usize = 255;

pub const ROW: &str = "a row of a CSV or TSV file; give `--column`";
const NO_PARENT: &str = "one label, and not a whole name; give its zone with `--origin`";

pub struct Name {
    /// Without the rest of a URL or a mail address.
    pub written: String,
    /// Mapped by UTS #46, with no final dot.
    pub mapped: String,
}

impl Name {
    /// The mapped name in ASCII form. A label that has none stays as it is.
    pub fn ascii(&self) -> String {
        let (mut labels, mut octets) = (Vec::new(), 0);
        for label in self.mapped.rsplit('.') {
            if octets > MAX_NAME {
                break;
            }
            let ascii = to_a_label(label).map_or_else(|_| label.into(), |it| it.to_string());
            octets += ascii.len() + 1;
            labels.push(ascii);
        }
        labels.reverse();
        labels.join(".")
    }
}

/// What there is to compare. With no name and no doubt, the entry is harmless.
#[derive(Default)]
pub struct Compared {
    pub names: Vec<Name>,
    pub doubt: Option<String>,
    /// Whether a label by itself will do.
    takes_bare_labels: bool,
}

/// How sure it is where a host starts and ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bounds {
    /// It may lack its zone.
    Unknown,
    /// It is a whole name.
    Whole,
    /// It is the host of a URL with a scheme, so a symbol in it is part of a label.
    Url,
}

impl Compared {
    pub fn of(record: &Record) -> Self {
        Self::default().with(record)
    }

    /// For a search in which a label's parent does not matter.
    pub fn with_bare_labels(record: &Record) -> Self {
        Self { takes_bare_labels: true, ..Self::default() }.with(record)
    }

    fn with(mut self, record: &Record) -> Self {
        match &record.label {
            Ok(text) if PLACEHOLDERS.contains(&&**text) => {}
            Ok(text) => self.add_entry(text, record),
            Err(_) if record.is_empty && !words(&record.input).any(entry::has_name) => {}
            Err(cause) => self.doubt = Some(cause.clone()),
        }
        if let Some(other) = &record.other_reading {
            self.add_other_reading(other, record);
        }
        self
    }

    fn add_entry(&mut self, text: &str, record: &Record) {
        let text = without_ornaments(text);
        // A label such as `888` is no IP address then.
        if self.takes_bare_labels && is_label_like(text) && !text.contains(DOTS) {
            return self.add_name(text, &map(text), Bounds::Whole);
        }
        let text = without_doubled_scheme(text);
        let is_url = words(text).next().is_some_and(|word| word.contains("://"));
        let bounds = match (is_url, record.is_whole) {
            // Such as `http://intranet/`.
            (true, _) if entry::is_plain_ascii(text) && !text.contains('.') => Bounds::Whole,
            (true, _) => Bounds::Url,
            (false, true) => Bounds::Whole,
            (false, false) => Bounds::Unknown,
        };
        // Whatever else stands on the line may be a second name.
        let has_words = text.contains(SEPARATORS);
        match host_as(text, record.syntax) {
            Ok(host) => self.add_host(&host, bounds),
            Err(Cause::IpAddress) => {}
            Err(Cause::NoHost) if !text.contains(DOTS) && text.is_ascii() => {}
            Err(Cause::Ambiguous) => self.add_both_readings(text),
            Err(Cause::Several) if has_words => {
                // A word with no dot may be a label that lacks its zone, or a piece of the URL.
                let is_read = |word| entry::has_name(word) || is_url && !word.contains(DOTS);
                if !words(text).all(is_read) {
                    self.note_doubt(Cause::Several.to_string());
                }
            }
            Err(cause) => self.note_doubt(cause.to_string()),
        }
        for word in words(text).filter(|word| has_words && entry::has_name(word)) {
            self.add_word(&entry::plain(word));
        }
    }

    /// Adds the second name that an entry may mean. It is shown as the first.
    fn add_other_reading(&mut self, name: &str, record: &Record) {
        let mut other = Self::default();
        other.add_host(name, Bounds::Whole);
        for name in other.names {
            self.names.push(Name { written: record.input.clone(), ..name });
        }
    }

    fn add_word(&mut self, word: &str) {
        match host_as(word, None) {
            Ok(host) => self.add_host(&host, Bounds::Whole),
            Err(_) => self.add_both_readings(word),
        }
    }

    /// Adds the host that text has as a URL, and each that it may have as a mail address.
    fn add_both_readings(&mut self, text: &str) {
        match host_as(text, Some(Syntax::Url)) {
            Ok(host) => self.add_host(&host, Bounds::Whole),
            Err(Cause::IpAddress) => {}
            Err(cause) => self.note_doubt(cause.to_string()),
        }
        for after_at in text.split('@').skip(1) {
            let ends_host =
                |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && !"-_.".contains(c);
            let host = after_at.split(ends_host).next().unwrap_or_default();
            if entry::is_whole_name(host) {
                self.add_host(host, Bounds::Whole);
            }
            if let Some(name) = name_after_path(after_at) {
                self.add_host(name, Bounds::Whole);
            }
            // A domain may have spaces and comments between its labels.
            if after_at.contains([' ', '(']) {
                self.note_doubt(Cause::Ambiguous.to_string());
            }
        }
    }

    fn add_host(&mut self, written: &str, bounds: Bounds) {
        let mapped = map(written);
        let name = mapped.strip_suffix('.').unwrap_or(&mapped);
        if is_harmless(name) || self.names.iter().any(|known| known.written == written) {
            return;
        }
        if !mapped.contains('.') && bounds != Bounds::Whole && !self.takes_bare_labels {
            return self.note_doubt(NO_PARENT.into());
        }
        self.add_name(written, name, bounds);
    }

    fn add_name(&mut self, written: &str, name: &str, bounds: Bounds) {
        for (level, label) in (1..).zip(name.rsplit('.')) {
            if let Some(doubt) = Doubt::of(label).filter(|_| !is_inert(label, level, bounds)) {
                self.note_doubt(worded(&doubt, label));
            } else if label.contains(DOT_LEADER) {
                self.note_doubt(worded(&Doubt::Symbol, label));
            }
        }
        self.names.push(Name { written: written.into(), mapped: name.into() });
    }

    fn note_doubt(&mut self, doubt: String) {
        self.doubt.get_or_insert(doubt);
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(SEPARATORS).filter(|word| !word.is_empty())
}

fn without_ornaments(text: &str) -> &str {
    let bare = text.trim_matches(|c| ORNAMENTS.contains(&c)).trim();
    if bare.is_empty() { text } else { bare }
}

/// `https://https://a.example/` is a common slip.
fn without_doubled_scheme(mut text: &str) -> &str {
    let after_scheme =
        |text| ["http://", "https://"].iter().find_map(|it| str::strip_prefix(text, it));
    while let Some(rest) = after_scheme(text).filter(|rest| after_scheme(rest).is_some()) {
        text = rest;
    }
    text
}

/// Whether a mapped host is something that nobody could imitate.
fn is_harmless(name: &str) -> bool {
    let is_digest =
        DIGEST_LENGTHS.contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_local =
        LOCAL.contains(&name) || name.starts_with("ip6-") && is_label_like(name) && name.is_ascii();
    is_digest || is_local || is_ipv4(name)
}

/// Whether text that is no label can only be what it seems. The TLD is at level 1.
///
/// Whoever holds a name may put any ASCII below it, and a browser shows that as it stands.
fn is_inert(label: &str, level: usize, bounds: Bounds) -> bool {
    let is_ascii = !label.is_empty() && label.is_ascii() && !label.contains(SEPARATORS);
    let is_just_long = is_label_like(label) && !label.starts_with("xn--");
    let is_hidden_idn = lgr::to_u_label(label).is_ok_and(|decoded| !decoded.is_ascii());
    is_ascii && (is_just_long || bounds == Bounds::Url && level > 2 && !is_hidden_idn)
}

fn worded(doubt: &Doubt, label: &str) -> String {
    match doubt {
        Doubt::Row => ROW.into(),
        _ => format!("in `{label}`: {doubt}"),
    }
}
