//! Rows as text, TSV or JSON Lines.

use std::{
    fmt,
    io::{self, BufWriter, IsTerminal, Stdout, Write},
};

pub use lgr_labels::rows::Cell;
use lgr_labels::tsv;
use serde_core::Serializer as _;
use serde_json::{Serializer, ser::Formatter};

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// Tab-separated, with one header line
    Tsv,
    /// One JSON object on each line
    Json,
}

/// How to write a command's rows. Threads use it to fill batches for [`Rows::write_batch`].
#[derive(Clone, Copy)]
pub struct Style {
    format: Format,
    columns: &'static [&'static str],
}

impl Style {
    /// Appends the cells, or in text format the sentence.
    pub fn write(self, cells: &[Cell<'_>], sentence: fmt::Arguments<'_>, out: &mut Vec<u8>) {
        self.write_with(cells, &[], sentence, out);
    }

    /// [`write`](Self::write), with further fields that only JSON has.
    pub fn write_with(
        self,
        cells: &[Cell<'_>],
        further: &[(&str, Cell<'_>)],
        sentence: fmt::Arguments<'_>,
        out: &mut Vec<u8>,
    ) {
        match self.format {
            Format::Text => out.extend(tsv::printable(&sentence.to_string()).as_bytes()),
            Format::Tsv => tsv::write_row(&cells[..self.columns.len().min(cells.len())], out),
            Format::Json => {
                let columns = self.columns.iter().copied().zip(cells.iter().copied());
                write_object(columns.chain(further.iter().copied()), out);
            }
        }
        out.push(b'\n');
    }
}

fn write_object<'a>(fields: impl Iterator<Item = (&'a str, Cell<'a>)>, out: &mut Vec<u8>) {
    let mut before = "{\"";
    for (name, cell) in fields {
        for part in [before, name, "\":"] {
            out.extend_from_slice(part.as_bytes());
        }
        // Writing to a vector cannot fail.
        let _ = write_json(cell, out);
        before = ",\"";
    }
    out.push(b'}');
}

/// Standard output, as rows.
pub struct Rows {
    out: BufWriter<Stdout>,
    pub style: Style,
    /// Held back until the first row, so that a command that cannot run prints nothing.
    header_due: bool,
    interactive: bool,
    line: Vec<u8>,
}

impl Rows {
    pub fn new(format: Format, columns: &'static [&'static str]) -> Self {
        let out = BufWriter::with_capacity(1 << 16, io::stdout());
        let (header_due, interactive) = (format == Format::Tsv, io::stdout().is_terminal());
        Self { out, style: Style { format, columns }, header_due, interactive, line: Vec::new() }
    }

    /// Writes the cells, or in text format the sentence.
    pub fn write(&mut self, cells: &[Cell<'_>], sentence: fmt::Arguments<'_>) -> io::Result<()> {
        let mut line = std::mem::take(&mut self.line);
        self.style.write(cells, sentence, &mut line);
        self.write_batch(&mut line).map(|()| self.line = line)
    }

    /// Writes a row, for a command whose text is not row for row.
    pub fn write_cells(&mut self, cells: &[Cell<'_>]) -> io::Result<()> {
        self.write(cells, format_args!(""))
    }

    /// Writes a line of such text.
    pub fn write_line(&mut self, line: fmt::Arguments<'_>) -> io::Result<()> {
        self.write(&[], line)
    }

    /// Writes rows that are formatted already, and empties the batch.
    pub fn write_batch(&mut self, batch: &mut Vec<u8>) -> io::Result<()> {
        if !batch.is_empty() {
            self.header()?;
            self.out.write_all(batch)?;
            batch.clear();
        }
        if self.interactive { self.out.flush() } else { Ok(()) }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.flush()
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.header()?;
        self.out.flush()
    }

    fn header(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.header_due) {
            writeln!(self.out, "{}", self.style.columns.join("\t"))
        } else {
            Ok(())
        }
    }
}

fn write_json(cell: Cell<'_>, out: &mut Vec<u8>) -> io::Result<()> {
    match cell {
        Cell::Text(text) => Ok(Serializer::with_formatter(out, Calm).serialize_str(text)?),
        Cell::Bare(value) => write!(out, "{value}"),
        Cell::List(items) => Ok(Serializer::with_formatter(out, Calm).collect_seq(items)?),
        Cell::Missing => out.write_all(b"null"),
    }
}

/// Escapes more than JSON requires, so that its lines are as safe on a terminal as the others.
struct Calm;

impl Formatter for Calm {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if tsv::is_harmless(text) {
            return out.write_all(text.as_bytes());
        }
        text.chars().try_for_each(|c| {
            if tsv::is_disruptive(c) {
                write!(out, "\\u{:04x}", u32::from(c))
            } else {
                out.write_all(c.encode_utf8(&mut [0; 4]).as_bytes())
            }
        })
    }
}
