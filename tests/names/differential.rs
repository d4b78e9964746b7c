//! `Lookup` and `Url` against the `idna` crate, and `Registration` against the table of IDNA2008.

use fastrand::Rng;
use icu_normalizer::properties::{CanonicalComposition, CanonicalDecomposition, Decomposed};
use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};
use lgr::{Domain, Profile};
use lgr_codegen::Source;
use lgr_fixtures::effort;

/// Code points that meet in names, or that trouble each other.
const POOLS: [&str; 12] = [
    "abnxlAZ019--..",
    "ab.-_*/ %@[\u{7F}\u{0}\u{E}\u{D}`{:",
    "aeßẞüÜİıſ\u{212A}\u{300}\u{301}\u{308}\u{323}\u{328}\u{338}ạ=<·l.",
    "киїіЇвй\u{306}\u{308}-1.",
    "αάςΣσ\u{301}\u{345}\u{375}\u{390}.",
    "بالآا\u{653}\u{654}\u{64E}\u{651}\u{200C}\u{200D}\u{640}٠١۲1-a.",
    "אבש\u{5B0}\u{5BC}\u{5C1}\u{5F3}1-$☕..",
    "कनरऩ\u{93C}\u{94D}\u{93E}\u{200C}\u{200D}ক\u{9C7}\u{9BE}\u{9CB}\u{9D7}.",
    "ක\u{DD9}\u{DCF}\u{DCA}\u{DDC}ಕ\u{CC6}\u{CC2}\u{CD5}\u{CCA}ก\u{E48}\u{E38}\u{E33}",
    "가각\u{1100}\u{1161}\u{11A8}中かが\u{3099}・。．｡ａ１⒈",
    "\u{AD}\u{FE0F}\u{FFFD}\u{378}\u{2F868}😀𐐀𐐨\u{1E900}\u{10FFFF}a.",
    "\u{113C2}\u{113C5}\u{113B8}\u{1138B}\u{1611E}\u{16121}\u{16123}\u{1611F}\u{16D63}\u{16D67}\u{16D68}",
];

fn name(rng: &mut Rng) -> String {
    let mut label = || {
        let mut pool: Vec<_> = POOLS[rng.usize(..POOLS.len())].chars().collect();
        if rng.u8(..4) == 0 {
            pool.extend(POOLS[rng.usize(..POOLS.len())].chars());
        }
        rng.shuffle(&mut pool);
        let (kinds, len) = (rng.usize(1..6), [4, 4, 10, 20, 70, 140][rng.usize(..6)]);
        let text: String = (0..rng.usize(..len)).map(|_| pool[rng.usize(..kinds)]).collect();
        let mut encoded = format!("xn--{}", idna::punycode::encode_str(&text).unwrap());
        match rng.u8(..12) {
            0..3 => encoded,
            3 => encoded.to_ascii_uppercase(),
            4 => encoded.pop().map(|_| encoded).unwrap(),
            _ => text,
        }
    };
    let labels = [label(), label(), label()];
    labels[..[1, 1, 2, 3][rng.usize(..4)]].join(".")
}

fn is_encoded_twice(label: &str) -> bool {
    let decoded = label.strip_prefix("xn--").and_then(idna::punycode::decode_to_string);
    decoded.is_some_and(|decoded| decoded.starts_with("xn--"))
}

/// Returns whether the name is valid under `Lookup`.
#[track_caller]
fn compare(text: &str) -> bool {
    let theirs = |denied, hyphens, length| {
        Uts46::new().to_ascii(text.as_bytes(), denied, hyphens, length).ok().map(String::from)
    };
    let strict = theirs(AsciiDenyList::STD3, Hyphens::Check, DnsLength::VerifyAllowRootDot);
    assert_eq!(crate::ascii(text, Profile::Lookup).ok(), strict, "{text:?}");
    let lax = theirs(AsciiDenyList::URL, Hyphens::Allow, DnsLength::Ignore);
    // That crate does not refuse an A-label that decodes to another: UTS #46 section 4.1, step 4.
    let lax = lax.filter(|name| !name.is_empty() && !name.split('.').any(is_encoded_twice));
    assert_eq!(crate::ascii(text, Profile::Url).ok(), lax, "{text:?}");
    strict.is_some()
}

#[test]
fn seeded_names() {
    let mut rng = Rng::with_seed(46);
    let valid =
        (0..effort::cases(30_000)).map(|_| name(&mut rng)).filter(|name| compare(name)).count();
    assert!(valid > effort::floor(2000), "{valid}");
}

#[test]
fn a_stray_byte_anywhere_in_an_ascii_name() {
    for len in [7, 8, 9, 15, 16, 17, 22, 23, 24, 30, 31, 63, 64] {
        let strays = (0..128u8).map(|byte| char::from(byte).to_string());
        for stray in strays.chain(["..", ".-", "-.", "--", ".xn--", "é"].map(String::from)) {
            for at in 0..len {
                compare(&format!("{}{stray}{}", "a".repeat(at), "z".repeat(len - at - 1)));
            }
        }
    }
}

#[test]
fn every_code_point_but_the_bulk_of_the_ideographs() {
    let ranges = [
        '\0'..='\u{3500}',
        '\u{A000}'..='\u{1FFFF}',
        '\u{2F800}'..='\u{2FFFF}',
        '\u{E0000}'..='\u{E0200}',
    ];
    // The step is odd, so a quick run still has every place in a block.
    let step = if effort::is_thorough() { 1 } else { 5 };
    for c in ranges.into_iter().flatten().step_by(step) {
        let _ = compare(&format!("é{c}")) || compare(&format!("א{c}"));
    }
}

#[test]
fn every_pair_that_composes() {
    for c in '\0'..='\u{1FFFF}' {
        if let Decomposed::Expansion(first, second) = CanonicalDecomposition::new().decompose(c)
            && CanonicalComposition::new().compose(first, second).is_some()
        {
            compare(&format!("{first}{second}"));
            compare(&format!("é{first}{second}"));
        }
    }
}

#[test]
fn registration_is_the_table_of_the_protocol() {
    let (ruleset, mut rng) = (Source::idna2008().load().unwrap(), Rng::with_seed(2008));
    let mut valid = 0;
    for label in
        (0..effort::cases(30_000)).map(|_| name(&mut rng)).filter(|name| !name.contains('.'))
    {
        let found = Domain::new(&label, Profile::Registration);
        assert_eq!(found.is_ok(), ruleset.as_table().check(&label).is_ok(), "{label:?}: {found:?}");
        valid += usize::from(found.is_ok());
    }
    assert!(valid > effort::floor(1000), "{valid}");
}
