//! Code points to equivalence classes, at three grains.
//!
//! - *Symbols* tell apart what the rules do.
//! - *Letters* also tell apart contexts, reflexive types and the members of sequences.
//! - *Classes* also carry the properties that IDNA2008 needs. The runtime looks these up.

use foldhash::HashSet;
use icu_properties::props::Script;
use lgr_tables::v3::{Class, flag, script};

use super::{
    normalization::Normalization,
    repertoire::{Kind, Repertoire},
};
use crate::{
    limits,
    lower::{
        numbering::{Numbering, narrow},
        rules::Symbols,
    },
    unicode,
};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Letter {
    pub symbol: usize,
    /// The kind of the code point as an element by itself.
    pub single: Option<usize>,
    in_sequence: Option<char>,
}

pub struct Alphabet {
    pub kinds: Vec<Kind>,
    pub letters: Vec<Letter>,
    /// Each sequence as letters, with its kind.
    pub sequences: Vec<(Vec<usize>, usize)>,
    /// The classes of code points. `storage` appends those of sequences.
    pub classes: Vec<Class>,
    pub letter_of_class: Vec<usize>,
    /// In order.
    pub class_of: Vec<(char, u16)>,
}

impl Alphabet {
    pub fn new(
        repertoire: &Repertoire<'_>,
        symbols: &Symbols,
        normalization: &Normalization,
    ) -> Result<Self, String> {
        let in_sequence: HashSet<_> =
            repertoire.sequences().flat_map(|element| element.text).collect();
        let starts_sequence: HashSet<_> =
            repertoire.sequences().map(|element| element.text[0]).collect();
        let has_variants: HashSet<_> =
            repertoire.listed.iter().map(|element| element.text).collect();
        let with_joining = normalization.code_points().contains(&'\u{200C}');

        let (mut letters, mut classes, mut scripts) =
            (Numbering::default(), Numbering::default(), Numbering::default());
        classes.number((Class::default(), letters.number(Letter::default())));
        let mut class_of = Vec::new();
        for (&c, &symbol) in normalization.code_points().iter().zip(&symbols.of) {
            let letter = Letter {
                symbol,
                single: repertoire.kind_of(c),
                in_sequence: in_sequence.contains(&c).then_some(c),
            };
            let flags = [
                (letter.single.is_some(), flag::MEMBER),
                (letter.in_sequence.is_some(), flag::IN_SEQUENCE),
                (starts_sequence.contains(&c), flag::STARTS_SEQUENCE),
                (has_variants.contains(&[c][..]), flag::HAS_VARIANTS),
            ];
            let properties = unicode::protocol_flags(c, with_joining) | normalization.flags(c);
            let class = Class {
                symbol: narrow(symbol),
                flags: flags
                    .into_iter()
                    .fold(properties, |all, (set, flag)| all | (flag * u16::from(set))),
                context: letter.single.and_then(|kind| repertoire.kinds[kind].context),
                ccc: unicode::ccc(c),
                bidi: unicode::bidi_class(c),
                script: script_number(c, &mut scripts),
                ..Class::default()
            };
            let number = classes.number((class, letters.number(letter)));
            limits::CLASSES.check(number + repertoire.kinds.len())?;
            class_of.push((c, narrow(number)));
        }

        let (classes, letter_of_class): (Vec<_>, Vec<_>) = classes.values.into_iter().unzip();
        let letter_of = |&c: &char| {
            let index = class_of.partition_point(|&(other, _): &(char, u16)| other < c);
            letter_of_class[usize::from(class_of[index].1)]
        };
        let sequences = repertoire
            .sequences()
            .map(|element| (element.text.iter().map(letter_of).collect(), element.kind))
            .collect();
        Ok(Self {
            kinds: repertoire.kinds.clone(),
            letters: letters.values,
            sequences,
            classes,
            letter_of_class,
            class_of,
        })
    }

    /// Records each class's column in the eligibility automaton, given that of each letter.
    pub fn set_columns(&mut self, columns: &[usize]) {
        for (class, &letter) in self.classes.iter_mut().zip(&self.letter_of_class) {
            class.column = narrow(columns[letter]);
        }
    }
}

fn script_number(c: char, others: &mut Numbering<Script>) -> u8 {
    unicode::known_script(c).unwrap_or_else(|other| {
        u8::try_from(others.number(other)).unwrap_or(u8::MAX).saturating_add(script::FIRST_OTHER)
    })
}
