//! A table as the text that IANA's repository and registries take.
//!
//! Text has no rules, so it may not mean what the table does. What is written is therefore read back,
//! and compared with the table.

mod header;
mod losses;
mod preferred;
mod rows;

use self::{losses::Losses, rows::Row};
use super::search::Search;
use crate::{Dialect, Error, Ruleset, Source};

/// How to write a table as text.
#[derive(Clone, Debug)]
pub struct TextOptions {
    /// `List`, `Canonical` or `Rfc3743`.
    pub dialect: Dialect,
    /// Whether to go on if the text accepts other labels than the table, or loses a collision.
    pub lossy: bool,
    /// Where the table is published, for the header.
    pub url: Option<String>,
    /// Where the registry's policy is, for the header.
    pub policy: Option<String>,
}

/// A table as text.
#[derive(Clone, Debug)]
pub struct Text {
    /// The file.
    pub text: String,
    /// What it loses, each with an example. There is nothing unless it may be lossy.
    pub losses: Vec<String>,
    /// What else whoever asked for it should know.
    pub notes: Vec<String>,
}

impl TextOptions {
    /// Writes a table.
    ///
    /// # Errors
    ///
    /// If the text would lose something and may not, or the dialect is only read.
    pub fn write(&self, ruleset: &Ruleset) -> Result<Text, Error> {
        let refuse = |cause: &str| Error::about(ruleset.files[0].name.as_ref(), cause);
        let search = Search::new(ruleset, &[]);
        let rows = match self.dialect {
            Dialect::List => rows::list(ruleset, &search),
            Dialect::Canonical => rows::canonical(ruleset, &search),
            Dialect::Rfc3743 => rows::rfc3743(ruleset, &search),
            other => return Err(refuse(&format!("the dialect `{other}` is only read"))),
        };
        if rows.is_empty() {
            return Err(refuse("the table lets no code point into a label"));
        }

        let (header, missing) = header::write(ruleset, self);
        let plain: String = rows.iter().map(Row::line).collect();
        let read_back = Source::bytes("converted.txt", format!("{header}\n{plain}")).load()?;
        let Losses { lost, changed } = Losses::between(ruleset, &read_back)?;
        if !lost.is_empty() && !self.lossy {
            let as_error = |loss: &String| refuse(&format!("as text, {loss}")).0;
            let mut errors: Vec<_> = lost.iter().flat_map(as_error).collect();
            errors.extend(refuse("give `--lossy` to write it all the same").0);
            return Err(Error(errors));
        }

        let mut text = header;
        text.extend(lost.iter().map(|loss| header::line("Lost", loss)));
        text.extend(changed.iter().map(|change| header::line("Changed", change)));
        text.push('\n');
        text.extend(rows.iter().map(if lost.is_empty() { Row::line } else { Row::annotated_line }));
        let notes = changed.into_iter().map(|change| format!("as text, {change}")).chain(missing);
        Ok(Text { text, losses: lost, notes: notes.collect() })
    }
}
