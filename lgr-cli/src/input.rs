//! The options for label lists, and opening one with its notes and its progress.

use std::{
    fs::File,
    io::{self, IsTerminal, Read},
    path::Path,
};

use anyhow::{Context, Result};
use lgr::{Doubt, TableSet, internal::spelling::is_row};
use lgr_labels::{
    Encoding, List, Options, Origin, Record, Setting,
    internal::{NamePacker, NamePacket},
};

use crate::{advice, output, progress::Progress};

/// How to read label lists.
#[derive(Default, clap::Args)]
#[command(next_help_heading = "Label options")]
pub struct ListOptions {
    /// The encoding of a list with no byte-order mark, such as windows-1251 or koi8-u
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,

    /// Read a CSV or TSV file, and take labels from the column with this heading or number
    #[arg(long, value_name = "NAME|N")]
    pub column: Option<String>,

    /// The number of lines above the first label
    #[arg(long, value_name = "N")]
    pub skip: Option<usize>,

    /// Read full names, and take the label in front of this zone
    #[arg(long, value_name = "ZONE")]
    pub origin: Option<Origin>,

    /// Tidy each label first, as browsers do: lower case, NFC and the rest of UTS 46
    #[arg(long)]
    pub map: bool,

    /// Read an escrow deposit even if its header counts other names than it has
    #[arg(long)]
    pub ignore_counts: bool,
}

impl ListOptions {
    pub fn options(&self) -> Options {
        let mut options = Options::default().map(self.map).ignore_counts(self.ignore_counts);
        options = self.encoding.into_iter().fold(options, Options::encoding);
        options = self.column.iter().fold(options, Options::column);
        options = self.skip.into_iter().fold(options, Options::skip);
        self.origin.iter().cloned().fold(options, Options::origin)
    }
}

/// The library knows nothing of a second list, so its advice names the options of the first. This
/// gives them the second's prefix.
pub fn advising(prefix: &str, mut error: anyhow::Error) -> anyhow::Error {
    if let Some(lgr_labels::Error::Unclear { message, settings, .. }) = error.downcast_mut()
        && !settings.contains(&Setting::IgnoreCounts)
    {
        *message = message.replace("`--", &format!("`{prefix}"));
    }
    error
}

/// Whether a pipe's first lines may wait for later ones to show its format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Patient,
    Live,
}

/// An open list.
pub struct Input {
    pub list: List<'static>,
    pace: Pace,
    progress: Progress,
}

impl Input {
    /// Opens a file, or standard input for `-`, and says what was guessed about it.
    pub fn open(path: &Path, options: &Options) -> Result<Self> {
        Self::open_at(Pace::Patient, path, options)
    }

