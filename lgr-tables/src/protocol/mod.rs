//! The registration rules of IDNA2008 (RFC 5891 section 4).
//!
//! Most of them are [`Scanner`]s. The compiler explores these same scanners to build the hot
//! path's automata, so each rule is written once.

mod bidi;
mod contextual;
mod nfc;
#[cfg(feature = "unicode")]
pub mod properties;

use core::hash::Hash;

pub use self::{bidi::Bidi, contextual::is_excused, nfc::Nfc};
use crate::{
    ALabel, Reason, Rejection,
    layout::{Class, flag},
    punycode,
    text::Text,
};
pub use crate::{
    forms::encode,
    punycode::{decode, longest},
};

/// A check that reads a label once, left to right, in finitely many states.
pub trait Scanner: Copy + Default + Eq + Hash {
    /// Reads one code point.
    ///
    /// # Errors
    ///
    /// If no label that starts this way passes.
    fn step(self, class: &Class) -> Result<Self, Reason>;

    /// Ends the label, and says whether the check is complete.
    ///
    /// # Errors
    ///
    /// If a label may not end here.
    fn finish(self) -> Result<bool, Reason>;
}

/// Permitted code points, hyphens and leading marks: RFC 5891 sections 4.2.2 to 4.2.3.2.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Shape {
    /// Code points read, up to 4.
    seen: u8,
    after_hyphen: bool,
    contextual: bool,
}

impl Scanner for Shape {
    fn step(self, class: &Class) -> Result<Self, Reason> {
        let is_hyphen = class.has(flag::HYPHEN);
        let is_first = self.seen == 0;
        let follows_hyphen_in_third_place = self.seen == 3 && self.after_hyphen;
        if !class.has(flag::PERMITTED) {
            Err(Reason::Disallowed)
        } else if is_first && class.has(flag::MARK) {
            Err(Reason::LeadingMark)
        } else if is_hyphen && (is_first || follows_hyphen_in_third_place) {
            Err(Reason::Hyphen)
        } else {
            Ok(Self {
                seen: (self.seen + 1).min(4),
                after_hyphen: is_hyphen,
                contextual: self.contextual || class.has(flag::CONTEXTUAL),
            })
        }
    }

    fn finish(self) -> Result<bool, Reason> {
        match self {
            Self { seen: 0, .. } => Err(Reason::Empty),
            Self { after_hyphen: true, .. } => Err(Reason::Hyphen),
            _ => Ok(!self.contextual),
        }
    }
}

impl Text<'_> {
    /// Applies the protocol to a label made of the table's code points.
    pub fn check_protocol(&self) -> Result<ALabel, Rejection> {
        let is_shape_settled = self.scan::<Shape>()?;
        if !is_shape_settled {
            self.check_contextual()?;
        }
        let is_nfc_settled = self.scan::<Nfc>()?;
        if !is_nfc_settled {
            self.check_nfc()?;
        }
        self.scan::<Bidi>()?;
        punycode::encode(self.chars.iter().copied()).ok_or(Rejection::whole(Reason::TooLong))
    }

    /// Runs a scanner over the label, and says whether its check is complete.
    fn scan<S: Scanner>(&self) -> Result<bool, Rejection> {
        let mut scanner = S::default();
        for (index, class) in self.classes.iter().enumerate() {
            scanner =
                scanner.step(class).map_err(|reason| Rejection::at(reason, self.chars, index))?;
        }
        let last = self.len().saturating_sub(1);
        scanner.finish().map_err(|reason| Rejection::at(reason, self.chars, last))
    }
}
