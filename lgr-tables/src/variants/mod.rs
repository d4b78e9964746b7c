//! Variant labels: RFC 7940 section 8.2.
//!
//! The partitions of a label and the mappings of their elements form a [`lattice`], in which each
//! path spells a variant. A [`walk`] follows all paths at once, a code point at a time, so a
//! variant with two derivations is still met once. A [`search`] steers the walk through the tree
//! of prefixes and skips subtrees that hold nothing wanted, and [`count`] sums over that tree.

mod count;
mod lattice;
mod search;
mod trail;
mod walk;

use core::{fmt, iter::FusedIterator};

pub use self::count::Count;
pub(crate) use self::search::Filter;
use self::{
    lattice::Lattice,
    search::{Cursor, Search},
    walk::Walk,
};
use crate::{
    ALabel, Disposition, Label, Rejection, Table, forms,
    label::Chars,
    text::Text,
    v2::{Data, FIRST_TYPE, Types},
};

impl Table {
    /// The variants of a label in either form, lazily, each once, in code point order.
    ///
    /// The label itself and `invalid` variants are left out. The number of variants grows
    /// exponentially with the label's length: see [`count_variants`](Self::count_variants) and
    /// [`Variants::only`]. The iterator takes about 50 KB.
    ///
    /// # Errors
    ///
    /// If RFC 7940 makes the label `invalid`. IDNA2008 is not applied.
    pub fn variants(&self, label: &str) -> Result<Variants<'_>, Rejection> {
        Ok(Variants::new(self.original(label)?, Filter::ALL))
    }

    /// The number of [`variants`](Self::variants), without listing them.
    ///
    /// # Errors
    ///
    /// If RFC 7940 makes the label `invalid`.
    pub fn count_variants(&self, label: &str) -> Result<Count, Rejection> {
        Ok(Search::new(self.original(label)?, Filter::ALL).count())
    }

    /// `candidate` as one of the [`variants`](Self::variants) of `label`, if it is one, without
    /// listing them. Takes either form.
    #[must_use]
    pub fn variant_of(&self, label: &str, candidate: &str) -> Option<Variant<'_>> {
        let mut target = Chars::new();
        forms::read(candidate, &mut target).ok()?;
        let mut walk = Walk::new(Lattice::new(self.original(label).ok()?));
        target.iter().all(|&c| walk.push(c)).then(|| Variant::at(&walk, walk.verdict()?))?
    }

    /// Whether some derivation of `candidate` from `label` is not `invalid`.
    pub(crate) fn reaches(&self, label: &str, candidate: &str) -> bool {
        let mut target = Chars::new();
        forms::read(candidate, &mut target).is_ok()
            && self.trail(label).is_some_and(|mut trail| trail.follow(&target) == Ok(true))
    }

    fn original(&self, label: &str) -> Result<Text<'_>, Rejection> {
        let mut chars = Chars::new();
        forms::read(label, &mut chars)?;
        let text = Text::new(&self.data, &chars);
        text.evaluate()?;
        Ok(text)
    }
}

impl Data<'_> {
    pub(crate) fn type_names(&self, types: Types) -> impl Iterator<Item = &'static str> + use<> {
        let bits = self.types.iter().zip(FIRST_TYPE..);
        bits.filter(move |&(_, bit)| types >> bit & 1 == 1).map(|(&name, _)| name)
    }
}

/// A variant of some label.
#[derive(Clone)]
pub struct Variant<'a> {
    data: &'a Data<'a>,
    pub(crate) label: Label,
    verdict: walk::Verdict,
}

impl<'a> Variant<'a> {
    fn at(walk: &Walk<'a>, verdict: walk::Verdict) -> Option<Self> {
        let original = &walk.lattice.text;
        (verdict.disposition != Disposition::Invalid && walk.prefix != original.chars)
            .then(|| Self { data: original.data, label: Label::new(&walk.prefix), verdict })
    }

    /// The variant in Unicode form.
    #[must_use]
    pub fn u_label(&self) -> &str {
        &self.label
    }

    /// The variant in ASCII form, unless it breaks IDNA2008.
    #[must_use]
    pub fn a_label(&self) -> Option<ALabel> {
        Text::new(self.data, &self.label.chars().collect::<Chars>()).check_protocol().ok()
    }

    /// The variant's disposition; the most restrictive one if it [is ambiguous](Self::is_ambiguous).
    #[must_use]
    pub const fn disposition(&self) -> Disposition {
        self.verdict.disposition
    }

    /// The types of the mappings that give the variant its disposition, in alphabetical order.
    pub fn types(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.data.type_names(self.verdict.types)
    }

    /// Whether the table derives the variant in ways that give different dispositions (RFC 7940
    /// section 8.4).
    #[must_use]
    pub const fn is_ambiguous(&self) -> bool {
        self.verdict.ambiguous
    }
}

impl fmt::Debug for Variant<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Variant").field(&self.label).field(&self.disposition()).finish()
    }
}

/// The iterator from [`Table::variants`].
#[must_use = "iterators are lazy"]
pub struct Variants<'a>(Cursor<'a>);

impl<'a> Variants<'a> {
    pub(crate) fn new(original: Text<'a>, filter: Filter) -> Self {
        Self(Cursor::new(Search::new(original, filter)))
    }

    /// Starts again with only the variants that have one of these dispositions.
    ///
    /// Unlike [`Iterator::filter`], this uses the table's actions to avoid visiting the others.
    pub fn only(self, dispositions: &[Disposition]) -> Self {
        let original = self.0.search.walk.lattice.text;
        let filter = Filter::only(original.data, dispositions);
        Self::new(original, filter)
    }

    /// How many variants the iterator yields from its start, without listing them.
    #[must_use]
    pub fn total(&self) -> Count {
        let search = &self.0.search;
        let original = &search.walk.lattice.text;
        Search::new(Text::new(original.data, &original.chars), search.filter).count()
    }
}

impl<'a> Iterator for Variants<'a> {
    type Item = Variant<'a>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let verdict = self.0.advance()?;
            if let Some(variant) = Variant::at(&self.0.search.walk, verdict) {
                return Some(variant);
            }
        }
    }
}

impl FusedIterator for Variants<'_> {}

impl fmt::Debug for Variants<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Variants").finish_non_exhaustive()
    }
}
