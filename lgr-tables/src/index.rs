//! Index labels: RFC 7940 section 8.5.

use core::fmt::{self, Write};

use crate::{MAX_CODE_POINTS, Table, forms, label::Chars, layout::flag, text::Text};

impl Table {
    /// The index label of a label in either form. Labels with the same one collide.
    ///
    /// Each element is replaced by the lowest of itself and its variants, and the lowest result
    /// over all partitions wins. Code points that the table lacks stand for themselves, so a label
    /// need not be valid.
    ///
    /// Some colliding labels have different index labels: store the
    /// [`bucket_key`](Self::bucket_key) to find them all.
    ///
    /// ```
    /// assert_eq!(lgr::sap_uk::TABLE.index_label("сор"), "cop");
    /// ```
    #[inline]
    #[must_use]
    pub const fn index_label<'a>(&'a self, label: &'a str) -> IndexLabel<'a> {
        IndexLabel { table: self, label }
    }
}

/// An index label, worked out when it is written or compared.
#[derive(Clone, Copy)]
pub struct IndexLabel<'a> {
    table: &'a Table,
    label: &'a str,
}

impl IndexLabel<'_> {
    /// Appends the index label to `out`. This is faster than formatting it.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    #[inline]
    pub fn write_to(&self, out: &mut impl Write) -> fmt::Result {
        if self.table.data().key_is_index {
            self.table.bucket_key(self.label).write_to(out)
        } else {
            self.with_chars(|mut chars| Iterator::try_for_each(&mut chars, |c| out.write_char(c)))
        }
    }

    #[inline(never)]
    fn with_chars<T>(&self, then: impl FnOnce(&mut dyn Iterator<Item = char>) -> T) -> T {
        let mut chars = Chars::new();
        if forms::read_leniently(self.label, &mut chars) {
            let text = Text::new(self.table.data(), &chars);
            let lowest = Lowest::new(&text);
            then(&mut lowest.chars(lowest.choices[0]))
        } else {
            then(&mut self.label.chars())
        }
    }
}

impl PartialEq for IndexLabel<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.with_chars(|ours| other.with_chars(|theirs| ours.eq(theirs)))
    }
}

impl Eq for IndexLabel<'_> {}

impl PartialEq<&str> for IndexLabel<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.with_chars(|chars| chars.eq(other.chars()))
    }
}

impl fmt::Display for IndexLabel<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_to(f)
    }
}

impl fmt::Debug for IndexLabel<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}

/// How the index label of a suffix begins.
#[derive(Clone, Copy, Default)]
struct Choice<'a> {
    text: &'a [char],
    /// Where the suffix that follows starts.
    next: u8,
    /// Code points, from here on, that no element in context covers.
    strays: u8,
}

/// The index label of each suffix. Putting the same text before two strings keeps their order, so
/// the lowest for a suffix follows from those for shorter ones, with no list of partitions.
struct Lowest<'a> {
    choices: [Choice<'a>; MAX_CODE_POINTS + 1],
    len: usize,
}

impl<'a> Lowest<'a> {
    #[allow(clippy::cast_possible_truncation, reason = "positions are at most 127")]
    fn new(text: &'a Text<'_>) -> Self {
        let mut lowest = Self { choices: [Choice::default(); _], len: text.len() };
        for start in (0..text.len()).rev() {
            let choose = |text, end: usize, is_stray: bool| Choice {
                text,
                next: end as u8,
                strays: lowest.choices[end].strays + u8::from(is_stray),
            };
            // To begin with, the code point stands for itself, as one that the table lacks does.
            let mut best = choose(&text.chars[start..=start], start + 1, true);
            let entries = text.entries(start, flag::STARTS_SEQUENCE | flag::HAS_VARIANTS);
            for element in text.elements(start, entries) {
                // A lone code point keeps its variants even out of context: the label is invalid
                // then, and its look-alikes should still be found.
                let is_stray = !text.in_context(element);
                let is_sequence = element.end > start + 1;
                if is_stray && is_sequence {
                    continue;
                }
                let own = &text.chars[start..element.end];
                let low = text.variants(element).fold(own, |low, (target, _)| low.min(target));
                let choice = choose(low, element.end, is_stray);
                // The fewest strays win, and then the lowest text.
                let by_text = || lowest.chars(choice).cmp(lowest.chars(best));
                if choice.strays.cmp(&best.strays).then_with(by_text).is_lt() {
                    best = choice;
                }
            }
            lowest.choices[start] = best;
        }
        lowest
    }

    fn chars(&self, first: Choice<'a>) -> impl Iterator<Item = char> {
        let follow = |choice: &Choice<'a>| {
            let next = usize::from(choice.next);
            (next < self.len).then(|| self.choices[next])
        };
        core::iter::successors(Some(first), follow).flat_map(|choice| choice.text).copied()
    }
}
