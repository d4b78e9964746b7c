//! Lists that fill many blocks, and so are shared among the cores.

use std::fmt::Write;

use lgr_codegen::Source;
use lgr_labels::{Buckets, Error, Item, List, Options, Packet, Record};

/// A zone in which entries of several lines fall across blocks, and hide what look like records.
/// Also gives the line and label of each record that it should give, with no label for a bad one.
fn zone() -> (String, Vec<(u64, Option<String>)>) {
    let mut text = String::from("$ORIGIN test.\n@ IN SOA ns.example. root.example. 1 2 3 4 5\n");
    let (mut expected, mut line) = (Vec::new(), 3);
    for n in 0..40_000 {
        let entry = match n % 6 {
            0 => format!("n{n}.test.\t60\tIN\tNS\tns.example.\nN{n} NS other.example.\n"),
            1 => format!("n{n} TXT (\nhidden{n} NS ns.example.\n  ) ; note\n"),
            2 => format!("ns.n{n} A 192.0.2.1\r\n\tAAAA 2001:db8::1\r\n"),
            3 => format!("\\110{n} TXT \"a;b (\" x\\;y\n# n{n}x NS ns.example.\n"),
            4 => format!("hash{n} NSEC3 1 0 0 - x\nn{} NS late.example.\n", n / 12 * 6),
            _ => "stray\n".into(),
        };
        expected.extend((n % 6 != 4).then(|| (line, (n % 6 < 4).then(|| format!("n{n}")))));
        line += entry.lines().count() as u64;
        text += &entry;
    }
    (text, expected)
}

#[test]
fn a_large_zone_gives_each_label_once_and_in_order() {
    let (text, expected) = zone();
    let place = |record: Record| (record.line, record.label.ok());
    for one_by_one in [0, 5000, usize::MAX] {
        let mut list = List::open(text.as_bytes(), "zone", &Options::default()).unwrap();
        let records = std::iter::from_fn(|| list.next_record().unwrap());
        let mut found: Vec<_> = records.take(one_by_one).map(place).collect();
        let emit = |batch: &mut Vec<_>| {
            found.append(batch);
            Ok::<_, Error>(())
        };
        list.process(|_, _| false, |record, batch| batch.push(place(record)), emit).unwrap();
        assert!(found == expected, "{one_by_one}");
        assert_eq!(found.len() as u64 + list.skipped().total(), text.lines().count() as u64);
    }
}

#[test]
fn a_fault_late_in_a_zone_has_its_line() {
    let (mut text, _) = zone();
    let line = text.lines().count() + 1;
    writeln!(text, "a..b NS ns.example.").unwrap();
    let error = List::open(text.as_bytes(), "zone", &Options::default()).err().unwrap();
    assert_eq!(error.to_string(), format!("zone:{line}: the name has an empty label"));
}

/// More labels share a key than come back to memory at once.
#[lgr_fixtures::slow]
#[test]
fn every_shared_bucket_comes_back_whole_and_in_order() {
    const PAIRS: usize = 140_000;
    let ruleset = Source::bytes("t.txt", "Dialect: canonical\nU+043E;U+006F").load().unwrap();
    let mut buckets = Buckets::new(ruleset.as_table());
    let (packer, mut batch) = (buckets.packer(), Packet::default());
    for n in 0..PAIRS {
        packer.pack(&format!("O{n}"), &format!("o{n}"), &mut batch);
        packer.pack(&format!("alone{n}"), &format!("alone{n}"), &mut batch);
    }
    buckets.append(&mut batch).unwrap();
    for n in (0..PAIRS).rev() {
        buckets.add(&format!("о{n}"), &format!("о{n}")).unwrap();
    }
    let mut n = 0;
    let visit = |bucket: Vec<Item>| {
        let texts: Vec<_> =
            bucket.iter().map(|item| format!("{} {}", item.input, item.label)).collect();
        assert_eq!(texts, [format!("O{n} o{n}"), format!("о{n} о{n}")]);
        n += 1;
        Ok::<_, Error>(())
    };
    buckets.shared(visit).unwrap();
    assert_eq!(n, PAIRS);
}
