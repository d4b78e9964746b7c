//! `lgr imitations`.

use std::{num::NonZero, path::PathBuf};

use anyhow::{Result, anyhow, ensure};
use lgr_labels::{Change, Imitation};

use crate::{
    Answer, output,
    rows::{Cell, Format, Rows},
    tables::SetOptions,
};

/// List the look-alikes of a label that a registry's tables would let someone register
///
/// Letters look alike as in the table `confusables`. Those with the fewest changes come first. One
/// is blocked if a registration of the label itself would keep it out.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr imitations cop --table uk
  lgr imitations paypal --table tables/ --changes 1 --format tsv")]
pub struct Imitations {
    /// One label, in Unicode or xn-- form
    label: String,

    /// A table's file, a folder of tables, or the name of a bundled table
    #[arg(long, value_name = "T")]
    table: PathBuf,

    /// The most letters to change
    #[arg(long, value_name = "N")]
    changes: Option<NonZero<usize>>,

    /// The most look-alikes to list; 0 lists all
    #[arg(long, value_name = "N", default_value_t = 1000)]
    limit: usize,

    #[command(flatten)]
    options: SetOptions,
}

impl Imitations {
    pub fn run(self, format: Format) -> Result<Answer> {
        let tables = self.options.open(&self.table)?;
        let mut imitations = lgr_labels::Imitations::new(tables, &self.label)
            .map_err(|doubt| anyhow!("{}: {doubt}", self.label))?
            .within(self.changes.map_or(usize::MAX, NonZero::get));

        let mut rows = Rows::new(format, &["u_label", "a_label", "changes", "tables", "blocked"]);
        let limit = if self.limit == 0 { usize::MAX } else { self.limit };
        let mut count = 0;
        for imitation in imitations.by_ref().take(limit) {
            write(&mut rows, &imitation)?;
            count += 1;
        }
        rows.finish()?;

        let has_more = count == limit && imitations.next().is_some();
        let given_up: Vec<_> = imitations.given_up().collect();
        if !given_up.is_empty() {
            let shortfall = format!(
                "there may be more: `{}` refused so many in a row that the rest were not tried, \
                 as happens near the length limit",
                given_up.join("`, `")
            );
            ensure!(count == limit, shortfall);
            output::notice(format_args!("note: {shortfall}"));
        }
        if has_more {
            output::notice(format_args!(
                "note: listed the first {limit}; raise `--limit`, or give `--limit 0` for all"
            ));
        } else if count == 0 {
            output::notice(format_args!("note: the tables accept no such look-alike"));
        }
        Ok(Answer::Yes)
    }
}

fn write(rows: &mut Rows, imitation: &Imitation) -> Result<()> {
    let Imitation { u_label, a_label, tables, is_blocked, .. } = imitation;
    let changes = Change::in_words(&imitation.changes);
    let cells = [
        Cell::Text(u_label),
        Cell::Text(a_label),
        Cell::Text(&changes),
        Cell::List(tables),
        Cell::Bare(is_blocked),
    ];
    let standing = if *is_blocked { "blocked" } else { "not blocked" };
    let tables = tables.join(" ");
    Ok(rows.write(
        &cells,
        format_args!("{u_label}  {a_label}  {standing}: {changes}; under {tables}"),
    )?)
}
