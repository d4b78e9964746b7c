//! Which code points a table lets into labels.

use crate::{
    Disposition, Table,
    layout::{Class, Data, Types, flag},
    reach,
};

/// Whether labels can have an element of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// They can.
    Member,
    /// It is behind a context that never holds, such as `extended-cp`.
    Extended,
    /// It is there only to be the target of variants: its type makes any label with it invalid.
    TargetOnly,
}

impl Table {
    /// The code points that labels can have, in order.
    ///
    /// That includes those that stand only within a sequence. It leaves out those whose context
    /// never holds, and those that the table lists only as the targets of variants. IDNA2008
    /// is not applied.
    ///
    /// ```
    /// let letters: String = lgr::uk::TABLE.repertoire().filter(|c| c.is_alphabetic()).collect();
    /// assert_eq!(letters, "абвгдежзийклмнопрстуфхцчшщьюяєіїґ");
    /// ```
    pub fn repertoire(&self) -> impl Iterator<Item = char> {
        let data = self.data();
        // Neighbours are mostly of one class, so the answer for the last class is kept.
        let mut last = None;
        data.class_of.entries().filter_map(move |(c, class)| {
            let is_member = match last {
                Some((known, is_member)) if known == class => is_member,
                _ => data.standing_alone(c) == Some(Standing::Member),
            };
            last = Some((class, is_member));
            (is_member || data.is_in_usable_sequence(c)).then_some(c)
        })
    }
}

/// Whether [`Table::repertoire`] gives a code point.
#[must_use]
pub fn is_in_repertoire(table: &Table, c: char) -> bool {
    let data = table.data();
    data.standing_alone(c) == Some(Standing::Member) || data.is_in_usable_sequence(c)
}

/// The standing of a code point or a sequence, if it is an element of the table.
#[must_use]
pub fn standing(table: &Table, element: &[char]) -> Option<Standing> {
    let data = table.data();
    if let [c] = *element {
        return data.standing_alone(c);
    }
    let first = *data.starts.get(&u32::from(*element.first()?))?;
    let (_, class) = data.listed(first as usize).find(|&(text, _)| text == element)?;
    Some(data.standing(element, class))
}

impl<'a> Data<'a> {
    fn standing_alone(&self, c: char) -> Option<Standing> {
        let class = self.class(c);
        class.has(flag::MEMBER).then(|| self.standing(&[c], class))
    }

    fn is_in_usable_sequence(&self, c: char) -> bool {
        if !self.class(c).has(flag::STARTS_SEQUENCE | flag::IN_SEQUENCE) {
            return false;
        }
        let mut sequences = self.listed(0).filter(|(text, _)| text.len() > 1 && text.contains(&c));
        sequences.any(|(text, class)| self.standing(text, class) == Standing::Member)
    }

    /// The text and the class of each entry, from this one on.
    fn listed(&self, first: usize) -> impl Iterator<Item = (&'a [char], &'a Class)> {
        let (records, _) = self.entries.as_chunks::<3>();
        let records = records.iter().skip(first);
        records.map(|&[span, class, _]| (self.text(span), &self.classes[class as usize]))
    }

    fn standing(&self, element: &[char], class: &Class) -> Standing {
        if self.always_invalidates(self.sure_types(class)) {
            Standing::TargetOnly
        } else if class.context.is_some_and(|context| !reach::can_hold(self, context, element)) {
            Standing::Extended
        } else {
            Standing::Member
        }
    }

    /// The types that an element gives a label wherever it stands.
    fn sure_types(&self, class: &Class) -> Types {
        let mut sure = 0;
        for mapping in self.mappings(class.reflexive) {
            if mapping.condition.is_none() {
                sure |= mapping.types;
            }
        }
        sure
    }

    /// Whether a label with these types is invalid, whatever other elements it has.
    fn always_invalidates(&self, types: Types) -> bool {
        if types == 0 {
            return false;
        }
        let possible = self.reflexive_types();
        for action in self.actions {
            let can_trigger =
                action.forbids & types == 0 && (action.needs == 0 || action.needs & possible != 0);
            if can_trigger && action.disposition != Disposition::Invalid {
                return false;
            }
            let must_trigger =
                action.condition.is_none() && action.forbids == 0 && action.needs & types != 0;
            if must_trigger {
                return true;
            }
        }
        false
    }

    /// The types that any element can give a label as it stands.
    fn reflexive_types(&self) -> Types {
        // The reflexive mappings come first, and those of the first entry after them.
        let &[_, _, first_of_entries, ..] = self.entries else { return 0 };
        self.mappings([0, first_of_entries]).fold(0, |all, mapping| all | mapping.types)
    }
}
