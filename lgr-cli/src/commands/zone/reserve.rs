//! `lgr zone reserve` and `unreserve`.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use lgr_labels::{Record, rows::ZoneRow};
use lgr_zone::{Error, Refusal, Zone};

use super::{
    import::WITHHELD,
    rows::{report, write_row},
};
use crate::{
    Answer,
    commands::located,
    input::{Input, ListOptions},
    output,
    rows::{Format, Rows},
};

#[derive(clap::Args)]
pub struct Reserve {
    /// Labels or full names, in Unicode or xn-- form
    #[arg(value_name = "LABEL", required_unless_present = "file")]
    labels: Vec<String>,
    /// A list, or ICANN's XML of reserved names. `-` is standard input
    #[arg(long, value_name = "F")]
    file: Option<PathBuf>,
    /// Why they are withheld; otherwise what the file says
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    reason: Option<String>,
    #[command(flatten)]
    list: ListOptions,
}

impl Reserve {
    pub fn run(&self, zone: &mut Zone, format: Format) -> Result<Answer> {
        let options = self.list.options().reserved(true);
        // One label need not keep all other writers waiting, as a list does.
        if let ([label], None) = (&self.labels[..], &self.file)
            && let Ok(label) = options.read_one(label).label
        {
            let outcome = zone.reserve(&label, self.reason.as_deref()).map(|done| done.rows());
            return report(zone, &label, outcome, format);
        }
        let input = self.file.as_ref().map(|file| Input::open(file, &options)).transpose()?;
        let mut import = zone.import()?.overlaps_once();
        let mut rows = Rows::new(format, ZoneRow::COLUMNS);
        let (mut reserved, mut withheld, mut overlaps, mut refused) = (0, 0, 0, 0);
        // Ending quietly on a closed pipe would look like success.
        let unreported =
            |error| anyhow!("nothing was reserved, as the rows could not be written: {error}");
        let mut reserve = |record: &Record| {
            if import.is_kept_for_holder(record)? {
                withheld += 1;
                return Ok(());
            }
            let reason = self.reason.as_deref().or(record.reason.as_deref());
            let cause = match record.label.as_ref().map(|label| import.reserve(label, reason)) {
                Ok(Ok(done)) => {
                    (reserved, overlaps) = (reserved + 1, overlaps + done.overlaps.len());
                    // In a long list, the few rows that need a look would be lost among the rest.
                    let mut shown = done.rows().into_iter().skip((record.line > 0).into());
                    return shown
                        .try_for_each(|row| write_row(&row, &mut rows))
                        .map_err(unreported);
                }
                Ok(Err(Error::Refused(refusal))) => refusal.to_string(),
                Ok(Err(error)) => return Err(error.into()),
                Err(cause) => cause.clone(),
            };
            refused += 1;
            let mut row = Refusal::NotALabel.row(&record.input);
            row.detail = Some(located(record.line, &cause));
            write_row(&row, &mut rows).map_err(unreported)
        };
        self.labels.iter().try_for_each(|label| reserve(&options.read_one(label)))?;
        if let Some(mut input) = input {
            while let Some(record) = input.next()? {
                reserve(&record)?;
            }
            input.close();
        }
        rows.finish().map_err(unreported)?;
        import.commit()?;
        if self.file.is_some() {
            let withheld = (withheld > 0).then(|| format!("{withheld} {WITHHELD}, "));
            let withheld = withheld.unwrap_or_default();
            output::notice(format_args!(
                "{reserved} reserved, {withheld}{refused} refused; {overlaps} overlaps with registrations"
            ));
        }
        Ok(Answer::yes_if(refused == 0))
    }
}

pub fn unreserve(zone: &mut Zone, labels: &[String], format: Format) -> Result<Answer> {
    let (mut rows, mut all_found) = (Vec::new(), true);
    for label in labels {
        rows.push(match zone.unreserve(label) {
            Err(Error::Refused(refusal)) => {
                all_found = false;
                refusal.row(label)
            }
            gone => gone?.unreserved_row(),
        });
    }
    report(zone, "", Ok(rows), format).map(|_| Answer::yes_if(all_found))
}
