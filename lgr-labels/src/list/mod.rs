//! Label lists as registries keep them. A bad line becomes a bad record, and the list goes on.

mod blocks;
mod cells;
mod decode;
mod export;
mod feeds;
mod foreign;
mod layout;
mod lines;
mod live;
mod master;
mod names;
mod options;
mod plain;
mod record;
mod sheet;
mod visitors;
mod xml;

use std::{collections::VecDeque, io::Read, sync::atomic::Ordering};

use lgr::{TableSet, internal::spelling};
use lgr_codegen::internal::threads;

pub(crate) use self::names::entry;
use self::{
    blocks::Blocks,
    layout::{Heading, Layout},
    lines::Lines,
    live::Live,
    master::{Found, Page},
    options::Feed,
    plain::Part,
    sheet::Sheet,
    visitors::Visitors,
};
pub use self::{
    options::{Encoding, Options},
    record::{Record, Role, Skipped},
};
use crate::Error;

/// How many lines are looked at to find the layout.
const SAMPLE: usize = 100;

enum Format {
    Plain,
    Sheet(Sheet),
    Export(export::Export),
    /// A master file that has been read to its end, and the page that is in use.
    Master(Found, Page),
    /// An XML file that has been read to its end.
    Xml(xml::Entries),
}

/// An open list: plain text, a sheet, a zone's export, a DNS master file, a block list, an escrow
/// deposit or a registry of reserved names, gzipped or not.
///
/// Each line of it gives a [`Record`] or counts as [`Skipped`]. Memory does not grow with its length.
pub struct List<'a> {
    options: Options,
    lines: Lines<'a>,
    format: Format,
    notes: Vec<String>,
    warnings: Vec<String>,
    skipped: Skipped,
    heading: Option<Record>,
    /// The records of a line that have yet to be given.
    pending: VecDeque<Record>,
}

impl<'a> List<'a> {
    /// Finds out how the list is laid out. `name` stands for it in messages.
    ///
    /// # Errors
    ///
    /// If it cannot be read, could be read in more than one way, or is a zone file or a deposit
    /// that may not hold the whole zone.
    pub fn open(
        reader: impl Read + Send + 'a,
        name: &str,
        options: &Options,
    ) -> Result<Self, Error> {
        Self::start(reader, None, name, options)
    }

    /// [`open`](Self::open) for an input that may stay open and silent. The layout is found from the
    /// lines that come within a moment of the first entry, so that none has to wait for later ones.
    ///
    /// # Errors
    ///
    /// As for `open`.
    pub fn open_live(
        reader: impl Read + Send + 'static,
        name: &str,
        options: &Options,
    ) -> Result<Self, Error> {
        let live = Live::new(reader).map_err(|error| Error::Read(name.into(), error))?;
        Self::start(live.clone(), Some(&live), name, options)
    }

    fn start(
        reader: impl Read + Send + 'a,
        live: Option<&Live>,
        name: &str,
        options: &Options,
    ) -> Result<Self, Error> {
        let encoding = options.either(|options| &options.encoding).map(|encoding| encoding.0);
        let lines =
            Lines::new(Blocks::open(Box::new(reader), name, encoding, options.encoding.is_none())?);
        let (notes, warnings, skipped, heading, pending) = Default::default();
        let mut list = Self {
            options: Options { feed: Feed::default(), ..options.clone() },
            lines,
            format: Format::Plain,
            notes,
            warnings,
            skipped,
            heading,
            pending,
        };
        match xml::kind(&list.lines.blocks.markup) {
            Some(kind) => list.read_xml(kind, name)?,
            None => list.detect(live)?,
        }
        Ok(list)
    }

    fn read_xml(&mut self, kind: xml::Kind, name: &str) -> Result<(), Error> {
        let xml::Contents { entries, origin, note, warnings } =
            xml::read(kind, self.lines.blocks.text(), name, &self.options)?;
        (self.notes, self.warnings) = (vec![note], warnings);
        self.options.origin = origin.or(self.options.origin.take());
        self.format = Format::Xml(entries);
        Ok(())
    }

