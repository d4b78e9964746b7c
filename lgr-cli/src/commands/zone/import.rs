//! `lgr zone import`.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use lgr_zone::{Added, Error, Request};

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
    /// The registrar of labels for which the file gives none
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    registrar: Option<String>,
    /// The table to register every label under
    #[arg(long, value_name = "NAME")]
    table: Option<String>,
    /// The names predate the rules: store those that collide or that the tables refuse, and mark them
    #[arg(long)]
    existing: bool,
    #[command(flatten)]
    list: ListOptions,
}

impl Import {
    pub fn run(&self, zone: &mut lgr_zone::Zone, format: Format) -> Result<Answer> {
        let options = self.list.options().owners(self.owner_column.clone(), self.owner.is_some());
        let mut input = Input::open(&self.file, &options)?;
        let mut import = zone.import()?.existing(self.existing);
        input.list.suffix().map(|suffix| import.expect(suffix)).transpose()?;
        let request = Request::default()
            .owner(self.owner.as_deref())
            .registrar(self.registrar.as_deref())
            .table(self.table.as_deref());
        let mut rows = Rows::new(format, &["line", "label", "reason", "status"]);
        let (mut registered, mut marked, mut refused) = (0u64, 0u64, 0u64);
        // Ending quietly on a closed pipe would look like success.
        let unreported =
            |error| anyhow!("nothing was imported, as the refusals could not be written: {error}");
        while let Some(record) = input.next()? {
            let added = record.label.as_ref().map(|_| import.add(&record, request));
            let (status, reason) = match added {
                Ok(Ok(Added::Marked(marks))) => ("marked", marks),
                Ok(Ok(added)) => {
                    registered += u64::from(added == Added::Registered);
                    continue;
                }
                Ok(Err(Error::Refused(refusal))) => ("refused", refusal.to_string()),
                Ok(Err(error)) => return Err(error.into()),
                Err(cause) => ("refused", cause.clone()),
            };
            *if status == "marked" { &mut marked } else { &mut refused } += 1;
            let (line, input) = (record.line, &*record.input);
            let cells = [Cell::Bare(&line), input.into(), Cell::Text(&reason), status.into()];
            rows.write(&cells, format_args!("line {line}: {input}: {status}: {reason}"))
                .map_err(unreported)?;
        }
        rows.finish().map_err(unreported)?;
        import.commit()?;
        let skipped = input.list.skipped();
        drop(input);
        let skipped = (skipped.total() > 0).then(|| format!("; lines skipped: {skipped}"));
        let marked =
            if marked > 0 { format!("{marked} stored with a mark, ") } else { String::new() };
        output::notice(format_args!(
            "{registered} registered, {marked}{refused} refused{}",
            skipped.unwrap_or_default()
        ));
        Ok(Answer::yes_if(refused == 0))
    }
}
