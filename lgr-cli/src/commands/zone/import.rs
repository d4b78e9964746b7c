//! `lgr zone import`.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use lgr_zone::Error;

use crate::{
    Answer,
    input::{Input, ListOptions},
    output,
    rows::{Cell, Format, Rows},
};

#[derive(clap::Args)]
pub struct Import {
    /// Labels, a sheet of labels and owners, a DNS zone file, or an export. `-` is standard input
    #[arg(long, value_name = "F")]
    file: PathBuf,
    /// The owner of labels for which the file gives none
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    owner: Option<String>,
    /// The heading or number of the column of owners
    #[arg(long, value_name = "NAME|N")]
    owner_column: Option<String>,
    #[command(flatten)]
    list: ListOptions,
}

impl Import {
    pub fn run(self, zone: &mut lgr_zone::Zone, format: Format) -> Result<Answer> {
        let options = self.list.options().owners(self.owner_column, self.owner.is_some());
        let mut input = Input::open(&self.file, &options)?;
        let mut import = zone.import()?;
        let mut rows = Rows::new(format, &["line", "label", "reason"]);
        let (mut registered, mut refused) = (0u64, 0u64);
        // Ending quietly on a closed pipe would look like success.
        let unreported =
            |error| anyhow!("nothing was imported, as the refusals could not be written: {error}");
        while let Some(record) = input.next()? {
            let owner = record.owner.as_deref().or(self.owner.as_deref()).unwrap_or_default();
            let reason = match record.label {
                Err(cause) => cause,
                // Members come with their input label, by the zone's own policy.
                Ok(label) if record.member_of.is_some() => {
                    if import.holds(&label)? {
                        continue;
                    }
                    "a member that this zone has not allocated with its input label".into()
                }
                Ok(label) => match import.register(&label, owner) {
                    Ok(()) => {
                        registered += 1;
                        continue;
                    }
                    Err(Error::Refused(refusal)) => refusal.to_string(),
                    Err(error) => return Err(error.into()),
                },
            };
            refused += 1;
            let (line, input) = (record.line, &*record.input);
            let cells = [Cell::Bare(&line), input.into(), Cell::Text(&reason)];
            rows.write(&cells, format_args!("line {line}: {input}: refused: {reason}"))
                .map_err(unreported)?;
        }
        rows.finish().map_err(unreported)?;
        import.commit()?;
        let skipped = input.list.skipped();
        drop(input);
        let skipped = (skipped.total() > 0).then(|| format!("; lines skipped: {skipped}"));
        output::notice(format_args!(
            "{registered} registered, {refused} refused{}",
            skipped.unwrap_or_default()
        ));
        Ok(Answer::yes_if(refused == 0))
    }
}
