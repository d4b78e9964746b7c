//! The label-list reader. It is private to the command, so its modules are compiled in here.

#![no_main]
#![allow(dead_code, unused_imports, reason = "the command uses the rest")]

#[path = "../../lgr-cli/src/advice.rs"]
mod advice;
#[path = "../../lgr-cli/src/input/mod.rs"]
mod input;
#[path = "../../lgr-cli/src/output.rs"]
mod output;
#[path = "../../lgr-cli/src/progress.rs"]
mod progress;

use clap::Parser;

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    labels: input::Labels,
}

const OPTIONS: [&str; 6] =
    ["--skip=0", "--map", "--origin=укр", "--column=2", "--column=label", "--encoding=koi8-u"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let option = OPTIONS[bytes.len() % OPTIONS.len()];
    let labels =
        Arguments::parse_from(["lgr", option, "--file", file.path().to_str().unwrap()]).labels;

    let (table, mut counts) = (&lgr::uk::TABLE, [0; 2]);
    let read = labels.each(|record| {
        let verdict = record
            .label
            .as_ref()
            .map(|label| table.check(label).map_err(|why| advice::explain(table, label, why)));
        counts[usize::from(matches!(verdict, Ok(Ok(_))))] += 1;
        Ok(())
    });
    // The threaded count takes short cuts, and must come to the same.
    assert_eq!(
        labels.tally(table).ok().map(|tally| [tally.invalid, tally.valid]),
        read.ok().map(|()| counts)
    );
});
