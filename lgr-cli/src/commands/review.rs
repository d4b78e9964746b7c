//! `lgr review`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use lgr_codegen::{Finding, Grade, Ruleset};

use crate::{
    Answer, output,
    rows::{Cell, Format, Rows},
    tables::{self, TableOptions},
};

/// Grade a table as ICANN does, by itself or against a reference
///
/// By itself, a table should refuse leading marks, misplaced hyphens, mixed digits and the like.
/// Exits 1 if the worst grade is MANUAL CHECK or REVIEW.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr review ours/uk.xml
  lgr review ours/uk.txt --reference uk
  lgr review ours/de.xml --reference second-level/ --html --out review.html")]
pub struct Review {
    /// A table's file, or the name of a bundled table
    table: PathBuf,

    /// The reference, or a folder to pick it from by language tag; table options do not apply to it
    #[arg(long, value_name = "REF")]
    reference: Option<PathBuf>,

    #[command(flatten)]
    page: output::Page,

    #[command(flatten)]
    options: TableOptions,
}

impl Review {
    pub fn run(self, format: Format) -> Result<Answer> {
        let ruleset = self.options.load(&self.table)?;
        let review = match &self.reference {
            Some(reference) => against(&ruleset, reference)?,
            None => ruleset.review_alone()?,
        };
        if self.page.html {
            output::deliver(&review.to_html(), self.page.out.as_deref())?;
        } else {
            let mut rows = Rows::new(format, &["grade", "aspect", "subject", "detail", "label"]);
            if format == Format::Text {
                review
                    .lines()
                    .iter()
                    .try_for_each(|line| rows.write_line(format_args!("{line}")))?;
            } else {
                for Finding { grade, aspect, subject, detail, label, .. } in &review.findings {
                    let grade = grade.to_string();
                    let cells = [
                        Some(&*grade),
                        Some(aspect),
                        Some(subject),
                        Some(detail),
                        label.as_deref(),
                    ];
                    rows.write_cells(&cells.map(Cell::from))?;
                }
            }
            rows.finish()?;
        }
        Ok(Answer::yes_if(review.grade < Grade::ManualCheck))
    }
}

fn against(ruleset: &Ruleset, path: &Path) -> Result<lgr_codegen::Review> {
    let plain = lgr::TableOptions::default();
    let place = plain.find(path)?;
    let is_folder = matches!(place, lgr::internal::Place::Folder(_));
    let references = tables::printing(|found| plain.load(&[place], found))?;
    let mut reference = &references[0];
    if is_folder {
        reference = ruleset.pick_reference(&references).with_context(|| {
                let folder = path.display();
                format!("no one table in {folder} fits this one's language tag; give the file as `--reference`")
            })?;
        output::notice(format_args!("note: the reference is `{}`", reference.as_table().name()));
    }
    Ok(ruleset.review(reference))
}
