//! Every kernel against the scalar one and the full evaluation, and against a guard page.

use std::{collections::BTreeSet, fmt::Write};

use fastrand::Rng;
use lgr::{Kernel, Table};
use lgr_codegen::{Ruleset, Source};
use lgr_fixtures::{corpus, shared};
use lgr_tables::v2;

/// Tables of one-, two-, three- and four-byte code points, with and without contexts and variants.
fn tables() -> Vec<&'static Table> {
    let text = |name, rows: &str| Source::bytes(name, rows).load().unwrap().table();
    vec![
        &lgr::uk::TABLE,
        &lgr::sap_uk::TABLE,
        &lgr::cyrillic::TABLE,
        &lgr_fixtures::own::constructs::TABLE,
        text("latin.txt", "U+002D\nU+0030..U+0039\nU+0061..U+007A\nU+00DF..U+024F"),
        text("arabic.txt", "U+0030..U+0039\nU+0621..U+0652\nU+0660..U+0669"),
        text("hangul.txt", "U+AC00..U+D7A3"),
        text("forms.txt", "U+0621..U+063A\nU+FE20..U+FE2F\nU+FE73\nU+0905..U+0939"),
        text("indic.txt", "U+0901..U+0963"),
        text(
            "han.txt",
            "Dialect: canonical\nU+4E00..U+5FFF\nU+6000;U+4E00\nU+6001;U+20000\nU+6002;U+0061\nU+6003;U+AC00\nU+FA0E\nU+20000..U+20010",
        ),
    ]
}

/// The verdict without any kernel or scan: a bundle is always evaluated in full.
fn in_full(table: &Table, label: &str) -> bool {
    lgr::to_u_label(label).is_ok_and(|read| read == label) && table.bundle(label).is_ok()
}

fn key(table: &Table, kernel: Kernel, label: &str) -> String {
    let mut key = String::new();
    table.bucket_key(label).write_with(kernel, &mut key).unwrap();
    key
}

fn assert_agreement(table: &Table, label: &str, expected: bool) {
    let scalar_key = key(table, Kernel::SCALAR, label);
    for kernel in Kernel::available() {
        assert_eq!(table.is_valid_with(kernel, label), expected, "{table:?} {kernel} {label:?}");
        assert_eq!(table.validate_all_with(kernel, &[label], drop), usize::from(expected));
        assert_eq!(key(table, kernel, label), scalar_key, "{table:?} {kernel} {label:?}");
    }
}

fn members(table: &Table) -> Vec<char> {
    ('\0'..='\u{20010}').filter(|&c| table.variants(c.encode_utf8(&mut [0; 4])).is_ok()).collect()
}

#[test]
fn every_char_in_every_place() {
    for table in tables() {
        let letter = members(table)
            .into_iter()
            .find(|c| c.is_alphabetic() && table.is_valid(&c.to_string()))
            .unwrap();
        let mut label = String::new();
        for c in '\0'..=char::MAX {
            // Beyond the first planes, one place is enough.
            let places: &[_] =
                if c <= '\u{20010}' { &[(0, 0), (0, 3), (2, 1), (5, 0)] } else { &[(2, 1)] };
            for &(before, after) in places {
                label.clear();
                label.extend(
                    std::iter::repeat_n(letter, before)
                        .chain([c])
                        .chain(std::iter::repeat_n(letter, after)),
                );
                let expected = in_full(table, &label);
                assert!(
                    Kernel::available()
                        .all(|kernel| table.is_valid_with(kernel, &label) == expected),
                    "{table:?} {label:?}"
                );
            }
        }
    }
}

/// Mostly the table's own code points, often from one narrow range, sometimes with a stranger.
fn random_label(rng: &mut Rng, members: &[char], len: usize) -> String {
    let start = rng.usize(..members.len());
    let pool = if rng.bool() { members } else { &members[start..members.len().min(start + 8)] };
    let mut chars: Vec<_> = (0..len).map(|_| pool[rng.usize(..pool.len())]).collect();
    if len > 0 && rng.u8(..3) == 0 {
        let anywhere = rng.char(..'\u{900}');
        chars[rng.usize(..len)] = *rng
            .choice(&['-', '\0', 'A', 'ы', '\u{301}', '\u{6001}', '\u{FFFF}', '😀', anywhere])
            .unwrap();
    }
    chars.into_iter().collect()
}

