//! A zone's export. Its cells are escaped, and never quoted or padded.

use lgr::{Doubt, to_u_label};

use super::{
    lines::Line,
    options::Options,
    record::{Record, Role},
    sheet::NOT_UTF8,
};
use crate::{rows::ZoneRow, tsv};

/// The most bytes in a row. A zone takes an owner of any length, and a deposit can give 16 MiB.
pub const MAX_ROW: usize = 256 << 20;

/// The columns of the first release, which had no tables.
const OLDEST_WIDTH: usize = 6;

/// An export that is being read.
pub struct Export {
    /// The number of its columns.
    width: usize,
    /// Whether a row has lacked its last cells. Editors strip the tabs at the end of a line.
    has_short_rows: bool,
}

impl Export {
    /// `None` if this is not the header of an export.
    pub fn with_header(header: &str) -> Option<Self> {
        let cells: Vec<_> = header.split('\t').collect();
        let is_ours = cells.len() >= OLDEST_WIDTH && ZoneRow::COLUMNS.starts_with(&cells);
        is_ours.then_some(Self { width: cells.len(), has_short_rows: false })
    }

    pub fn row(&mut self, line: &Line, options: &Options) -> Record {
        if line.len > line.text.len() {
            let cause =
                format!("the line is too long: {} bytes, and the limit is {MAX_ROW}", line.len);
            return Record::bad(line, cause);
        } else if line.is_lossy {
            return Record::bad(line, NOT_UTF8.into());
        }

        let width = self.width;
        let count = line.text.split('\t').count();
        let is_cut_short = line.is_unended && count < width && !self.has_short_rows;
        if is_cut_short || !(5..=width).contains(&count) {
            return Record::bad(line, format!("the row has {count} cells, and the export {width}"));
        }
        self.has_short_rows |= count < width;
        record(line, width, options)
    }
}

/// What a row says. The cells that it lacks are empty.
fn record(line: &Line, width: usize, options: &Options) -> Record {
    let mut cells = line.text.split('\t').map(tsv::unescape);
    let [label, a_label, owner, input, status, detail, table, registrar, name] =
        std::array::from_fn(|_| cells.next().unwrap_or_default());
    let given = |cell: String| Some(cell).filter(|cell| !cell.is_empty());

    if !name.is_empty() && !name.contains('.') {
        return Record::bad(line, "the row is cut short: its `name` has no TLD".into());
    }
    let mut record = options.record(line.number, &label);
    if options.takes_reserved() && needs_ascii_form(&label, &a_label) {
        record.label = Ok(a_label);
    }
    if status == "reserved" {
        record.role = Role::Reserved;
        record.reason = given(detail);
    } else if width > OLDEST_WIDTH {
        record.is_marked = !detail.is_empty();
        record.detail = Some(detail);
    }
    Record {
        suffix: name.split_once('.').map(|(_, suffix)| suffix.into()).or(record.suffix),
        owner: given(owner),
        member_of: given(input).filter(|input| *input != label),
        status: given(status),
        table: given(table),
        registrar: given(registrar),
        ..record
    }
}

/// A zone can hold an A-label whose Unicode form is no label as it stands, such as one not in NFC.
fn needs_ascii_form(label: &str, a_label: &str) -> bool {
    Doubt::of(label).is_some() && to_u_label(a_label).is_ok_and(|decoded| *decoded == *label)
}
