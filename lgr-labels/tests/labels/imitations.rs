//! The list of imitations, against a search that tries everything.

use std::collections::BTreeSet;

use lgr::Tables;
use lgr_labels::Imitations;

use crate::screen::look_alike;

#[lgr_fixtures::slow]
#[test]
fn imitations_are_all_that_the_members_accept() {
    let folder = tempfile::tempdir().unwrap();
    let [latin, cyrillic] = ["amnráñ0o", "агмопё"];
    for (name, letters) in [("latin.txt", latin), ("cyrillic.txt", cyrillic)] {
        let rows = letters.chars().map(|c| format!("U+{:04X}\n", u32::from(c)));
        std::fs::write(folder.path().join(name), rows.collect::<String>()).unwrap();
    }
    let tables = Tables::open(folder.path()).unwrap();
    let mut all = vec![String::new()];
    for shorter in 0..1 + 14 + 14 * 14 {
        let start = all[shorter].clone();
        all.extend(latin.chars().chain(cyrillic.chars()).map(|c| format!("{start}{c}")));
    }
    for label in ["ao", "ма", "arn", "x"] {
        let listed: Vec<_> = Imitations::new(&tables, label).unwrap().collect();
        let found = listed.iter().map(|it| &it.u_label).filter(|it| it.chars().count() <= 3);
        let expected = all.iter().filter(|it| tables.is_valid(it) && look_alike(it, label));
        assert_eq!(found.collect::<BTreeSet<_>>(), expected.collect(), "{label}");
        assert!(listed.is_sorted_by_key(|it| it.changes.len()), "{label}");
        assert!(listed.iter().all(|it| tables.check(&it.a_label).tables().eq(it.tables.clone())));

        let near = Imitations::new(&tables, label).unwrap().within(1);
        assert!(near.eq(listed.into_iter().filter(|it| it.changes.len() == 1)));
    }
}

#[lgr_fixtures::slow]
#[test]
fn a_label_with_no_room_for_changes_is_given_up() {
    let tables = Tables::open("confusables").unwrap();
    let mut short = Imitations::new(&tables, &"a".repeat(40)).unwrap();
    assert_eq!((short.by_ref().take(5).count(), short.given_up().count()), (5, 0));
    let mut long = Imitations::new(&tables, &"a".repeat(63)).unwrap();
    assert_eq!(long.next(), None);
    assert!(long.given_up().eq(["confusables"]));
}
