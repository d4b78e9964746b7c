//! Every kernel against the scalar one and the full evaluation, and against a guard page.

mod batches;
mod registered;
mod shapes;

use fastrand::Rng;
use lgr::{Kernel, Table};
use lgr_codegen::Source;
use lgr_fixtures::{corpus, effort, shared};

/// Tables of one-, two-, three- and four-byte code points, with and without contexts and variants.
fn tables() -> Vec<&'static Table> {
    let text = |name, rows: &str| Source::bytes(name, rows).load().unwrap().table();
    vec![
        &lgr::uk::TABLE,
        &lgr::sap_uk::TABLE,
        &lgr::cyrillic::TABLE,
        &lgr_fixtures::own::constructs::TABLE,
        text("latin.txt", "U+002D\nU+0030..U+0039\nU+0061..U+007A\nU+00DF..U+024F"),
        text("arabic.txt", "U+002D\nU+0030..U+0039\nU+0621..U+0652\nU+0660..U+0669"),
        text("hangul.txt", "U+002D\nU+0030..U+0039\nU+AC00..U+D7A3"),
        text("forms.txt", "U+0621..U+063A\nU+FE20..U+FE2F\nU+FE73\nU+0905..U+0939"),
        text("indic.txt", "U+002D\nU+0030..U+0039\nU+0901..U+0963"),
        text(
            "han.txt",
            "Dialect: canonical\nU+4E00..U+5FFF\nU+6000;U+4E00\nU+6001;U+20000\nU+6002;U+0061\nU+6003;U+AC00\nU+FA0E\nU+20000..U+20010",
        ),
        text(
            "large.txt",
            &format!("U+002D\nU+0030..U+0039\nU+0061..U+0078\n{}U+20000", every_third()),
        ),
    ]
}

/// Rows for ideographs that are too scattered for a sieve.
fn every_third() -> String {
    (0x4E00..0x6000).step_by(3).flat_map(|c| [format!("U+{c:04X}"), "\n".into()]).collect()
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
    // An A-label is read without regard to case, unlike a U-label.
    if let Ok(a_label) = lgr::to_a_label(label)
        && !label.is_ascii()
        && !label.contains(|c: char| c.is_ascii_uppercase())
    {
        assert_eq!(table.check(&a_label).is_ok(), expected, "{table:?} {label:?}");
    }
}

/// The letters of a table that can be a label by themselves.
fn members(table: &Table) -> Vec<char> {
    let stands_alone = |c: &char| table.variants(c.encode_utf8(&mut [0; 4])).is_ok();
    table.repertoire().take_while(|&c| c <= '\u{20010}').filter(stands_alone).collect()
}

#[test]
fn every_char_in_every_place() {
    std::thread::scope(|scope| {
        for table in tables() {
            scope.spawn(|| try_every_char(table));
        }
    });
}

fn try_every_char(table: &Table) {
    // Planes 4 to 13 have no character yet, and 15 and 16 are for private use. A sample of them
    // serves by default. Its step is odd, so it has every value of the last byte.
    let tries_all = effort::is_thorough();
    let is_tried = |&c: &char| {
        let plane = u32::from(c) >> 16;
        tries_all || matches!(plane, 0..=3 | 14) || u32::from(c) % 61 == 0 || c == char::MAX
    };
    let is_letter = |c: &char| c.is_alphabetic() && table.is_valid(&c.to_string());
    let letter = members(table).into_iter().find(is_letter).unwrap();
    let mut label = String::new();
    for c in ('\0'..=char::MAX).filter(is_tried) {
        // Beyond the first planes, one place is enough.
        let places: &[_] =
            if c <= '\u{20010}' { &[(0, 0), (0, 3), (2, 1), (5, 0)] } else { &[(2, 1)] };
        for &(before, after) in places {
            label.clear();
            label.extend(std::iter::repeat_n(letter, before));
            label.push(c);
            label.extend(std::iter::repeat_n(letter, after));
            let expected = in_full(table, &label);
            for kernel in Kernel::available() {
                assert_eq!(table.is_valid_with(kernel, &label), expected, "{table:?} {label:?}");
            }
        }
    }
}

