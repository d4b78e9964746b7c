//! Loads many sets, and compiles what they have in common only once.
//!
//! A registry with hundreds of TLDs offers the same few tables in all of them. Its files may be
//! links or copies, and may be named after each TLD.

use std::{hash::Hash, path::PathBuf};

use foldhash::HashMap;

use super::contents::Contents;
use crate::{Error, Ruleset, Set, Source, threads};

/// Things that are equal by some key.
struct Groups {
    /// The index of each group's first thing.
    firsts: Vec<usize>,
    /// The group of each thing.
    group_of: Vec<usize>,
}

impl Groups {
    /// A thing with no key is like no other.
    fn by<K: Eq + Hash>(keys: impl Iterator<Item = Option<K>>) -> Self {
        let mut groups = Self { firsts: Vec::new(), group_of: Vec::new() };
        let mut known = HashMap::default();
        for (index, key) in keys.enumerate() {
            let next = groups.firsts.len();
            let group = key.map_or(next, |key| *known.entry(key).or_insert(next));
            if group == next {
                groups.firsts.push(index);
            }
            groups.group_of.push(group);
        }
        groups
    }
}

/// The distinct sets among some folders.
pub struct Shared {
    pub sets: Vec<Set>,
    /// The index in `sets` for each folder.
    pub set_of: Vec<usize>,
    /// The distinct tables.
    pub tables: Vec<Ruleset>,
    /// The files that text tables take their variants from.
    pub companions: Vec<PathBuf>,
}

/// Loads a set for each list of files. They must all have the same options.
pub fn load(mut folders: Vec<Vec<Source>>, blocking: &[Ruleset]) -> Result<Shared, Error> {
    for sources in &mut folders {
        sources.sort_by(|a, b| a.name.cmp(&b.name));
    }
    let Compiled { tables, table_of, companions } =
        compile(&folders.iter().flatten().collect::<Vec<_>>())?;
    let mut table_of = table_of.into_iter();
    let tables_in: Vec<Vec<_>> =
        folders.iter().map(|sources| table_of.by_ref().take(sources.len()).collect()).collect();
    let members = |folder: usize| {
        let pairs = folders[folder].iter().zip(&tables_in[folder]);
        pairs
            .map(|(source, &table)| tables[table].copy_as(&source.path, &source.name))
            .collect::<Vec<_>>()
    };

    // Merging is slow too, and depends on neither the members' names nor their order.
    let in_any_order = |tables: &Vec<usize>| {
        let mut tables = tables.clone();
        tables.sort_unstable();
        Some(tables)
    };
    let by_tables = Groups::by(tables_in.iter().map(in_any_order));
    let merge =
        |&folder: &usize| Set::new(members(folder), blocking.iter().map(Ruleset::share).collect());
    let merged = threads::map(&by_tables.firsts, |_| (), merge);
    let merged: Vec<_> = merged.into_iter().collect::<Result<_, _>>()?;

    let names_in = |folder: usize| folders[folder].iter().map(|it| &it.name).collect::<Vec<_>>();
    let by_names = Groups::by((0..folders.len()).map(|it| Some((&tables_in[it], names_in(it)))));
    let rename = |&folder: &usize| merged[by_tables.group_of[folder]].with_copies(members(folder));
    let sets = by_names.firsts.iter().map(rename).collect::<Result<_, _>>()?;
    Ok(Shared { sets, set_of: by_names.group_of, tables, companions })
}

struct Compiled {
    tables: Vec<Ruleset>,
    /// The index in `tables` for each source.
    table_of: Vec<usize>,
    companions: Vec<PathBuf>,
}

/// Compiles each distinct table.
fn compile(sources: &[&Source]) -> Result<Compiled, Error> {
    let load = |indices: &[usize]| {
        Source::load_all(&indices.iter().map(|&index| sources[index].clone()).collect::<Vec<_>>())
    };
    let contents = Contents::default();
    let paths: Vec<_> = sources.iter().map(|source| source.path.clone()).collect();
    let by_content = Groups::by(contents.numbers(&paths).into_iter());
    let mut tables = load(&by_content.firsts)?;
    let mut table_of = by_content.group_of;

    // Equal files are different tables if they take their variants from files that differ. Only
    // now is it known which files those are.
    let companion = |index: usize| {
        let input = tables[table_of[index]].inputs.get(1)?;
        Some((index, paths[index].with_file_name(&input.name)))
    };
    let (dependents, companions): (Vec<_>, Vec<_>) =
        (0..sources.len()).filter_map(companion).unzip();
    let keys = dependents.iter().zip(contents.numbers(&companions));
    let by_companion = Groups::by(keys.map(|(&index, number)| Some((table_of[index], number?))));
    let (mut table_of_group, mut unloaded) = (Vec::new(), Vec::new());
    for &first in &by_companion.firsts {
        let index = dependents[first];
        if by_content.firsts[table_of[index]] == index {
            table_of_group.push(table_of[index]);
        } else {
            table_of_group.push(tables.len() + unloaded.len());
            unloaded.push(index);
        }
    }
    tables.extend(load(&unloaded)?);
    for (index, group) in dependents.into_iter().zip(by_companion.group_of) {
        table_of[index] = table_of_group[group];
    }
    Ok(Compiled { tables, table_of, companions })
}
