//! Explains a rejection in plain words, and in terms of the slip that probably caused it.

use alloc::{
    string::{String, ToString},
    vec::Vec,
};
use core::fmt;

use lgr_tables::{
    Reason, Rejection, Table,
    internal::{APOSTROPHES, comments, is_cyrillic, is_in_repertoire, lacks, respell, twin},
    to_u_label,
};

use super::spelling::{DOTS, is_row, map};

/// What a rejection means, its likely cause, or a way to mend the label. It displays in plain words.
///
/// ```
/// let verdict = lgr::Verdict::new(&lgr::uk::TABLE, "мы");
/// assert_eq!(verdict.advice, [lgr::Advice::NotAllowed('ы')]);
/// assert_eq!(verdict.advice[0].to_string(), "`ы` is not allowed in this table");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// The text is one label with a dot after it.
    FinalDot,
    /// The text is a whole domain name.
    #[non_exhaustive]
    WholeName {
        /// What follows its first label.
        origin: String,
    },
    /// The text seems to be a row of a sheet.
    Row,
    /// The code point at fault is an apostrophe.
    Apostrophe,
    /// It is a Latin or Cyrillic look-alike of this letter, which is in the other script.
    LookAlike(char),
    /// The label is not in NFC.
    NotNfc,
    /// This spelling would pass.
    Spelling(String),
    /// The table lets no label have this letter, though the rejection does not say so.
    NotAllowed(char),
    /// The label breaks one of the table's own rules.
    #[non_exhaustive]
    Rule {
        /// The letter at which that shows, unless the whole label is at fault.
        letter: Option<char>,
        /// What the table says of the rule. Code that was generated before layout 4 has no comments.
        comment: Option<String>,
    },
    /// The rule is that of IDNA2008 on where a hyphen may stand.
    Hyphen,
}

impl Advice {
    /// A word for programs, which is the same in every release: the variant's name, as in `not-allowed`.
    #[must_use]
    pub const fn code(&self) -> &'static str {
        match self {
            Self::FinalDot => "final-dot",
            Self::WholeName { .. } => "whole-name",
            Self::Row => "row",
            Self::Apostrophe => "apostrophe",
            Self::LookAlike(_) => "look-alike",
            Self::NotNfc => "not-nfc",
            Self::Spelling(_) => "spelling",
            Self::NotAllowed(_) => "not-allowed",
            Self::Rule { .. } => "rule",
            Self::Hyphen => "hyphen",
        }
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FinalDot => f.write_str("a label has no final dot"),
            Self::WholeName { .. } => f.write_str("this is a whole domain name; give one label"),
            Self::Row => f.write_str("if this is a row of a CSV or TSV file, give one cell"),
            Self::Apostrophe => f.write_str("it is an apostrophe"),
            Self::LookAlike(twin) => {
                let (own, other) =
                    if is_cyrillic(*twin) { ("Latin", "Cyrillic") } else { ("Cyrillic", "Latin") };
                write!(
                    f,
                    "it is a {own} look-alike of {other} `{twin}` (U+{:04X})",
                    u32::from(*twin)
                )
            }
            Self::NotNfc => f.write_str("the label is not in NFC"),
            Self::Spelling(spelling) => write!(f, "`{spelling}` would pass"),
            Self::Hyphen => Reason::Hyphen.fmt(f),
            Self::NotAllowed(letter) => write!(f, "`{letter}` is not allowed in this table"),
            Self::Rule { letter, comment } => {
                match letter {
                    Some(letter) => write!(f, "`{letter}` breaks a rule of this table")?,
                    None => f.write_str("the label breaks a rule of this table")?,
                }
                comment.iter().try_for_each(|comment| write!(f, ": {comment}"))
            }
        }
    }
}

