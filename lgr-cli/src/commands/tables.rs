//! `lgr tables`.

use anyhow::Result;

use crate::{
    Answer,
    rows::{Cell, Format, Rows},
};

pub fn run(format: Format) -> Result<Answer> {
    let mut rows = Rows::new(format, &["name", "version", "date"]);
    for table in lgr::TABLES {
        let (name, version, date) = (table.name(), table.version(), table.date());
        let sentence = format_args!(
            "{name:14}version {:4}{}",
            version.unwrap_or("?"),
            date.unwrap_or_default()
        );
        rows.write(&[Some(name), version, date].map(Cell::from), sentence)?;
    }
    rows.finish()?;
    Ok(Answer::Yes)
}