#[test]
fn random_labels_of_every_length() {
    let rng = &mut Rng::with_seed(2);
    for table in tables() {
        let (members, mut valid) = (members(table), 0);
        for len in
            (0..=70).flat_map(|len| std::iter::repeat_n(len, if len < 18 { 300 } else { 50 }))
        {
            let label = random_label(rng, &members, len);
            let expected = in_full(table, &label);
            assert_agreement(table, &label, expected);
            // An A-label is read without regard to case, unlike a U-label.
            if let Ok(a_label) = lgr::to_a_label(&label) {
                assert_eq!(
                    table.check(&a_label).is_ok(),
                    table.check(&label.to_ascii_lowercase()).is_ok(),
                    "{table:?} {label:?}"
                );
            }
            valid += usize::from(expected);
        }
        assert!(valid > 300, "{table:?} accepted only {valid}");
    }
}

#[test]
fn one_stranger_at_every_byte_of_every_length() {
    let source = Source::bytes("mixed.txt", "U+0061..U+007A\nU+0430..U+044F");
    let table = source.load().unwrap().table();
    // A run of that many bytes, which ASCII pads to an odd length.
    let run = |bytes: usize| "а".repeat(bytes / 2) + &"a".repeat(bytes % 2);
    // `ð` and `Ұ` differ from the member `а` only in their lead bytes.
    for (middle, expected) in [('_', false), ('ð', false), ('Ұ', false), ('ы', true), ('z', true)]
    {
        for (before, after) in (0..34).flat_map(|len| (0..=len).map(move |at| (at, len - at))) {
            assert_agreement(table, &format!("{}{middle}{}", run(before), run(after)), expected);
        }
    }
}

#[test]
fn keys_change_width_in_any_place() {
    // Letters that stay, and letters that fold to a sequence or to the edges of each width.
    let pairs = [
        ('ж', "ж"),
        ('а', "\u{7F}"),
        ('б', "\u{80}"),
        ('в', "aa"),
        ('क', "क"),
        ('ख', "a"),
        ('ग', "\u{7FF}"),
        ('घ', "\u{800}"),
        ('\u{E001}', "\u{D7FF}"),
        ('\u{FFFD}', "\u{E000}"),
    ];
    let code_point = |c: char| format!("U+{:04X} ", u32::from(c));
    let rows = pairs.map(|(from, to)| {
        let (from, to) = (code_point(from), to.chars().map(code_point).collect::<String>());
        if from == to { format!("{from}\n") } else { format!("{from};{to}\n{to}\n") }
    });
    let source = Source::bytes("widths.txt", format!("Dialect: canonical\n{}", rows.concat()));
    let (table, rng) = (source.load().unwrap().table(), &mut Rng::with_seed(4));
    for pool in [&pairs[..3], &pairs[..4], &pairs[4..], &pairs[..]] {
        for len in (1..=18).cycle().take(5000) {
            let (label, expected): (String, String) =
                (0..len).map(|_| pool[rng.usize(..pool.len())]).unzip();
            for kernel in Kernel::available() {
                assert_eq!(key(table, kernel, &label), expected, "{kernel} {label:?}");
            }
        }
    }
}

#[test]
fn many_labels_report_each_invalid_one_in_order() {
    for kernel in Kernel::available() {
        let mut invalid = Vec::new();
        let labels = ["київ", "мы", "", "а-б", "кiно", "україна"];
        assert_eq!(
            lgr::uk::TABLE.validate_all_with(kernel, &labels, |index| invalid.push(index)),
            3
        );
        assert_eq!(invalid, [1, 2, 4]);
    }
}

#[cfg(unix)]
#[test]
#[allow(unsafe_code, reason = "maps pages")]
fn no_load_strays_outside_the_label() {
    // SAFETY: three new pages are mapped, and the middle one is opened and used through one slice.
    let page = unsafe {
        let size = usize::try_from(libc::sysconf(libc::_SC_PAGESIZE)).unwrap();
        let pages = libc::mmap(
            std::ptr::null_mut(),
            3 * size,
            libc::PROT_NONE,
            libc::MAP_PRIVATE | libc::MAP_ANON,
            -1,
            0,
        );
        assert_ne!(pages, libc::MAP_FAILED);
        assert_eq!(libc::mprotect(pages.add(size), size, libc::PROT_READ | libc::PROT_WRITE), 0);
        std::slice::from_raw_parts_mut(pages.add(size).cast::<u8>(), size)
    };
    let rng = &mut Rng::with_seed(3);
    for table in tables() {
        let members = members(table);
        for len in (0..=66).cycle().take(1000) {
            let label = random_label(rng, &members, len);
            for start in [0, page.len() - label.len()] {
                let place = &mut page[start..][..label.len()];
                place.copy_from_slice(label.as_bytes());
                let at_edge = str::from_utf8(place).unwrap();
                assert_agreement(table, at_edge, in_full(table, &label));
                assert_eq!(lgr::to_a_label(at_edge), lgr::to_a_label(&label));
            }
        }
    }
}

