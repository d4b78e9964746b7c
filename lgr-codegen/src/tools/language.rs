//! Language tags, and the scripts that they imply.

use icu_locale::{LanguageIdentifier, Locale, LocaleExpander};
use icu_properties::{PropertyParser, props::Script};

/// A tag with its language's usual script filled in, if it names none.
pub fn expand(tag: &str) -> Option<LanguageIdentifier> {
    let mut id = Locale::try_from_str(tag).ok()?.id;
    if !id.language.is_unknown() {
        LocaleExpander::new_extended().maximize(&mut id);
    }
    Some(id)
}

/// The values of the Script property that a tag implies, if that is known.
pub fn scripts_of(tag: &str) -> Option<Vec<Script>> {
    // ISO 15924 has codes for combinations and styles, which no character has.
    Some(match expand(tag)?.script?.as_str() {
        "Hans" | "Hant" => vec![Script::Han],
        "Jpan" => vec![Script::Han, Script::Hiragana, Script::Katakana],
        "Kore" => vec![Script::Han, Script::Hangul],
        "Hanb" => vec![Script::Han, Script::Bopomofo],
        "Hrkt" => vec![Script::Hiragana, Script::Katakana],
        code => vec![PropertyParser::<Script>::new().get_strict(code)?],
    })
}
