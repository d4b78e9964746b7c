//! The data of a compiled table. Generated code knows these types through [`v3`](crate::v3) and
//! [`v4`](crate::v4), so they are frozen. New data for speed goes beside them, in the table's handle.

#![allow(
    missing_docs,
    reason = "only the compiler reads these; the fields that need a word have one"
)]

mod scan;

pub use self::scan::*;
use crate::{Disposition, phf};

/// Everything the runtime knows about one ruleset. Layout 2 differs only in its scan.
pub struct Data<'a, S = Scan<'a>> {
    pub name: &'static str,
    pub version: Option<&'static str>,
    pub date: Option<&'static str>,
    /// Code point to index in `classes`. Class 0 holds what the table does not mention.
    pub class_of: Trie<'a, u16>,
    pub classes: &'a [Class],
    pub rules: &'a [Rule<'a>],
    /// The reachable actions, default ones included. The last always triggers.
    pub actions: &'static [Action],
    /// The numbers of the actions whose verdict gives way to that of any other derivation.
    pub yielding: &'a [u16],
    /// Whether some label has partitions that give it different variant types.
    pub has_rival_readings: bool,
    /// Variant type names; the first has bit [`FIRST_TYPE`] in a [`Types`] set.
    pub types: &'static [&'static str],
    /// The text that entries, mappings and keys refer to by [`span`].
    pub pool: &'a [char],
    /// First code point to the first of its `entries`, which run from longest to shortest.
    pub starts: phf::Map<'a, u32, u32>,
    /// Sequences, and code points with variants: `text, class, first mapping` for each. The next
    /// entry's first mapping ends the list, so a blank entry comes last.
    pub entries: &'a [u32],
    /// `target, type bit | packed condition << 8` for each mapping; type bit 0 means untyped.
    pub mappings: &'a [u32],

    /// Canonical compositions among the table's code points: `[first, second, composite]`, sorted.
    pub compositions: &'a [[char; 3]],
    /// Each code point's part of the bucket key, from U+0000; a surrogate defers to `more_key`.
    pub key: &'a [u16],
    /// The parts that `key` cannot hold, as spans with [`POOLED`] set. Zero means no change.
    pub more_key: Trie<'a, u32>,
    /// Whether the bucket key of every label is its index label.
    pub key_is_index: bool,
    /// Whether labels also collide when mappings make one of the other, or lower both to one text.
    pub by_spelling: bool,
    /// Accepts the eligible labels (RFC 7940 section 8.1, before actions), by [`Class::column`].
    /// Absent when it would be too large.
    pub eligibility: Option<Automaton<'a>>,
    pub scan: S,
    /// The disposition of all accepted labels, if they share one.
    pub uniform: Option<Disposition>,
}

/// A two-level map from code points, in blocks of 64. What it leaves out is zero.
#[derive(Clone, Copy)]
pub struct Trie<'a, T> {
    pub blocks: &'a [u16],
    pub leaves: &'a [T],
}

impl<T: Copy + Default> Trie<'_, T> {
    #[inline]
    #[must_use]
    pub fn get(&self, c: char) -> T {
        let Some(&leaf) = self.blocks.get(c as usize / 64) else { return T::default() };
        let within_block = c as usize % 64;
        self.leaves[usize::from(leaf) * 64 + within_block]
    }

    /// All code points from this one on have zero.
    pub(crate) const fn end(&self) -> usize {
        self.blocks.len() * 64
    }

    /// The code points that do not have zero, in order, with their values.
    pub(crate) fn entries(self) -> impl Iterator<Item = (char, T)>
    where
        T: PartialEq,
    {
        let spanned = ('\0'..=char::MAX).take_while(move |&c| (c as usize) < self.end());
        spanned.map(move |c| (c, self.get(c))).filter(|&(_, value)| value != T::default())
    }
}

