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
pub use lgr_tables::internal::protocol::properties::{
    bidi_class, is_permitted, known_script, protocol_flags,
};

/// The version of the Unicode property data. A table that declares a newer one is refused.
// The manifest pins the release of ICU4X that has this version, and a test below ties the two.
pub const UNICODE_VERSION: (u32, u32, u32) = (18, 0, 0);

pub type Set = CodePointInversionList<'static>;

/// The long name of a code point's script.
#[cfg(feature = "look-alikes")]
#[must_use]
pub fn script_name(c: char) -> &'static str {
    let names = icu_properties::PropertyNamesLong::<props::Script>::new();
    names.get(props::Script::for_char(c)).unwrap_or("Unknown")
}

/// The ISO 15924 code of a script, from its name or its code in any case.
pub fn script_code(name: &str) -> Option<&'static str> {
    // These are for mixtures and styles, which no character has as its script.
    const FURTHER: [[&str; 2]; 5] = [
        ["Hani", "Chinese"],
        ["Hans", "Simplified Chinese"],
        ["Hant", "Traditional Chinese"],
        ["Jpan", "Japanese"],
        ["Kore", "Korean"],
    ];
    let further = FURTHER.iter().find(|names| names.iter().any(|it| it.eq_ignore_ascii_case(name)));
    further.map(|&[code, _]| code).or_else(|| {
        let script = PropertyParser::<props::Script>::new().get_loose(name)?;
        icu_properties::PropertyNamesShort::<props::Script>::new().get(script)
    })
}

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
