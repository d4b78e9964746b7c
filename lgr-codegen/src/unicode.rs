//! Unicode properties: those that classes name, and those that IDNA2008 needs.

use std::sync::LazyLock;

use icu_collections::{
    codepointinvlist::{CodePointInversionList, CodePointInversionListBuilder},
    codepointtrie::CodePointMapRange,
};
use icu_normalizer::properties::{CanonicalCombiningClassMap, CanonicalDecomposition, Decomposed};
use icu_properties::{
    CodePointMapData, CodePointSetData, CodePointSetDataBorrowed, PropertyParser,
    props::{
        self, BidiClass, BinaryProperty, EnumeratedProperty, GeneralCategory, GeneralCategoryGroup,
        HangulSyllableType, JoiningType, ParseableEnumeratedProperty,
    },
};
use lgr_tables::v3::{bidi, flag};

/// The version of the Unicode property data. A table that declares a newer one is refused.
// The manifest pins the release of ICU4X that has this version, and a test below ties the two.
pub const UNICODE_VERSION: (u32, u32, u32) = (18, 0, 0);

pub type Set = CodePointInversionList<'static>;

/// Reads `x.y.z`.
pub fn parse_version(text: &str) -> Option<(u32, u32, u32)> {
    let number = |part: &str| part.parse().ok().filter(|_| !part.starts_with('+'));
    match text.split('.').map(number).collect::<Option<Vec<_>>>()?[..] {
        [x, y, z] => Some((x, y, z)),
        _ => None,
    }
}

/// The code points with a property value such as `gc:Mn`, matched strictly (RFC 7940 section 6.2.3).
pub fn property(spec: &str) -> Result<Set, String> {
    let (name, value) = spec
        .split_once(':')
        .ok_or_else(|| format!("`{spec}` is not a property and a value, such as `gc:Mn`"))?;
    let set = match name {
        "gc" => PropertyParser::<GeneralCategoryGroup>::new().get_strict(value).map(category),
        "ccc" => match value.parse::<u8>() {
            Ok(ccc) => Some(combining_class(ccc)),
            Err(_) => enumerated::<props::CanonicalCombiningClass>(value),
        },
        "sc" => enumerated::<props::Script>(value),
        "bc" => enumerated::<BidiClass>(value),
        "jt" => enumerated::<JoiningType>(value),
        "jg" => enumerated::<props::JoiningGroup>(value),
        "InSC" => enumerated::<props::IndicSyllabicCategory>(value),
        "InCB" => enumerated::<props::IndicConjunctBreak>(value),
        "hst" => enumerated::<HangulSyllableType>(value),
        "nt" => enumerated::<props::NumericType>(value),
        "ea" => enumerated::<props::EastAsianWidth>(value),
        _ => {
            let set = binary(name)
                .ok_or_else(|| format!("the Unicode property `{name}` is not supported"))?;
            match value {
                "Y" | "Yes" | "T" | "True" => Some(set),
                "N" | "No" | "F" | "False" => Some(collect(set.iter_ranges_complemented())),
                _ => None,
            }
        }
    };
    set.ok_or_else(|| format!("`{value}` is not a value of the Unicode property `{name}`"))
}

/// A binary property, by its short or long name.
fn binary(name: &str) -> Option<Set> {
    fn named<P: BinaryProperty>(name: &[u8]) -> Option<CodePointSetDataBorrowed<'static>> {
        (name == P::NAME || name == P::SHORT_NAME).then(CodePointSetData::new::<P>)
    }
    if matches!(name, "CE" | "Composition_Exclusion") {
        // UAX #44: the full exclusions, less singletons and what has a non-starter first.
        let is_listed = |&c: &char| matches!(CanonicalDecomposition::new().decompose(c), Decomposed::Expansion(first, _) if ccc(c) == 0 && ccc(first) == 0);
        let full = binary("Comp_Ex")?;
        return Some(collect(full.iter_chars().filter(is_listed).map(|c| c.into()..=c.into())));
    }
    let look_ups = [
        CodePointSetData::new_for_ecma262,
        named::<props::FullCompositionExclusion>,
        named::<props::PrependedConcatenationMark>,
        named::<props::ModifierCombiningMark>,
        named::<props::IdsUnaryOperator>,
        named::<props::IdCompatMathStart>,
        named::<props::IdCompatMathContinue>,
    ];
    Some(collect(look_ups.iter().find_map(|look_up| look_up(name.as_bytes()))?.iter_ranges()))
}

fn enumerated<P>(value: &str) -> Option<Set>
where
    P: EnumeratedProperty + ParseableEnumeratedProperty,
{
    let value = PropertyParser::<P>::new().get_strict(value)?;
    Some(collect(CodePointMapData::<P>::new().iter_ranges_for_value(value)))
}

/// Nearly every table names some, and to go through the property's data takes a millisecond.
fn category(group: GeneralCategoryGroup) -> Set {
    static RANGES: LazyLock<Vec<CodePointMapRange<GeneralCategory>>> =
        LazyLock::new(|| CodePointMapData::new().iter_ranges().collect());
    collect(RANGES.iter().filter(|r| group.contains(r.value)).map(|r| r.range.clone()))
}

fn combining_class(wanted: u8) -> Set {
    let ranges = CodePointMapData::<props::CanonicalCombiningClass>::new().iter_ranges();
    let of_class =
        ranges.filter(|r| CanonicalCombiningClassMap::new().get32_u8(*r.range.start()) == wanted);
    collect(of_class.map(|r| r.range))
}

fn collect(ranges: impl Iterator<Item = std::ops::RangeInclusive<u32>>) -> Set {
    let mut set = CodePointInversionListBuilder::new();
    ranges.for_each(|range| set.add_range32(range));
    set.build()
}

pub fn ccc(c: char) -> u8 {
    CanonicalCombiningClassMap::new().get_u8(c)
}

/// Whether IDNA2008 permits a code point at all: PVALID, CONTEXTJ or CONTEXTO (RFC 5892 section 3).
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
    flags.into_iter().filter(|&(set, _)| set).fold(joining, |all, (_, flag)| all | flag)
}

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

#[cfg(test)]
mod tests {
    use super::{UNICODE_VERSION, property};

    /// Each version of Unicode assigns more code points, so their number identifies it.
    #[test]
    fn the_version_is_that_of_the_data() {
        assert_eq!((UNICODE_VERSION, property("gc:Cn").unwrap().size()), ((18, 0, 0), 801_723));
    }

    #[test]
    fn exclusions_and_concatenation_marks() {
        let members = |spec| {
            ['\u{958}', '\u{212B}', '\u{344}', '\u{600}']
                .map(|c| property(spec).unwrap().contains(c))
        };
        assert_eq!(members("Comp_Ex:Y"), [true, true, true, false]);
        assert_eq!(members("CE:Y"), [true, false, false, false]);
        assert_eq!(members("PCM:N"), [true, true, true, false]);
        assert_eq!(property("CE:Y").unwrap().size(), 81);
    }
}
