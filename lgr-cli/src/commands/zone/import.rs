//! `lgr zone import`.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use lgr_zone::Error;

use crate::{
    Answer,
    input::ListOptions,
    output::{self, Cell, Format, Rows},
};

#[derive(clap::Args)]
pub struct Import {
    /// Labels; or labels and owners in two columns; or an export. `-` is standard input
    #[arg(long, value_name = "F")]
    file: PathBuf,
    /// The owner of labels for which the file gives none
    #[arg(
        long,
        value_name = "NAME",
        default_value = "",
        hide_default_value = true,
        allow_hyphen_values = true
    )]
    owner: String,
    /// The heading or number of the column of owners
    #[arg(long, value_name = "NAME|N")]
    owner_column: Option<String>,
    #[command(flatten)]
    list: ListOptions,
}

impl Import {
    pub fn run(self, zone: &mut lgr_zone::Zone, format: Format) -> Result<Answer> {
        let mut list = self.list.open_registrations(&self.file, self.owner_column.as_deref())?;
        let mut import = zone.import()?;
        let mut rows = Rows::new(format, &["line", "label", "reason"]);
        let (mut registered, mut refused) = (0u64, 0u64);
        // Ending quietly on a closed pipe would look like success.
        let unreported =
            |error| anyhow!("nothing was imported, as the refusals could not be written: {error}");
        while let Some(record) = list.next()? {
            let owner =
                record.owner.as_deref().filter(|owner| !owner.is_empty()).unwrap_or(&self.owner);
            let reason = match record.label {
                _ if owner.contains(char::REPLACEMENT_CHARACTER) => {
                    "the owner is not UTF-8; give `--encoding`".into()
                }
                Err(cause) => cause,
                // Members come with their input label, by the zone's own policy.
                Ok(label) if record.is_member => {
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
        drop(list);
        output::notice(format_args!("{registered} registered, {refused} refused"));
        Ok(Answer::yes_if(refused == 0))
    }
}
