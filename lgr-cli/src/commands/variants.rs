//! `lgr variants`.

use std::{fmt, io, path::PathBuf};

use anyhow::Result;
use lgr::{Table, Verdict};
use lgr_labels::rows::VariantRow;

use crate::{
    Answer, advice,
    entries::Labels,
    output,
    rows::{Cell, Format, Rows},
    tables::SetOptions,
};

/// List or count the variants of labels
///
/// In a folder, the first table that lets a label be registered gives its variants.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr variants cyrillic-ru сор
  lgr variants zh.xml 中国银行 --only allocatable
  lgr variants cyrillic-ru --file zone.txt --count")]
pub struct Variants {
    /// A table's file, a folder of tables, or the name of a bundled table
    table: PathBuf,

    /// Only variants with these dispositions, such as allocatable,activated
    #[arg(long, value_name = "DISP", value_delimiter = ',')]
    only: Vec<String>,

    /// Leave out variants that mix scripts
    #[arg(long)]
    single_script: bool,

    /// Count the variants without listing them
    #[arg(long)]
    count: bool,

    /// The most variants to list for each label; 0 lists all
    #[arg(long, value_name = "N", default_value_t = 1000)]
    limit: usize,

    #[command(flatten)]
    labels: Labels,

    #[command(flatten)]
    options: SetOptions,
}

impl Variants {
    pub fn run(self, format: Format) -> Result<Answer> {
        let tables = self.options.open(&self.table)?;
        let only = tables.dispositions(&self.only)?;
        let columns: &[_] = match format {
            _ if self.count => &["input", "count", "exact"],
            Format::Json => VariantRow::COLUMNS,
            _ => &VariantRow::COLUMNS[..4],
        };
        let table_column = tables.is_folder().then_some("table");
        let all_columns = columns.iter().copied().chain(table_column).collect::<Vec<_>>().leak();
        let mut out =
            Output { rows: Rows::new(format, all_columns), width: columns.len(), table: None };
        let mut all_valid = true;
        self.labels.each(|record| {
            let input = &*record.input;
            out.table = None;
            let (variants, complaint) = match &record.label {
                Ok(label) => {
                    let table = tables.table_for(label);
                    out.table = table_column.map(|_| table.name());
                    look_up(table, label)
                }
                Err(cause) => (None, Some(super::located(record.line, cause))),
            };
            if let Some(complaint) = complaint {
                all_valid = false;
                output::notice(format_args!("{input}: invalid: {complaint}"));
            }
            match variants.map(|all| if self.single_script { all.single_script() } else { all }) {
                Some(variants) if only.is_empty() => self.write(input, variants, &mut out),
                Some(variants) => self.write(input, variants.only(&only), &mut out),
                None if self.count => Ok(out.write(
                    &[input.into(), Cell::Missing, Cell::Missing],
                    format_args!("{input}: invalid"),
                )?),
                None => Ok(()),
            }
        })?;
        out.rows.finish()?;
        Ok(Answer::yes_if(all_valid))
    }

    fn write(&self, input: &str, mut variants: lgr::Variants<'_>, out: &mut Output) -> Result<()> {
        let prefix = if self.labels.are_several() { format!("{input}: ") } else { String::new() };
        if self.count {
            let count = variants.total();
            let cells = [input.into(), Cell::Bare(&count.get()), Cell::Bare(&count.is_exact())];
            return Ok(out.write(&cells, format_args!("{prefix}{count}"))?);
        }
        let limit = if self.limit == 0 { usize::MAX } else { self.limit };
        for variant in variants.by_ref().take(limit) {
            let row = VariantRow::new(input, &variant);
            let VariantRow { u_label, a_label, disposition, ambiguous, .. } = &row;
            let ascii = a_label.as_deref().unwrap_or("(no A-label)");
            let mark = if *ambiguous { " (ambiguous)" } else { "" };
            out.write(
                &row.cells(),
                format_args!("{prefix}{u_label}  {ascii}  {disposition}{mark}"),
            )?;
        }
        if variants.next().is_some() {
            out.rows.flush()?;
            let total = variants.total();
            output::notice(format_args!(
                "note: {input}: listed {limit} of {total} variants; raise `--limit`, or give `--limit 0` for all"
            ));
        }
        Ok(())
    }
}

/// A label that only IDNA2008 rejects has variants all the same.
fn look_up<'a>(table: &'a Table, label: &str) -> (Option<lgr::Variants<'a>>, Option<String>) {
    let reason =
        table.check(label).err().and_then(|_| advice::worded(Verdict::new(table, label)).reason);
    (table.variants(label).ok(), reason)
}

/// Rows that end with the table of a set that they come from.
struct Output {
    rows: Rows,
    /// The number of columns before that one.
    width: usize,
    table: Option<&'static str>,
}

impl Output {
    fn write(&mut self, cells: &[Cell<'_>], sentence: fmt::Arguments<'_>) -> io::Result<()> {
        let cells = [&cells[..self.width], &[self.table.into()]].concat();
        let under = self.table.map(|table| format!(" under {table}")).unwrap_or_default();
        self.rows.write(&cells, format_args!("{sentence}{under}"))
    }
}
