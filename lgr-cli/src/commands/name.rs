//! `lgr name`.

use std::{ffi::OsString, fmt, path::PathBuf};

use anyhow::{Result, ensure};
use lgr::names::{NameChecker, NameStatus, NameVerdict, Profile};
use lgr_labels::{Record, rows::NameRow};

use crate::{
    Answer,
    entries::Entries,
    input::ListOptions,
    output,
    rows::{Cell, Format, Rows},
    tables::TableOptions,
};

/// Check whole names, and the hosts of URLs and mail addresses
///
/// A name is valid if it is well formed and, where tables are given, they allow it. It is
/// unchecked if it is below none of the zones, or is one label that the table does not allow.
/// Only valid names give exit status 0.
#[derive(clap::Args)]
#[command(
    after_help = "\
Examples:
  lgr name Київ.укр xn--b1alf1j.xn--j1amh
  lgr name https://Київ.укр/a info@мы.укр --table uk
  lgr name --file /etc/hosts --zones zones/ --summary",
    mut_arg("origin", |arg| arg.help("The zone of a zone file, and of labels that stand alone"))
)]
pub struct Name {
    /// Names in Unicode or xn-- form, URLs or mail addresses
    #[arg(value_name = "NAME")]
    arguments: Vec<OsString>,

    /// A list of those, a sheet, a hosts file, a block list or a DNS zone file; `-` is standard input
    #[arg(long, value_name = "F")]
    file: Option<PathBuf>,

    /// lookup (UTS 46), url (the URL Standard) or registration (IDNA2008, with no mapping)
    #[arg(long, default_value_t)]
    profile: Profile,

    /// A table, or a folder of them, to judge every non-ASCII label but the last
    #[arg(long, value_name = "T", conflicts_with = "zones")]
    table: Option<PathBuf>,

    /// A folder with a subfolder of tables for each suffix; a name is judged by its longest suffix
    #[arg(long, value_name = "DIR")]
    zones: Option<PathBuf>,

    /// Print only the counts
    #[arg(long)]
    summary: bool,

    #[command(flatten)]
    list: ListOptions,

    #[command(flatten)]
    options: TableOptions,
}

#[derive(Default)]
struct Tally {
    valid: u64,
    invalid: u64,
    unchecked: u64,
    /// Names that are one label, which no table judged.
    alone: u64,
}

impl Tally {
    fn count(&mut self, status: NameStatus, is_alone: bool) {
        *match status {
            NameStatus::Valid => &mut self.valid,
            NameStatus::Unchecked => &mut self.unchecked,
            _ => &mut self.invalid,
        } += 1;
        self.alone += u64::from(is_alone);
    }

    fn take(&mut self, other: &mut Self) {
        let Self { valid, invalid, unchecked, alone } = std::mem::take(other);
        self.valid += valid;
        self.invalid += invalid;
        self.unchecked += unchecked;
        self.alone += alone;
    }
}

impl Name {
    pub fn run(self, format: Format) -> Result<Answer> {
        let options = self.list.options().names(true);
        let entries = Entries::new("names", &self.arguments, self.file.as_deref(), options)?;
        let checker = self.checker()?;
        let columns = if self.summary {
            &["names", "valid", "invalid", "unchecked"]
        } else {
            NameRow::COLUMNS
        };
        let mut rows = Rows::new(format, columns);
        let (style, mut total) = (rows.style, Tally::default());
        entries.process(
            None,
            |line, (tally, _): &mut (Tally, Vec<u8>)| {
                let has_two_labels = line.trim_end_matches('.').contains('.');
                let status = (self.summary && has_two_labels).then(|| checker.status(line));
                let status = status.filter(|&status| status != NameStatus::Invalid);
                status.inspect(|&status| tally.count(status, false)).is_some()
            },
            |record, (tally, out)| {
                let verdict = judge(checker, &record);
                let is_one_label = |name: &String| !name.trim_matches('.').contains('.');
                let is_judged = verdict.label.is_some() || verdict.tables.is_some();
                let is_alone = !is_judged && verdict.ascii.as_ref().is_some_and(is_one_label);
                tally.count(verdict.status, is_alone);
                if !self.summary {
                    let row = NameRow::new(&record.input, &verdict);
                    style.write(&row.cells(), format_args!("{}", Sentence(&row)), out);
                }
            },
            |(tally, out)| {
                total.take(tally);
                Ok(rows.write_batch(out)?)
            },
        )?;
        let Tally { valid, invalid, unchecked, alone } = total;
        if self.summary {
            let all = valid + invalid + unchecked;
            rows.write(
                &[&all, &valid, &invalid, &unchecked].map(|count| Cell::Bare(count)),
                format_args!(
                    "{all} names: {valid} valid, {invalid} invalid, {unchecked} unchecked"
                ),
            )?;
        }
        rows.finish()?;
        if alone > 0 && self.table.is_some() {
            output::notice(format_args!(
                "warning: names of one label, which the table does not judge: {alone}; \
                 give `--origin`, or use `lgr check`"
            ));
        }
        Ok(Answer::yes_if(invalid + unchecked == 0))
    }

    fn checker(&self) -> Result<NameChecker<'static>> {
        let checker = NameChecker::new(self.profile);
        Ok(match (&self.table, &self.zones) {
            (Some(table), _) => checker.table(self.options.open(table)?),
            (_, Some(folder)) => checker.zones(self.options.open_zones(folder)?),
            (None, None) => {
                let is_unused = self.options == TableOptions::default();
                ensure!(is_unused, "the table options need `--table` or `--zones`");
                checker
            }
        })
    }
}

fn judge(checker: NameChecker<'_>, record: &Record) -> NameVerdict {
    let name = match &record.label {
        Ok(name) => name,
        Err(cause) => return NameVerdict::unreadable(super::located(record.line, cause)),
    };
    let mut verdict = checker.expecting(record.syntax).check(name);
    let has_cells = lgr::internal::spelling::has_cells(name);
    let may_be_row = record.line > 0 && verdict.ascii.is_none() && has_cells;
    if let Some(reason) = verdict.reason.as_mut().filter(|_| may_be_row) {
        reason.extend(["; ", crate::advice::ROW]);
    }
    verdict
}

/// A row in text format.
struct Sentence<'a>(&'a NameRow<'a>);

impl fmt::Display for Sentence<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let NameRow { input, unicode, ascii, status, reason, tables, .. } = self.0;
        write!(f, "{input}: {status}")?;
        if let Some(reason) = reason {
            return write!(f, ": {reason}");
        }
        let mut forms: Vec<_> =
            [*unicode, *ascii].into_iter().flatten().filter(|form| form != input).collect();
        forms.dedup();
        if !forms.is_empty() {
            write!(f, " ({})", forms.join(", "))?;
        }
        let mut tables = tables.iter().filter(|tables| !tables.is_empty());
        tables.try_for_each(|tables| write!(f, " under {}", tables.join(" ")))
    }
}