/// Mostly the table's own code points, often from one narrow range or with hyphens and digits, and
/// sometimes with a stranger.
fn random_label(rng: &mut Rng, members: &[char], len: usize) -> String {
    let start = rng.usize(..members.len());
    let pool = if rng.bool() { members } else { &members[start..members.len().min(start + 8)] };
    let mut chars: Vec<_> = (0..len).map(|_| pool[rng.usize(..pool.len())]).collect();
    for _ in 0..len.min(rng.usize(..4)) {
        chars[rng.usize(..len)] = if rng.bool() { '-' } else { rng.digit(10) };
    }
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
        for len in (1..=18).chain(1..=70).cycle().take(8000) {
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
            // A masked load may fault on a page that only its unused lanes reach.
            for start in [0, page.len() - label.len(), page.len() - label.len() - rng.usize(..64)] {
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
        ('一', '龠'),
    ] {
        let rows = format!("U+0061\nU+{:04X}..U+{:04X}", u32::from(first), u32::from(last));
        let ruleset = Source::bytes("t.txt", rows).load().unwrap();
        let (members, mut near) = (members(ruleset.as_table()), 0);
        // Growing a label by its most costly letter finds the worst cases.
        for _ in 0..effort::cases(300) {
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

/// Letters that lie far apart make the largest deltas, the more so among much ASCII.
#[test]
fn the_length_is_exact_for_letters_far_apart() {
    let letters = ['a', 'é', 'ž', 'я', 'ạ', 'ỹ', 'ሀ', '一', '丁', '龠', '가', '힣', '\u{20000}'];
    let rows: String =
        letters.iter().flat_map(|&c| [format!("U+{:04X}", u32::from(c)), "\n".into()]).collect();
    let ruleset = Source::bytes("t.txt", rows).load().unwrap();
    let (table, rng) = (ruleset.as_table(), &mut Rng::with_seed(16));
    for _ in 0..effort::cases(6000) {
        let mut pool = rng.choose_multiple(letters, 4);
        pool.extend(std::iter::repeat_n('a', rng.usize(..30)));
        // The label grows until it is too long, so the last two lie on either side of the limit.
        let mut label = String::new();
        while label.is_empty() || in_full(table, &label) {
            assert_eq!(table.is_valid(&label), !label.is_empty(), "{label}");
            label.push(pool[rng.usize(..pool.len())]);
        }
        assert_agreement(table, &label, false);
        label.pop();
        assert_agreement(table, &label, true);
    }
}

/// Words, cut and joined and with a letter swapped, try each table's contexts in and out of place.
#[lgr_fixtures::needs_shared]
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
    for (name, _) in corpus::sample() {
        let table = corpus::table(&name).unwrap();
        let own: Vec<_> = words.iter().filter(|word| table.is_valid(word)).collect();
        let Some(near) = own.last().and_then(|word| word.chars().last()) else { continue };
        for _ in 0..3000 {
            let mut chars: Vec<_> = (0..rng.u8(1..8).min(rng.u8(1..8)))
                .flat_map(|_| own[rng.usize(..own.len())].chars())
                .collect();
            for _ in 0..rng.u8(..3) {
                let (at, other) = (rng.usize(..chars.len()), rng.usize(..chars.len()));
                match rng.u8(..6) {
                    4 => chars.insert(at, '-'),
                    5 => chars.insert(at + 1, rng.digit(10)),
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
            verdicts[usize::from(expected)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > effort::floor(50_000)), "{verdicts:?}");
}

/// The seeded rulesets, moved into blocks for which the compiler picks the other tests.
#[test]
fn random_rulesets_in_other_scripts() {
    use lgr_fixtures::random::{self, ALPHABET};
    let scripts = [
        ['क', 'ख', 'ि', 'ॲ', '१', '्'],
        ['क', 'ख', 'ि', '्', '1', '-'],
        ['ا', 'ب', 'ك', 'ک', '1', '-'],
        ['а', 'б', 'ґ', 'ї', '1', '-'],
        ['가', '각', '힣', '一', '1', '-'],
        ['あ', 'ア', '一', '龠', '々', '-'],
    ];
    for (seed, script) in (0..effort::cases(400)).zip(scripts.iter().cycle()) {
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
        let mut labels = Vec::new();
        for _ in 0..400 {
            let (letters, len) = (rng.usize(1..=6), rng.usize(1..64).min(rng.usize(1..64)));
            let label: String = (0..len).map(|_| script[rng.usize(..letters)]).collect();
            assert_agreement(ruleset.as_table(), &label, in_full(ruleset.as_table(), &label));
            labels.push(batches::encoded(&label));
        }
        batches::assert_as_check(ruleset.as_table(), &labels);
    }
}

#[cfg(target_arch = "aarch64")]
#[test]
fn arm_has_a_vector_kernel() {
    assert_eq!(Kernel::best().to_string(), "neon");
}
