//! From what a list says to the label that it means.

use std::str::FromStr;

use lgr::{
    ALabel, Doubt, Rejection,
    internal::spelling::{self, DOTS, map},
};
use lgr_codegen::internal::Suffix;

/// The zone that full names are in, such as `com.ua`. It may be written in either form.
#[derive(Clone, Debug)]
pub struct Origin {
    /// As it was written, for messages.
    pub(crate) text: String,
    suffix: Suffix,
}

impl FromStr for Origin {
    type Err = Rejection;

    fn from_str(text: &str) -> Result<Self, Rejection> {
        let text = text.trim_matches(DOTS);
        Ok(Self { text: text.into(), suffix: Suffix::parse(text)? })
    }
}

impl Origin {
    pub(crate) fn labels(&self) -> &[ALabel] {
        self.suffix.labels()
    }

    /// The label in front of the origin. A name with no dot is a label already.
    pub(crate) fn strip<'a>(&self, name: &'a str) -> Result<&'a str, String> {
        if !name.contains(DOTS) {
            return Ok(name);
        }
        let name = name.strip_suffix(DOTS).unwrap_or(name);
        let (front, suffix) = split_off_labels(name, self.labels().len());
        if !self.suffix.is_spelt(suffix) {
            return Err(format!("not under the origin `{}`", self.text));
        }
        let label = front.filter(|front| !front.contains(DOTS));
        label.ok_or_else(|| format!("not exactly one label below the origin `{}`", self.text))
    }
}

/// What is in front of a name's last `count` labels, if anything is, and those labels.
fn split_off_labels(name: &str, count: usize) -> (Option<&str>, &str) {
    let Some(later_dots) = count.checked_sub(1) else { return (Some(name), "") };
    match name.rmatch_indices(DOTS).nth(later_dots) {
        Some((at, dot)) => (Some(&name[..at]), &name[at + dot.len()..]),
        None => (None, name),
    }
}

/// Whether text could be one label, and is no name, URL or mail address.
pub fn is_alone(text: &str) -> bool {
    !text.contains(DOTS) && !text.contains([':', '@', '/', '?', '#', '\\'])
}

/// [`label_of`] for a list of whole names: a label by itself gains the origin.
pub fn name_of(input: &str, origin: Option<&Origin>, maps: bool) -> Result<String, String> {
    let text = label_of(input, None, maps)?;
    Ok(match origin {
        Some(origin) if is_alone(&text) => format!("{text}.{}", origin.text),
        _ => text,
    })
}

pub fn label_of(input: &str, origin: Option<&Origin>, maps: bool) -> Result<String, String> {
    let mut text = spelling::read(input).map_err(|doubt| match doubt {
        Doubt::NotDecoded => format!("{doubt}; give `--encoding`, such as windows-1251 or koi8-u"),
        _ => doubt.to_string(),
    })?;
    if maps {
        text = map(&text);
    }
    match origin {
        Some(origin) => origin.strip(&text).map(String::from),
        None => Ok(text),
    }
}