/// Code points that the table treats alike, or the attributes of a sequence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Class {
    /// What rules see.
    pub symbol: u16,
    /// What the eligibility automaton sees.
    pub column: u16,
    /// Bits from [`flag`].
    pub flags: u16,
    pub context: Option<Condition>,
    /// The range of `mappings` that are reflexive.
    pub reflexive: [u32; 2],
    /// The canonical combining class.
    pub ccc: u8,
    /// A value from [`bidi`].
    pub bidi: u8,
    /// A value from [`script`], or a higher one that the table assigns.
    pub script: u8,
}

impl Class {
    /// The class of what a table does not mention.
    pub const NONE: Self = Self {
        symbol: 0,
        column: 0,
        flags: 0,
        context: None,
        reflexive: [0, 0],
        ccc: 0,
        bidi: 0,
        script: 0,
    };

    #[inline]
    #[must_use]
    pub const fn has(&self, flags: u16) -> bool {
        self.flags & flags != 0
    }
}

/// The bits of [`Class::flags`].
pub mod flag {
    /// In the repertoire by itself.
    pub const MEMBER: u16 = 1;
    pub const STARTS_SEQUENCE: u16 = 1 << 1;
    pub const IN_SEQUENCE: u16 = 1 << 2;
    /// Has a variant other than itself.
    pub const HAS_VARIANTS: u16 = 1 << 3;
    /// PVALID, CONTEXTJ or CONTEXTO.
    pub const PERMITTED: u16 = 1 << 4;
    /// CONTEXTJ or CONTEXTO.
    pub const CONTEXTUAL: u16 = 1 << 5;
    pub const HYPHEN: u16 = 1 << 6;
    pub const MARK: u16 = 1 << 7;
    /// Decomposes, or is the first of a composition.
    pub const NFC_BASE: u16 = 1 << 8;
    /// May compose with what precedes it.
    pub const NFC_MAYBE: u16 = 1 << 9;
    /// Joining type L or D.
    pub const JOINS_NEXT: u16 = 1 << 10;
    /// Joining type R or D.
    pub const JOINS_PREVIOUS: u16 = 1 << 11;
    /// Joining type T.
    pub const TRANSPARENT: u16 = 1 << 12;
}

/// The bidi classes that RFC 5893 tells apart.
pub mod bidi {
    /// L, and any class that a right-to-left label may not hold.
    pub const LEFT: u8 = 0;
    /// R or AL.
    pub const RIGHT: u8 = 1;
    pub const ARABIC_NUMBER: u8 = 2;
    pub const EUROPEAN_NUMBER: u8 = 3;
    /// ES, CS, ET, ON or BN.
    pub const NEUTRAL: u8 = 4;
    pub const NONSPACING: u8 = 5;
}

/// The scripts that the runtime must recognise.
pub mod script {
    /// Common or Inherited.
    pub const ANY: u8 = 0;
    pub const HAN: u8 = 1;
    /// Hiragana or Katakana.
    pub const KANA: u8 = 2;
    pub const HANGUL: u8 = 3;
    pub const BOPOMOFO: u8 = 4;
    pub const GREEK: u8 = 5;
    pub const HEBREW: u8 = 6;
    pub const FIRST_OTHER: u8 = 7;
}

/// A rule that must match or, if `negated`, must not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Condition {
    pub rule: u16,
    pub negated: bool,
}

impl Condition {
    /// Zero for no condition. Otherwise the rule's number from 1, with `negated` in a bit below it.
    #[must_use]
    pub fn pack(condition: Option<Self>) -> u32 {
        condition.map_or(0, |c| (u32::from(c.rule) + 1) << 1 | u32::from(c.negated))
    }

    /// The reverse of [`pack`](Self::pack).
    #[must_use]
    pub fn unpack(packed: u32) -> Option<Self> {
        let rule = (packed >> 1).checked_sub(1)?;
        Some(Self { rule: u16::try_from(rule).ok()?, negated: packed & 1 == 1 })
    }
}

