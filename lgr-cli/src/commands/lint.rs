//! `lgr lint`.

use std::path::PathBuf;

use anyhow::Result;
use lgr_codegen::{Diagnostic, Ruleset, Severity};

use crate::{
    Answer, output,
    rows::{Cell, Format, Rows},
    tables::{SetOptions, TableOptions, printing},
};

/// Look for mistakes in a table
///
/// Exits 1 if there are errors. Warnings alone do not fail.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lgr lint new/de.xml\n  lgr lint tables/ --within msr.xml")]
pub struct Lint {
    /// A table's file, a folder of tables, or the name of a bundled table
    table: PathBuf,

    /// Also report code points outside this repertoire, such as the MSR
    #[arg(long, value_name = "BASE")]
    within: Option<PathBuf>,

    #[command(flatten)]
    options: SetOptions,
}

impl Lint {
    pub fn run(self, format: Format) -> Result<Answer> {
        let base = self.within.map(|base| TableOptions::default().load(&base)).transpose()?;
        let options = self.options.get();
        let blocking = printing(|found| options.load_blocking(found))?;
        let (mut findings, mut members) = (Vec::new(), Vec::new());
        let place = options.find(&self.table)?;
        for source in printing(|found| options.sources_noting(&place, found))? {
            findings.extend(match source.load() {
                Ok(ruleset) => {
                    let found = base
                        .as_ref()
                        .map_or_else(|| ruleset.lint(), |base| ruleset.lint_within(base));
                    members.push(ruleset);
                    found
                }
                // With no line to point at, the file could not be read as a table at all.
                Err(error) if error.diagnostics().iter().all(|found| found.line().is_none()) => {
                    return Err(error.into());
                }
                Err(error) => error.diagnostics().to_vec(),
            });
        }
        findings.extend(Ruleset::lint_set(&members, &blocking));
        let count = |severity| findings.iter().filter(|found| found.severity() == severity).count();
        let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
        if format == Format::Text {
            let mut paragraphs: Vec<_> = findings.iter().map(Diagnostic::to_string).collect();
            let plural = |count| if count == 1 { "" } else { "s" };
            paragraphs.push(format!(
                "{errors} error{}, {warnings} warning{}\n",
                plural(errors),
                plural(warnings)
            ));
            output::deliver(&paragraphs.join("\n\n"), None)?;
        } else {
            let mut rows = Rows::new(format, &["severity", "file", "line", "column", "message"]);
            for found in &findings {
                let (severity, place) =
                    (found.severity().to_string(), [found.line(), found.column()]);
                let [line, column] = place.each_ref().map(|number| {
                    number.as_ref().map_or(Cell::Missing, |number| Cell::Bare(number))
                });
                rows.write(
                    &[
                        Cell::Text(&severity),
                        found.file().into(),
                        line,
                        column,
                        found.message().into(),
                    ],
                    format_args!("{found}"),
                )?;
            }
            rows.finish()?;
        }
        Ok(Answer::yes_if(errors == 0))
    }
}
