//! What a program can do with generated code alone.

use lgr::{Disposition, Policy, TableOptions, Tables};
use lgr_codegen::{Set, Source};
use lgr_fixtures::own::offered;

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
