//! Lists from a pipe that stays open.

use std::io::{Write, pipe};

use lgr_labels::{List, Options};

#[test]
fn a_live_list_gives_its_first_entry_while_it_is_open() {
    for (start, more) in [
        ("# feed\nhttps://a.example/\n", "https://b.example/\n"),
        ("0.0.0.0 a.example\n", "0.0.0.0 b.example\n"),
        ("||a.example^\n", "||b.example^\n"),
        ("id,domain\n1,a.example\n", "2,b.example\n"),
    ] {
        let (reader, mut writer) = pipe().unwrap();
        writer.write_all(start.as_bytes()).unwrap();
        let mut list = List::open_live(reader, "feed", &Options::default().names(true)).unwrap();
        let mut next = || list.next_record().unwrap().map(|record| record.label.unwrap());
        assert!(next().unwrap().contains("a.example"));
        writer.write_all(more.as_bytes()).unwrap();
        assert!(next().unwrap().contains("b.example"));
        drop(writer);
        assert_eq!(next(), None);
    }
}

#[test]
fn a_pause_does_not_cut_a_zone_file_short() {
    let (reader, mut writer) = pipe().unwrap();
    writer.write_all(b"$ORIGIN test.\na NS ns.example.\n").unwrap();
    std::thread::spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(400));
        writer.write_all(b"@ SOA ns.example. root.example. 1 2 3 4 5\nb NS ns.example.\n").unwrap();
    });
    let mut list = List::open_live(reader, "zone", &Options::default().names(true)).unwrap();
    let names = std::iter::from_fn(|| list.next_record().unwrap()).map(|record| record.input);
    assert_eq!(names.collect::<Vec<_>>(), ["a.test", "b.test"]);
}
