//! Splits rows into cells with `csv-core`, and notices the quotes that it would forgive.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use super::lines::trim;

/// Why a row does not split.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quote {
    /// It may close on a later line.
    Open,
    Misplaced,
}

pub struct Splitter {
    pub delimiter: u8,
    reader: Box<Reader>,
    buffer: Vec<u8>,
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        let reader =
            ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(b'\n')).build();
        Self { delimiter, reader: reader.into(), buffer: Vec::new() }
    }

    /// Quoted cells come back exactly, and others without their padding.
    pub fn split(&mut self, row: &str) -> Result<Vec<String>, Quote> {
        let row = format!("{}\n", row.trim_start_matches('\u{FEFF}'));
        self.reader.reset();
        self.buffer.resize(row.len(), 0);
        let (mut rest, mut cells) = (&*row, Vec::new());
        while !trim(rest).is_empty()
            || rest.as_bytes().contains(&self.delimiter)
            || !cells.is_empty()
        {
            rest = rest.trim_start_matches(' ');
            let (result, read, written) = self.reader.read_field(rest.as_bytes(), &mut self.buffer);
            let ReadFieldResult::Field { record_end } = result else { return Err(Quote::Open) };
            let (raw, cell) = (&rest[..read - 1], String::from_utf8_lossy(&self.buffer[..written]));
            cells.push(if let Some(quoted) = raw.strip_prefix('"') {
                let inside =
                    quoted.trim_end_matches(' ').strip_suffix('"').ok_or(Quote::Misplaced)?;
                if inside.split("\"\"").any(|part| part.contains('"')) {
                    return Err(Quote::Misplaced);
                }
                cell[..cell.len() - (quoted.len() - inside.len() - 1)].into()
            } else {
                trim(&cell).into()
            });
            if record_end {
                break;
            }
            rest = &rest[read..];
        }
        Ok(cells)
    }
}
