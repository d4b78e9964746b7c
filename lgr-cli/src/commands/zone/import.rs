//! `lgr zone import`.

use std::{fmt, path::PathBuf};

use anyhow::{Result, anyhow};
use lgr_zone::{Added, Error, Refusal, Request};

use crate::{
    Answer,
    input::{Input, ListOptions},
    output,
    rows::{Cell, Format, Rows},
};

#[derive(clap::Args)]
pub struct Import {
    /// Labels, a sheet of labels and owners, a DNS zone file, an escrow deposit, or an export. `-` is standard input
    #[arg(long, value_name = "F")]
    file: PathBuf,
    /// The owner of labels for which the file gives none
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    owner: Option<String>,
    /// The heading or number of the column of owners
    #[arg(long, value_name = "NAME|N")]
    owner_column: Option<String>,
    /// The registrar of labels for which the file gives none
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    registrar: Option<String>,
    /// The table to register every label under
    #[arg(long, value_name = "NAME")]
    table: Option<String>,
    /// Keep names that are older than the rules: if they collide or are invalid, store them with a mark
    #[arg(long)]
    existing: bool,
    #[command(flatten)]
    list: ListOptions,
}

impl Import {
    pub fn run(&self, zone: &mut lgr_zone::Zone, format: Format) -> Result<Answer> {
        let options = self.list.options().owners(self.owner_column.clone(), self.owner.is_some());
        let mut input = Input::open(&self.file, &options)?;
        let mut import = zone.import()?.existing(self.existing).overlaps_once();
        input.list.suffix().map(|suffix| import.expect(suffix)).transpose()?;
        let request = Request::default()
            .owner(self.owner.as_deref())
            .registrar(self.registrar.as_deref())
            .table(self.table.as_deref());
        let mut rows = Rows::new(format, &["line", "label", "reason", "status"]);
        let mut tally = Tally::default();
        // Ending quietly on a closed pipe would look like success.
        let unreported =
            |error| anyhow!("nothing was imported, as the refusals could not be written: {error}");
        while let Some(record) = input.next()? {
            let outcome = match &record.label {
                Ok(_) => tally.count(import.add(&record, request))?,
                Err(cause) => Some(tally.refuse("refused", cause.clone())),
            };
            let Some((status, reason)) = outcome else { continue };
            let (line, input) = (record.line, &*record.input);
            let cells = [Cell::Bare(&line), input.into(), Cell::Text(&reason), status.into()];
            rows.write(&cells, format_args!("line {line}: {input}: {status}: {reason}"))
                .map_err(unreported)?;
        }
        rows.finish().map_err(unreported)?;
        let unknown = import.unknown_tables().collect::<Vec<_>>().join("`, `");
        import.commit()?;
        if !unknown.is_empty() {
            output::notice(format_args!(
                "warning: the zone does not offer `{unknown}`; those names went to the first table that allows them"
            ));
        }
        let skipped = input.list.skipped();
        drop(input);
        let skipped = (skipped.total() > 0).then(|| format!("; lines skipped: {skipped}"));
        output::notice(format_args!("{tally}{}", skipped.unwrap_or_default()));
        Ok(Answer::yes_if(tally.refused == 0))
    }
}

/// What is said of a deposit's withheld variants.
pub const WITHHELD: &str = "withheld for their holders";

/// A row's status and reason.
type Remark = (&'static str, String);

#[derive(Default)]
struct Tally {
    registered: u64,
    marked: u64,
    reserved: u64,
    withheld: u64,
    refused: u64,
}

impl Tally {
    /// Counts what became of an entry, and gives its row if it needs a look.
    fn count(&mut self, added: Result<Added, Error>) -> Result<Option<Remark>, Error> {
        self.registered +=
            u64::from(matches!(added, Ok(Added::Registered | Added::Overlapping(_))));
        Ok(match added {
            Ok(Added::Marked(marks)) => {
                self.marked += 1;
                Some(("marked", marks))
            }
            Ok(Added::Overlapping(words)) => Some(("overlap", words)),
            Ok(Added::Reserved(done)) => {
                self.reserved += 1;
                let held: Vec<_> =
                    done.overlaps.iter().map(|held| held.input.to_string()).collect();
                (!held.is_empty()).then(|| {
                    (
                        "overlap",
                        format!("reserved, despite the registration of {}", held.join(", ")),
                    )
                })
            }
            Ok(Added::Withheld) => {
                self.withheld += 1;
                None
            }
            Ok(_) => None,
            Err(Error::Refused(why @ Refusal::Withheld(_))) => {
                Some(self.refuse("reserved", why.to_string()))
            }
            Err(Error::Refused(why)) => Some(self.refuse("refused", why.to_string())),
            Err(error) => return Err(error),
        })
    }

    const fn refuse(&mut self, status: &'static str, reason: String) -> Remark {
        self.refused += 1;
        (status, reason)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} registered, ", self.registered)?;
        for (count, words) in [
            (self.marked, "stored with a mark"),
            (self.reserved, "reserved"),
            (self.withheld, WITHHELD),
        ] {
            if count > 0 {
                write!(f, "{count} {words}, ")?;
            }
        }
        write!(f, "{} refused", self.refused)
    }
}
