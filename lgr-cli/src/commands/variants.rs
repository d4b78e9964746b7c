//! `lgr variants`.

use std::path::PathBuf;

use anyhow::Result;
use lgr::{Disposition, Table, Variant};

use crate::{
    Answer,
    input::Labels,
    output,
    rows::{Cell, Format, Rows},
    tables::TableOptions,
};

/// List or count the variants of labels
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr variants cyrillic-ru сор
  lgr variants zh.xml 中国银行 --only allocatable
  lgr variants cyrillic-ru --file zone.txt --count")]
pub struct Variants {
    /// A bundled name or a path
    table: PathBuf,

    /// Only variants with these dispositions, such as allocatable,activated
    #[arg(long, value_name = "DISP", value_delimiter = ',')]
    only: Vec<String>,

    /// Count the variants without listing them
    #[arg(long)]
    count: bool,

    /// The most variants to list for each label; 0 lists all
    #[arg(long, value_name = "N", default_value_t = 1000)]
    limit: usize,

    #[command(flatten)]
    labels: Labels,

    #[command(flatten)]
    options: TableOptions,
}

impl Variants {
    pub fn run(self, format: Format) -> Result<Answer> {
        let table = self.options.table(&self.table)?;
        let only: Vec<_> =
            self.only.iter().map(|name| Disposition::named(name.clone().leak())).collect();
        for unknown in only.iter().filter(|&&wanted| {
            matches!(wanted, Disposition::Private(_)) && !table.dispositions().any(|d| d == wanted)
        }) {
            output::notice(format_args!(
                "warning: the table never gives the disposition `{unknown}`"
            ));
        }
        let columns: &[_] = match format {
            _ if self.count => &["input", "count", "exact"],
            Format::Json => &["input", "u_label", "a_label", "disposition", "types", "ambiguous"],
            _ => &["input", "u_label", "a_label", "disposition"],
        };
        let mut rows = Rows::new(format, columns);
        let mut all_valid = true;
        self.labels.each(|record| {
            let input = &*record.input;
            let (variants, complaint) = match &record.label {
                Ok(label) => look_up(table, label),
                Err(cause) if record.line == 0 => (None, Some(cause.clone())),
                Err(cause) => (None, Some(format!("line {}: {cause}", record.line))),
            };
            if let Some(complaint) = complaint {
                all_valid = false;
                output::notice(format_args!("{input}: invalid: {complaint}"));
            }
            match variants {
                Some(variants) if only.is_empty() => self.write(input, variants, &mut rows),
                Some(variants) => self.write(input, variants.only(&only), &mut rows),
                None if self.count => Ok(rows.write(
                    &[input.into(), Cell::Missing, Cell::Missing],
                    format_args!("{input}: invalid"),
                )?),
                None => Ok(()),
            }
        })?;
        rows.finish()?;
        Ok(Answer::yes_if(all_valid))
    }

    fn write(&self, input: &str, mut variants: lgr::Variants<'_>, rows: &mut Rows) -> Result<()> {
        let prefix = if self.labels.are_several() { format!("{input}: ") } else { String::new() };
        if self.count {
            let count = variants.total();
            let cells = [input.into(), Cell::Bare(&count.get()), Cell::Bare(&count.is_exact())];
            return Ok(rows.write(&cells, format_args!("{prefix}{count}"))?);
        }
        let limit = if self.limit == 0 { usize::MAX } else { self.limit };
        for variant in variants.by_ref().take(limit) {
            write_variant(input, &prefix, &variant, rows)?;
        }
        if variants.next().is_some() {
            rows.flush()?;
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
    (
        table.variants(label).ok(),
        table.check(label).err().map(|why| lgr_labels::explain(table, label, why)),
    )
}

fn write_variant(input: &str, prefix: &str, variant: &Variant<'_>, rows: &mut Rows) -> Result<()> {
    let (u_label, a_label, disposition) =
        (variant.u_label(), variant.a_label(), variant.disposition());
    let (types, ambiguous): (Vec<_>, _) = (variant.types().collect(), variant.is_ambiguous());
    let cells = [
        input.into(),
        u_label.into(),
        a_label.as_deref().into(),
        disposition.as_str().into(),
        Cell::List(&types),
        Cell::Bare(&ambiguous),
    ];
    let (ascii, mark) =
        (a_label.as_deref().unwrap_or("(no A-label)"), if ambiguous { " (ambiguous)" } else { "" });
    Ok(rows.write(&cells, format_args!("{prefix}{u_label}  {ascii}  {disposition}{mark}"))?)
}