    pub fn open_at(pace: Pace, path: &Path, options: &Options) -> Result<Self> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "standard input".into() } else { path.display().to_string() };
        let file = (!is_stdin)
            .then(|| File::open(path))
            .transpose()
            .with_context(|| format!("cannot read {name}"))?;
        let metadata = file.as_ref().and_then(|file| file.metadata().ok());
        let size = metadata.filter(std::fs::Metadata::is_file).map(|metadata| metadata.len());
        let mut progress = Progress::bytes(&name, size);
        if is_stdin && io::stdin().is_terminal() {
            progress.hide();
        }
        let reader = file
            .map_or_else(|| Box::new(io::stdin()) as Box<dyn Read + Send>, |file| Box::new(file));
        let reader = progress.track(reader);
        // A file on disk never keeps its reader waiting.
        let pace = if size.is_some() { Pace::Patient } else { pace };
        let list = if pace == Pace::Live {
            List::open_live(reader, &name, options)?
        } else {
            List::open(reader, &name, options)?
        };
        for note in list.notes() {
            output::notice(format_args!("note: {name}: {note}"));
        }
        for warning in list.warnings() {
            output::notice(format_args!("warning: {name}: {warning}"));
        }
        Ok(Self { list, pace, progress })
    }

    /// Rows on a terminal show progress well enough, and a bar would garble them.
    pub fn printing_rows(mut self) -> Self {
        if io::stdout().is_terminal() {
            self.progress.hide();
        }
        self
    }

    pub fn next(&mut self) -> Result<Option<Record>> {
        Ok(self.list.next_record()?.inspect(|record| pass_on_warning(self.list.name(), record)))
    }

    /// Accounts for the lines that gave no record.
    pub fn close(mut self) {
        self.progress.hide();
        let (name, skipped) = (self.list.name(), self.list.skipped());
        if let defanged @ 1.. = self.list.defanged() {
            output::notice(format_args!(
                "note: {name}: entries read as defanged, such as `[.]` for a dot: {defanged}"
            ));
        }
        if skipped.total() > 0 {
            output::notice(format_args!("note: {name}: lines skipped: {skipped}"));
        }
    }

    /// For commands with no row to put a bad line in: visits the labels, and warns of each line that
    /// is not one as it stands. Returns the number of those.
    pub fn each_label(
        mut self,
        set: TableSet<'_>,
        mut visit: impl FnMut(&Record, &str) -> Result<()>,
    ) -> Result<u64> {
        let mut doubts = Doubts::new(&self);
        while let Some(record) = self.list.next_record()? {
            if let Some(label) = comparable(&record) {
                visit(&record, label)?;
            }
            if let Some(doubt) = doubt(set, record) {
                doubts.warn(doubt);
            }
        }
        Ok(self.close_after(doubts))
    }

    /// Visits each record, and warns of the doubts that `visit` gives. Returns the number of those.
    pub fn each_doubted(mut self, mut visit: impl FnMut(&Record) -> Option<String>) -> Result<u64> {
        let mut doubts = Doubts::new(&self);
        // Should the heading be an entry after all, it must not be missed.
        if let Some(heading) = self.list.heading() {
            visit(heading);
        }
        while let Some(record) = self.list.next_record()? {
            if let Some(doubt) = visit(&record).or(record.warning) {
                doubts.warn((record.line, doubt));
            }
        }
        Ok(self.close_after(doubts))
    }

    /// [`each_label`](Self::each_label) on several cores. `pack` takes what the list says and the
    /// label, and `emit` gets the batches in order.
    pub fn pack_labels<T: Default>(
        self,
        set: TableSet<'_>,
        pack: impl Fn(&str, &str, &mut T) + Sync,
        emit: impl FnMut(&mut T) -> Result<()> + Send,
    ) -> Result<u64> {
        self.pack(
            Some(set),
            |line, batch| {
                pack(line, line, batch);
                true
            },
            |record, batch| {
                if let Some(label) = comparable(&record) {
                    pack(&record.input, label, batch);
                }
                doubt(set, record)
            },
            emit,
        )
    }

    /// [`pack_labels`](Self::pack_labels) for whole names.
    pub fn pack_names(
        self,
        packer: NamePacker<'_>,
        mut emit: impl FnMut(&mut NamePacket) -> Result<()> + Send,
    ) -> Result<u64> {
        let (name, mut harmless) = (self.list.name().to_owned(), 0);
        let doubts = self.pack(
            None,
            |_, _| false,
            |record, packet| {
                let doubt = packer.pack(&record, packet).err();
                Some((record.line, doubt.or(record.warning)?))
            },
            |packet| {
                harmless += std::mem::take(&mut packet.harmless);
                emit(packet)
            },
        )?;
        if harmless > 0 {
            output::notice(format_args!(
                "note: {name}: entries that cannot hide a look-alike, such as IP addresses: {harmless}"
            ));
        }
        Ok(doubts)
    }

    /// [`List::process_under`], where `full` gives the line and the cause of any doubt.
    pub fn pack<T: Default>(
        mut self,
        set: Option<TableSet<'_>>,
        quick: impl Fn(&str, &mut T) -> bool + Sync,
        full: impl Fn(Record, &mut T) -> Option<(u64, String)> + Sync,
        mut emit: impl FnMut(&mut T) -> Result<()> + Send,
    ) -> Result<u64> {
        let mut doubts = Doubts::new(&self);
        self.list.process_under(
            set,
            |line, (batch, _): &mut (T, Vec<_>)| quick(line, batch),
            |record, (batch, found)| found.extend(full(record, batch)),
            |(batch, found)| {
                found.drain(..).for_each(|doubt| doubts.warn(doubt));
                emit(batch)
            },
        )?;
        Ok(self.close_after(doubts))
    }

    fn close_after(self, Doubts { name, count, .. }: Doubts) -> u64 {
        if let more @ 1.. = count.saturating_sub(Doubts::SHOWN) {
            output::notice(format_args!("warning: {name}: {more} more such lines"));
        }
        self.close();
        count
    }
}

/// Counts the lines in doubt, and warns of the first few.
struct Doubts {
    name: String,
    count: u64,
    /// A live list may never end, so its total cannot wait for that.
    pace: Pace,
}

impl Doubts {
    const SHOWN: u64 = 20;

    fn new(input: &Input) -> Self {
        Self { name: input.list.name().into(), count: 0, pace: input.pace }
    }

    fn warn(&mut self, (line, doubt): (u64, String)) {
        self.count += 1;
        if self.count <= Self::SHOWN {
            output::notice(format_args!("warning: {}:{line}: {doubt}", self.name));
        } else if self.pace == Pace::Live && self.count.is_power_of_two() {
            let Self { name, count, .. } = self;
            output::notice(format_args!(
                "warning: {name}:{line}: {doubt}; {count} in doubt so far"
            ));
        }
    }
}

/// Whether some member accepts a label in either form.
pub fn accepts(set: &TableSet<'_>, label: &str) -> bool {
    set.check_all(&[label], drop) == 1
}

/// A record's label, unless it is a whole name or row. That could only collide with its like, by
/// accident.
fn comparable(record: &Record) -> Option<&str> {
    let label = record.label.as_deref().ok()?;
    (!label.contains('.') && !is_row(label)).then_some(label)
}

/// A record's line, and why it is not a label as it stands.
fn doubt(set: TableSet<'_>, record: Record) -> Option<(u64, String)> {
    let doubt = match record.label {
        Ok(label) if accepts(&set, &label) => None,
        Ok(label) => Doubt::of(&label).as_ref().map(advice::doubt),
        Err(cause) => Some(cause),
    };
    Some((record.line, doubt.or(record.warning)?))
}

pub fn pass_on_warning(name: &str, record: &Record) {
    if let Some(warning) = &record.warning {
        output::notice(format_args!("warning: {name}:{}: {warning}", record.line));
    }
}
