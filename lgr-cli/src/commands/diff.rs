//! `lgr diff`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use lgr::{Disposition, Tables};
use lgr_codegen::Change;
use lgr_labels::Buckets;

use crate::{
    Answer,
    input::{Input, ListOptions},
    rows::{Cell, Format, Rows},
    tables::SetOptions,
};

/// Compare the meaning of two tables, in any formats
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr diff uk sap-uk
  lgr diff old/de.xml new/de.xml --labels zone.txt")]
pub struct Diff {
    /// A table's file, or the name of a bundled table; with --labels it may be a folder
    old: PathBuf,

    /// A table's file, or the name of a bundled table; with --labels it may be a folder
    new: PathBuf,

    /// List only what changes for these registered labels
    #[arg(long, value_name = "F")]
    labels: Option<PathBuf>,

    #[command(flatten)]
    list: ListOptions,

    #[command(flatten)]
    options: SetOptions,
}

impl Diff {
    pub fn run(self, format: Format) -> Result<Answer> {
        if let Some(path) = &self.labels {
            return self.impact(path, format);
        }
        ensure!(self.options.blocking.is_empty(), "`--blocking` matters only with `--labels`");
        let changes = self.options.each.load(&self.old)?.diff(&self.options.each.load(&self.new)?);
        let mut rows = Rows::new(format, &["aspect", "subject", "old", "new", "label"]);
        for Change { aspect, subject, old, new, label, .. } in &changes {
            let aspect = aspect.to_string();
            let cells = [Some(&*aspect), Some(subject), Some(old), Some(new), label.as_deref()]
                .map(Cell::from);
            let example = label
                .as_ref()
                .map(|label| format!("; they differ on `{label}`"))
                .unwrap_or_default();
            rows.write(&cells, format_args!("{aspect}: {subject}: {old} -> {new}{example}"))?;
        }
        rows.finish()?;
        Ok(Answer::yes_if(changes.is_empty()))
    }

    fn impact(&self, path: &Path, format: Format) -> Result<Answer> {
        let tables = [self.options.open(&self.old)?, self.options.open(&self.new)?];
        let sets = tables.map(Tables::as_set);
        let mut rows = Rows::new(format, &["label", "change", "old", "new"]);
        let mut found = false;
        let mut write = |label: &str, change: &str, [old, new]: [&str; 2]| {
            found = true;
            let sentence = format_args!("{label}: {change}: {old} -> {new}");
            rows.write(&[label, change, old, new].map(Cell::from), sentence)
        };

        let mut buckets = Buckets::new(sets[1].common());
        let unreadable = Input::open(path, &self.list.options())?.printing_rows().each_label(
            sets[1],
            |record, label| {
                let verdicts = tables.map(|tables| tables.table_for(label).check(label));
                let dispositions =
                    verdicts.map(|verdict| verdict.unwrap_or(Disposition::Invalid).as_str());
                match verdicts {
                    [Ok(old), Err(why)] => {
                        write(&record.input, "invalid", [old.as_str(), &why.to_string()])?;
                    }
                    _ if dispositions[0] != dispositions[1] => {
                        write(&record.input, "disposition", dispositions)?;
                    }
                    _ => {}
                }
                let [old, new] = sets.map(|set| set.common().index_label(label).to_string());
                if old != new {
                    write(&record.input, "index", [&old, &new])?;
                }
                Ok(buckets.add(&record.input, label)?)
            },
        )?;
        buckets.shared(|bucket| {
            let labels: Vec<_> = bucket.iter().map(|item| &*item.label).collect();
            for group in lgr_labels::groups(sets[1], &labels) {
                let labels: Vec<_> = group.iter().map(|&at| labels[at]).collect();
                for (own, other) in lgr_labels::new_collisions(sets, &labels) {
                    let [own, other] = [own, other].map(|at| &bucket[group[at]].input);
                    write(own, "collision", ["none", other])?;
                }
            }
            anyhow::Ok(())
        })?;
        rows.finish()?;
        super::conclude(found, unreadable)
    }
}
