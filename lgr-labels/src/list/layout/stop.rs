//! A doubt that stops the reading.

use super::sample::Row;
use crate::Setting;

/// A doubt in words, with its line and the options that settle it.
pub struct Stop {
    pub doubt: String,
    pub line: Option<u64>,
    pub settings: &'static [Setting],
}

impl Stop {
    pub fn new(doubt: impl Into<String>, settings: &'static [Setting]) -> Self {
        Self { doubt: doubt.into(), line: None, settings }
    }

    pub fn at(self, row: &Row) -> Self {
        Self { line: Some(row.line as u64 + 1), ..self }
    }

    pub fn heading_or_row(row: &Row) -> Self {
        let doubt = format!(
            "line {} could be a heading or a row; give `--skip {0}` to leave it out, or `--skip {}` to read it",
            row.line + 1,
            row.line
        );
        Self::new(doubt, &[Setting::Skip]).at(row)
    }
}
