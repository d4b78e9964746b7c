//! Groups the code points by their canonical forms.

use std::{collections::BTreeMap, ops::RangeInclusive};

use icu_properties::{
    CodePointMapData,
    props::{BinaryProperty, ChangesWhenNfkcCasefolded, GeneralCategory, GeneralCategoryGroup},
};

use super::forms::{Forms, has_prototype, is_accent, is_in_alphabet};
use crate::{threads, unicode::is_permitted};

/// No two of these look alike. Their skeletons are jamo, which would only confuse where one ends.
const HANGUL_SYLLABLES: RangeInclusive<char> = '\u{AC00}'..='\u{D7A3}';

/// The code points with each form, in order. A form may have only one.
pub struct Classes(BTreeMap<Vec<char>, Vec<char>>);

impl Classes {
    pub fn derive() -> Self {
        let shaped = shaped();
        let forms = Forms::new(shaped.iter().copied().filter(|&c| is_in_alphabet(c)));
        let mut classes = BTreeMap::<_, Vec<_>>::new();
        for c in shaped {
            classes.entry(forms.of(c)).or_default().push(c);
        }
        // Other scripts' letters that are prototypes themselves belong in the table too.
        let parts: Vec<_> = classes.keys().flatten().copied().chain(forms.replaced()).collect();
        for part in parts.into_iter().filter(|&part| can_be_shown(part)) {
            classes.entry(forms.of(part)).or_default().push(part);
        }
        // An index label has the lowest variant of each element. That of `m` is `m`, which is lower
        // than `rn`. But `ŕn` is two elements, and would give `rn`, so the two would not collide.
        // With a capital as the lowest `r`, all three give `Rn`.
        classes.entry(vec!['r']).or_default().push('R');
        for members in classes.values_mut() {
            members.sort_unstable();
            members.dedup();
        }
        Self(classes)
    }

    /// Each form, with the code points that have it.
    pub fn iter(&self) -> impl Iterator<Item = (&[char], &[char])> {
        self.0.iter().map(|(form, members)| (&form[..], &members[..]))
    }

    /// The ways to write a form with several code points that its variant set needs.
    ///
    /// The lowest one will do if it is the set's index label, since each part's own set leads there.
    /// If a single code point is lower still, only the set itself can lead to that.
    pub fn spelt_out(&self, form: &[char]) -> Vec<Vec<char>> {
        let lowest_for = |&part: &char| self.members(&[part]).first().copied();
        let Some(lowest) = form.iter().map(lowest_for).collect::<Option<Vec<_>>>() else {
            return Vec::new();
        };
        if lowest[..] < self.members(form)[..1] {
            return vec![lowest];
        }
        self.spellings(form).into_iter().filter(|spelling| spelling.len() > 1).collect()
    }

    /// Every way to write a form.
    fn spellings(&self, form: &[char]) -> Vec<Vec<char>> {
        if form.is_empty() {
            return vec![Vec::new()];
        }
        let mut spellings = Vec::new();
        for (start, rest) in (1..=form.len()).map(|len| form.split_at(len)) {
            for rest in self.spellings(rest) {
                spellings.extend(self.members(start).iter().map(|&c| [&[c], &rest[..]].concat()));
            }
        }
        spellings
    }

    fn members(&self, form: &[char]) -> &[char] {
        self.0.get(form).map_or(&[], Vec::as_slice)
    }
}

/// In order: the code points that have a prototype, the letters of the alphabets, the marks that
/// may stand on those, and the digits and the hyphen.
fn shaped() -> Vec<char> {
    let is_shaped = |&c: &char| {
        let is_plain = c.is_ascii() || is_in_alphabet(c) || is_accent(c);
        !HANGUL_SYLLABLES.contains(&c) && can_be_shown(c) && (is_plain || has_prototype(c))
    };
    // Of controls, private use and the like, only the joiners can be in a name.
    let categories = CodePointMapData::<GeneralCategory>::new().iter_ranges();
    let assigned = categories.filter(|run| {
        run.value == GeneralCategory::Format || !GeneralCategoryGroup::Other.contains(run.value)
    });
    let assigned: Vec<_> = assigned.flat_map(|run| run.range).filter_map(char::from_u32).collect();
    let shares: Vec<_> = assigned.chunks(8192).collect();
    let shaped_in = |share: &&[char]| share.iter().copied().filter(is_shaped).collect::<Vec<_>>();
    threads::map(&shares, |_| (), shaped_in).concat()
}

/// Whether a browser can show a code point in a name. Those take symbols, which IDNA2008 does not.
fn can_be_shown(c: char) -> bool {
    if c.is_ascii() {
        return is_permitted(c);
    }
    let is_visible = !c.is_whitespace() && !c.is_control();
    is_visible && (!ChangesWhenNfkcCasefolded::for_char(c) || is_permitted(c))
}
