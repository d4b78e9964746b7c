//! Names under a table, and in zones that are loaded or compiled.

use std::fs;

use lgr::{Domain, NameChecker, NameStatus, Profile, Ruling, Suffixes, Tables, Zones};
use lgr_fixtures::own::zones::ZONES;

const FOLDER: &str = "tests/fixtures/zones";

#[test]
fn the_longest_suffix_judges_the_label_below_it() {
    let loaded = Zones::open(FOLDER).unwrap();
    for (text, expected) in [
        ("www.Сор.укр.", Some(("сор", "xn--j1amh", true))),
        ("xn--n1aeb.XN--J1AMH", Some(("сор", "xn--j1amh", true))),
        ("сор.мы.укр", Some(("мы", "xn--j1amh", false))),
        ("мы.сор.укр", Some(("сор", "xn--j1amh", true))),
        ("plain-1.укр", Some(("plain-1", "xn--j1amh", true))),
        ("_dmarc.укр", Some(("_dmarc", "xn--j1amh", false))),
        ("a..укр", Some(("", "xn--j1amh", false))),
        ("οο.example", Some(("οο", "example", true))),
        ("οο.co.example", Some(("οο", "co.example", false))),
        ("ü.co.example", Some(("ü", "co.example", true))),
        ("ü.taco.example", Some(("taco", "example", true))),
        ("co.example", Some(("co", "example", true))),
        // A table gives these the disposition `blocked`.
        ("üü.co.example", Some(("üü", "co.example", false))),
        ("nic.co.example", Some(("nic", "co.example", false))),
        ("сор.рф", None),
        ("укр", None),
    ] {
        let name = Domain::new(text, Profile::Url).unwrap();
        let expected =
            expected.map(|(label, suffix, is_allowed)| (label.into(), suffix, is_allowed));
        for ruling in [name.in_zones(&loaded), name.in_zones(&ZONES)] {
            let found =
                ruling.map(|it: Ruling<'_>| (it.label.to_string(), it.suffix, it.is_allowed()));
            assert_eq!(found, expected, "{text}");
        }
    }
}

#[test]
fn verdicts_name_the_zone_the_label_and_the_tables() {
    let zones = Zones::open(FOLDER).unwrap();
    let checker = NameChecker::default().zones(&zones);
    let valid = checker.check("https://www.xn--n1aeb.xn--j1amh/");
    assert_eq!((valid.suffix.as_deref(), valid.label.as_deref()), (Some("укр"), Some("сор")));
    assert_eq!((valid.status, valid.tables), (NameStatus::Valid, Some(vec!["cyrillic"])));
    for (text, status, reason) in [
        ("сор.рф", NameStatus::Unchecked, "below none"),
        ("-.рф", NameStatus::Invalid, "label 1, `-`: U+002D at position 1"),
        ("a.cор.укр", NameStatus::Invalid, "label 2, `cор`: U+0063 at position 1"),
        ("üü.co.example", NameStatus::Invalid, "`latin` gives it the disposition `blocked`"),
    ] {
        let verdict = checker.check(text);
        assert_eq!((verdict.status, checker.status(text)), (status, status));
        assert!(verdict.reason.as_ref().unwrap().contains(reason), "{verdict:?}");
    }
}

#[test]
fn a_table_judges_every_idn_but_the_last() {
    use NameStatus::{Invalid, Unchecked, Valid};
    let uk = Tables::open("uk").unwrap();
    let checker = NameChecker::default().table(&uk);
    let statuses = |text| checker.labels(text).iter().map(|it| it.status).collect::<Vec<_>>();
    assert_eq!(checker.check("www.їжак.київ.мы.").label.unwrap(), "київ");
    assert_eq!(checker.status("www.їжак.київ.мы."), Valid);
    assert_eq!(checker.check("xn--l1a4a.київ.ua").label.unwrap(), "мы");
    assert_eq!(statuses("www.мы.київ.рф"), [Unchecked, Invalid, Valid, Unchecked]);
    assert_eq!(statuses("http://1a。a_b。مصر./"), [Unchecked, Invalid, Unchecked]);
    assert_eq!(statuses("1a.مصر"), [Invalid, Unchecked]);
    assert_eq!(statuses("192.0.2.1"), []);
}

#[test]
fn folders_are_named_in_any_form_and_mistakes_are_errors() {
    let open = |folders: &[&str]| {
        let root = tempfile::tempdir().unwrap();
        fs::write(root.path().join("stray.txt"), "U+0061").unwrap();
        for name in folders {
            fs::create_dir(root.path().join(name)).unwrap();
            if *name != "empty" {
                fs::write(root.path().join(name).join("a.txt"), "U+0061").unwrap();
            }
        }
        let compiled = lgr_codegen::Builder::new().zones(root.path()).generate();
        let loaded = Zones::open(root.path()).map_err(|error| error.to_string());
        assert_eq!(compiled.is_ok(), loaded.is_ok(), "{folders:?}");
        loaded
    };
    let zones = open(&["Киі\u{308}в。XN--J1AMH.", ".git", "a.b", "a-b"]).unwrap();
    assert!(zones.iter().map(|(suffix, _)| suffix).eq(["a-b", "a.b", "xn--b1alf1j.xn--j1amh"]));
    assert!(zones.diagnostics().iter().any(|found| found.file().ends_with("stray.txt")));
    for (folders, cause) in [
        (&[][..], "it has no zone"),
        (&["укр", "xn--j1amh"], "the same zone"),
        (&["ua (old)"], "named as its suffix"),
        (&["xn--0"], "named as its suffix"),
        (&["a..b"], "named as its suffix"),
        (&["ua", "empty"], "holds no table"),
    ] {
        assert!(open(folders).unwrap_err().contains(cause), "{folders:?}");
    }
}

#[test]
fn one_label_is_unchecked_unless_the_table_allows_it() {
    use NameStatus::{Unchecked, Valid};
    let uk = Tables::open("uk").unwrap();
    let checker = NameChecker::new(Profile::Url).table(&uk);
    for text in ["мы", "МЫ。", "xn--l1a4a.", "https://мы/", "info@мы", ".мы", "кiно:80"]
    {
        let verdict = checker.check(text);
        assert_eq!((verdict.status, checker.status(text)), (Unchecked, Unchecked), "{text}");
        assert!(verdict.reason.unwrap().contains("at position 2"), "{text}");
        assert!(checker.labels(text).iter().all(|label| label.status == Unchecked), "{text}");
    }
    for text in ["київ", "https://Київ./"] {
        let verdict = checker.check(text);
        assert_eq!((verdict.status, verdict.tables), (Valid, Some(vec!["uk"])), "{text}");
        assert_eq!(checker.labels(text)[0].status, Valid, "{text}");
    }
    assert_eq!(checker.status("localhost"), Valid);
    assert_eq!(NameChecker::default().status("мы"), Valid);
}

/// Where a table's compiled arrays are.
fn place_of(table: &lgr::Table) -> *const u8 {
    lgr_tables::v3::data(table).classes.as_ptr().cast()
}

#[test]
fn zones_share_a_table_however_it_is_linked_or_copied() {
    let root = tempfile::tempdir().unwrap();
    let write = |path: &str, text: &str| {
        let path = root.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    };
    let (greek, cyrillic) = ("Dialect: canonical\nU+03BF;U+006F", "U+043E");
    for (path, text) in [
        ("a/el.txt", greek),
        ("a/ru.txt", cyrillic),
        ("b/ru.txt", cyrillic),
        ("c/c_el.txt", greek),
        ("c/c_ru.txt", cyrillic),
        ("d/ru.txt", "U+0430"),
        ("e/1.txt", cyrillic),
        ("e/2.txt", greek),
    ] {
        write(path, text);
    }
    fs::hard_link(root.path().join("a/el.txt"), root.path().join("b/el.txt")).unwrap();

    let zones = Zones::open(root.path()).unwrap();
    let [a, b, c, d] = ["a", "b", "c", "d"].map(|suffix| zones.tables(suffix).unwrap());
    for copy in [b, c] {
        assert_eq!(place_of(copy.members()[1]), place_of(a.members()[1]));
        assert_eq!(place_of(copy.common()), place_of(a.common()));
        assert!(copy.collides("οο", "oo"));
    }
    assert!(c.accepting("оо").map(|(table, _)| table.name()).eq(["c_ru"]));
    let reordered = zones.tables("e").unwrap();
    assert_eq!(place_of(reordered.common()), place_of(a.common()));
    assert!(reordered.accepting("оо").map(|(table, _)| table.name()).eq(["1"]));
    assert!(d.is_valid("аа") && !d.is_valid("оо"));

    let (code, _) = lgr_codegen::Builder::new().zones(root.path()).generate().unwrap();
    assert_eq!(code.matches("pub static TABLE:").count(), 4, "three members and one common table");
}

#[test]
fn equal_files_differ_by_the_variants_that_they_name() {
    let root = tempfile::tempdir().unwrap();
    for (zone, variant) in [("a", "006F"), ("b", "0030"), ("c", "006F"), ("d", "0030")] {
        let zone = root.path().join(zone);
        fs::create_dir(&zone).unwrap();
        fs::write(zone.join("ru.txt"), "Variant-Table: .variants\nU+043E").unwrap();
        fs::write(zone.join(".variants"), format!("Dialect: canonical\nU+043E;U+{variant}"))
            .unwrap();
    }
    let zones = Zones::open(root.path()).unwrap();
    let sets = ["a", "b", "c", "d"].map(|suffix| zones.tables(suffix).unwrap());
    assert_eq!(sets.map(|set| set.collides("о", "o")), [true, false, true, false]);
    assert_eq!(place_of(sets[1].common()), place_of(sets[3].common()));

    fs::remove_file(root.path().join("c/.variants")).unwrap();
    assert!(Zones::open(root.path()).unwrap_err().to_string().contains("cannot read `.variants`"));
}

#[test]
fn compiled_copies_keep_their_own_names() {
    let names = |suffix, label| {
        let accepting = ZONES.get(suffix).unwrap().accepting(label);
        accepting.map(|(table, _)| table.name()).collect::<Vec<_>>()
    };
    assert_eq!([names("example", "οο"), names("copy.test", "οο")], [["greek"], ["el"]]);
}
