//! Lists of whole names, in the formats that block lists and threat feeds are published in.
//!
//! The format is chosen once for a file. A line that is no rule of that format is read as it would
//! be in a plain list.

mod adblock;
mod dnsmasq;
pub mod entry;
mod hosts;
mod unbound;
mod yaml;

use super::lines::{self, Lines, trim};
use crate::{Error, list::SAMPLE};

/// How many lines of comments may precede the sample.
const PREAMBLE: usize = 10_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// An entry on each line, or the lines of a hosts file.
    #[default]
    Plain,
    /// Several entries on each line, with spaces between them.
    Words,
    Adblock,
    Dnsmasq,
    Unbound,
}

/// What a line says.
#[derive(Debug, PartialEq, Eq)]
pub enum Says<'a> {
    Comment,
    /// It is a rule that names no host.
    OtherRule,
    /// Names, URLs or mail addresses.
    Entries(Vec<&'a str>),
    /// The names that a rule is about. Each is whole, even if it is one label.
    Blocked(Vec<&'a str>),
    /// The names of an address in a hosts file.
    Aliases(Vec<&'a str>),
}

impl<'a> Says<'a> {
    /// What a rule about these names says.
    fn rule(names: Vec<&'a str>) -> Self {
        if names.is_empty() { Self::OtherRule } else { Self::Blocked(names) }
    }
}

impl Format {
    /// The format of a file, from the lines after `skip`. `None` leaves it to the readers of
    /// sheets and zone files.
    pub fn detect(lines: &mut Lines<'_>, skip: usize) -> Result<Option<Self>, Error> {
        let sample = sample(lines, skip)?;
        let Some((first_number, _)) = sample.first() else { return Ok(None) };
        let sample: Vec<_> = sample.iter().map(|(_, text)| text.as_str()).collect();
        Ok(if hosts::is_format(&sample) {
            Some(Self::Plain)
        } else if unbound::is_format(&sample) {
            Some(Self::Unbound)
        } else if dnsmasq::is_format(&sample) {
            Some(Self::Dnsmasq)
        } else if adblock::is_format(&sample) {
            Some(Self::Adblock)
        } else if yaml::is_format(&sample) {
            let doubt = "the file is YAML; give the names one on each line, or as CSV";
            return Err(Error::at(&lines.blocks.name, *first_number, doubt));
        } else if sample.iter().all(|line| has_only_names(line)) {
            Some(Self::Words)
        } else {
            None
        })
    }

    /// What to tell the user of this choice.
    pub const fn note(self) -> Option<&'static str> {
        Some(match self {
            Self::Plain => return None,
            Self::Words => "each line has more than one name, and all of them are read",
            Self::Adblock => "read as an Adblock list",
            Self::Dnsmasq => "read as a dnsmasq configuration",
            Self::Unbound => "read as an Unbound configuration",
        })
    }

    /// Reads a line that is not blank.
    pub fn read(self, line: &str) -> Says<'_> {
        let text = content(line);
        let rule = match self {
            Self::Adblock => adblock::read(line),
            Self::Dnsmasq => dnsmasq::read(text),
            Self::Unbound => unbound::read(text),
            Self::Plain | Self::Words => None,
        };
        if let Some(rule) = rule {
            rule
        } else if let Some(names) = hosts::names(text) {
            Says::Aliases(names)
        } else if text.is_empty() {
            Says::Comment
        } else if self == Self::Words && has_only_names(text) {
            Says::Entries(text.split_whitespace().collect())
        } else {
            Says::Entries(vec![text])
        }
    }
}

/// A line less its padding and its comment. `//a.example/` is a URL, and no comment.
fn content(line: &str) -> &str {
    let line = trim(line);
    if line.strip_prefix("//").is_some_and(|rest| rest.starts_with(char::is_alphanumeric)) {
        line
    } else if line == ";" || line.starts_with("; ") || line.starts_with(";; ") {
        ""
    } else {
        lines::content(line)
    }
}

/// The first lines that have content, with their numbers.
fn sample(lines: &mut Lines<'_>, skip: usize) -> Result<Vec<(u64, String)>, Error> {
    let mut sample = Vec::new();
    for index in skip.min(PREAMBLE)..PREAMBLE {
        let Some(line) = lines.peek(index)?.filter(|_| sample.len() < SAMPLE) else { break };
        let text = content(&line.text);
        if !text.is_empty() {
            sample.push((line.number, text.to_owned()));
        }
    }
    Ok(sample)
}

/// Whether a line is two or more names, with spaces between them. Tabs make a sheet.
fn has_only_names(line: &str) -> bool {
    let mut words = line.split(' ').filter(|word| !word.is_empty());
    words.clone().nth(1).is_some() && !line.contains('<') && words.all(entry::has_name)
}
