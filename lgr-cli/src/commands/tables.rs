//! `lgr tables`.

use anyhow::Result;

use crate::{
    Answer, output,
    rows::{Cell, Format, Rows},
};

pub fn run(format: Format) -> Result<Answer> {
    let listed = lgr::internal::search::listed();
    let columns = &["name", "version", "date", "language", "path"];
    let mut rows = Rows::new(format, &columns[..if listed.is_empty() { 3 } else { 5 }]);
    let mut write = |cells: [Option<&str>; 5]| {
        let [name, _, date, language, path] = cells.map(Option::unwrap_or_default);
        let (version, width) = (cells[1].unwrap_or("?"), name.chars().count().max(13));
        let line = format!("{name:width$} version {version:4}{date:12}{language:9} {path}");
        rows.write(&cells.map(Cell::from), format_args!("{}", line.trim_end()))
    };
    for table in lgr::TABLES {
        write([Some(table.name()), table.version(), table.date(), None, None])?;
    }
    for (path, about) in &listed {
        let path = path.display().to_string();
        let Ok(about) = about else {
            output::notice(format_args!("warning: {path} cannot be read; `lgr lint` says why"));
            continue;
        };
        let languages = Some(about.languages.join(" ")).filter(|tags| !tags.is_empty());
        let (version, date) = (about.version.as_deref(), about.date.as_deref());
        write([Some(&about.name), version, date, languages.as_deref(), Some(&path)])?;
    }
    rows.finish()?;
    Ok(Answer::Yes)
}
