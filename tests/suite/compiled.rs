//! What a program can do with generated code alone.

use std::collections::BTreeSet;

use lgr::{Disposition, Policy, Table, TableOptions, Tables, Verdict};
use lgr_codegen::{Set, Source};
use lgr_fixtures::{corpus, effort, own::offered, random, seeded};
use lgr_tables::{v3, v4};

fn xml(data: &str, rules: &str) -> String {
    let namespace = "urn:ietf:params:xml:ns:lgr-1.0";
    format!("<lgr xmlns='{namespace}'><data>{data}</data><rules>{rules}</rules></lgr>")
}

#[test]
fn a_set_checks_under_one_member() {
    let set = &offered::SET;
    assert_eq!(set.check("xn--n1aeb"), Ok(Disposition::Valid));
    assert_eq!(
        ["12", "cop", "сoр"].map(|it| set.table_for(it).name()),
        ["cyrillic", "latin", "cyrillic"]
    );
    assert_eq!(set.check("сoр").unwrap_err().position(), Some(2));
    assert_eq!(set.check("xn--0").unwrap_err().reason(), lgr::Reason::Punycode);

    let own = offered::cyrillic::TABLE.variants("сор").unwrap();
    assert!(
        set.variants("сор")
            .unwrap()
            .map(|it| it.u_label().to_owned())
            .eq(own.map(|it| it.u_label().to_owned()))
    );
    let members = set.bundle("сор").unwrap().allocated(Policy::Block, 1).unwrap();
    assert!(members.map(|it| it.a_label).eq(["xn--n1aeb"]));
    assert_eq!(set.bundle("сoр").unwrap_err(), set.check("сoр").unwrap_err());
}

#[test]
fn a_member_that_lets_a_label_be_registered_comes_before_one_that_blocks_it() {
    let blocks = xml("<range first-cp='0061' last-cp='0062'/>", "<action disp='blocked'/>");
    let members = [Source::bytes("a.xml", blocks), Source::bytes("b.txt", "U+0061")];
    let loaded = Set::load(&members, &[]).unwrap();
    let set = loaded.as_set();
    assert_eq!(
        [set.check("a"), set.check("b")],
        [Ok(Disposition::Valid), Ok(Disposition::Blocked)]
    );
}

#[test]
fn the_nearest_member_is_one_in_which_a_slip_can_be_mended() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("a-ru.txt", "U+002D\nU+0430..U+044F"),
        ("b-en.txt", "U+002D\nU+0061..U+007A"),
        ("c-de.txt", "U+002D\nU+0061..U+007A\nU+00FC"),
        ("d-uk.txt", "U+002D\nU+02BC\nU+0430..U+044F\nU+0456"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let tables = Tables::open_with(folder.path(), &TableOptions::default()).unwrap();
    for (label, member, spelling) in [
        ("кiно", "d-uk", "кіно"),
        ("mu\u{308}ller", "c-de", "müller"),
        ("MÜLLER", "c-de", "müller"),
        ("ｍａｘ", "b-en", "max"),
        ("м’ясо", "a-ru", "мясо"),
        ("a b_c", "b-en", "a-b-c"),
    ] {
        assert_eq!(tables.as_set().table_for(label).name(), member, "{label}");
        let advice = tables.check(label).advice;
        assert_eq!(advice.last(), Some(&lgr::Advice::Spelling(spelling.into())), "{label}");
    }
}

#[test]
fn a_spelling_may_come_from_another_member_than_the_reason() {
    let members = [("a.txt", "U+0061"), ("ja.txt", "U+30A2"), ("ko.txt", "U+D55C")];
    let loaded = Set::load(&members.map(|(name, text)| Source::bytes(name, text)), &[]).unwrap();
    for (typed, spelling) in [("ｱ", "ア"), ("\u{1112}\u{1161}\u{11AB}", "한")] {
        let advice = Verdict::in_set(loaded.as_set(), typed).advice;
        assert_eq!(advice.last(), Some(&lgr::Advice::Spelling(spelling.into())));
    }
}

fn load(text: &str) -> &'static Table {
    Source::bytes("t", text).load().unwrap().table()
}