    fn detect(&mut self, live: Option<&Live>) -> Result<(), Error> {
        let Some(first) = self.lines.peek(0)?.map(|line| line.text.clone()) else { return Ok(()) };
        let options = &self.options;
        let is_plain =
            options.either(|options| &options.column).is_none() && options.owners.is_none();
        // Looking no further lets someone type a list and see each answer at once.
        let is_entry = if options.names {
            // YAML starts with `---`, and a configuration may start with `no-resolv`.
            let may_be_syntax = first.is_ascii() && first.contains('-') && !first.contains('.');
            spelling::is_label_like(&first.replace(spelling::DOTS, ""))
                && !may_be_syntax
                && !layout::is_heading(&first)
        } else {
            spelling::is_label_like(&first) && Heading::of(&first).is_none()
        };
        if is_plain && options.skip.is_none() && is_entry {
            return self.lines.rewind();
        }
        if let Some(live) = live {
            self.lines.gather(live)?;
        }
        let skip = options.skip.unwrap_or(0);
        // A line such as `192.0.2.1 ns ns.example` could pass for a zone's record.
        if options.names
            && options.column.is_none()
            && let Some(format) = names::Format::detect(&mut self.lines, skip)?
        {
            self.options.feed.format = format;
            self.notes.extend(format.note().map(String::from));
            self.lines.rewind()?;
            return self.pass_over(skip, None);
        }
        let wants_labels =
            options.column.as_deref().is_none_or(|column| ["label", "1"].contains(&column))
                && options.owners.as_ref().is_none_or(|owners| {
                    owners.column.as_deref().is_none_or(|column| ["owner", "3"].contains(&column))
                });
        if let Some(export) = export::Export::with_header(&first).filter(|_| wants_labels) {
            self.lines.rewind()?;
            self.lines.blocks.largest_block = export::MAX_ROW;
            self.format = Format::Export(export);
            return self.pass_over(skip.max(1), Some(0));
        }
        let zone = master::survey(&mut self.lines, options)?;
        self.lines.rewind()?;
        if let Some(zone) = zone {
            self.options.apex = zone.suffix();
            self.options.feed.unsure_apex = zone.unsure_apex();
            self.pass_over(skip, None)?;
            let (found, account) = master::read(&mut self.lines, zone, &mut self.skipped)?;
            (self.notes, self.warnings) = (vec![account.note], account.warnings);
            self.format = Format::Master(found, Page::default());
            return Ok(());
        }

        let head = self.lines.head(SAMPLE + skip.min(100 * SAMPLE))?;
        if let Some((index, format)) = foreign::by_lines(head.get(skip..).unwrap_or_default()) {
            let doubt =
                format!("the file is {format}; give the labels one on each line, or as CSV");
            return Err(Error::at(self.name(), (skip + index + 1) as u64, doubt));
        }
        let Layout { start, heading, sheet, syntax, notes, warnings } =
            layout::find(self.name(), &head, options)?;
        if let Some(line) = heading.filter(|_| sheet.is_none()) {
            self.heading = Some(options.record(line as u64 + 1, lines::content(&head[line])));
        }
        self.options.feed.syntax = syntax;
        self.format = sheet.map_or(Format::Plain, Format::Sheet);
        (self.notes, self.warnings) = (notes, warnings);
        self.pass_over(start, heading)
    }

    fn pass_over(&mut self, count: usize, heading: Option<usize>) -> Result<(), Error> {
        // The format is settled, so reading may wait again.
        self.lines.horizon = None;
        for index in 0..count {
            let Some(line) = self.lines.next()? else { break };
            match lines::content(&line.text) {
                _ if Some(index) == heading => self.skipped.headings += 1,
                "" => self.skipped.count_empty(&line.text),
                _ => self.skipped.titles += 1,
            }
        }
        Ok(())
    }

