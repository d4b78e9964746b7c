//! `lgr diff`.

use std::{
    cell::LazyCell,
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};
use lgr::{Table, Tables};
use lgr_codegen::{
    Change,
    internal::{Effect, EffectKind, Member, Upgrade, change_lines},
};
use lgr_labels::internal::{Impact, LabelChange};

use crate::{
    Answer,
    input::{Input, ListOptions},
    output,
    rows::{Cell, Format, Rows},
    tables::SetOptions,
};

/// Compare the meaning of two tables in any formats, or of two folders of them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr diff old/de.xml new/de.xml --summary
  lgr diff old/ new/ --html --labels zone.txt --out report.html
  lgr diff old/de.xml new/de.xml --labels zone.txt
  lgr diff uk sap-uk")]
pub struct Diff {
    /// A table's file, a folder of tables, or the name of a bundled table
    old: PathBuf,

    /// A table's file, a folder of tables, or the name of a bundled table
    new: PathBuf,

    /// Say in a few rows what the change does, with lost protection first
    #[arg(long, conflicts_with_all = ["html", "out"])]
    summary: bool,

    /// List or count what changes for these registered labels
    #[arg(long, value_name = "F")]
    labels: Option<PathBuf>,

    #[command(flatten)]
    page: output::Page,

    #[command(flatten)]
    list: ListOptions,

    #[command(flatten)]
    options: SetOptions,
}

/// What a new version does to a list of labels.
struct OnLabels {
    effects: Vec<Effect>,
    /// The lines that are no labels as they stand.
    unreadable: u64,
}

impl Diff {
    pub fn run(self, format: Format) -> Result<Answer> {
        let tables = [self.options.open(&self.old)?, self.options.open(&self.new)?];
        if self.summary || self.page.html {
            return self.summarize(tables, format);
        }
        if let Some(path) = &self.labels {
            return self.list_labels(tables, path, format);
        }
        let is_of_sets = tables.iter().any(|tables| tables.is_folder());
        ensure!(
            is_of_sets || self.options.blocking.is_empty(),
            "`--blocking` matters only for folders, or with `--labels`, `--summary` or `--html`"
        );
        list_changes(&upgrade(tables), is_of_sets, format)
    }

    fn summarize(&self, tables: [&Tables; 2], format: Format) -> Result<Answer> {
        let compare = |path: &PathBuf| self.compare_on(tables, path, |_, _| Ok(()));
        let on_labels = self.labels.as_ref().map(compare).transpose()?;
        let upgrade = upgrade(tables);
        let effects = upgrade.effects();
        if let Some(caveat) = upgrade.caveat(&effects) {
            output::notice(format_args!("note: {caveat}"));
        }

        let on_yours = on_labels.as_ref().map(|found| &found.effects[..]);
        if self.page.html {
            output::deliver(&upgrade.to_html(&effects, on_yours), self.page.out.as_deref())?;
        } else {
            write_summary(on_yours.unwrap_or(&effects), format)?;
        }
        let Some(on_labels) = on_labels else { return Ok(Answer::yes_if(!upgrade.has_changes())) };
        warn_beyond_the_list(
            effects.iter().find(|effect| effect.kind == EffectKind::StopColliding),
        );
        super::conclude(!on_labels.effects.is_empty(), on_labels.unreadable)
    }

    fn list_labels(&self, tables: [&Tables; 2], path: &Path, format: Format) -> Result<Answer> {
        let mut rows = Rows::new(format, &["label", "change", "old", "new"]);
        let mut found = false;
        // In text, the first change of an index label stands for them all.
        let mut first_index = None;
        let mut indexes = 0u64;
        let on_labels = self.compare_on(tables, path, |label, change| {
            found = true;
            let (name, [old, new]) = change.cells();
            if format == Format::Text && matches!(change, LabelChange::Index(_)) {
                indexes += 1;
                first_index.get_or_insert_with(|| format!("{label}: {old} -> {new}"));
                return Ok(());
            }
            let sentence = format_args!("{label}: {name}: {old} -> {new}");
            Ok(rows.write(&[label, name, &old, &new].map(Cell::from), sentence)?)
        })?;
        if let Some(first) = first_index {
            rows.write_line(format_args!(
                "labels with another index label: {indexes}, such as {first}"
            ))?;
        }
        rows.finish()?;
        warn_beyond_the_list(
            Upgrade::lost_collisions(tables[0].loaded(), tables[1].loaded()).as_ref(),
        );
        super::conclude(found, on_labels.unreadable)
    }

