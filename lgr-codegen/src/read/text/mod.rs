//! The text tables that registries publish. They are read as rows, then translated to RFC 7940.

mod date;
mod dialect;
mod header;
mod lines;
mod row;
mod run_on;
mod sharikov;
mod stated;
mod translate;

pub use self::dialect::Dialect;
#[cfg(feature = "html")]
pub use self::lines::is_row_shaped;
use self::{header::Header, row::Row};
use crate::{
    diagnostic::{Report, Severity},
    limits,
    model::{Caption, Field, Meta, Span},
};

/// A text table, read but not yet translated.
pub struct TextTable {
    pub dialect: Dialect,
    /// The file, named in a `Variant-Table:` header, whose variants apply to this repertoire.
    pub variant_table: Option<Field>,
    meta: Meta,
    rows: Vec<Row>,
    captions: Vec<Caption>,
}

impl TextTable {
    pub fn read(
        text: &str,
        file: usize,
        forced: Option<Dialect>,
        report: &mut Report,
    ) -> Option<Self> {
        super::check_lines(text, file, limits::TEXT_LINE, report)?;
        report.accept(Span::FILE, limits::ELEMENTS.check(text.lines().count()))?;
        let declared = Header::new(text, file, text.len()).field(&["dialect"]);
        let chosen = forced.or_else(|| declared?.text.parse().ok());

        let mut captions = Vec::new();
        let in_columns =
            chosen.map_or_else(|| sharikov::is_sharikov(text), |d| d == Dialect::Sharikov);
        let (rows, header_end) = if in_columns {
            sharikov::read(text, file, &mut captions, report)
        } else {
            let (rows, header_end) = lines::read(text, file, report);
            captions.extend(rows.iter().filter(|row| row.last.is_none()).map(|row| Caption {
                code_points: row.source.chars.clone(),
                text: row.caption.clone(),
                span: row.span,
            }));
            (rows, header_end)
        };
        if rows.is_empty() {
            if !report.has_errors() {
                report.error(
                    Span::FILE,
                    "not a table: it is not XML, and no line starts with a code point",
                );
            }
            return None;
        }

        let header = Header::new(text, file, header_end);
        let detected = chosen.or(in_columns.then_some(Dialect::Sharikov));
        let Some(dialect) = detected.or_else(|| Dialect::detect(&rows, &header)) else {
            let differs =
                |row: &&Row| row.column(0).iter().any(|form| form.chars != row.source.chars);
            report.error(
                rows.iter().find(differs).map_or(Span::FILE, |row| row.span),
                "the second column could be a canonical form, which blocks, or a preferred variant, \
                 which is allocatable; give `--dialect canonical` or `--dialect rfc3743`, \
                 or a header line such as `Dialect: canonical`",
            );
            return None;
        };
        for row in &rows {
            if let Some(objection) = dialect.objection(row) {
                report.error(row.span, objection);
            }
        }
        if file == 0 {
            let note = format!("read in the `{dialect}` dialect; comments and prose are not rules");
            report.add(Severity::Note, Span::FILE, note);
        }
        stated::warn_of_rules(text, file, header_end, report);
        run_on::warn_of_rows(text, file, &rows, report);
        let variant_table = header.field(&["variant-table"]);
        Some(Self { dialect, variant_table, meta: header.meta(report), rows, captions })
    }
}
