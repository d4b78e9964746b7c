//! The test for Normalization Form C (UAX #15), on the data for one table's code points.
//!
//! Conjoining jamo, and characters that NFC always replaces, are DISALLOWED and never get here.

use arrayvec::ArrayVec;

use super::Scanner;
use crate::{
    MAX_CODE_POINTS, Reason, Rejection,
    layout::{Class, Data, flag},
    text::Text,
};

/// No canonical decomposition has more than four code points.
type Decomposed = ArrayVec<char, { 4 * MAX_CODE_POINTS }>;

/// The quick check, sharpened: a mark is in doubt only after a base that could take it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Nfc {
    ccc: u8,
    after_base: bool,
    unsure: bool,
}

impl Scanner for Nfc {
    fn step(self, class: &Class) -> Result<Self, Reason> {
        if class.ccc != 0 && class.ccc < self.ccc {
            return Err(Reason::NotNfc { expected: None });
        }
        Ok(Self {
            ccc: class.ccc,
            after_base: if class.ccc == 0 { class.has(flag::NFC_BASE) } else { self.after_base },
            unsure: self.unsure || (self.after_base && class.has(flag::NFC_MAYBE)),
        })
    }

    fn finish(self) -> Result<bool, Reason> {
        Ok(!self.unsure)
    }
}

impl Data<'_> {
    pub(crate) fn compose(&self, first: char, second: char) -> Option<char> {
        let index =
            self.compositions.binary_search_by_key(&[first, second], |&[a, b, _]| [a, b]).ok()?;
        let [_, _, composite] = self.compositions[index];
        Some(composite)
    }

    /// Appends the full decomposition of `c`, keeping marks in canonical order.
    fn decompose(&self, c: char, out: &mut Decomposed) {
        let class = self.class(c);
        let makes_it = |&&[_, _, composite]: &&[char; 3]| composite == c;
        if class.has(flag::NFC_BASE)
            && let Some(&[first, second, _]) = self.compositions.iter().find(makes_it)
        {
            self.decompose(first, out);
            self.decompose(second, out);
        } else {
            let follows = |&&other: &&char| class.ccc != 0 && self.class(other).ccc > class.ccc;
            let later = out.iter().rev().take_while(follows).count();
            out.insert(out.len() - later, c);
        }
    }
}

impl Text<'_> {
    /// Normalizes the label and compares.
    pub(super) fn check_nfc(&self) -> Result<(), Rejection> {
        let mut decomposed = Decomposed::new();
        for &c in self.chars {
            self.data.decompose(c, &mut decomposed);
        }

        let mut normal = Decomposed::new();
        // The index in `normal` of the last code point of class 0.
        let mut starter = None;
        let mut last_ccc = 0;
        for c in decomposed {
            let ccc = self.data.class(c).ccc;
            // A mark of the same class or a higher one in between blocks a composition.
            let reachable = starter.filter(|&index| index + 1 == normal.len() || last_ccc < ccc);
            if let Some(index) = reachable
                && let Some(composite) = self.data.compose(normal[index], c)
            {
                normal[index] = composite;
                continue;
            }
            if ccc == 0 {
                starter = Some(normal.len());
            }
            last_ccc = ccc;
            normal.push(c);
        }

        match self.chars.iter().zip(&normal).position(|(given, normal)| given != normal) {
            Some(index) => {
                let reason = Reason::NotNfc { expected: Some(normal[index]) };
                Err(Rejection::at(reason, self.chars, index))
            }
            None => Ok(()),
        }
    }
}