    /// Visits each change to a label of the list.
    fn compare_on(
        &self,
        tables: [&Tables; 2],
        path: &Path,
        mut visit: impl FnMut(&str, LabelChange<'_>) -> Result<()>,
    ) -> Result<OnLabels> {
        let sets = tables.map(Tables::as_set);
        let compared = LazyCell::new(|| upgrade(tables));
        let keeps_meaning = |pair: [&Table; 2]| compared.keeps_meaning(pair.map(Table::name));
        let mut impact = Impact::new(sets, &keeps_meaning);
        let input = Input::open(path, &self.list.options())?.printing_rows();
        let unreadable = input.each_label(sets[1], |record, label| {
            let changes = impact.add(&record.input, label)?;
            changes.into_iter().try_for_each(|change| visit(&record.input, change))
        })?;
        Ok(OnLabels { effects: impact.finish(visit)?, unreadable })
    }
}

fn upgrade([old, new]: [&Tables; 2]) -> Upgrade<'_> {
    Upgrade::new(old.loaded(), new.loaded())
}

/// The look-alikes that matter most are those that nobody has registered yet.
fn warn_beyond_the_list(lost: Option<&Effect>) {
    if let Some(lost) = lost {
        output::notice(format_args!("warning: beyond your list, {}", lost.detail));
    }
}

fn write_summary(effects: &[Effect], format: Format) -> Result<()> {
    let mut rows = Rows::new(format, &["effect", "count", "example", "detail"]);
    for effect in effects {
        let example = effect.example.join(" ");
        let cells = [
            effect.kind.as_str().into(),
            Cell::Bare(&effect.count),
            Cell::Text(&example),
            Cell::Text(&effect.detail),
        ];
        rows.write(&cells, format_args!("{}", effect.line()))?;
    }
    Ok(rows.finish()?)
}

/// For sets, the rows have the table too, and start with the effects on the set as a whole.
fn list_changes(upgrade: &Upgrade<'_>, is_of_sets: bool, format: Format) -> Result<Answer> {
    const COLUMNS: [&str; 6] = ["aspect", "subject", "old", "new", "label", "table"];
    let mut rows = Rows::new(format, if is_of_sets { &COLUMNS } else { &COLUMNS[..5] });
    let effects = if is_of_sets { upgrade.effects() } else { Vec::new() };
    for effect in effects.iter().filter(|effect| effect.kind != EffectKind::Metadata) {
        let example = effect.example.join(" ");
        let cells = [
            Some("set"),
            Some(effect.kind.as_str()),
            None,
            Some(&effect.detail),
            Some(&example),
            None,
        ];
        rows.write(&cells.map(Cell::from), format_args!("set: {}", effect.line()))?;
    }
    for member in upgrade.members() {
        let prefix = if is_of_sets { format!("{}: ", member.name()) } else { String::new() };
        write_member(member, &prefix, format, &mut rows)?;
    }
    rows.finish()?;
    Ok(Answer::yes_if(!upgrade.has_changes()))
}

/// In text, each line starts with `prefix`.
fn write_member(member: &Member<'_>, prefix: &str, format: Format, rows: &mut Rows) -> Result<()> {
    let table = Some(member.name());
    let [Some(old), Some(new)] = member.versions else {
        let [old, new] = member.versions.map(|it| if it.is_some() { "present" } else { "absent" });
        let cells = [Some("set"), Some("table"), Some(old), Some(new), None, table];
        return Ok(
            rows.write(&cells.map(Cell::from), format_args!("{prefix}table: {old} -> {new}"))?
        );
    };
    let names = [old, new].map(|ruleset| ruleset.as_table().name());
    if !prefix.is_empty() && names[0] != names[1] {
        let cells = [Some("set"), Some("name"), Some(names[0]), Some(names[1]), None, table];
        rows.write(
            &cells.map(Cell::from),
            format_args!("{prefix}name: {} -> {}", names[0], names[1]),
        )?;
    }
    if format == Format::Text {
        for line in change_lines([old, new], &member.changes) {
            rows.write_line(format_args!("{prefix}{line}"))?;
        }
        return Ok(());
    }
    for Change { aspect, subject, old, new, label, .. } in &member.changes {
        let aspect = aspect.to_string();
        let cells = [Some(&*aspect), Some(subject), Some(old), Some(new), label.as_deref(), table];
        rows.write_cells(&cells.map(Cell::from))?;
    }
    Ok(())
}
