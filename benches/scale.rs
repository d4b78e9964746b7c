//! How things grow: generation with the table, a set with its tables, and buckets with a word list.

mod support;

use std::{cell::LazyCell, collections::HashMap, fmt::Write};

use lgr_codegen::{Builder, Ruleset, Set, Source, internal::Upgrade};
use lgr_fixtures::shared;
use lgr_labels::internal::Impact;

use self::support::Run;

/// The entries in ICANN's Chinese table.
const CHINESE: usize = 19_723;

fn main() {
    let mut run = Run::new();
    reloads(&mut run);
    generation(&mut run);
    sets(&mut run);
    upgrades(&mut run);
    tables(&mut run);
    run.finish();
}

/// A table shaped like the Chinese one: each entry maps to itself, and two in five are in a set.
fn chinese_like(entries: usize) -> String {
    let code_point = |index: usize| 0x2_0000 + index;
    let mut xml = String::from("<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>\n");
    for index in 0..entries {
        let (own, group) = (code_point(index), index / 15 * 15);
        write!(xml, "<char cp='{own:X}'><var cp='{own:X}' type='r-both'/>").unwrap();
        let set = [0..2, 2..4, 4..7]
            .into_iter()
            .find(|set| set.contains(&(index - group)))
            .unwrap_or(0..0);
        for other in
            set.map(|member| group + member).filter(|&other| other != index && other < entries)
        {
            write!(
                xml,
                "<var cp='{:X}' type='{}'/>",
                code_point(other),
                ["simp", "trad", "blocked"][other % 3]
            )
            .unwrap();
        }
        xml += "</char>\n";
    }
    xml + "</data><rules><action disp='allocatable' only-variants='simp r-both'/></rules></lgr>"
}

/// What the process holds after each of many tables has been loaded and dropped. Linux only.
fn reloads(run: &mut Run) {
    let resident = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<u64>().ok()
    };
    let Some(before) = resident() else { return };
    let after = (0..60).filter_map(|round| {
        drop(Source::bytes("t.xml", chinese_like(CHINESE + round)).load().unwrap());
        resident()
    });
    let most = after.max().unwrap();
    run.note(format!(
        "KB resident: {before} at first, at most {most} after each of 60 loads of Chinese size"
    ));
}

fn generation(run: &mut Run) {
    let [small, large] = [1, 10].map(|scale| {
        let source = Source::bytes("t.xml", chinese_like(scale * CHINESE));
        move || Builder::new().source(source.clone()).generate().unwrap()
    });
    run.compare("generate, Chinese size", 1, small, "10 times the size", large);
}

fn sets(run: &mut Run) {
    let Some(corpus) = shared::path("corpus") else { return };
    let sources = Source::dir(corpus.join("root-zone")).unwrap();
    let (load, loaded) = (
        || Source::load_all(&sources).unwrap(),
        LazyCell::new(|| Source::load_all(&sources).unwrap()),
    );
    run.compare("load the root-zone tables", 1, load, "merge them", || {
        Ruleset::merge(&loaded, &[]).unwrap()
    });

    let sources = Source::dir(corpus.join("second-level-reference")).unwrap();
    let set = LazyCell::new(|| Set::load(&sources, &[]).unwrap());
    let lists = ["uk", "de", "hi", "ar", "zh", "th"]
        .map(|language| shared::lines(&format!("words/{language}.txt")).unwrap());
    let words: Vec<_> = lists.iter().flat_map(|list| list.iter().take(5000)).cloned().collect();
    let drawn = lgr::internal::DrawnOut::new(&words);
    let words = drawn.labels();
    let together = || words.iter().map(|word| set.as_set().accepting(word).count()).sum::<usize>();
    let one_by_one = || {
        let accepts =
            |table: &&lgr::Table| words.iter().filter(|word| table.check(word).is_ok()).count();
        set.as_set().members().iter().map(accepts).sum::<usize>()
    };
    run.compare(
        "which second-level tables accept",
        words.len(),
        together,
        "`check` with each",
        one_by_one,
    );
}

/// What `diff --summary` and `diff --labels` do.
fn upgrades(run: &mut Run) {
    let Some(corpus) = shared::path("corpus") else { return };
    let load =
        |name: &str| Set::load(&[Source::file(corpus.join(format!("{name}.xml")))], &[]).unwrap();
    for other in ["root-zone/und-Hani", "full-variant-set/zh"] {
        let load_both = || ["second-level-reference/zh", other].map(load);
        let sets = LazyCell::new(load_both);
        let summarize = || Upgrade::new(&sets[0], &sets[1]).effects();
        run.compare(
            &format!("load zh and {other}"),
            1,
            load_both,
            "summarize the change",
            summarize,
        );
    }

    let sets = LazyCell::new(|| {
        ["second-level-2022/und-Cyrl", "second-level-reference/und-Cyrl"].map(load)
    });
    let words = shared::lines("labels/ru.txt").unwrap();
    let [few, many] = [20_000, 200_000].map(|count| {
        let numbered = (0..count)
            .map(|index| format!("{}{}", words[index % words.len()], index / words.len()));
        let labels: Vec<_> = numbered.collect();
        let sets = &sets;
        move || {
            let mut impact = Impact::new(sets.each_ref().map(Set::as_set), &|_| false);
            for label in &labels {
                impact.add(label, label).unwrap();
            }
            impact.finish(|_, _| Ok::<_, lgr_labels::Error>(())).unwrap()
        }
    });
    run.compare("a change to 20,000 labels", 1, few, "10 times as many", many);
}

/// Each table's size, and how its keys spread its language's words.
fn tables(run: &mut Run) {
    let bundled = [
        ("uk.xml", "uk"),
        ("bg.xml", "bg"),
        ("mk.xml", "mk"),
        ("sap-uk.txt", "uk"),
        ("cyrillic-ru.txt", "ru"),
    ];
    let published =
        [("de", "de"), ("und-Deva", "hi"), ("und-Arab", "ar"), ("zh", "zh"), ("ja", "ja")];
    let bundled = bundled.map(|(file, words)| (Some(format!("../xml/{file}").into()), words));
    let published = published.map(|(name, words)| {
        (shared::path(&format!("corpus/second-level-reference/{name}.xml")), words)
    });
    for (path, language) in bundled.into_iter().chain(published) {
        let Some(ruleset) = path.map(|path| Source::file(path).load().unwrap()) else { continue };
        let (table, summary) = (ruleset.as_table(), ruleset.summary());
        let bytes = &summary.iter().find(|(name, _)| *name == "compiled bytes").unwrap().1;
        let mut line = format!("{:12}{bytes:>8} bytes", table.name());
        if let Some(words) = shared::lines(&format!("words/{language}.txt")) {
            let mut buckets = HashMap::<_, usize>::new();
            for word in &words {
                *buckets.entry(table.bucket_key(word).to_string()).or_default() += 1;
            }
            write!(
                line,
                "{:8} words in {} buckets, the largest of {}",
                words.len(),
                buckets.len(),
                buckets.values().max().unwrap()
            )
            .unwrap();
        }
        run.note(line);
    }
}