/// A rejection in plain words, its likely cause and a spelling that would pass, where there are such.
#[must_use]
pub fn advise(table: &Table, label: &str, rejection: Rejection) -> Vec<Advice> {
    let decoded = to_u_label(label);
    let label = match &decoded {
        // A whole name is not one A-label, so it stays as it was typed.
        _ if label.contains(DOTS) => label,
        Ok(u_label) => u_label.as_str(),
        Err(_) => return Vec::new(),
    };
    let (first, cause) = match label.split_once(DOTS) {
        Some((first, rest)) => match rest.trim_end_matches(DOTS) {
            "" => (first, Some(Advice::FinalDot)),
            origin => (first, Some(Advice::WholeName { origin: origin.into() })),
        },
        None if is_row(label) => (label, Some(Advice::Row)),
        None if is_misplaced_hyphen(label, rejection) => (label, Some(Advice::Hyphen)),
        None => (label, rejection.code_point().and_then(|c| cause(label, c, rejection.reason()))),
    };
    let spelling = respell(table, first, map).map(|label| Advice::Spelling(label.to_string()));
    [plain_words(table, label, rejection), cause, spelling].into_iter().flatten().collect()
}

/// What a rejection by one of the table's rules means. The other rejections say that themselves.
fn plain_words(table: &Table, label: &str, rejection: Rejection) -> Option<Advice> {
    let letter = rejection.code_point();
    let reason = rejection.reason();
    if let Reason::UpperCase { .. } = reason {
        // Lower case is no help if the table does not allow the letters in either case.
        let is_refused = |&c: &char| c.is_alphabetic() && !is_in_repertoire(table, c);
        let first_label = label.split(DOTS).next()?;
        return map(first_label).chars().find(is_refused).map(Advice::NotAllowed);
    }
    let is_by_rule = matches!(reason, Reason::Context { .. } | Reason::Action { .. });
    if (is_by_rule || reason == Reason::OnlyInSequence)
        && let Some(letter) = letter
        && !is_in_repertoire(table, letter)
    {
        return Some(Advice::NotAllowed(letter));
    }
    is_by_rule
        .then(|| Advice::Rule { letter, comment: comments(table).on(reason).map(String::from) })
}

/// A rejection, followed by its advice as `word` puts it.
pub fn sentence(
    rejection: Rejection,
    advice: &[Advice],
    word: impl Fn(&Advice) -> String,
) -> String {
    advice.iter().fold(rejection.to_string(), |text, advice| text + "; " + &word(advice))
}

/// The code points that make a label invalid, as indices into its Unicode form: the first at fault,
/// and all that the table lacks.
#[must_use]
pub fn offenders(table: &Table, label: &str) -> Vec<usize> {
    let (Err(rejection), Ok(label)) = (table.check(label), to_u_label(label)) else {
        return Vec::new();
    };
    let is_at_fault =
        |&(index, c): &(usize, char)| rejection.position() == Some(index + 1) || lacks(table, c);
    label.chars().enumerate().filter(is_at_fault).map(|(index, _)| index).collect()
}

/// Whether a rule of the table has caught a hyphen that IDNA2008 forbids too. Its comment seldom says how.
fn is_misplaced_hyphen(label: &str, rejection: Rejection) -> bool {
    let is_by_rule = matches!(rejection.reason(), Reason::Context { .. } | Reason::Action { .. });
    let Some(('-', position)) = rejection.code_point().zip(rejection.position()) else {
        return false;
    };
    let is_at_edge = position == 1 || position == label.chars().count();
    let is_reserved = matches!(position, 3 | 4) && label.chars().skip(2).take(2).eq(['-'; 2]);
    is_by_rule && (is_at_edge || is_reserved)
}

fn cause(label: &str, culprit: char, reason: Reason) -> Option<Advice> {
    if APOSTROPHES.contains(&culprit) {
        return Some(Advice::Apostrophe);
    } else if reason != Reason::NotInRepertoire {
        return None;
    }
    if let Some(twin) = twin(label, culprit) {
        return Some(Advice::LookAlike(twin));
    }
    let is_nfc = icu_normalizer::ComposingNormalizer::new_nfc().is_normalized(label);
    if is_nfc { None } else { Some(Advice::NotNfc) }
}
