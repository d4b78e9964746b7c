//! The `console` blocks in the docs: each command runs, and prints what the page shows.

use std::{fs, path::Path};

use crate::Folder;

fn run_page(name: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let page = fs::read_to_string(root.join(name)).unwrap();
    let folder = Folder::new();
    let blocks = page.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
    let steps: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(steps.len() > 1, "{name}");
    for step in steps {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        assert_eq!(
            folder.shell(&format!("exec 2>&1; {command}")).stdout.trim_end(),
            expected.trim_end(),
            "{name}: {command}"
        );
    }
}

#[test]
fn every_page_with_commands() {
    for page in [
        "README.md",
        "docs/names.md",
        "docs/sets.md",
        "docs/tld.md",
        "docs/upgrading.md",
        "docs/variants.md",
        "docs/zone.md",
    ] {
        run_page(page);
    }
}

#[test]
fn the_zone_page_has_the_schema() {
    assert!(include_str!("../../../docs/zone.md").contains(lgr_zone::SCHEMA));
}