/// A named rule, as an automaton over [`Class::symbol`].
///
/// To test a context, [`OPEN`] and [`CLOSE`] are fed on either side of the element.
pub struct Rule<'a> {
    pub name: &'static str,
    pub automaton: Automaton<'a>,
}

/// The symbol before the anchored element.
pub const OPEN: u16 = 1;
/// The symbol after the anchored element.
pub const CLOSE: u16 = 2;
/// The state from which nothing is accepted.
pub const NEVER: u16 = 0;
/// The state from which everything is accepted.
pub const ALWAYS: u16 = 1;

/// A deterministic automaton in which states `1..=last_accepting` accept.
#[derive(Clone, Copy)]
pub struct Automaton<'a> {
    pub start: u16,
    pub last_accepting: u16,
    pub step: Step<'a>,
}

/// The two forms of a transition function.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    /// A generated `match` on state and symbol.
    Code(fn(u16, u16) -> u16),
    /// One row of `width` states for each state.
    Table { width: u16, next: &'a [u16] },
}

impl Automaton<'_> {
    #[inline]
    #[must_use]
    pub fn next(&self, state: u16, symbol: u16) -> u16 {
        match self.step {
            Step::Code(step) => step(state, symbol),
            Step::Table { width, next } => {
                next[usize::from(state) * usize::from(width) + usize::from(symbol)]
            }
        }
    }

    #[inline]
    #[must_use]
    pub fn accepts(&self, state: u16) -> bool {
        (ALWAYS..=self.last_accepting).contains(&state)
    }
}

/// A set of variant types, with two bits of bookkeeping below them.
pub type Types = u128;
/// Some element of the label is there without any mapping.
pub const UNMAPPED: Types = 1;
/// The bit of the first variant type.
pub const FIRST_TYPE: u8 = 2;

/// An action. All three variant triggers reduce to `needs` and `forbids`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    /// Its place in the table from 1, or 0 for a default action.
    pub number: u16,
    pub disposition: Disposition,
    pub condition: Option<Condition>,
    /// Unless empty, the label must have one of these types.
    pub needs: Types,
    /// The label must have none of these.
    pub forbids: Types,
}

impl Action {
    /// Whether the variant trigger, if there is one, accepts these types.
    #[inline]
    #[must_use]
    pub const fn admits(&self, types: Types) -> bool {
        let has_needed = self.needs == 0 || types & self.needs != 0;
        has_needed && types & self.forbids == 0
    }
}

/// Refers to `len` code points of the pool.
#[must_use]
pub const fn span(offset: u32, len: u8) -> u32 {
    offset << 7 | len as u32
}

/// Keeps the empty span from being zero.
pub const POOLED: u32 = 1 << 31;

/// One of [`Data::mappings`], unpacked.
#[derive(Clone, Copy)]
pub(crate) struct Mapping {
    /// A [`span`].
    pub target: u32,
    /// Its type, or none.
    pub types: Types,
    pub condition: Option<Condition>,
}

impl<'a> Data<'a> {
    /// A range of the mappings.
    #[inline]
    pub(crate) fn mappings(
        &self,
        [first, end]: [u32; 2],
    ) -> impl Iterator<Item = Mapping> + use<'a> {
        let (all, _) = self.mappings.as_chunks();
        all[first as usize..end as usize].iter().map(|&[target, packed]| {
            // An untyped mapping has bit 0, which stands for no type.
            let type_bit = packed & 127;
            let types = (1 << type_bit) & !1;
            Mapping { target, types, condition: Condition::unpack(packed >> 8) }
        })
    }

    #[inline]
    pub(crate) fn text(&self, span: u32) -> &'a [char] {
        let offset = span as usize >> 7;
        let len = span as usize & 127;
        &self.pool[offset..][..len]
    }

    #[inline]
    pub(crate) fn class(&self, c: char) -> &'a Class {
        &self.classes[usize::from(self.class_of.get(c))]
    }
}