    /// The name that the list was opened with.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.lines.blocks.name
    }

    /// The zone that its labels are in, if it or the [`origin`](Options::origin) says.
    #[must_use]
    pub fn suffix(&self) -> Option<&str> {
        self.options.suffix()
    }

    /// What was guessed about the layout, and what a zone file held. Show these to the user.
    #[must_use]
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Signs that the list was not read as the user meant. Show these too.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The heading of a plain list, as the entry that it would be if the guess were wrong.
    #[must_use]
    pub const fn heading(&self) -> Option<&Record> {
        self.heading.as_ref()
    }

    /// The lines that have given no record so far.
    #[must_use]
    pub const fn skipped(&self) -> Skipped {
        self.skipped
    }

    /// The entries so far that were defanged, as in `hxxp://a[.]example`, and read as they were meant.
    #[must_use]
    pub fn defanged(&self) -> u64 {
        self.options.feed.defanged.load(Ordering::Relaxed)
    }

    /// The next entry, if there is one.
    ///
    /// # Errors
    ///
    /// If the input fails.
    pub fn next_record(&mut self) -> Result<Option<Record>, Error> {
        let Self { options, lines, format, skipped, pending, .. } = self;
        if let Format::Xml(entries) = format {
            return entries.next(options).map_err(Error::Spill);
        } else if let Format::Master(found, page) = format {
            loop {
                let record = page.next(options, skipped);
                if record.is_some() || !found.fill(page).map_err(Error::Spill)? {
                    return Ok(record);
                }
            }
        }
        while pending.is_empty()
            && let Some(line) = lines.next()?
        {
            match format {
                Format::Sheet(sheet) => pending.extend(sheet.row(&line, lines, options, skipped)?),
                Format::Export(export) if !lines::content(&line.text).is_empty() => {
                    let record = export.row(&line, options);
                    let is_left_out = record.role == Role::Reserved && !options.takes_reserved();
                    skipped.others += u64::from(is_left_out);
                    pending.extend((!is_left_out).then_some(record));
                }
                _ => options.plain(&line, skipped, |record| pending.push_back(record)),
            }
        }
        Ok(pending.pop_front())
    }

    /// Works through the rest of the list, on several cores unless it is a sheet or XML.
    ///
    /// `quick` may be offered a raw line, or a zone file's label, first. It deals with one that is a valid label as it stands,
    /// and returns whether it did. Other entries go to `full`. Both add to a batch, and `emit` gets
    /// the batches in order, to use and to empty.
    ///
    /// # Errors
    ///
    /// If the input or `emit` fails.
    pub fn process<T: Default, E: From<Error> + Send>(
        &mut self,
        quick: impl Fn(&str, &mut T) -> bool + Sync,
        full: impl Fn(Record, &mut T) + Sync,
        emit: impl FnMut(&mut T) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        self.process_under(None, quick, full, emit)
    }

    /// [`process`](Self::process), where `quick` is offered only the labels that a set accepts.
    ///
    /// # Errors
    ///
    /// If the input or `emit` fails.
    #[doc(hidden)]
    pub fn process_under<T: Default, E: From<Error> + Send>(
        &mut self,
        set: Option<TableSet<'_>>,
        quick: impl Fn(&str, &mut T) -> bool + Sync,
        full: impl Fn(Record, &mut T) + Sync,
        mut emit: impl FnMut(&mut T) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let mut batch = T::default();
        self.pending.drain(..).for_each(|record| full(record, &mut batch));
        let Self { options, lines, format, skipped, .. } = &mut *self;
        let options = &*options;
        let visitors = Visitors { quick, full, set };
        let full = &visitors.full;
        match format {
            Format::Plain => {
                for line in lines.queue.drain(..) {
                    options.plain(&line, skipped, |record| full(record, &mut batch));
                }
                emit(&mut batch)?;
                threads::in_order(
                    |part: &mut Part| Ok(part.fill(lines)?),
                    |part, (out, skipped)| part.process(options, &visitors, out, skipped),
                    counting(skipped, emit),
                )?;
            }
            Format::Master(found, begun) => {
                begun.process(options, &visitors, &mut batch, skipped);
                emit(&mut batch)?;
                threads::in_order(
                    |page| Ok(found.fill(page).map_err(Error::Spill)?),
                    |page, (out, skipped)| page.process(options, &visitors, out, skipped),
                    counting(skipped, emit),
                )?;
            }
            Format::Sheet(_) | Format::Export(_) | Format::Xml(_) => {
                while let Some(record) = self.next_record()? {
                    full(record, &mut batch);
                    emit(&mut batch)?;
                }
            }
        }
        Ok(())
    }
}

/// `emit`, for batches that come with the lines that were skipped in them.
fn counting<T, E>(
    total: &mut Skipped,
    mut emit: impl FnMut(&mut T) -> Result<(), E>,
) -> impl FnMut(&mut (T, Skipped)) -> Result<(), E> {
    move |(batch, skipped)| {
        *total += std::mem::take(skipped);
        emit(batch)
    }
}