#[test]
fn the_length_bounds_never_let_a_long_label_pass() {
    let rng = &mut Rng::with_seed(14);
    for (first, last) in [
        ('à', 'ö'),
        ('а', 'џ'),
        ('ɐ', 'ʯ'),
        ('\u{905}', '\u{939}'),
        ('ሀ', 'ቈ'),
        ('一', '丿'),
        ('가', '힣'),
    ] {
        let rows = format!("U+0061\nU+{:04X}..U+{:04X}", u32::from(first), u32::from(last));
        let ruleset = Source::bytes("t.txt", rows).load().unwrap();
        let (members, mut near) = (members(ruleset.as_table()), 0);
        // Growing a label by its most costly letter finds the worst cases.
        for _ in 0..300 {
            let (mut chars, ascii) = (Vec::new(), rng.u8(..4));
            let octets = |chars: &[char]| {
                lgr::to_a_label(&String::from_iter(chars)).map_or(64, |label| label.len())
            };
            while chars.is_empty() || octets(&chars) < 64 {
                let grown = (0..rng.u8(1..6)).map(|_| {
                    let (mut grown, c) = (chars.clone(), members[rng.usize(1..members.len())]);
                    grown.insert(
                        rng.usize(..=chars.len()),
                        if rng.u8(..6) + 1 < ascii { 'a' } else { c },
                    );
                    grown
                });
                chars = grown.max_by_key(|grown| octets(grown)).unwrap();
                let label = String::from_iter(&chars);
                let expected = in_full(ruleset.as_table(), &label);
                assert_agreement(ruleset.as_table(), &label, expected);
                near += usize::from(expected && octets(&chars) > 60);
            }
        }
        assert!(near > 0, "{first}");
    }
}

/// Words, cut and joined and with a letter swapped, try each table's contexts in and out of place.
#[test]
fn every_published_table_on_words_and_near_words() {
    let Some(folder) = shared::path("words") else { return };
    let lists = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap());
    let mut lists: Vec<_> = lists.collect();
    lists.sort();
    let words: Vec<_> = lists.iter().flat_map(|list| list.lines().take(600)).collect();
    let (rng, mut verdicts) = (&mut Rng::with_seed(15), [0; 2]);
    for table in corpus::TABLES {
        let own: Vec<_> = words.iter().filter(|word| table.is_valid(word)).collect();
        let Some(near) = own.last().and_then(|word| word.chars().last()) else { continue };
        for _ in 0..3000 {
            let mut chars: Vec<_> = (0..rng.u8(1..6).min(rng.u8(1..6)))
                .flat_map(|_| own[rng.usize(..own.len())].chars())
                .collect();
            for _ in 0..rng.u8(..3) {
                let (at, other) = (rng.usize(..chars.len()), rng.usize(..chars.len()));
                match rng.u8(..4) {
                    0 => chars.swap(at, other),
                    1 => chars.insert(at, chars[other]),
                    2 => chars.truncate(at + 1),
                    _ => {
                        chars[at] =
                            char::from_u32(u32::from(near) & !127 | rng.u32(..128)).unwrap();
                    }
                }
            }
            let label = String::from_iter(chars);
            let expected = in_full(table, &label);
            assert_agreement(table, &label, expected);
            if let Some(a_label) = lgr::to_a_label(&label)
                .ok()
                .filter(|a_label| *a_label == &*a_label.to_lowercase() && !label.is_ascii())
            {
                assert_eq!(table.check(&a_label).is_ok(), expected, "{table:?} {label:?}");
            }
            verdicts[usize::from(expected)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 50_000), "{verdicts:?}");
}

