//! The feature `unicode`: what IDNA2008 reads of any code point. A table holds this for its own.

use icu_properties::props::{
    self, BidiClass, BinaryProperty, EnumeratedProperty, GeneralCategory, GeneralCategoryGroup,
    HangulSyllableType, JoiningType, Script,
};

use crate::layout::{bidi, flag, script};

/// Whether IDNA2008 permits a code point at all: PVALID, CONTEXTJ or CONTEXTO (RFC 5892 section 3).
#[must_use]
pub fn is_permitted(c: char) -> bool {
    use GeneralCategory as Gc;
    match u32::from(c) {
        _ if is_contextual(c) => true,
        // Exceptions (section 2.6) and the hyphen (2.5).
        0x2D | 0xDF | 0x3C2 | 0x6FD | 0x6FE | 0xF0B | 0x3007 => true,
        // Exceptions, and ignorable blocks (2.4).
        0x640
        | 0x7FA
        | 0x302E
        | 0x302F
        | 0x3031..=0x3035
        | 0x303B
        | 0x20D0..=0x20FF
        | 0x1D100..=0x1D24F => false,
        // Unstable (2.2) and default ignorable (2.3) code points.
        _ if props::ChangesWhenNfkcCasefolded::for_char(c) => false,
        // Letters and digits (2.1), but for old Hangul jamo (2.9).
        _ => {
            matches!(
                Gc::for_char(c),
                Gc::LowercaseLetter
                    | Gc::UppercaseLetter
                    | Gc::OtherLetter
                    | Gc::DecimalNumber
                    | Gc::ModifierLetter
                    | Gc::NonspacingMark
                    | Gc::SpacingMark
            ) && !matches!(
                HangulSyllableType::for_char(c),
                HangulSyllableType::LeadingJamo
                    | HangulSyllableType::VowelJamo
                    | HangulSyllableType::TrailingJamo
            )
        }
    }
}

fn is_contextual(c: char) -> bool {
    matches!(
        u32::from(c),
        0x200C | 0x200D | 0xB7 | 0x375 | 0x5F3 | 0x5F4 | 0x30FB | 0x660..=0x669 | 0x6F0..=0x6F9
    )
}

/// The class flags that IDNA2008 reads. Joining types matter only beside a non-joiner.
#[must_use]
pub fn protocol_flags(c: char, with_joining: bool) -> u16 {
    let joining = match JoiningType::for_char(c) {
        _ if !with_joining => 0,
        JoiningType::DualJoining => flag::JOINS_NEXT | flag::JOINS_PREVIOUS,
        JoiningType::LeftJoining => flag::JOINS_NEXT,
        JoiningType::RightJoining => flag::JOINS_PREVIOUS,
        JoiningType::Transparent => flag::TRANSPARENT,
        _ => 0,
    };
    let flags = [
        (is_permitted(c), flag::PERMITTED),
        (is_contextual(c), flag::CONTEXTUAL),
        (c == '-', flag::HYPHEN),
        (GeneralCategoryGroup::Mark.contains(GeneralCategory::for_char(c)), flag::MARK),
    ];
    let applying = flags.into_iter().filter_map(|(applies, flag)| applies.then_some(flag));
    applying.fold(joining, |all, flag| all | flag)
}

/// A value from [`bidi`].
#[must_use]
pub fn bidi_class(c: char) -> u8 {
    match BidiClass::for_char(c) {
        BidiClass::RightToLeft | BidiClass::ArabicLetter => bidi::RIGHT,
        BidiClass::ArabicNumber => bidi::ARABIC_NUMBER,
        BidiClass::EuropeanNumber => bidi::EUROPEAN_NUMBER,
        BidiClass::NonspacingMark => bidi::NONSPACING,
        BidiClass::EuropeanSeparator
        | BidiClass::CommonSeparator
        | BidiClass::EuropeanTerminator
        | BidiClass::OtherNeutral
        | BidiClass::BoundaryNeutral => bidi::NEUTRAL,
        _ => bidi::LEFT,
    }
}

/// A value from [`script`], or else the script for a table to number.
///
/// # Errors
///
/// If the runtime need not recognise the script.
pub fn known_script(c: char) -> Result<u8, Script> {
    Ok(match Script::for_char(c) {
        Script::Common | Script::Inherited => script::ANY,
        Script::Han => script::HAN,
        Script::Hiragana | Script::Katakana => script::KANA,
        Script::Hangul => script::HANGUL,
        Script::Bopomofo => script::BOPOMOFO,
        Script::Greek => script::GREEK,
        Script::Hebrew => script::HEBREW,
        other => return Err(other),
    })
}
