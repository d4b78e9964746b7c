//! The `console` blocks in the docs: each command runs, and prints what the page shows.

use std::{fs, path::Path};

use crate::Folder;

/// Whether a line is as shown, where `…` stands for any text.
fn fits(line: &str, shown: &str) -> bool {
    let Some((start, rest)) = shown.split_once('…') else { return line == shown };
    line.strip_prefix(start)
        .is_some_and(|line| line.char_indices().any(|(at, _)| fits(&line[at..], rest)))
}

/// Runs each command after `setup`. A block of Rust or text that starts with a file's name is saved.
fn run_page(name: &str, setup: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let (page, folder, mut count) =
        (fs::read_to_string(root.join(name)).unwrap(), Folder::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        let (kind, text) = block.split_once('\n').unwrap();
        let file = text
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("// ").or(line.strip_prefix("# ")));
        if let ("rust" | "text", Some(file)) = (kind, file) {
            fs::create_dir_all(folder.path(file).parent().unwrap()).unwrap();
            folder.write(file, text);
        }
        for step in block.split("\n$ ").skip(1).filter(|_| kind == "console") {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let outcome = folder.shell(&format!("LGR='{}'; {setup}; {command}", root.display()));
            let [found, shown] =
                [&*outcome.stdout, shown].map(|it| it.trim_end().lines().collect::<Vec<_>>());
            let is_shown =
                found.len() == shown.len() && found.iter().zip(shown).all(|(a, b)| fits(a, b));
            assert!(is_shown, "{name}: {command}: {outcome:?}");
            count += 1;
        }
    }
    assert!(count > 1, "{name}");
}

#[test]
#[ignore = "it builds a crate of its own, which takes a minute; `.ci/run` runs it"]
fn the_tutorial() {
    let target = concat!("export CARGO_TARGET_DIR='", env!("CARGO_TARGET_TMPDIR"), "/tutorial'");
    run_page("docs/tutorial.md", target);
}

#[test]
fn the_readme() {
    run_page("README.md", "exec 2>&1");
}

#[lgr_fixtures::slow]
#[test]
fn every_page_with_commands() {
    for page in [
        "docs/authoring.md",
        "docs/generated.md",
        "docs/names.md",
        "docs/screening.md",
        "docs/sets.md",
        "docs/tld.md",
        "docs/upgrading.md",
        "docs/variants.md",
        "docs/verdicts.md",
        "docs/zone.md",
    ] {
        run_page(page, "exec 2>&1");
    }
}

#[test]
fn the_zone_page_has_the_schema() {
    assert!(include_str!("../../../docs/zone.md").contains(lgr_zone::SCHEMA));
}