/// The seeded rulesets, moved into blocks for which the compiler picks the other tests.
#[test]
fn random_rulesets_in_other_scripts() {
    use lgr_fixtures::random::{self, ALPHABET};
    let scripts = [
        ['क', 'ख', 'ि', 'ॲ', '१', '्'],
        ['а', 'б', 'ґ', 'ї', '1', '-'],
        ['가', '각', '힣', '一', '1', '-'],
    ];
    for (seed, script) in (0..240).zip(scripts.iter().cycle()) {
        let mut xml = random::Ruleset::new(seed).to_xml();
        for (from, to) in ALPHABET.iter().zip(script) {
            xml = xml
                .replace(&format!("{:04X}", u32::from(*from)), &format!("{{{}}}", u32::from(*to)));
        }
        for &to in script {
            xml = xml.replace(&format!("{{{}}}", u32::from(to)), &format!("{:04X}", u32::from(to)));
        }
        let Ok(ruleset) = Source::bytes("t.xml", xml).load() else { panic!("seed {seed}") };
        let rng = &mut Rng::with_seed(seed);
        for _ in 0..400 {
            let (letters, len) = (rng.usize(1..=6), rng.usize(1..30).min(rng.usize(1..30)));
            let label: String = (0..len).map(|_| script[rng.usize(..letters)]).collect();
            assert_agreement(ruleset.as_table(), &label, in_full(ruleset.as_table(), &label));
        }
    }
}

#[cfg(target_arch = "aarch64")]
#[test]
fn arm_has_a_vector_kernel() {
    assert_eq!(Kernel::best().to_string(), "neon");
}

fn hex(c: char) -> String {
    format!("{:04X}", u32::from(c))
}

/// A table of these entries in which each pattern makes a label invalid.
fn forbidding(data: &str, patterns: &[String]) -> Ruleset {
    let (mut rules, mut actions) = (String::new(), String::new());
    for (number, pattern) in patterns.iter().enumerate() {
        write!(rules, "<rule name='r{number}'>{pattern}</rule>").unwrap();
        write!(actions, "<action disp='invalid' match='r{number}'/>").unwrap();
    }
    let xml = format!(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>{data}</data><rules>{rules}{actions}</rules></lgr>"
    );
    Source::bytes("t.xml", xml).load().unwrap()
}

fn assert_agreement_on_mixes(table: &Table, letters: &[char], rng: &mut Rng) {
    for _ in 0..1500 {
        let len = rng.u8(1..26).min(rng.u8(1..26));
        let label: String = (0..len).map(|_| letters[rng.usize(..letters.len())]).collect();
        assert_agreement(table, &label, in_full(table, &label));
    }
}

/// Seeded pairs and triples of letters that may not stand in one label, as in the Arabic tables.
#[test]
fn letters_with_rivals() {
    let data = "<char cp='0031'/><char cp='0061'/><range first-cp='0430' last-cp='045F'/>
        <range first-cp='1430' last-cp='143F'/>";
    let with_sides = (0..40).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed);
        let letters: Vec<_> =
            (0..10).map(|_| rng.char('а'..='џ')).chain(['ᐰ', 'ᐱ', 'a', '1']).collect();
        let clash = |_| {
            let each = (0..rng.u8(..6) / 5 + 2)
                .map(|_| format!("<char cp='{}'/>", hex(letters[rng.usize(..13)])));
            each.collect::<Vec<_>>().join("<any count='0+'/>")
        };
        let ruleset = forbidding(data, &(0..=seed % 8).map(clash).collect::<Vec<_>>());
        assert_agreement_on_mixes(ruleset.as_table(), &letters, rng);
        v2::data(ruleset.as_table()).scan.pages.is_some_and(|pages| pages.rivals.is_some())
    });
    assert!(with_sides.count() > 5);
}

/// The strangers end in the same bytes as letters do, or differ from them only in their page.
#[test]
fn alphabets_scattered_over_many_pages() {
    let extending = (0..30u8).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed.into());
        let ranges = ['a'..='z', 'à'..='ɏ', 'а'..='џ', 'ḁ'..='ỹ'];
        let letters: BTreeSet<_> = ranges
            .iter()
            .cycle()
            .take(20 + 6 * usize::from(seed))
            .map(|range| rng.char(range.clone()))
            .collect();
        let data: String =
            letters.iter().flat_map(|&c| ["<char cp='".into(), hex(c), "'/>".into()]).collect();
        let ruleset = forbidding(&data, &[]);
        let table = ruleset.as_table();
        let known: Vec<_> = letters.iter().filter(|c| table.is_valid(&c.to_string())).collect();
        for (c, shift) in letters.iter().flat_map(|&c| (4..=20).map(move |shift| (c, shift))) {
            let Some(c) = char::from_u32(u32::from(c) ^ 1 << shift & !31) else { continue };
            let [a, b] = [(); 2].map(|()| known[rng.usize(..known.len())]);
            for label in [format!("{c}"), format!("{a}{c}"), format!("{a}{c}{b}")] {
                assert_agreement(table, &label, in_full(table, &label));
            }
        }
        v2::data(table).scan.pages.is_some_and(|pages| pages.extends_plain)
    });
    assert!(extending.count() > 5);
}

