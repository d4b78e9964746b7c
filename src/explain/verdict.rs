//! All that a check says of one label, for every front end to give.

use alloc::{
    borrow::{Cow, ToOwned},
    format,
    string::{String, ToString},
    vec::Vec,
};

use lgr_tables::{ALabel, Disposition, Rejection, Table, TableSet, to_a_label, to_u_label};

use super::{
    advice::{self, Advice},
    spelling,
};

/// Why a string from Python or Java may be [unreadable](Verdict::unreadable).
pub const LONE_SURROGATE: &str = "it has a lone surrogate, which is no character";

/// The code of a verdict on text that holds no label or name.
pub const UNREADABLE: &str = "unreadable";

/// The result of checking one label. It needs the feature `explain`.
///
/// ```
/// let verdict = lgr::Verdict::new(&lgr::uk::TABLE, "кiно");
/// assert_eq!((verdict.code(), verdict.position(), verdict.letter()), (Some("not-in-repertoire"), Some(2), Some('i')));
/// assert_eq!(verdict.advice.last(), Some(&lgr::Advice::Spelling("кіно".into())));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict<'a> {
    /// The Unicode form, if the label can be read.
    pub u_label: Option<Cow<'a, str>>,
    /// The ASCII form, if the label is valid.
    pub a_label: Option<ALabel>,
    /// `invalid` also stands for a breach of IDNA2008.
    pub disposition: Disposition,
    /// The index label, if the label can be read.
    pub index: Option<String>,
    /// Why it is invalid, with advice.
    pub reason: Option<String>,
    /// In a set: the members that accept it.
    pub tables: Option<Vec<&'static str>>,
    /// The fault that `reason` starts with, unless the text could not be read at all.
    pub rejection: Option<Rejection>,
    /// The advice that `reason` goes on with.
    pub advice: Vec<Advice>,
    /// The name of the table that judged it.
    table: &'static str,
    is_one_of_many: bool,
}

impl<'a> Verdict<'a> {
    /// Checks a label in either form.
    #[must_use]
    pub fn new(table: &Table, label: &'a str) -> Self {
        Self::under(table, table, label).worded(Advice::to_string)
    }

    /// Checks a label in either form under the member that judges it. The index label is the set's.
    #[must_use]
    pub fn in_set(set: TableSet<'_>, label: &'a str) -> Self {
        let mut verdict = Self {
            tables: Some(set.accepting(label).map(|(table, _)| table.name()).collect()),
            is_one_of_many: set.members().len() > 1,
            ..Self::under(set.table_for(label), set.common(), label)
        };
        // The set chooses its member without Unicode's data, so another may take the label once it is mapped.
        let has_spelling =
            verdict.advice.iter().any(|advice| matches!(advice, Advice::Spelling(_)));
        if verdict.rejection.is_some() && verdict.is_one_of_many && !has_spelling {
            let mapped = spelling::map(label);
            if set.is_valid(&mapped) {
                verdict.advice.push(Advice::Spelling(mapped));
            }
        }
        verdict.worded(Advice::to_string)
    }

    /// Checks a label under `table`, and takes its index label from `common`.
    fn under(table: &Table, common: &Table, label: &'a str) -> Self {
        let mut result = table.check(label);
        // The fault of a whole name in ASCII form is told in the letters that its owner wrote.
        let name = if result.is_err() { spelling::decode_name(label) } else { None };
        if let Some(name) = &name
            && let Err(rejection) = table.check(name)
        {
            result = Err(rejection);
        }
        let label_or_name = name.as_deref().unwrap_or(label);

        let u_label = if result.is_ok() && !label.is_ascii() {
            Some(Cow::Borrowed(label))
        } else {
            to_u_label(label_or_name).ok().map(|decoded| Cow::Owned(decoded.as_str().to_owned()))
        };
        let index = u_label.is_some().then(|| {
            let mut index = String::with_capacity(2 * label.len());
            // Writing to a string cannot fail.
            let _ = common.index_label(label_or_name).write_to(&mut index);
            index
        });
        let advice = match result {
            Ok(_) => Vec::new(),
            Err(rejection) => advice::advise(table, label_or_name, rejection),
        };
        Self {
            u_label,
            a_label: result.and_then(|_| to_a_label(label)).ok(),
            disposition: result.unwrap_or(Disposition::Invalid),
            index,
            reason: None,
            tables: None,
            rejection: result.err(),
            advice,
            table: table.name(),
            is_one_of_many: false,
        }
    }

    /// The same verdict, with the advice in its `reason` as `word` puts it.
    #[must_use]
    pub fn worded(mut self, word: impl Fn(&Advice) -> String) -> Self {
        if let Some(rejection) = self.rejection {
            let reason = advice::sentence(rejection, &self.advice, word);
            self.reason = Some(if self.is_one_of_many {
                format!("no table accepts it; under `{}`: {reason}", self.table)
            } else {
                reason
            });
        }
        self
    }

    /// The names of the tables that accept the label.
    pub fn tables(&self) -> impl Iterator<Item = &str> {
        let alone = (self.tables.is_none() && self.is_valid()).then_some(self.table);
        self.tables.iter().flatten().copied().chain(alone)
    }

    /// If the label is invalid, a word for why: the [code](lgr_tables::Reason::code) of its
    /// rejection, or `unreadable`.
    #[must_use]
    pub fn code(&self) -> Option<&'static str> {
        match self.rejection {
            Some(rejection) => Some(rejection.reason().code()),
            None if self.is_valid() => None,
            None => Some(UNREADABLE),
        }
    }

    /// Where the fault is in the U-label, in code points from 1, unless it is that of the whole label.
    #[must_use]
    pub fn position(&self) -> Option<usize> {
        self.rejection?.position()
    }

    /// The code point at [`position`](Self::position).
    #[must_use]
    pub fn letter(&self) -> Option<char> {
        self.rejection?.code_point()
    }

    /// The verdict on a line that holds no label.
    #[must_use]
    pub const fn unreadable(reason: String) -> Self {
        Self {
            u_label: None,
            a_label: None,
            disposition: Disposition::Invalid,
            index: None,
            reason: Some(reason),
            tables: None,
            rejection: None,
            advice: Vec::new(),
            table: "",
            is_one_of_many: false,
        }
    }

    /// Whether the label meets IDNA2008 and has a disposition other than `invalid`.
    #[must_use]
    pub const fn is_valid(&self) -> bool {
        self.reason.is_none()
    }
}