#[test]
fn the_repertoire_has_what_labels_can_have() {
    let data = "<char cp='0061'/>
        <char cp='0062' when='never'/>
        <char cp='0063' not-when='always'/>
        <char cp='0064' when='after-a'/>
        <char cp='0065' when='after-stranger'/>
        <char cp='0066'><var cp='0066' type='out-of-repertoire-var'/></char>
        <char cp='0061 0067'/>
        <char cp='0061 0068' when='never'/>
        <char cp='0062 0069'/>
        <char cp='20000'/>";
    let rules = "<rule name='never'><start/><end/></rule>
        <rule name='always'><any/></rule>
        <rule name='after-a'><look-behind><char cp='0061'/></look-behind><anchor/></rule>
        <rule name='after-stranger'><look-behind><char cp='007A'/></look-behind><anchor/></rule>";
    let enforced = format!("{rules}<action disp='invalid' any-variant='out-of-repertoire-var'/>");
    assert_eq!(load(&xml(data, &enforced)).repertoire().collect::<String>(), "abdgi\u{20000}");
    // An earlier action for a type that only variants have lets no label through.
    let data_with_variant =
        format!("{data}<char cp='0030' when='never'><var cp='0061' type='blocked'/></char>");
    let late = enforced.replace("<action", "<action disp='blocked' any-variant='blocked'/><action");
    assert!(!load(&xml(&data_with_variant, &late)).repertoire().any(|c| c == 'f'));
    // With no action against its type, `f` makes a valid label.
    assert_eq!(load(&xml(data, rules)).repertoire().collect::<String>(), "abdfgi\u{20000}");

    assert_eq!(lgr::uk::TABLE.repertoire().count(), 33 + 11);
    assert_eq!(lgr::uk_extended::TABLE.repertoire().count(), 39 + 11);
}

#[test]
fn no_valid_label_leaves_the_repertoire() {
    let mut left_out = 0;
    for seed in 0..effort::seeds(300) {
        let table = load(&random::Ruleset::new(seed).to_xml());
        let repertoire: BTreeSet<_> = table.repertoire().collect();
        left_out += random::ALPHABET.iter().filter(|c| !repertoire.contains(c)).count();
        let rng = &mut fastrand::Rng::with_seed(seed);
        for _ in 0..300 {
            let label = String::from_iter(random::text(rng, 1..=4));
            let is_valid = table.disposition(&label) != Disposition::Invalid;
            assert!(!is_valid || label.chars().all(|c| repertoire.contains(&c)), "{seed}: {label}");
        }
    }
    assert!(left_out > 0);
}

#[test]
fn key_versions_are_equal_exactly_where_keys_are() {
    let keys_and_version = |seed| {
        let table = load(&random::Ruleset::new(seed).to_xml());
        (
            random::ALPHABET.map(|c| table.bucket_key(&c.to_string()).to_string()),
            table.key_version(),
        )
    };
    let pairs: BTreeSet<_> = (0..effort::seeds(300)).map(keys_and_version).collect();
    let keys: BTreeSet<_> = pairs.iter().map(|(keys, _)| keys).collect();
    let versions: BTreeSet<_> = pairs.iter().map(|(_, version)| version).collect();
    assert!(pairs.len() > 10);
    assert_eq!([keys.len(), versions.len()], [pairs.len(); 2]);

    let version = |rows: &str| load(&format!("Dialect: canonical\n{rows}")).key_version();
    assert_eq!(version("U+0062;U+0061"), version("Version: 2\nU+0062;U+0061\nU+4E00\nU+20000"));
    assert_ne!(version("U+20001;U+20000"), version("U+20002;U+20000"));
    assert_ne!(version("U+00DF;U+0073U+0073"), version("U+00DF;U+0073U+007A"));
}

#[test]
fn generated_and_loaded_tables_have_one_repertoire_and_key_version() {
    let random = (0..effort::cases(random::COMPILED)).map(|seed| {
        (
            seeded::table(&format!("seed-{seed}")).unwrap(),
            load(&random::Ruleset::new(seed).to_xml()),
        )
    });
    let published =
        corpus::generated::TABLES.iter().map(|&it| (it, corpus::loaded(it.name()).unwrap()));
    for (generated, loaded) in random.chain(published) {
        assert_eq!(generated.key_version(), loaded.key_version(), "{generated:?}");
        assert!(generated.repertoire().eq(loaded.repertoire()), "{generated:?}");
    }
}

