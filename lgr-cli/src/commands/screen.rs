//! `lgr screen`.

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};
use lgr::names::{NameChecker, NameStatus, NameVerdict, Profile};
use lgr_labels::{Change, Encoding, Match, Options, Record};

use crate::{
    Answer,
    entries::Entries,
    input::{Input, ListOptions, advising},
    output,
    rows::{Cell, Format, Rows, Style},
    tables::TableOptions,
};

/// Find the names that imitate watched ones
///
/// Every label of a name is compared, and each run of its parts between hyphens. Letters look alike
/// as in the table `confusables`. Exit status 1 means that there is an imitation.
#[derive(clap::Args)]
#[command(
    after_help = "\
Examples:
  lgr screen --watch brands.txt xn--pypal-4ve.com
  lgr screen --watch brands.txt --file new-domains.txt --format tsv
  tail -f names.log | lgr screen --watch brands.txt --file -",
    mut_arg("origin", |arg| arg.help("The zone of a zone file, and of labels that stand alone"))
)]
pub struct Screen {
    /// A file of the names or labels to protect; of a name, the first label after any www counts
    #[arg(long, value_name = "W")]
    watch: PathBuf,

    /// Names in Unicode or xn-- form, URLs or mail addresses
    #[arg(value_name = "NAME")]
    arguments: Vec<OsString>,

    /// A list of those, a sheet, a hosts file, a block list or a DNS zone file; `-` is standard input
    #[arg(long, value_name = "F")]
    file: Option<PathBuf>,

    /// A registry's table, or a folder of them, whose variants count as look-alikes too
    #[arg(long, value_name = "T")]
    table: Option<PathBuf>,

    /// A folder with a subfolder of tables for each suffix, to say whether its registry allows a name
    #[arg(long, value_name = "DIR")]
    zones: Option<PathBuf>,

    #[command(flatten)]
    list: ListOptions,

    #[command(flatten)]
    watch_list: WatchOptions,

    #[command(flatten)]
    options: TableOptions,
}

/// How to read the watch list.
#[derive(clap::Args)]
#[command(next_help_heading = "Options for --watch")]
#[expect(clippy::struct_field_names, reason = "they name the options")]
struct WatchOptions {
    /// Its column of names, by heading or number
    #[arg(long, value_name = "NAME|N")]
    watch_column: Option<String>,

    /// The number of lines above its first name
    #[arg(long, value_name = "N")]
    watch_skip: Option<usize>,

    /// Its encoding, if it has no byte-order mark and is not UTF-8
    #[arg(long, value_name = "NAME")]
    watch_encoding: Option<Encoding>,
}

impl WatchOptions {
    fn options(&self) -> Options {
        let given = ListOptions {
            column: self.watch_column.clone(),
            skip: self.watch_skip,
            encoding: self.watch_encoding,
            ..ListOptions::default()
        };
        given.options().names(true)
    }
}

impl Screen {
    pub fn run(self, format: Format) -> Result<Answer> {
        let options = self.list.options().names(true).every_level(true);
        let entries = Entries::new("names", &self.arguments, self.file.as_deref(), options)?;
        let stdin = Path::new("-");
        ensure!(
            self.watch != stdin || self.file.as_deref() != Some(stdin),
            "only one list can be standard input"
        );
        ensure!(
            self.table.is_some() || self.zones.is_some() || self.options == TableOptions::default(),
            "the table options need `--table` or `--zones`"
        );
        for file in self.arguments.iter().map(Path::new).filter(|path| path.is_file()) {
            output::notice(format_args!(
                "warning: `{}` is taken as a name; to read that file, give `--file`",
                file.display()
            ));
        }
        let zones =
            self.zones.as_ref().map(|folder| self.options.open_zones(folder)).transpose()?;
        let registries = zones.map(|zones| NameChecker::new(Profile::Lookup).zones(zones));
        let (screen, unwatched) = self.watching()?;

        let mut rows =
            Rows::new(format, &["input", "name", "watched", "label", "changes", "status"]);
        let (style, mut has_found) = (rows.style, false);
        let unscreened = entries.process_live(
            |line| screen.passes(line),
            |record, out: &mut Vec<u8>| {
                let screened = screen.check_record(record);
                for found in &screened.matches {
                    let verdict = registries.map(|registries| registries.check(&found.domain));
                    write(style, record, found, verdict.as_ref(), out);
                }
                screened.doubt
            },
            |out| {
                if !out.is_empty() {
                    has_found = true;
                    rows.write_batch(out)?;
                    rows.flush()?;
                }
                Ok(())
            },
        )?;
        rows.finish()?;
        super::conclude(has_found, unwatched + unscreened)
    }

    /// A screen with the watch list in it, and the number of that list's lines in doubt.
    fn watching(&self) -> Result<(lgr_labels::Screen, u64)> {
        let input = Input::open(&self.watch, &self.watch_list.options())
            .map_err(|error| advising("--watch-", error))?;
        let mut screen = match &self.table {
            Some(table) => lgr_labels::Screen::with_tables(self.options.open(table)?)?,
            None => lgr_labels::Screen::new(),
        };
        let name = input.list.name().to_owned();
        let doubts = input.each_doubted(|record| {
            let doubt = screen.watch_record(record).err()?;
            Some(doubt.replace("`--column", "`--watch-column"))
        })?;
        ensure!(screen.watched() > 0, "{name} has no name to watch");
        note_alike(&screen, &name);
        Ok((screen, doubts))
    }
}

fn note_alike(screen: &lgr_labels::Screen, list: &str) {
    let mut alike = screen.watched_alike();
    if let Some([earlier, later]) = alike.next() {
        output::notice(format_args!(
            "note: {list}: labels that look like an earlier one: {}, such as `{later}` after \
             `{earlier}`; a watched label is never reported",
            1 + alike.count()
        ));
    }
}

fn write(
    style: Style,
    record: &Record,
    found: &Match<'_>,
    verdict: Option<&NameVerdict>,
    out: &mut Vec<u8>,
) {
    let Match { name, host, watched, label, .. } = found;
    let changes = Change::in_words(&found.changes);
    let texts = [&*record.input, name, watched, label, &changes].map(Cell::Text);
    let status = verdict.map(|verdict| verdict.status.as_str());
    let cells = [&texts[..], &[status.into()]].concat();
    let written = if host == name { String::new() } else { format!(" ({host})") };
    let standing = verdict.map(|verdict| standing(verdict, label)).unwrap_or_default();
    style.write(
        &cells,
        format_args!("{name}{written} imitates {watched}: {changes}{standing}"),
        out,
    );
}

/// What a name's registry makes of it, in words that end a sentence.
fn standing(verdict: &NameVerdict, imitation: &str) -> String {
    match (verdict.status, &verdict.label) {
        (NameStatus::Valid, Some(judged)) if judged != imitation => {
            format!("; its registry would allow `{judged}`, and does not judge the imitation")
        }
        (NameStatus::Valid, _) => "; its registry would allow it".into(),
        (NameStatus::Unchecked, _) => "; it is below none of the zones".into(),
        _ => "; it could not be registered".into(),
    }
}
