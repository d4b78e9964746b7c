//! The rules for one label of a name: UTS #46 section 4.1, and RFC 5891 section 4.2.

use icu_normalizer::{ComposingNormalizer, properties::CanonicalComposition};
use lgr_tables::{
    internal::protocol::{self, properties},
    v3::{Class, script},
};

use super::{error::Cause, profile::Profile, traits::Traits};

/// A cause, and the index of the code point at fault.
pub type Fault = (Cause, usize);

/// The code points of a label, and the flags that any of them has.
#[derive(Clone, Copy)]
pub struct Scanned<'a> {
    pub chars: &'a [char],
    pub any: Traits,
}

impl<'a> Scanned<'a> {
    #[inline]
    pub fn new(chars: &'a [char]) -> Self {
        Self { chars, any: Traits::of_all(chars.iter().copied()) }
    }

    /// The first code point with any of these flags.
    #[inline]
    fn find(self, flags: Traits) -> Option<usize> {
        if !self.any.has(flags) {
            return None;
        }
        self.chars.iter().position(|&c| Traits::of(c).has(flags))
    }

    /// All but NFC, the length and the Bidi rule.
    #[inline]
    pub fn check(self, profile: Profile) -> Result<(), Fault> {
        let unmapped = Traits::CAPITAL | Traits::MAPPED;
        let (refused, contextual) = match profile {
            Profile::Lookup => (unmapped | Traits::SYMBOL, Traits::JOINER),
            Profile::Url => (unmapped | Traits::FORBIDDEN, Traits::JOINER),
            Profile::Registration => (Traits::NOT_PERMITTED, Traits::CONTEXTUAL),
        };
        if let Some(index) = self.find(refused) {
            let is_capital = Traits::of(self.chars[index]).has(Traits::CAPITAL);
            return Err((if is_capital { Cause::UpperCase } else { Cause::Disallowed }, index));
        }
        match self.chars {
            ['x', 'n', '-', '-', ..] => Err((Cause::Hyphen, 3)),
            ['-', ..] if profile.is_strict() => Err((Cause::Hyphen, 0)),
            [_, _, '-', '-', ..] if profile.is_strict() => Err((Cause::Hyphen, 3)),
            [before @ .., '-'] if profile.is_strict() => Err((Cause::Hyphen, before.len())),
            [first, ..] if Traits::of(*first).has(Traits::MARK) => Err((Cause::LeadingMark, 0)),
            _ if self.any.has(contextual) => self.check_contexts(contextual),
            _ => Ok(()),
        }
    }

    fn check_contexts(self, contextual: Traits) -> Result<(), Fault> {
        let class = |index: usize| {
            let c = self.chars[index];
            Class {
                flags: properties::protocol_flags(c, true),
                ccc: Traits::of(c).ccc(),
                script: properties::known_script(c).unwrap_or(script::FIRST_OTHER),
                ..Class::NONE
            }
        };
        let fails = |&index: &usize| {
            Traits::of(self.chars[index]).has(contextual)
                && !protocol::is_excused(self.chars, index, class)
        };
        match (0..self.chars.len()).find(fails) {
            Some(index) => Err((Cause::Context, index)),
            None => Ok(()),
        }
    }

    /// The first code point that NFC would change, among ones that it leaves alone one by one.
    #[inline]
    pub fn not_in_nfc(self) -> Option<usize> {
        if !self.any.has(Traits::COMBINING) || self.is_plainly_in_nfc() {
            return None;
        }
        let nfc = ComposingNormalizer::new_nfc();
        let normal = nfc.normalize_iter(self.chars.iter().copied());
        normal.zip(self.chars).position(|(normal, &given)| normal != given)
    }

    /// Whether the marks are in order, and neither compose nor have to pass within a composite.
    fn is_plainly_in_nfc(self) -> bool {
        let mut starter = '\0';
        let mut is_composite = false;
        let mut last_ccc = 0;
        for &c in self.chars {
            let traits = Traits::of(c);
            let ccc = traits.ccc();
            if traits.has(Traits::COMBINING) {
                let may_move = ccc != 0 && (ccc < last_ccc || is_composite);
                if may_move
                    || traits.has(Traits::DECOMPOSES)
                    || CanonicalComposition::new().compose(starter, c).is_some()
                {
                    return false;
                }
            }
            if ccc == 0 {
                starter = c;
                is_composite = traits.has(Traits::DECOMPOSES);
            }
            last_ccc = ccc;
        }
        true
    }

    /// Whether the label makes its name a Bidi domain name: RFC 5893 section 1.4.
    #[inline]
    pub fn is_right_to_left(self) -> bool {
        self.any.has(Traits::RIGHT | Traits::ARABIC_NUMBER)
    }

    /// The code point that would break the six conditions of RFC 5893 section 2 in such a name.
    #[inline]
    pub fn against_bidi(self) -> Option<usize> {
        // By its first code point: what the label may not have, and what it may end with.
        let (foreign, ends) = match Traits::of(*self.chars.first()?) {
            first if first.has(Traits::LEFT) => {
                (Traits::RIGHT | Traits::ARABIC_NUMBER, Traits::LEFT)
            }
            first if first.has(Traits::RIGHT) => {
                (Traits::LEFT, Traits::RIGHT | Traits::ARABIC_NUMBER)
            }
            _ => return Some(0),
        };
        let last = self.chars.iter().rposition(|&c| !Traits::of(c).has(Traits::NONSPACING))?;
        let may_end = Traits::of(self.chars[last]).has(ends | Traits::EUROPEAN_NUMBER);
        if let Some(index) = self.find(foreign) {
            return Some(index);
        }
        // The two kinds of number may not mix.
        if let Some(arabic) = self.find(Traits::ARABIC_NUMBER)
            && let Some(european) = self.find(Traits::EUROPEAN_NUMBER)
        {
            return Some(arabic.max(european));
        }
        if may_end { None } else { Some(last) }
    }
}
