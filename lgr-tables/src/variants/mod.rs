//! Variant labels: RFC 7940 section 8.2.
//!
//! The partitions of a label and the mappings of their elements form a [`lattice`], in which each
//! path spells a variant. A [`walk`] follows all paths at once, a code point at a time, so a
//! variant with two derivations is still met once. A [`search`] steers the walk through the tree
//! of prefixes and skips subtrees that hold nothing wanted, and [`count`] sums over that tree.

mod compare;
mod count;
mod cursor;
mod lattice;
mod search;
mod trail;
mod walk;

use core::{fmt, iter::FusedIterator};

use arrayvec::ArrayVec;

pub(crate) use self::search::Filter;
pub use self::{
    compare::{Difference, compare_variants},
    count::Count,
    trail::Trail,
};
use self::{
    cursor::Cursor,
    lattice::Lattice,
    search::Search,
    walk::{Verdict, Walk},
};
use crate::{
    ALabel, Disposition, Label, MAX_CODE_POINTS, Rejection, Table, bits, forms,
    label::Chars,
    layout::{Data, FIRST_TYPE, Outcome, Types, flag},
    text::Text,
};

impl Table {
    /// The variants of a label in either form, lazily, each once, in code point order.
    ///
    /// The label itself and `invalid` variants are left out. The number of variants grows
    /// exponentially with the label's length: see [`count_variants`](Self::count_variants) and
    /// [`Variants::only`].
    ///
    /// ```
    /// let first = lgr::cyrillic_ru::TABLE.variants("сор")?.next().unwrap();
    /// assert_eq!((first.u_label(), first.disposition()), ("cop", lgr::Disposition::Allocatable));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If RFC 7940 makes the label `invalid`. IDNA2008 is not applied.
    pub fn variants(&self, label: &str) -> Result<Variants<'_>, Rejection> {
        let mut chars = Chars::new();
        self.original(label, &mut chars)?;
        Ok(Variants::new(self.data(), chars, Filter::ALL))
    }

    /// The number of [`variants`](Self::variants), without listing them.
    ///
    /// ```
    /// let count = lgr::cyrillic_ru::TABLE.count_variants(&"о".repeat(40))?;
    /// assert_eq!(count.get(), 3u128.pow(40) - 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If RFC 7940 makes the label `invalid`.
    pub fn count_variants(&self, label: &str) -> Result<Count, Rejection> {
        Ok(self.variants(label)?.total())
    }

    /// `candidate` as one of the [`variants`](Self::variants) of `label`, if it is one, without
    /// listing them. Takes either form.
    ///
    /// ```
    /// let variant = lgr::cyrillic_ru::TABLE.variant_of("вд", "ьд").unwrap();
    /// assert_eq!(variant.disposition(), lgr::Disposition::Blocked);
    /// ```
    #[must_use]
    pub fn variant_of(&self, label: &str, candidate: &str) -> Option<Variant<'_>> {
        let mut target = Chars::new();
        forms::read(candidate, &mut target).ok()?;
        let mut chars = Chars::new();
        let verdict = Lattice::with(&self.original(label, &mut chars).ok()?, |lattice| {
            let mut walk = Walk::new(lattice);
            walk.start();
            let is_spelt = target.iter().all(|&c| walk.push(c));
            if is_spelt { walk.verdict() } else { None }
        })?;
        if verdict.disposition == Disposition::Invalid || target == chars {
            return None;
        }
        Some(Variant { data: self.data(), label: Label::new(&target), verdict })
    }

    /// Whether a U-label is in one script, as [`Policy::SameScript`](crate::Policy::SameScript) tells it.
    #[doc(hidden)]
    #[must_use]
    pub fn is_single_script(&self, u_label: &str) -> bool {
        let mut scripts = u_label.chars().map(|c| self.data().class(c).script);
        scripts.try_fold(crate::layout::script::ANY, search::common_script).is_some()
    }

    /// Whether some derivation of `candidate` from `label` is not `invalid`.
    pub(crate) fn reaches(&self, label: &str, candidate: &str) -> bool {
        let mut target = Chars::new();
        forms::read(candidate, &mut target).is_ok()
            && self.with_trail(label, |trail| trail.follow(&target)) == Some(Ok(true))
    }

    /// Reads a label that is not `invalid` into an empty buffer.
    #[inline]
    fn original<'a>(&'a self, label: &str, chars: &'a mut Chars) -> Result<Text<'a>, Rejection> {
        forms::read(label, chars)?;
        let text = Text::new(self.data(), chars);
        if self.data().scan.run(chars.iter().copied()) != Outcome::Accept {
            text.evaluate()?;
        }
        Ok(text)
    }
}