/// Marks that follow only some letters, and a limit on stacked consonants, as in the Khmer tables.
#[test]
fn scripts_with_many_kinds_and_stacks() {
    let (mut spaced, mut apart) = (0, 0);
    for seed in 0..20u8 {
        let rng = &mut Rng::with_seed(seed.into());
        let (consonants, marks) =
            (('ក'..='ឋ').collect::<Vec<_>>(), ('ា'..='ឿ').collect::<Vec<_>>());
        let all = "<class>1780-178B</class>";
        let mut patterns = vec![format!("<rule count='3'><char cp='17D2'/>{all}</rule>")];
        for (&consonant, &mark) in consonants.iter().zip(&marks).take(2 + usize::from(seed) % 9) {
            let (own, mark) = (hex(consonant), hex(mark));
            patterns.push(format!(
                "<difference>{all}<class>{own}</class></difference><char cp='{mark}'/>"
            ));
        }
        let data = "<range first-cp='1780' last-cp='178B'/><range first-cp='17B6' last-cp='17BF'/>
            <char cp='17D2'/>";
        patterns.push("<class>17B6-17BF 17D2</class><class>17B6-17BF 17D2</class>".into());
        let ruleset = forbidding(data, &patterns);
        for _ in 0..1500 {
            let mut label = String::new();
            for _ in 0..rng.u8(1..14) {
                let (own, other) = (rng.usize(..consonants.len()), rng.usize(..10 * marks.len()));
                let mark = marks.get(other).or(marks.get(own)).copied();
                label.push(consonants[own]);
                label.extend([Some('\u{17D2}'), mark, None][rng.usize(..3)]);
            }
            assert_agreement(ruleset.as_table(), &label, in_full(ruleset.as_table(), &label));
        }
        if let v2::Quick::Window(window) = v2::data(ruleset.as_table()).scan.quick {
            spaced += usize::from(window.spaced.is_some());
            apart += usize::from(window.leading_kinds.is_some());
        }
    }
    assert!(spaced > 5 && apart > 1, "{spaced} {apart}");
}

/// Stacks that only some consonants may make, and so many letters and sequences that exclude each
/// other that the scan has several lanes, as in the Myanmar tables.
#[test]
fn scripts_whose_rules_reach_past_neighbours() {
    let data = "<char cp='0031'/><range first-cp='1000' last-cp='1013'/><char cp='102D'/>
        <char cp='1037'/><char cp='1039'/><char cp='103A'/><range first-cp='1050' last-cp='1051'/>";
    // The last three are from the block's gaps and from the blocks on either side.
    let letters: Vec<_> =
        ('က'..='ဓ').chain("\u{102D}\u{1037}\u{1039}\u{1039}\u{103A}ၐၑ1ၒ\u{1080}ྀ".chars()).collect();
    let with_lanes = (0..10u8).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed.into());
        let mut run = |most| -> String {
            let each = (0..rng.u8(1..=most)).map(|_| hex(letters[rng.usize(..27)]));
            ["<char cp='", &each.collect::<Vec<_>>().join(" "), "'/>"].concat()
        };
        let mut patterns: Vec<_> =
            (0..seed + 4).map(|_| [run(2), "<any count='0+'/>".into(), run(2)].concat()).collect();
        patterns.push("<any/><char cp='1039'/><class count='2'>1000-1013</class>".into());
        let ruleset = forbidding(data, &patterns);
        assert_agreement_on_mixes(ruleset.as_table(), &letters, rng);
        let scan = &v2::data(ruleset.as_table()).scan;
        matches!(scan.quick, v2::Quick::Walk(_)) && scan.lanes.len() > 1
    });
    let count = with_lanes.count();
    assert!(count > 3, "{count}");
}
