//! A label seen through a table: its classes, its elements and the rules that it matches.

use core::ops::Range;

use arrayvec::ArrayVec;

use crate::{
    MAX_CODE_POINTS,
    layout::{ALWAYS, CLOSE, Class, Condition, Data, OPEN, Types, UNMAPPED, flag},
};

/// Code points, each with its class.
pub(crate) struct Text<'a> {
    pub data: &'a Data<'a>,
    pub chars: &'a [char],
    pub classes: ArrayVec<&'a Class, MAX_CODE_POINTS>,
}

/// A code point or sequence of the repertoire, at a place in a label.
#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    pub start: usize,
    pub end: usize,
    pub class: &'a Class,
    /// The mappings that are not reflexive.
    mappings: [u32; 2],
}

/// What came of running a rule.
pub(crate) struct Run {
    pub matches: bool,
    /// The index of the code point that settled it.
    pub settled_at: usize,
}

/// Where the entries for one code point begin.
#[derive(Clone, Copy)]
pub(crate) struct Entries {
    first: usize,
}

impl Entries {
    pub const NONE: Self = Self { first: usize::MAX };
}

impl<'a> Text<'a> {
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "so that it is built in place")]
    pub fn new(data: &'a Data<'a>, chars: &'a [char]) -> Self {
        let mut text = Self { data, chars, classes: ArrayVec::new() };
        for &c in chars {
            text.classes.push(data.class(c));
        }
        text
    }

    pub fn len(&self) -> usize {
        self.chars.len()
    }

    /// Looks up the entries for the code point at `start`, if it has one of these flags.
    pub fn entries(&self, start: usize, flags: u16) -> Entries {
        if !self.classes[start].has(flags) {
            return Entries::NONE;
        }
        match self.data.starts.get(&u32::from(self.chars[start])) {
            Some(&first) => Entries { first: first as usize },
            None => Entries::NONE,
        }
    }

    /// The elements that begin at `start`, longest first, whether or not their contexts hold.
    pub fn elements(&self, start: usize, entries: Entries) -> impl Iterator<Item = Element<'a>> {
        let data = self.data;
        let rest = &self.chars[start..];
        let (all_records, _) = data.entries.as_chunks::<3>();
        let records = all_records.get(entries.first..).unwrap_or_default();
        let listed = records
            .windows(2)
            .map(|pair| {
                let [span, class, first_mapping] = pair[0];
                let [_, _, end_of_mappings] = pair[1];
                (data.text(span), class, [first_mapping, end_of_mappings])
            })
            .take_while(|(text, ..)| text.first() == rest.first())
            // Sequences are too short to be worth a call to `memcmp`.
            .filter(|(text, ..)| text.iter().eq(rest.iter().take(text.len())))
            .map(move |(text, class, mappings)| Element {
                start,
                end: start + text.len(),
                class: &data.classes[class as usize],
                mappings,
            });

        // A code point with no variants has no entry.
        let class = self.classes[start];
        let is_listed = !records.is_empty() && class.has(flag::HAS_VARIANTS);
        let single = Element { start, end: start + 1, class, mappings: [0, 0] };
        listed.chain((class.has(flag::MEMBER) && !is_listed).then_some(single))
    }

    pub fn in_context(&self, element: Element<'a>) -> bool {
        self.holds(element.class.context, element.start..element.end)
    }

    /// The types that an element contributes when it is left as it is (RFC 7940 section 5.3.4).
    pub fn reflexive_types(&self, element: Element<'a>) -> Types {
        let mappings = self.mappings(element, element.class.reflexive);
        mappings.map(|(_, types)| types).reduce(|a, b| a | b).unwrap_or(UNMAPPED)
    }

    /// The targets and types of the element's other mappings, where their conditions hold.
    pub fn variants(&self, element: Element<'a>) -> impl Iterator<Item = (&'a [char], Types)> {
        self.mappings(element, element.mappings)
    }

    /// The targets of the element's other mappings, whether or not their conditions hold.
    pub fn targets(&self, element: Element<'a>) -> impl Iterator<Item = &'a [char]> {
        self.data.mappings(element.mappings).map(|mapping| self.data.text(mapping.target))
    }

    /// The targets and types of a range of mappings, where their conditions hold on the element.
    fn mappings(
        &self,
        element: Element<'a>,
        range: [u32; 2],
    ) -> impl Iterator<Item = (&'a [char], Types)> {
        self.data
            .mappings(range)
            .filter(move |mapping| self.holds(mapping.condition, element.start..element.end))
            .map(|mapping| (self.data.text(mapping.target), mapping.types))
    }

    /// Tests a condition with its anchor, if it has one, on `anchor`.
    #[inline]
    pub fn holds(&self, condition: Option<Condition>, anchor: Range<usize>) -> bool {
        condition.is_none_or(|c| self.run(c.rule, anchor).matches != c.negated)
    }

    /// Runs a rule over the label, with its anchor on `anchor`.
    pub fn run(&self, rule: u16, anchor: Range<usize>) -> Run {
        let automaton = &self.data.rules[usize::from(rule)].automaton;
        let mut state = automaton.start;
        let mut settled_at = 0;
        for (index, class) in self.classes.iter().enumerate() {
            // No code point leads out of `NEVER` or `ALWAYS`.
            if state <= ALWAYS {
                break;
            }
            if index == anchor.start {
                state = automaton.next(state, OPEN);
            }
            state = automaton.next(state, class.symbol);
            if index + 1 == anchor.end {
                state = automaton.next(state, CLOSE);
            }
            settled_at = index;
        }
        Run { matches: automaton.accepts(state), settled_at }
    }
}
