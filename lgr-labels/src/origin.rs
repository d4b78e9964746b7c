//! From what a list says to the label that it means.

use std::str::FromStr;

use lgr::{
    ALabel, Doubt, Rejection,
    spelling::{self, DOTS, map},
    to_a_label,
};

/// The zone that full names are in, such as `com.ua`. It may be written in either form.
#[derive(Clone, Debug)]
pub struct Origin {
    pub(crate) text: String,
    pub(crate) labels: Vec<ALabel>,
}

impl FromStr for Origin {
    type Err = Rejection;

    fn from_str(text: &str) -> Result<Self, Rejection> {
        let text = text.trim_matches(DOTS);
        let labels =
            text.split(DOTS).filter(|_| !text.is_empty()).map(|label| to_a_label(&map(label)));
        Ok(Self { text: text.into(), labels: labels.collect::<Result<_, _>>()? })
    }
}

impl Origin {
    /// The label in front of the origin. A name with no dot is a label already.
    pub(crate) fn strip<'a>(&self, name: &'a str) -> Result<&'a str, String> {
        if !name.contains(DOTS) {
            return Ok(name);
        }
        let labels: Vec<_> = name.strip_suffix(DOTS).unwrap_or(name).split(DOTS).collect();
        let (own, suffix) = labels.split_at(labels.len().saturating_sub(self.labels.len()));
        let in_ascii = suffix.iter().map(|label| {
            to_a_label(label)
                .ok()
                .filter(|a| self.labels.contains(a))
                .or_else(|| to_a_label(&map(label)).ok())
        });
        match own {
            _ if !in_ascii.eq(self.labels.iter().copied().map(Some)) => {
                Err(format!("not under the origin `{}`", self.text))
            }
            [label] => Ok(label),
            _ => Err(format!("not exactly one label below the origin `{}`", self.text)),
        }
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
