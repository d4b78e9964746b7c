//! The built-in table `confusables`, against UTS #39's skeletons, our other tables and real imitations.

use std::{
    collections::{HashMap, HashSet},
    sync::LazyLock,
};

use fastrand::Rng;
use lgr::{Table, Tables};
use lgr_codegen::{Severity, Source};
use lgr_fixtures::{effort, needs_shared, shared};

static WHOLE: LazyLock<Tables> = LazyLock::new(|| Tables::open("confusables").unwrap());
static QUICK: LazyLock<Tables> = LazyLock::new(Tables::confusables_for_collisions);

/// The table that users name, and the one that the screen loads.
fn both() -> [&'static Table; 2] {
    [&WHOLE, &QUICK].map(|tables| tables.only().unwrap())
}

#[track_caller]
fn assert_pairs(pairs: &str, collide: bool) {
    for (a, b) in pairs.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
        for table in both() {
            assert_eq!([table.collides(a, b), table.collides(b, a)], [collide; 2], "{a} and {b}");
        }
    }
}

#[test]
fn marks_go_from_three_alphabets_only() {
    assert_pairs("biṇance=binance mÿetherwallet=myetherwallet việt=viet ёж=еж ά=α ǿ=o", true);
    assert_pairs(
        "x\u{301}=x g\u{303}\u{323}o=go ж\u{301}=ж a\u{5B4}=a a\u{E3A}=a օ\u{301}=o",
        true,
    );
    assert_pairs("कि=क कं=क क़=क क\u{301}=क aि=a が=か اَ=ا أ=ا إ=ا آ=ا กิ=ก 5\u{301}=5", false);
}

#[test]
fn strokes_hooks_tails_and_small_capitals_go() {
    assert_pairs("łøđħŧ=lodht ƈʈɕȿⱳ=ctcsw ʉɨꝁᶀ=uikb ᴀʙᴅᴇꜰɢʜᴊʟᴍɴᴘʀᴛ=abdefghjlmnprt", true);
    assert_pairs("ҳԥӄҏԧ=xnkph ԓ=л εєĸ=eek ベ=べ a\u{200D}b=ab", true);
    assert_pairs("ꝺꝼᵹꞃꞇ=dfgrt δђ=dh ƨзʒ=233 aーb一c‐d–e=a-b-c-d-e", true);
}

#[test]
fn m_and_rn_are_one_in_any_disguise() {
    assert_pairs("m=rn m=гп ṃ=ŕn m=r\u{303}ń м=rņ inteŕnet=internet modern=modem", true);
}

#[test]
fn a_letter_is_its_parts_in_any_disguise() {
    assert_pairs("æ=ae æ=аé ਉ=ੳੁ ਊ=ੳੂ ऻ=ाऺ", true);
}

#[test]
fn ascii_stays_apart_but_for_what_unicode_joins() {
    let letters = || ('a'..='z').chain('0'..='9').chain(['-']).map(String::from);
    let pairs = letters().flat_map(|first| letters().map(move |second| first.clone() + &second));
    for table in both() {
        let mut by_key = HashMap::new();
        for text in letters().chain(pairs.clone()) {
            let plain = text.replace('1', "l").replace('0', "o").replace('m', "rn");
            let key = table.bucket_key(&text).to_string();
            assert_eq!(*by_key.entry(key).or_insert_with(|| plain.clone()), plain);
            assert!(table.collides(&text, &plain));
        }
    }
}

#[test]
fn each_code_point_collides_with_its_skeleton() {
    let protocol = Source::idna2008().load().unwrap();
    let permitted: HashSet<_> = protocol.code_points().collect();
    let is_permitted = |text: &str| text.chars().all(|c| permitted.contains(&c));
    let (mut count, mut apart) = (0, String::new());
    // Han is slow to go through, and a sample of it has dozens of prototypes.
    let is_tried = |c: char| effort::is_thorough() || c < '\u{5000}';
    for letter in protocol.code_points().filter(|&c| is_tried(c)).map(String::from) {
        let skeleton = unicode_security::skeleton(&letter).collect::<String>().to_ascii_lowercase();
        if skeleton == letter || !is_permitted(&skeleton) {
            continue;
        }
        let [own, other] = [&letter, &skeleton].map(|text| format!("中{text}"));
        if !both().iter().all(|table| table.collides(&own, &other)) {
            apart += &letter;
        }
        count += 1;
    }
    assert!(count > 1000, "{count}");
    // Two skeletons have a hard sign as a bar and a `b`, and one has a wavy hamza as a plain one.
    // Hangul syllables stay whole.
    apart.retain(|c| !"ъꙑٳ".contains(c) && !('가'..='힣').contains(&c));
    assert_eq!(apart, "");
}

#[test]
fn it_has_the_look_alikes_of_the_bundled_tables() {
    for table in [&lgr::sap_uk::TABLE, &lgr::cyrillic::TABLE] {
        let mut count = 0;
        for letter in table.repertoire().map(String::from) {
            for variant in table.variants(&letter).into_iter().flatten() {
                // UTS #46 maps this one to another letter, so no name has it.
                if variant.u_label() != "ϕ" {
                    assert_pairs(&format!("{letter}={}", variant.u_label()), true);
                    count += 1;
                }
            }
        }
        assert!(count > 15, "{count}");
    }
}

#[test]
fn the_quick_table_gives_the_same_answers() {
    let [whole, quick] = both();
    assert_eq!(whole.key_version(), quick.key_version());
    let mut alike = HashMap::<_, Vec<_>>::new();
    let letters: Vec<_> = whole.repertoire().collect();
    let key = |c: char| whole.bucket_key(c.encode_utf8(&mut [0; 4])).to_string();
    for &c in &letters {
        alike.entry(key(c)).or_default().push(c);
    }
    let (rng, mut collisions) = (&mut Rng::with_seed(39), 0);
    for _ in 0..effort::cases(30_000) {
        let label: String = (0..rng.u8(1..4)).map(|_| *rng.choice(&letters).unwrap()).collect();
        let other: String = label.chars().map(|c| *rng.choice(&alike[&key(c)]).unwrap()).collect();
        let collide = whole.collides(&label, &other);
        assert_eq!(quick.collides(&label, &other), collide, "{label} and {other}");
        collisions += usize::from(collide && label != other);
    }
    assert!(collisions > effort::floor(15_000), "{collisions}");
}

#[test]
fn it_is_a_sound_table_and_not_a_bundled_one() {
    let findings = WHOLE.rulesets()[0].lint();
    assert!(findings.iter().all(|finding| finding.severity() != Severity::Error));
    assert!(WHOLE.variants("a").unwrap().any(|variant| variant.u_label() == "ạ"));
    assert!(lgr::table("confusables").is_none());
}

#[needs_shared]
#[test]
fn it_finds_real_imitations() {
    let pairs = shared::rows("homographs.tsv").unwrap();
    let found = pairs.iter().filter(|pair| both()[0].collides(&pair[0], &pair[1])).count();
    assert!(100 * found >= 99 * pairs.len(), "{found} of {}", pairs.len());
}
