//! Each letter's canonical form, which it shares with all that look like it.

use foldhash::HashMap;
use icu_normalizer::properties::{CanonicalDecomposition, Decomposed};
use icu_properties::{
    props::{EnumeratedProperty, GeneralCategory, GeneralCategoryGroup, Script},
    script::ScriptWithExtensions,
};

/// The scripts whose letters lose their marks.
const ALPHABETS: [Script; 3] = [Script::Latin, Script::Greek, Script::Cyrillic];

/// Look-alikes that neither UTS #39 nor a letter's name gives. Each brings along all that share its
/// prototype, as `к` brings `κ` and `ĸ`. Most are those of the tables `sap-uk` and `cyrillic`.
const FURTHER: [(&str, char); 15] = [
    ("ー", '-'),
    ("ƨ", '2'),
    ("зʒ", '3'),
    ("вьъ", 'b'),
    ("ðδ", 'd'),
    ("єə", 'e'),
    ("нђ", 'h'),
    ("к", 'k'),
    ("м", 'm'),
    ("п", 'n'),
    ("ґ", 'r'),
    ("т", 't'),
    ("ицμ", 'u'),
    ("щω", 'w'),
    ("χ", 'x'),
];

/// How often a letter may give way to a plainer one. This ends any circle in Unicode's data.
const MAX_STEPS: usize = 4;

/// Works out canonical forms.
pub struct Forms {
    /// For some prototypes, a plainer letter that they look like.
    plainer: HashMap<Vec<char>, char>,
}

impl Forms {
    /// `letters` are those of the [`ALPHABETS`], in order.
    pub fn new(letters: impl Iterator<Item = char>) -> Self {
        let listed = FURTHER.iter().flat_map(|&(own, plain)| own.chars().map(move |c| (c, plain)));
        let named = letters.filter_map(|c| Some((c, plain_by_name(c)?)));
        let mut plainer = HashMap::default();
        for (letter, plain) in listed.chain(named) {
            let own = prototype(letter);
            // To move a prototype that is in ASCII already would make two ASCII letters one.
            let is_settled = own.iter().all(char::is_ascii_alphanumeric) || own == prototype(plain);
            if !is_settled {
                plainer.entry(own).or_insert(plain);
            }
        }
        Self { plainer }
    }

    /// The canonical form of a code point. That of a joiner, which has no shape, is empty.
    pub fn of(&self, c: char) -> Vec<char> {
        self.within(c, MAX_STEPS)
    }

    /// The code points of the prototypes that give way to a plainer letter.
    pub fn replaced(&self) -> impl Iterator<Item = char> {
        self.plainer.keys().flatten().copied()
    }

    fn within(&self, c: char, steps: usize) -> Vec<char> {
        let own = prototype(c);
        let simplified = |shape: &[char]| {
            let plain = self.plainer.get(shape)?;
            Some(self.within(*plain, steps.checked_sub(1)?))
        };
        let each_part = || own.iter().flat_map(|&part| simplified(&[part]).unwrap_or(vec![part]));
        simplified(&own).unwrap_or_else(|| each_part().collect())
    }
}

/// Whether a code point is a Latin, Greek or Cyrillic letter.
pub fn is_in_alphabet(c: char) -> bool {
    ALPHABETS.contains(&Script::for_char(c))
        && GeneralCategoryGroup::Letter.contains(GeneralCategory::for_char(c))
}

/// Whether a code point is a mark that stands on the letter before it, and takes no room of its own.
pub fn is_nonspacing(c: char) -> bool {
    use GeneralCategory::{EnclosingMark, NonspacingMark};
    matches!(GeneralCategory::for_char(c), NonspacingMark | EnclosingMark)
}

/// Whether a code point is a mark for those alphabets, or for any script.
pub fn is_accent(c: char) -> bool {
    let is_for = |&script: &Script| ScriptWithExtensions::new().has_script(c, script);
    is_nonspacing(c) && ALPHABETS.iter().chain(&[Script::Inherited]).any(is_for)
}

/// Whether UTS #39 has any other way to write a code point.
pub fn has_prototype(c: char) -> bool {
    !unicode_security::skeleton(c.encode_utf8(&mut [0; 4])).eq([c])
}

/// A code point's skeleton in UTS #39, in lower case and without accents.
fn prototype(c: char) -> Vec<char> {
    let letter = if is_in_alphabet(c) { without_marks(c) } else { c };
    // Some prototypes are capitals, whose lower case may have one of its own: `M`, `m`, `rn`.
    let lower: String = unicode_security::skeleton(letter.encode_utf8(&mut [0; 4]))
        .map(|part| part.to_ascii_lowercase())
        .collect();
    // Alef looks like `l`, but a hamza on it is no accent.
    let keeps_marks = without_marks(letter) != letter;
    let mut parts = Vec::new();
    for part in unicode_security::skeleton(&lower) {
        let is_on_letter = parts.last().is_some_and(|&last| is_in_alphabet(last));
        if keeps_marks || !is_on_letter || !is_nonspacing(part) {
            parts.push(part);
        }
    }
    parts
}

/// The start of a code point's canonical decomposition.
fn without_marks(c: char) -> char {
    match CanonicalDecomposition::new().decompose(c) {
        Decomposed::Default => c,
        Decomposed::Singleton(base) | Decomposed::Expansion(base, _) => without_marks(base),
    }
}

/// The letter that this one is, with a stroke, a hook or the like, or as a small capital.
fn plain_by_name(c: char) -> Option<char> {
    let name = unicode_names2::name(c)?.to_string();
    let plain_name = match name.split_once(" WITH ") {
        Some((base, _)) => base.into(),
        None => name
            .replace("LATIN LETTER SMALL CAPITAL ", "LATIN SMALL LETTER ")
            .replace(" BARRED ", " ")
            .replace(" INSULAR ", " "),
    };
    let plain_name = plain_name.strip_suffix(" BAR").unwrap_or(&plain_name);
    unicode_names2::character(plain_name).filter(|&plain| plain != c)
}
