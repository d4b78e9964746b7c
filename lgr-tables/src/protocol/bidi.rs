//! The bidi rule: RFC 5893 section 2.

use super::Scanner;
use crate::{
    Reason,
    layout::{
        Class,
        bidi::{ARABIC_NUMBER, EUROPEAN_NUMBER, LEFT, NEUTRAL, NONSPACING, RIGHT},
    },
};

/// The rule applies to labels with an R, AL or AN character (RFC 5891 section 4.2.3.4). Such a
/// label cannot meet condition 5, so it has to start with R or AL and meet conditions 2 to 4.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Bidi {
    #[default]
    Start,
    LeftToRight,
    RightToLeft {
        /// The kind of number seen so far.
        number: Option<u8>,
        may_end: bool,
    },
}

impl Scanner for Bidi {
    fn step(self, class: &Class) -> Result<Self, Reason> {
        let Self::RightToLeft { number, .. } = self else {
            return match class.bidi {
                RIGHT if self == Self::Start => {
                    Ok(Self::RightToLeft { number: None, may_end: true })
                }
                RIGHT | ARABIC_NUMBER => Err(Reason::Bidi),
                _ => Ok(Self::LeftToRight),
            };
        };
        match class.bidi {
            LEFT => Err(Reason::Bidi),
            NONSPACING => Ok(self),
            kind @ (ARABIC_NUMBER | EUROPEAN_NUMBER) => match number {
                Some(other) if other != kind => Err(Reason::Bidi),
                _ => Ok(Self::RightToLeft { number: Some(kind), may_end: true }),
            },
            kind => Ok(Self::RightToLeft { number, may_end: kind != NEUTRAL }),
        }
    }

    fn finish(self) -> Result<bool, Reason> {
        match self {
            Self::RightToLeft { may_end: false, .. } => Err(Reason::Bidi),
            _ => Ok(true),
        }
    }
}
