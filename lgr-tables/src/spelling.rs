//! The texts that mappings can make of a label, whatever their types and their elements' contexts.

use core::ops::Range;

use arrayvec::ArrayVec;

use crate::{Table, forms, label::Chars, layout::flag, text::Text};

/// The most ways of reading two labels that are kept at once.
const MAX_READINGS: usize = 512;

/// Which mappings may respell a label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mappings {
    /// Even those whose context fails.
    All,
    /// Those whose context holds.
    InContext,
    /// Of those, the ones to lower text. Any index label is made with them.
    Lowering,
    /// None at all.
    None,
}

impl Table {
    /// Visits each way to write a span of a label in either form: each code point as itself, and
    /// each of these mappings. Text that is too long has none.
    #[doc(hidden)]
    pub fn each_spelling(
        &self,
        label: &str,
        mappings: Mappings,
        mut visit: impl FnMut(Range<usize>, &[char]),
    ) {
        let mut chars = Chars::new();
        if forms::read_leniently(label, &mut chars) {
            let text = Text::new(self.data(), &chars);
            for start in 0..text.len() {
                text.spell(start, mappings, |end, spelt| visit(start..end, spelt));
            }
        }
    }

    /// Whether the table makes labels collide by their spellings, and these do: mappings can make
    /// one of the other, or lower both to the same text.
    #[doc(hidden)]
    #[must_use]
    pub fn collides_by_spelling(&self, a: &str, b: &str) -> bool {
        if !self.data().by_spelling {
            return false;
        }
        let mut chars_of_a = Chars::new();
        let mut chars_of_b = Chars::new();
        if !forms::read_leniently(a, &mut chars_of_a) || !forms::read_leniently(b, &mut chars_of_b)
        {
            return false;
        }
        let texts = [Text::new(self.data(), &chars_of_a), Text::new(self.data(), &chars_of_b)];
        meet(&texts, [Mappings::Lowering, Mappings::Lowering])
            || meet(&texts, [Mappings::InContext, Mappings::None])
            || meet(&texts, [Mappings::None, Mappings::InContext])
    }
}

impl<'a> Text<'a> {
    /// Visits each way to write what begins at `start`, with where that ends.
    fn spell(&self, start: usize, mappings: Mappings, mut visit: impl FnMut(usize, &'a [char])) {
        visit(start + 1, &self.chars[start..=start]);
        let entries = self.entries(start, flag::STARTS_SEQUENCE | flag::HAS_VARIANTS);
        for element in self.elements(start, entries) {
            let own = &self.chars[start..element.end];
            let spell = |target| visit(element.end, target);
            let targets = self.variants(element).map(|(target, _)| target);
            match mappings {
                Mappings::All => self.targets(element).for_each(spell),
                Mappings::InContext => targets.for_each(spell),
                Mappings::Lowering => targets.filter(|&target| target < own).for_each(spell),
                Mappings::None => {}
            }
        }
    }
}

/// The starts of two labels, spelt alike as far as the shorter spelling goes.
#[derive(Clone, Copy, Default, PartialEq)]
struct Reading<'a> {
    /// The code points read of each.
    read: [usize; 2],
    /// What each must spell next to draw level. One of them is empty.
    owed: [&'a [char]; 2],
}

impl<'a> Reading<'a> {
    /// Reads one side on to `end`, with the text that is `spelt` for that. `None` if the sides then differ.
    fn after(self, side: usize, end: usize, spelt: &'a [char]) -> Option<Self> {
        let overlap = spelt.len().min(self.owed[side].len());
        let (paid, still_owed) = self.owed[side].split_at(overlap);
        let (payment, excess) = spelt.split_at(overlap);
        if payment != paid {
            return None;
        }
        let mut next = self;
        next.read[side] = end;
        next.owed[side] = still_owed;
        next.owed[1 - side] = excess;
        Some(next)
    }
}

/// Whether two labels have a spelling in common. With too many readings they are taken to have.
fn meet(texts: &[Text<'_>; 2], by: [Mappings; 2]) -> bool {
    let done = Reading { read: texts.each_ref().map(Text::len), ..Reading::default() };
    let mut readings = ArrayVec::<_, MAX_READINGS>::from_iter([Reading::default()]);
    let mut is_full = false;
    // Each step reads on, so a reading that is taken in this order never comes again.
    while let Some(least) = (0..readings.len()).min_by_key(|&at| readings[at].read) {
        let reading = readings.swap_remove(least);
        if reading == done || is_full {
            return true;
        }
        for (side, other) in [(0, 1), (1, 0)] {
            let is_ahead = !reading.owed[other].is_empty();
            let has_ended = reading.read[side] == done.read[side];
            if is_ahead || has_ended {
                continue;
            }
            texts[side].spell(reading.read[side], by[side], |end, spelt| {
                if let Some(next) = reading.after(side, end, spelt)
                    && !readings.contains(&next)
                {
                    is_full |= readings.try_push(next).is_err();
                }
            });
        }
    }
    false
}
