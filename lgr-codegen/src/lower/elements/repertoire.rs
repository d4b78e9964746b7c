//! The repertoire with its contexts and variant types resolved, and constant conditions folded.

use std::collections::BTreeSet;

use lgr_tables::v3::{Condition, FIRST_TYPE, Types};

use crate::{
    lower::{
        numbering::{Numbering, narrow},
        rules::{Folded, Rules},
    },
    model::{CodePoints, Lgr},
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Typing {
    /// The bit of the variant type, or 0 if there is none.
    pub bit: u8,
    pub condition: Option<Condition>,
}

impl Typing {
    pub const fn types(self) -> Types {
        (1 << self.bit) & !1
    }
}

/// What decides whether an element is eligible, and which types it gives an original label.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Kind {
    pub context: Option<Condition>,
    pub reflexive: Vec<Typing>,
}

pub struct Element<'a> {
    pub text: &'a [char],
    /// An index in [`Repertoire::kinds`].
    pub kind: usize,
    /// The mappings that are not reflexive, in order.
    pub variants: Vec<(&'a [char], Typing)>,
}

pub struct Repertoire<'a> {
    /// The variant types, in alphabetical order.
    pub types: Vec<&'a str>,
    pub kinds: Vec<Kind>,
    /// Each single code point with its kind, in order.
    pub singles: Vec<(char, usize)>,
    /// The sequences, and the code points with variants: by first code point, then longest first.
    pub listed: Vec<Element<'a>>,
}

impl<'a> Repertoire<'a> {
    pub fn new(lgr: &'a Lgr, rules: &Rules<'_>) -> Self {
        let live = lgr
            .mappings()
            .filter(|(_, variant)| rules.fold(variant.context.as_ref()).test().is_some());
        let types: BTreeSet<_> = live.filter_map(|(_, variant)| variant.kind.as_deref()).collect();
        let types: Vec<_> = types.into_iter().collect();

        let mut kinds = Numbering::default();
        let (mut singles, mut listed) = (Vec::new(), Vec::new());
        for entry in lgr.entries.iter().filter(|entry| !entry.source().is_empty()) {
            let text = entry.source();
            let mappings = entry.variants.iter().filter_map(|variant| {
                let condition = rules.fold(variant.context.as_ref()).test()?;
                let bit =
                    variant.kind.as_deref().and_then(|kind| type_bit(&types, kind)).unwrap_or(0);
                Some((&variant.target[..], Typing { bit, condition }))
            });
            let (mut reflexive, mut variants): (Vec<_>, Vec<_>) =
                mappings.partition(|&(target, _)| target == text);
            reflexive.sort_unstable();
            variants.sort_unstable();
            // A context that never holds stays, so that a rejection can name it.
            let context = match rules.fold(entry.context.as_ref()) {
                Folded::Always => None,
                Folded::Never(condition) | Folded::Sometimes(condition) => Some(condition),
            };
            let kind = kinds.number(Kind {
                context,
                reflexive: reflexive.into_iter().map(|(_, typing)| typing).collect(),
            });
            if let CodePoints::Range(range) = &entry.code_points {
                singles.extend(range.clone().map(|c| (c, kind)));
            }
            if text.len() > 1 || !variants.is_empty() {
                listed.push(Element { text, kind, variants });
            }
        }
        singles.sort_unstable();
        listed.sort_unstable_by_key(|element| {
            (element.text[0], std::cmp::Reverse(element.text.len()), element.text)
        });
        Self { types, kinds: kinds.values, singles, listed }
    }

    pub fn kind_of(&self, c: char) -> Option<usize> {
        self.singles.binary_search_by_key(&c, |&(c, _)| c).ok().map(|index| self.singles[index].1)
    }

    pub fn sequences(&self) -> impl Iterator<Item = &Element<'a>> {
        self.listed.iter().filter(|element| element.text.len() > 1)
    }
}

pub fn type_bit(types: &[&str], name: &str) -> Option<u8> {
    types.binary_search(&name).ok().map(|index| narrow::<u8>(index) + FIRST_TYPE)
}
