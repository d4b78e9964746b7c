//! The entries and their mappings, as flat arrays.

use foldhash::HashMap;
use lgr_tables::v3::{Class, Condition};

use super::arrays::Pool;
use crate::lower::{
    elements::{Alphabet, Repertoire, Typing},
    numbering::narrow,
};

#[derive(Default)]
pub struct Stored {
    pub starts: Vec<(u32, u32)>,
    pub entries: Vec<u32>,
    pub mappings: Vec<u32>,
}

impl Stored {
    fn next_mapping(&self) -> u32 {
        narrow(self.mappings.len() / 2)
    }

    fn add_mapping(&mut self, target: u32, typing: Typing) {
        self.mappings
            .extend([target, u32::from(typing.bit) | Condition::pack(typing.condition) << 8]);
    }
}

/// Lays out the entries and mappings, and completes the classes that refer to them.
pub fn store(repertoire: &Repertoire<'_>, alphabet: &mut Alphabet, pool: &mut Pool) -> Stored {
    let mut stored = Stored::default();
    let mut reflexive = Vec::new();
    for kind in &repertoire.kinds {
        let first = stored.next_mapping();
        kind.reflexive.iter().for_each(|&typing| stored.add_mapping(0, typing));
        reflexive.push(if kind.reflexive.is_empty() {
            [0, 0]
        } else {
            [first, stored.next_mapping()]
        });
    }
    for (class, &letter) in alphabet.classes.iter_mut().zip(&alphabet.letter_of_class) {
        class.reflexive = alphabet.letters[letter].single.map_or([0, 0], |kind| reflexive[kind]);
    }

    // An entry needs only the context and reflexive mappings of a class, so any that has them does.
    let mut with_attributes = HashMap::default();
    for (index, class) in alphabet.classes.iter().enumerate() {
        with_attributes.entry((class.context, class.reflexive)).or_insert(index);
    }
    for (index, element) in repertoire.listed.iter().enumerate() {
        let first = u32::from(element.text[0]);
        if stored.starts.last().is_none_or(|&(last, _)| last != first) {
            stored.starts.push((first, narrow(index)));
        }
        let (context, reflexive) =
            (repertoire.kinds[element.kind].context, reflexive[element.kind]);
        let class = *with_attributes.entry((context, reflexive)).or_insert_with(|| {
            alphabet.classes.push(Class { context, reflexive, ..Class::default() });
            alphabet.classes.len() - 1
        });
        stored.entries.extend([pool.add(element.text), narrow(class), stored.next_mapping()]);
        for &(target, typing) in &element.variants {
            stored.add_mapping(pool.add(target), typing);
        }
    }
    stored.entries.extend([0, 0, stored.next_mapping()]);
    stored
}
