//! The tables that are served, and finding the ones that a request means.

use std::{collections::BTreeMap, fs, path::PathBuf};

use anyhow::{Context, ensure};
use lgr::{Diagnostic, Dialect, Doubt, Severity, TableOptions, Tables, Verdict, names::Zones};
use lgr_codegen::Ruleset;
use serde::Deserialize;
use utoipa::IntoParams;

use crate::problem::{Problem, Result};

/// The name of the set that the `TABLE` arguments make.
const DEFAULT: &str = "default";

#[derive(clap::Args)]
pub struct Sources {
    /// Files, folders or bundled names of tables; with none and no --sets, all bundled tables are served
    #[arg(value_name = "TABLE")]
    tables: Vec<PathBuf>,

    /// A folder in which each subfolder is a set of tables
    #[arg(long, value_name = "DIR")]
    sets: Option<PathBuf>,

    /// A folder with a subfolder of tables for each suffix, to judge whole names
    #[arg(long, value_name = "DIR")]
    zones: Option<PathBuf>,

    /// Also treat the look-alikes in this table as collisions, in every set; it makes no label valid
    #[arg(long, value_name = "TABLE")]
    blocking: Vec<PathBuf>,

    /// Switch off a context rule, such as extended-cp, which limits where code points may stand
    #[arg(long, value_name = "RULE")]
    lift: Vec<String>,

    /// Include the variants that a Sharikov-style table needs only under case folding
    #[arg(long)]
    case_folding: bool,

    /// The layout of a text table: list, canonical, rfc3743, rfc4290 or sharikov
    #[arg(long)]
    dialect: Option<Dialect>,

    /// The encoding of a table that does not declare its own
    #[arg(long, value_name = "NAME")]
    table_encoding: Option<String>,
}

impl Sources {
    /// Reads every file afresh.
    pub fn load(&self) -> anyhow::Result<Catalog> {
        let mut members = BTreeMap::new();
        if !self.tables.is_empty() {
            members.insert(DEFAULT.to_owned(), self.tables.clone());
        } else if self.sets.is_none() {
            let bundled = lgr::TABLES.iter().map(|table| table.name().into());
            members.insert(DEFAULT.to_owned(), bundled.collect());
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
                    members.insert(name, vec![path]);
                }
            }
            ensure!(
                members.len() > usize::from(!self.tables.is_empty()),
                "{} has no subfolder of tables",
                dir.display()
            );
        }
        let (mut options, mut sets) = (TableOptions::default(), BTreeMap::new());
        (options.lift, options.blocking) = (self.lift.clone(), self.blocking.clone());
        (options.dialect, options.encoding) = (self.dialect, self.table_encoding.clone());
        options.case_folding = self.case_folding;
        for (name, members) in members {
            let set = Tables::open_all(&members, &options)
                .with_context(|| format!("cannot load the set `{name}`"))?;
            let look_alikes = Ruleset::lint_set(set.rulesets(), set.loaded().blocking());
            set.diagnostics().iter().chain(&look_alikes).for_each(log);
            sets.insert(name, set);
        }
        let zones = self.zones.as_ref().map(|dir| Zones::open_with(dir, &options));
        let zones = zones.transpose().context("cannot load the zones")?;
        zones.iter().flat_map(Zones::diagnostics).for_each(log);
        let each_zone = zones.iter().flat_map(Zones::iter);
        let zone_sets =
            each_zone.map(|(suffix, tables)| (format!(".{suffix}"), tables.clone())).collect();
        Ok(Catalog { sets, zones, zone_sets })
    }
}

fn log(found: &Diagnostic) {
    if found.severity() == Severity::Warning {
        tracing::warn!(file = ?found.file(), line = found.line(), warning = ?found.message());
    }
}

pub struct Catalog {
    /// By name.
    pub sets: BTreeMap<String, Tables>,
    pub zones: Option<Zones>,
    /// The tables of each zone, by a dot and its suffix in ASCII form. No other set's name starts so.
    zone_sets: BTreeMap<String, Tables>,
}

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
#[derive(Clone)]
pub struct Scope<'a> {
    pub name: &'a str,
    set: &'a Tables,
    member: Option<Tables>,
}

/// Language tags, which name most tables, are the same in either case.
fn member(set: &Tables, name: &str) -> Option<Tables> {
    let mut names = set.as_set().members().iter().map(|table| table.name());
    set.member(name)
        .ok()
        .or_else(|| set.member(names.find(|own| own.eq_ignore_ascii_case(name))?).ok())
}

impl Catalog {
    pub fn scope(&self, set: Option<&str>, table: Option<&str>) -> Result<Scope<'_>> {
        let is_zone = set.is_some_and(|name| name.starts_with('.'));
        let sets = if is_zone { &self.zone_sets } else { &self.sets };
        if let Some(name) = set.filter(|&name| !sets.contains_key(name)) {
            return Err(Problem::not_found(format!("there is no set `{name}`")));
        }
        let sets = sets.iter().filter(|(name, _)| set.is_none_or(|wanted| wanted == *name));
        let scopes = sets.map(|(name, set)| Scope {
            name,
            set,
            member: table.and_then(|table| member(set, table)),
        });
        let scopes: Vec<_> =
            scopes.filter(|scope| scope.member.is_some() == table.is_some()).collect();
        match (&scopes[..], scopes.iter().find(|scope| scope.name == DEFAULT)) {
            ([scope], _) | (_, Some(scope)) => Ok(scope.clone()),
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

    /// The tables of the zone with this suffix, in ASCII form.
    pub fn zone(&self, suffix: &str) -> Option<Scope<'_>> {
        self.scope(Some(&format!(".{suffix}")), None).ok()
    }

    pub fn chosen(&self, choice: &Choice) -> Result<Scope<'_>> {
        self.scope(choice.set.as_deref(), choice.table.as_deref())
    }
}

impl Scope<'_> {
    pub fn tables(&self) -> &Tables {
        self.member.as_ref().unwrap_or(self.set)
    }

    pub fn verdict<'l>(&self, label: &'l std::result::Result<String, Doubt>) -> Verdict<'l> {
        match label {
            Ok(label) => self.tables().check(label),
            Err(doubt) => Verdict::unreadable(doubt.to_string()),
        }
    }

    /// The indices of the labels whose [verdict](Self::verdict) is `invalid`, in order.
    pub fn invalid(&self, labels: &[std::result::Result<String, Doubt>]) -> Vec<usize> {
        // The empty label is invalid, as one in doubt is.
        let texts: Vec<_> =
            labels.iter().map(|label| label.as_deref().unwrap_or_default()).collect();
        let mut invalid = Vec::new();
        self.tables().as_set().check_all(&texts, |index| invalid.push(index));
        invalid
    }

    /// The table that speaks for a label, as it was read.
    pub fn ruleset(&self, label: &str) -> &Ruleset {
        let (all, name) = (self.tables().rulesets(), self.tables().table_for(label).name());
        all.iter().find(|ruleset| ruleset.as_table().name() == name).unwrap_or(&all[0])
    }

    /// What decides collisions. Blocking tables count for a chosen table too, and they are merged
    /// only into the whole set.
    pub fn judge(&self) -> &Tables {
        if self.set.loaded().blocking().is_empty() { self.tables() } else { self.set }
    }
}
