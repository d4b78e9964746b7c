//! The tables that are served, and finding the ones that a request means.

use std::{collections::BTreeMap, fs, path::PathBuf};

use anyhow::{Context, ensure};
use lgr::{Table, TableSet};
use lgr_codegen::{Ruleset, Set, Severity, Source};
use lgr_labels::Verdict;
use serde::Deserialize;
use utoipa::IntoParams;

use crate::problem::{Problem, Result};

/// The name of the set that the `TABLE` arguments make.
const DEFAULT: &str = "default";

#[derive(clap::Args)]
pub struct Sources {
    /// Bundled names, paths, or folders of tables; with no --sets either, all the bundled tables
    #[arg(value_name = "TABLE")]
    tables: Vec<PathBuf>,

    /// A folder in which each subfolder is a set of tables
    #[arg(long, value_name = "DIR")]
    sets: Option<PathBuf>,

    /// A table whose variants block in every set, and that admits nothing
    #[arg(long, value_name = "TABLE")]
    blocking: Vec<PathBuf>,
}

fn sources(tables: &[PathBuf]) -> anyhow::Result<Vec<Source>> {
    let mut sources = Vec::new();
    for table in tables {
        match lgr::SOURCES.iter().find(|(name, ..)| table.as_os_str() == *name) {
            Some(bundled) => sources.push(Source::embedded(bundled)),
            None if table.is_dir() => sources.extend(Source::dir(table)?),
            None => sources.push(Source::file(table)),
        }
    }
    Ok(sources)
}

impl Sources {
    /// Reads every file afresh.
    pub fn load(&self) -> anyhow::Result<Catalog> {
        let mut members = BTreeMap::new();
        if !self.tables.is_empty() {
            members.insert(DEFAULT.to_owned(), sources(&self.tables)?);
        } else if self.sets.is_none() {
            members.insert(DEFAULT.to_owned(), lgr::SOURCES.iter().map(Source::embedded).collect());
        }
        if let Some(dir) = &self.sets {
            for entry in
                fs::read_dir(dir).with_context(|| format!("cannot read {}", dir.display()))?
            {
                let path = entry?.path();
                let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                if path.is_dir() && !name.starts_with('.') {
                    ensure!(
                        name != "v1" && !members.contains_key(&name),
                        "{}: a set cannot have that name",
                        path.display()
                    );
                    members.insert(name, Source::dir(path)?);
                }
            }
            ensure!(
                members.len() > usize::from(!self.tables.is_empty()),
                "{} has no subfolder of tables",
                dir.display()
            );
        }
        let (blocking, mut sets) = (sources(&self.blocking)?, BTreeMap::new());
        for (name, members) in members {
            let set = Set::load(&members, &blocking)
                .with_context(|| format!("cannot load the set `{name}`"))?;
            let look_alikes = Ruleset::lint_set(set.members(), set.blocking());
            for found in set
                .members()
                .iter()
                .flat_map(Ruleset::diagnostics)
                .chain(&look_alikes)
                .filter(|found| found.severity() == Severity::Warning)
            {
                tracing::warn!(file = ?found.file(), line = found.line(), warning = ?found.message());
            }
            sets.insert(name, set);
        }
        Ok(Catalog(sets))
    }
}

/// The sets, by name.
pub struct Catalog(pub BTreeMap<String, Set>);

/// Which tables a request is about.
#[derive(Default, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Choice {
    /// One table, by its file's stem; otherwise the whole set.
    pub table: Option<String>,
    /// The set; needed only where there are several to choose from.
    pub set: Option<String>,
}

/// A set, or one table of it.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub name: &'a str,
    set: &'a Set,
    member: Option<&'a Ruleset>,
}

fn member<'a>(set: &'a Set, name: &str) -> Option<&'a Ruleset> {
    let named = |same: fn(&str, &str) -> bool| {
        set.members().iter().find(|member| same(member.as_table().name(), name))
    };
    named(str::eq).or_else(|| named(str::eq_ignore_ascii_case))
}

impl Catalog {
    pub fn scope(&self, set: Option<&str>, table: Option<&str>) -> Result<Scope<'_>> {
        if let Some(name) = set.filter(|&name| !self.0.contains_key(name)) {
            return Err(Problem::not_found(format!("there is no set `{name}`")));
        }
        let sets = self.0.iter().filter(|(name, _)| set.is_none_or(|wanted| wanted == *name));
        let scopes = sets.map(|(name, set)| Scope {
            name,
            set,
            member: table.and_then(|table| member(set, table)),
        });
        let scopes: Vec<_> =
            scopes.filter(|scope| scope.member.is_some() == table.is_some()).collect();
        match (&scopes[..], scopes.iter().find(|scope| scope.name == DEFAULT)) {
            ([scope], _) | (_, Some(scope)) => Ok(*scope),
            ([], _) => Err(Problem::not_found(format!(
                "there is no table `{}`",
                table.unwrap_or_default()
            ))),
            _ => {
                let names: Vec<_> = scopes.iter().map(|scope| scope.name).collect();
                Err(Problem::bad_request(format!("give `set` as one of: {}", names.join(", "))))
            }
        }
    }

    pub fn chosen(&self, choice: &Choice) -> Result<Scope<'_>> {
        self.scope(choice.set.as_deref(), choice.table.as_deref())
    }
}

impl<'a> Scope<'a> {
    pub fn verdict(self, label: &std::result::Result<String, String>) -> Verdict<'_> {
        match (label, self.member) {
            (Ok(label), Some(member)) => Verdict::new(member.as_table(), label),
            (Ok(label), None) => Verdict::in_set(self.set.as_set(), label),
            (Err(cause), _) => Verdict::unreadable(cause.clone()),
        }
    }

    /// The table that speaks for a label.
    pub fn ruleset(self, label: &str) -> &'a Ruleset {
        let closest = || member(self.set, lgr_labels::closest(self.set.as_set(), label).name());
        self.member.or_else(closest).unwrap_or(self.set.common())
    }

    /// Runs `then` on what decides collisions. Blocking tables count for a chosen table too, and
    /// they are merged only into the whole set.
    pub fn judge<T>(self, then: impl FnOnce(TableSet<'_>) -> T) -> T {
        let alone: Option<&Table> =
            self.member.filter(|_| self.set.blocking().is_empty()).map(Ruleset::as_table);
        then(alone.as_ref().map_or(self.set.as_set(), TableSet::single))
    }
}
