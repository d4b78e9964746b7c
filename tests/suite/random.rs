//! Seeded random rulesets against a naive reading of RFC 7940.

use std::collections::BTreeSet;

use fastrand::Rng;
use lgr::{Disposition, Kernel, Table, to_a_label};
use lgr_codegen::Source;
use lgr_fixtures::{
    effort,
    random::{self, Ruleset},
    seeded,
};

/// From the most restrictive.
const PRECEDENCE: [&str; 6] =
    ["invalid", "blocked", "example.org:held", "allocatable", "activated", "valid"];

#[test]
fn generated_code_agrees_with_the_naive_reading() {
    let variants = (0..effort::cases(random::COMPILED))
        .map(|seed| compare(seed, seeded::table(&format!("seed-{seed}")).unwrap()));
    assert!(variants.sum::<usize>() > effort::floor(5000));
}

#[test]
fn from_file_tables_agree_with_the_naive_reading() {
    let load =
        |seed| Source::bytes("random.xml", Ruleset::new(seed).to_xml()).load().unwrap().table();
    let variants =
        (effort::cases(random::COMPILED)..effort::seeds(300)).map(|seed| compare(seed, load(seed)));
    assert!(variants.sum::<usize>() > effort::floor(5000));
}

/// Returns how many variants were compared.
fn compare(seed: u64, table: &Table) -> usize {
    let naive = Ruleset::new(seed);
    let rng = &mut Rng::with_seed(seed);
    let mut compared = 0;
    for round in 0..150 {
        let chars = random::text(rng, 1..=if round < 40 { 4 } else { 9 });
        let label = &String::from_iter(&chars);
        let case = || format!("seed {seed}, label {label}\n{}", naive.to_xml());
        let disposition = naive.disposition(&chars);
        assert_eq!(table.disposition(label).as_str(), disposition, "{}", case());

        let bad_hyphen =
            label.starts_with('-') || label.ends_with('-') || chars.get(2..4) == Some(&['-', '-']);
        let expected = (disposition != "invalid" && !bad_hyphen).then_some(disposition);
        for form in [label, &*to_a_label(label).unwrap()] {
            assert_eq!(table.check(form).ok().map(Disposition::as_str), expected, "{}", case());
        }
        for kernel in Kernel::available() {
            assert_eq!(table.is_valid_with(kernel, label), expected.is_some(), "{}", case());
        }

        let index = table.index_label(label).to_string();
        assert!(naive.index_label(&chars).is_none_or(|naive| naive == index), "{}", case());
        assert_eq!(
            table.bucket_key(&index).to_string(),
            table.bucket_key(label).to_string(),
            "{}",
            case()
        );
        if disposition != "invalid" && chars.len() <= 4 {
            compared += compare_variants(&naive, table, &chars, rng, &case);
        }
    }
    compared
}

fn compare_variants(
    naive: &Ruleset,
    table: &Table,
    chars: &[char],
    rng: &mut Rng,
    case: &dyn Fn() -> String,
) -> usize {
    let label = &String::from_iter(chars);
    let derived = naive.variants(chars);
    let verdict = |all: &BTreeSet<&str>| {
        (PRECEDENCE.into_iter().find(|d| all.contains(d)).unwrap(), all.len() > 1)
    };
    let mut expected: Vec<_> =
        derived.iter().map(|(text, all)| (text.clone(), verdict(all))).collect();
    expected.retain(|(_, (disposition, _))| *disposition != "invalid");
    let describe = |v: lgr::Variant<'_>| {
        (v.u_label().to_owned(), (v.disposition().as_str(), v.is_ambiguous()))
    };

    let all = || table.variants(label).unwrap();
    assert_eq!(all().map(describe).collect::<Vec<_>>(), expected, "{}", case());
    let count = table.count_variants(label).unwrap();
    assert_eq!((count.get(), count.is_exact()), (expected.len() as u128, true), "{}", case());

    let wanted = [(); 2].map(|()| Disposition::named(PRECEDENCE[rng.usize(1..6)]));
    let mut some = expected.clone();
    some.retain(|(_, (disposition, _))| wanted.contains(&Disposition::named(disposition)));
    assert_eq!(all().only(&wanted).total().get(), some.len() as u128, "{wanted:?} {}", case());
    assert_eq!(
        all().only(&wanted).map(describe).collect::<Vec<_>>(),
        some,
        "{wanted:?} {}",
        case()
    );

    let strangers = (0..10).map(|_| String::from_iter(random::text(rng, 1..=4)));
    for other in derived.keys().cloned().chain(strangers) {
        let listed = expected.iter().find(|(text, _)| *text == other).cloned();
        assert_eq!(table.variant_of(label, &other).map(describe), listed, "{other} {}", case());
        let is_variant = derived.get(&other).is_some_and(|all| all.iter().any(|&d| d != "invalid"));
        let collides = table.collides(label, &other);
        assert!(collides || !is_variant, "{other} {}", case());
        if collides {
            assert_eq!(
                table.bucket_key(label).to_string(),
                table.bucket_key(&other).to_string(),
                "{}",
                case()
            );
        }
        if collides && !is_variant && table.index_label(label) != table.index_label(&other) {
            let reverse = naive.variants(&other.chars().collect::<Vec<_>>());
            assert!(reverse.contains_key(label), "{other} {}", case());
        }
    }
    expected.len()
}
