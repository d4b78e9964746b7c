//! Seeded zones in each server's style give the labels that BIND's own reader finds in them.

use std::{collections::BTreeSet, fmt::Write, fs, process::Command};

use fastrand::Rng;
use lgr_labels::{List, Options};

const SOA: &str = "ns.example. root.example. 1 7200 900 1209600 300";
const LABELS: [&str; 14] = [
    "cop",
    "xn--n1aeb",
    "XN--80AA2CBV",
    "a",
    "mx",
    "in",
    "300",
    "1h",
    "ns",
    "type6",
    "a-b",
    "_srv",
    "*",
    r"\101x",
];
const DATA: [(&str, &str); 12] = [
    ("NS", "ns.example."),
    ("A", "192.0.2.1"),
    ("AAAA", "2001:db8::1"),
    ("MX", "10 a"),
    ("TXT", r#""a NS x; (" "\"""#),
    ("TXT", "( one ; )\ntwo )"),
    ("DS", "1 13 200 ( ab\n cd )"),
    ("NSEC", "ns.example. A NS RRSIG"),
    ("HTTPS", "1 svcb alpn=h2"),
    ("APL", ""),
    ("TYPE65280", r"\# 2 abcd"),
    ("TYPE1", r"\# 4 c0000201"),
];

/// An owner's labels in front of the apex, a type and its data.
type Record = (Vec<String>, &'static str, &'static str);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Style {
    Bind,
    Knot,
    Nsd,
    PowerDns,
    Windows,
    Dig,
    ByHand,
}

fn records(rng: &mut Rng) -> Vec<Record> {
    let mut records = vec![(vec![], "SOA", SOA), (vec![], "NS", "ns.example.")];
    for n in 0..rng.usize(1..30) {
        let label = LABELS[rng.usize(..LABELS.len())];
        let mut name = vec![if n == 0 || rng.bool() { format!("n{n}") } else { label.into() }];
        let depth = if n == 0 { 0 } else { rng.usize(..6).saturating_sub(3) };
        name.splice(..0, (0..depth).map(|_| LABELS[rng.usize(..11)].into()));
        // BIND refuses a delegated wildcard.
        let choices = usize::from(depth > 0 || label == "*")..DATA.len();
        for _ in 0..rng.u8(1..3) {
            let (kind, data) = DATA[rng.usize(choices.clone())];
            records.push((name.clone(), kind, data));
        }
    }
    records
}

fn write(style: Style, apex: &str, mut records: Vec<Record>, rng: &mut Rng) -> String {
    let mut text = match style {
        Style::Bind | Style::PowerDns => "$ORIGIN .\n$TTL 300\t; 5 minutes\n".into(),
        Style::Knot => ";; Zone dump (Knot DNS 3.2.6)\n".into(),
        Style::Nsd => format!("; zone {apex} written by NSD\n"),
        Style::Windows => format!(";\n;  Database file {apex}.dns for {apex} zone.\n;\n"),
        Style::Dig => format!("\n; <<>> DiG 9.18.1 <<>> {apex} axfr\n;; global options: +cmd\n"),
        Style::ByHand => {
            format!("{}$TTL 1h\n$origin {apex}.\n", "; note\n".repeat(rng.usize(..200)))
        }
    };
    match style {
        Style::PowerDns | Style::ByHand => rng.shuffle(&mut records),
        Style::Dig => records.push(records[0].clone()),
        _ => {}
    }
    let (mut origin, mut last) = (String::new(), None);
    for (name, kind, data) in records {
        let whole = name.iter().map(String::as_str).chain([apex]).collect::<Vec<_>>().join(".");
        let owner = match style {
            Style::Knot | Style::Dig => format!("{whole}."),
            Style::PowerDns => whole.clone(),
            _ if last.as_ref() == Some(&whole) => String::new(),
            Style::Bind | Style::Nsd => {
                let (first, parent) = whole.split_once('.').unwrap_or((&whole, ""));
                if origin != format!("{parent}.") {
                    origin = format!("{parent}.");
                    writeln!(text, "$ORIGIN {origin}").unwrap();
                }
                first.into()
            }
            Style::ByHand if rng.bool() => format!("{}.", whole.to_uppercase()),
            _ if name.is_empty() => "@".into(),
            _ => name.join("."),
        };
        let middle = match style {
            Style::Bind => "",
            Style::Knot => "300",
            Style::Windows if kind != "SOA" && rng.bool() => "[AGE:3634093] 1200",
            Style::ByHand => ["", "in", "IN 1h30m", "60 CLASS1"][rng.usize(..4)],
            _ => "300\tIN",
        };
        writeln!(text, "{owner}\t{middle}\t{kind}\t{data}").unwrap();
        last = Some(whole);
    }
    if style == Style::Windows { text.replace('\n', "\r\n") } else { text }
}

fn labels(text: &str) -> BTreeSet<String> {
    let list = List::open(text.as_bytes(), "zone", &Options::default());
    let mut list = list.unwrap_or_else(|error| panic!("{error}\n{text}"));
    let records = std::iter::from_fn(|| list.next_record().unwrap());
    records.map(|record| record.label.expect(text).to_ascii_lowercase()).collect()
}

/// The zone as BIND writes it, in its `full` or its `relative` style.
fn dump(apex: &str, text: &str, style: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text.replace("[AGE:3634093]", "")).unwrap();
    let mut command = Command::new("named-checkzone");
    command.args(["-D", "-i", "none", "-k", "ignore", "-o", "-", "-s", style, apex]);
    let output = command.arg(file.path()).output().expect("named-checkzone is not installed");
    assert!(output.status.success(), "{output:?}\n{text}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "it needs named-checkzone; `.ci/run` runs it"]
fn every_style_gives_the_labels_that_bind_finds() {
    use Style::{Bind, ByHand, Dig, Knot, Nsd, PowerDns, Windows};
    let rng = &mut Rng::with_seed(1035);
    for style in [Bind, Knot, Nsd, PowerDns, Windows, Dig, ByHand].repeat(20) {
        let apex = ["test", "xn--j1amh", "co.test"][rng.usize(..3)];
        let text = write(style, apex, records(rng), rng);
        let (full, suffix) = (dump(apex, &text, "full").to_lowercase(), format!(".{apex}."));
        let expected: BTreeSet<_> = full
            .lines()
            .filter_map(|line| {
                line.split_whitespace().next()?.strip_suffix(&suffix)?.rsplit('.').next()
            })
            .filter(|label| !label.starts_with(['_', '*']))
            .map(String::from)
            .collect();
        assert_eq!(labels(&text), expected, "{style:?}\n{text}");
        for written in [full, dump(apex, &text, "relative")] {
            assert_eq!(labels(&written), expected, "{written}");
        }
    }
}