#[test]
fn a_rule_is_put_in_plain_words() {
    let data = "<range first-cp='0061' last-cp='0063'/>
        <char cp='0064' when='after-a'/>
        <char cp='0065' when='never'/>
        <char cp='0066' not-when='after-a-again'/>
        <char cp='0061 0067' when='never'/>
        <char cp='0068'><var cp='0068' type='odd'/></char>
        <char cp='0069'><var cp='0069' type='out' when='after-a'/></char>";
    let after_a = "<look-behind><char cp='0061'/></look-behind><anchor/>";
    let rules = format!(
        "<rule name='after-a' comment='Only  after\n an a'>{after_a}</rule>
        <rule name='after-a-again' comment=' '>{after_a}</rule>
        <rule name='never' comment='A gate'><start/><end/></rule>
        <rule name='bb' comment='No double b'><char cp='0062 0062'/></rule>
        <rule name='cc'><char cp='0063 0063'/></rule>
        <action disp='invalid' match='bb' comment='unused'/>
        <action disp='invalid' match='cc' comment='No double c'/>
        <action disp='invalid' any-variant='odd'/>
        <action disp='invalid' any-variant='out' comment='No i after a'/>"
    );
    let table = load(&xml(data, &rules));
    for (label, words) in [
        ("bd", "`d` breaks a rule of this table: Only after an a"),
        ("ae", "`e` is not allowed in this table"),
        ("af", "`f` breaks a rule of this table"),
        ("ag", "`g` is not allowed in this table"),
        ("abba", "`b` breaks a rule of this table: No double b"),
        ("acc", "`c` breaks a rule of this table: No double c"),
        ("ah", "`h` is not allowed in this table"),
        ("ai", "`i` breaks a rule of this table: No i after a"),
        ("Eä", "`e` is not allowed in this table"),
        ("Aä", "`ä` is not allowed in this table"),
    ] {
        let verdict = Verdict::new(table, label);
        assert_eq!(verdict.reason, Some(format!("{}; {words}", verdict.rejection.unwrap())));
    }
}

#[test]
fn generated_code_has_the_comments_on_its_rules() {
    let verdict = Verdict::new(&lgr::uk::TABLE, "-дім");
    assert_eq!(verdict, Tables::open("xml/uk.xml").unwrap().check("-дім"));
    assert_eq!(verdict.advice[1], lgr::Advice::Hyphen);
    let reason = verdict.reason.unwrap();
    assert!(
        reason.contains(
            "`-` breaks a rule of this table: First, last, or fourth after another hyphen"
        )
    );
}

#[test]
fn the_data_for_speed_is_optional() {
    for seed in 0..effort::cases(random::COMPILED) {
        let full = seeded::table(&format!("seed-{seed}")).unwrap();
        let bare = v4::table(v4::Parts::new(meaning_of(full)));
        let members = [&bare, full];
        let set = v4::set(v4::SetParts::new(&members, &[], &bare));
        let rng = &mut fastrand::Rng::with_seed(seed);
        for _ in 0..200 {
            let label = String::from_iter(random::text(rng, 1..=5));
            let a_label = lgr::to_a_label(&label).unwrap();
            assert_eq!(bare.is_valid(&label), full.is_valid(&label), "{seed}: {label}");
            assert_eq!(bare.check(&a_label), full.check(&a_label), "{seed}: {label}");
            assert_eq!(bare.bucket_key(&label).to_string(), full.bucket_key(&label).to_string());
            assert_eq!(set.accepting(&label).count(), 2 * usize::from(full.is_valid(&label)));
        }
    }
}

fn meaning_of(table: &Table) -> v4::Meaning<'_> {
    let data = v3::data(table);
    v4::Meaning {
        name: data.name,
        version: data.version,
        date: data.date,
        class_of: data.class_of,
        classes: data.classes,
        rules: data.rules,
        actions: data.actions,
        yielding: data.yielding,
        has_rival_readings: data.has_rival_readings,
        types: data.types,
        pool: data.pool,
        starts: data.starts,
        entries: data.entries,
        mappings: data.mappings,
        compositions: data.compositions,
        key: data.key,
        more_key: data.more_key,
        key_is_index: data.key_is_index,
        by_spelling: data.by_spelling,
    }
}
