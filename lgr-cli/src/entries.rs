//! What a command is to judge: its arguments, and then a list.

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};
use lgr::TableSet;
use lgr_labels::{Options, Record};

use crate::{
    input::{Input, ListOptions, Pace, pass_on_warning},
    output,
};

/// Labels from the arguments, a file, or both.
#[derive(clap::Args)]
pub struct Labels {
    /// Labels in Unicode or xn-- form; put `--` before any that starts with a hyphen
    #[arg(value_name = "LABEL")]
    arguments: Vec<OsString>,

    /// A list of labels, a sheet, a DNS zone file or an escrow deposit; `-` is standard input
    #[arg(long, value_name = "F")]
    file: Option<PathBuf>,

    #[command(flatten)]
    options: ListOptions,
}

impl Labels {
    pub fn entries(&self) -> Result<Entries<'_>> {
        Entries::new("labels", &self.arguments, self.file.as_deref(), self.options.options())
    }

    /// Visits each record in order.
    pub fn each(&self, mut visit: impl FnMut(&Record) -> Result<()>) -> Result<()> {
        let (arguments, input) = self.entries()?.open(Pace::Patient)?;
        arguments.iter().try_for_each(&mut visit)?;
        let Some(mut input) = input else { return Ok(()) };
        while let Some(record) = input.next()? {
            visit(&record)?;
        }
        input.close();
        Ok(())
    }

    /// Whether there can be more than one label.
    pub fn are_several(&self) -> bool {
        self.arguments.len() > 1 || self.file.is_some()
    }
}

/// Labels or names: the arguments, and then a file.
pub struct Entries<'a> {
    arguments: &'a [OsString],
    file: Option<&'a Path>,
    options: Options,
}

impl<'a> Entries<'a> {
    pub fn new(
        kind: &str,
        arguments: &'a [OsString],
        file: Option<&'a Path>,
        options: Options,
    ) -> Result<Self> {
        ensure!(
            file.is_some() || !arguments.is_empty(),
            "no {kind}: give some, or `--file F`, or `--file -` for standard input"
        );
        Ok(Self { arguments, file, options })
    }

    fn open(&self, pace: Pace) -> Result<(Vec<Record>, Option<Input>)> {
        let arguments =
            self.arguments.iter().map(|it| self.options.read_one(&it.to_string_lossy()));
        let input = self.file.map(|path| Input::open_at(pace, path, &self.options)).transpose()?;
        Ok((arguments.collect(), input.map(Input::printing_rows)))
    }

    /// [`List::process_under`](lgr_labels::List::process_under), with the arguments first.
    pub fn process<T: Default>(
        &self,
        set: Option<TableSet<'_>>,
        quick: impl Fn(&str, &mut T) -> bool + Sync,
        full: impl Fn(Record, &mut T) + Sync,
        mut emit: impl FnMut(&mut T) -> Result<()> + Send,
    ) -> Result<()> {
        let ((arguments, input), mut batch) = (self.open(Pace::Patient)?, T::default());
        for record in arguments {
            full(record, &mut batch);
        }
        emit(&mut batch)?;
        let Some(mut input) = input else { return Ok(()) };
        let name = input.list.name().to_owned();
        let full = |record, batch: &mut T| {
            pass_on_warning(&name, &record);
            full(record, batch);
        };
        input.list.process_under(set, quick, full, emit)?;
        input.close();
        Ok(())
    }

    /// For a search in a stream that may stay open. A line that `passes` is done with, and `full` gives
    /// any doubt about the others. Warns of those, and returns their number.
    pub fn process_live<T: Default>(
        &self,
        passes: impl Fn(&str) -> bool + Sync,
        full: impl Fn(&Record, &mut T) -> Option<String> + Sync,
        mut emit: impl FnMut(&mut T) -> Result<()> + Send,
    ) -> Result<u64> {
        let ((arguments, input), mut batch) = (self.open(Pace::Live)?, T::default());
        let mut doubts = 0;
        for record in &arguments {
            if let Some(doubt) = full(record, &mut batch) {
                output::notice(format_args!("warning: {}: {doubt}", record.input));
                doubts += 1;
            }
        }
        emit(&mut batch)?;
        let Some(input) = input else { return Ok(doubts) };
        let name = input.list.name().to_owned();
        // Each batch notes whether it had an entry.
        let mut has_entries = false;
        doubts += input.pack(
            None,
            |line, (_, has_entry): &mut (T, bool)| {
                *has_entry = true;
                passes(line)
            },
            |record, (batch, has_entry)| {
                *has_entry = true;
                Some((record.line, full(&record, batch).or(record.warning)?))
            },
            |(batch, has_entry)| {
                has_entries |= *has_entry;
                emit(batch)
            },
        )?;
        if !has_entries {
            output::notice(format_args!("warning: {name}: it has no entries"));
        }
        Ok(doubts)
    }
}