impl Data<'_> {
    pub(crate) fn type_names(&self, types: Types) -> impl Iterator<Item = &'static str> + use<> {
        let numbered = self.types.iter().zip(usize::from(FIRST_TYPE)..);
        numbered.filter(move |&(_, bit)| bits::has(types, bit)).map(|(&name, _)| name)
    }
}

/// A variant of some label.
#[derive(Clone)]
pub struct Variant<'a> {
    data: &'a Data<'a>,
    pub(crate) label: Label,
    verdict: Verdict,
}

impl Variant<'_> {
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

/// The most variants that are found in one go, and the most code points in them all.
const BATCH: usize = 16;
const BATCH_CHARS: usize = 2 * MAX_CODE_POINTS;

/// A variant in a batch.
#[derive(Clone, Copy)]
struct Found {
    verdict: Verdict,
    /// Where its text ends among that of the batch.
    end: usize,
}

/// The iterator from [`Table::variants`].
// A search is too large to move about, so one is made on the stack for each batch of variants.
#[must_use = "iterators are lazy"]
pub struct Variants<'a> {
    data: &'a Data<'a>,
    original: Chars,
    filter: Filter,
    /// The text of the batch's variants, one after another.
    chars: ArrayVec<char, BATCH_CHARS>,
    found: ArrayVec<Found, BATCH>,
    /// How many of those have been yielded.
    taken: usize,
    is_last_batch: bool,
}

impl<'a> Variants<'a> {
    #[inline]
    pub(crate) fn new(data: &'a Data<'a>, original: Chars, filter: Filter) -> Self {
        Self {
            data,
            original,
            filter,
            chars: ArrayVec::new(),
            found: ArrayVec::new(),
            taken: 0,
            is_last_batch: false,
        }
    }

    /// Starts again with only the variants that have one of these dispositions.
    ///
    /// Unlike [`Iterator::filter`], this uses the table's actions to avoid visiting the others.
    pub fn only(self, dispositions: &[Disposition]) -> Self {
        let mut filter = Filter::only(self.data, dispositions);
        filter.single_script = self.filter.single_script;
        Self::new(self.data, self.original, filter)
    }

    /// Starts again without the variants that mix scripts, as
    /// [`Policy::SameScript`](crate::Policy::SameScript) tells them.
    pub fn single_script(mut self) -> Self {
        self.filter.single_script = true;
        Self::new(self.data, self.original, self.filter)
    }

    /// How many variants the iterator yields from its start, without listing them.
    #[must_use]
    pub fn total(&self) -> Count {
        let text = Text::new(self.data, &self.original);
        Lattice::with(&text, |lattice| Search::new(lattice, self.filter).count())
    }

    fn text(&self, index: usize) -> &[char] {
        let start = if index == 0 { 0 } else { self.found[index - 1].end };
        &self.chars[start..self.found[index].end]
    }

    /// Finds the variants that follow the last batch.
    #[inline(never)]
    fn refill(&mut self) {
        let original = self.original.clone();
        Lattice::with(&Text::new(self.data, &original), |lattice| {
            if lattice.has_variants {
                self.search(lattice);
            }
        });
    }

    #[inline(never)]
    fn search(&mut self, lattice: &Lattice<'_>) {
        let mut search = Search::new(lattice, self.filter);
        search.walk.start();
        // The search goes on from the last variant of the batch before.
        if let Some(last) = self.found.len().checked_sub(1) {
            for &c in self.text(last) {
                search.push(c);
            }
        }
        self.chars.clear();
        self.found.clear();
        self.taken = 0;
        let mut cursor = Cursor::new(&mut search);
        while let Some(verdict) = cursor.advance() {
            let text = &cursor.search.walk.prefix;
            if *text != self.original {
                self.chars.extend(text.iter().copied());
                self.found.push(Found { verdict, end: self.chars.len() });
            }
            if self.found.is_full() || self.chars.remaining_capacity() < MAX_CODE_POINTS {
                self.is_last_batch = false;
                return;
            }
        }
    }
}

impl<'a> Iterator for Variants<'a> {
    type Item = Variant<'a>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.taken == self.found.len() && !self.is_last_batch {
            // A refill clears this again if there are more.
            self.is_last_batch = true;
            let flags = flag::HAS_VARIANTS | flag::STARTS_SEQUENCE;
            if self.original.iter().any(|&c| self.data.class(c).has(flags)) {
                self.refill();
            }
        }
        let verdict = self.found.get(self.taken)?.verdict;
        let label = Label::new(self.text(self.taken));
        self.taken += 1;
        Some(Variant { data: self.data, label, verdict })
    }
}

impl FusedIterator for Variants<'_> {}

impl fmt::Debug for Variants<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Variants").finish_non_exhaustive()
    }
}
