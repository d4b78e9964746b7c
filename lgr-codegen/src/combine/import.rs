//! Brings tables' rules, classes and tags into a draft.

use std::collections::{HashMap, HashSet};

use super::{draft::Draft, meaning::Matcher};
use crate::{
    Ruleset,
    model::{Action, Class, Entry, Lgr, Meta, Node, Notes, Op, Reference, RuleUse},
    unicode,
};

/// How a table's definitions come into a draft.
#[derive(Clone, Copy)]
pub enum Naming<'n> {
    /// As `prefix--name`, with tags as `prefix:tag`; as `Common--name` for these meanings.
    Prefixed(&'n str, &'n HashSet<(bool, usize)>),
    /// Under their own names, with the members of tags listed.
    #[cfg(feature = "tools")]
    Listed,
}

/// What a table's definitions are called in a draft.
pub struct Imported<'a> {
    pub matcher: Matcher<'a>,
    names: HashMap<&'a str, String>,
    /// The draft's id for each of the table's references that it has.
    references: HashMap<&'a str, String>,
}

impl Imported<'_> {
    pub fn rule_use(&self, used: Option<&RuleUse>) -> Option<RuleUse> {
        used.map(|used| RuleUse { rule: self.names[&*used.rule].clone(), ..used.clone() })
    }

    /// Notes that cite the draft's references.
    pub fn notes(&self, notes: &Notes) -> Notes {
        let ids = notes.refs.split_terminator(' ').filter_map(|id| self.references.get(id));
        Notes { comment: notes.comment.clone(), refs: joined_once(ids.map(String::as_str)) }
    }

    pub fn action(&self, action: &Action) -> Action {
        Action {
            condition: self.rule_use(action.condition.as_ref()),
            notes: self.notes(&action.notes),
            ..action.clone()
        }
    }
}

/// A table's prefix among others, with the tags that its rules use.
pub struct Origin<'a> {
    pub lgr: &'a Lgr,
    pub prefix: String,
    pub used_tags: HashSet<&'a str>,
    pub imported: Imported<'a>,
}

impl Origin<'_> {
    /// An entry's tags with their prefix. Those for its script are left out, unless a class uses them.
    pub fn tags(&self, entry: &Entry) -> impl Iterator<Item = String> {
        let is_kept =
            |tag: &&String| !tag.starts_with("sc:") || self.used_tags.contains(tag.as_str());
        entry.tags.iter().filter(is_kept).map(|tag| [&self.prefix, ":", tag].concat())
    }
}

impl Draft {
    /// Adds a table's definitions, but for those that mean the same as one that is there.
    pub fn import<'a>(&mut self, lgr: &'a Lgr, naming: Naming<'_>) -> Imported<'a> {
        let references = self.import_references(lgr);
        let mut imported =
            Imported { matcher: self.meanings.read(lgr), names: HashMap::new(), references };
        for definition in &lgr.definitions {
            let meaning = (definition.is_class(), imported.matcher.of[&*definition.name]);
            if !self.names.contains_key(&meaning) {
                let wanted = match naming {
                    Naming::Prefixed(_, shared) if shared.contains(&meaning) => {
                        format!("Common--{}", definition.name.trim_start_matches("Common--"))
                    }
                    Naming::Prefixed(prefix, _) => format!("{prefix}--{}", definition.name),
                    #[cfg(feature = "tools")]
                    Naming::Listed => definition.name.clone(),
                };
                let name = self.define(&wanted, rewrite(&definition.node, naming, &imported));
                self.names.insert(meaning, name);
            }
            imported.names.insert(&definition.name, self.names[&meaning].clone());
        }
        let version = |meta: &Meta| unicode::parse_version(&meta.unicode_version.as_ref()?.text);
        if version(&lgr.meta) > version(&self.meta) {
            self.meta.unicode_version.clone_from(&lgr.meta.unicode_version);
        }
        imported
    }

    /// Adds a table's references, but for those with the same text as one that is there. Gives each
    /// one's id in the draft, which is its own unless that is taken.
    fn import_references<'a>(&mut self, lgr: &'a Lgr) -> HashMap<&'a str, String> {
        let mut ids = HashMap::new();
        let all = &mut self.meta.references;
        let earlier = all.len();
        for reference in lgr.meta.references.iter().filter(|_| self.keeps_references) {
            let same = all[..earlier].iter().find(|known| known.text == reference.text);
            if let Some(known) = same {
                ids.insert(reference.id.as_str(), known.id.clone());
                continue;
            }
            let numbered = (2..).map(|number| format!("{}-{number}", reference.id));
            let mut candidates = [reference.id.clone()].into_iter().chain(numbered);
            let is_free = |id: &String| all.iter().all(|known| known.id != *id);
            let id = candidates.find(is_free).unwrap_or_default();
            all.push(Reference { id: id.clone(), ..reference.clone() });
            ids.insert(reference.id.as_str(), id);
        }
        ids
    }

    /// Imports several tables' definitions, kept apart by prefix and shared where they mean the same.
    pub fn import_all<'a>(&mut self, rulesets: &[&'a Ruleset]) -> Vec<Origin<'a>> {
        let (mut seen, mut shared) = (HashSet::new(), HashSet::new());
        for ruleset in rulesets {
            let matcher = self.meanings.read(&ruleset.lgr);
            let own: HashSet<_> = ruleset
                .lgr
                .definitions
                .iter()
                .map(|d| (d.is_class(), matcher.of[&*d.name]))
                .collect();
            shared.extend(own.into_iter().filter(|&meaning| !seen.insert(meaning)));
        }
        let mut prefixes = HashSet::from(["Common".to_owned()]);
        let origin = |ruleset: &&'a Ruleset| {
            let (lgr, name) = (&ruleset.lgr, ruleset.as_table().name());
            let mut prefix = name
                .trim_start_matches("und-")
                .replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_");
            if !prefix.starts_with(|c: char| c.is_ascii_alphabetic()) {
                prefix.insert(0, '_');
            }
            while !prefixes.insert(prefix.clone()) {
                prefix.push('_');
            }
            let mut used_tags = HashSet::new();
            for definition in &lgr.definitions {
                definition.node.walk(&mut |node| {
                    if let Op::Class(Class::Tag(tag)) = &node.op {
                        used_tags.insert(tag.as_str());
                    }
                });
            }
            for language in &lgr.meta.languages {
                if self.meta.languages.iter().all(|known| known.text != language.text) {
                    self.meta.languages.push(language.clone());
                }
            }
            Origin {
                imported: self.import(lgr, Naming::Prefixed(&prefix, &shared)),
                lgr,
                prefix,
                used_tags,
            }
        };
        rulesets.iter().map(origin).collect()
    }
}

/// Ids with a space between each two, and none repeated.
pub fn joined_once<'a>(ids: impl Iterator<Item = &'a str>) -> String {
    let mut seen = HashSet::new();
    ids.filter(|id| seen.insert(*id)).collect::<Vec<_>>().join(" ")
}

fn rewrite(node: &Node, naming: Naming<'_>, imported: &Imported<'_>) -> Node {
    let mut node = node.clone();
    node.walk_mut(&mut |node| {
        node.notes = imported.notes(&node.notes);
        match (&mut node.op, naming) {
            (Op::RuleRef(name) | Op::Class(Class::Ref(name)), _) => {
                name.clone_from(&imported.names[&**name]);
            }
            (Op::Class(Class::Tag(tag)), Naming::Prefixed(prefix, _)) => {
                *tag = format!("{prefix}:{tag}");
            }
            #[cfg(feature = "tools")]
            (Op::Class(Class::Tag(tag)), Naming::Listed) => {
                node.op = Op::Class(Class::of(
                    imported.matcher.classes.tagged(tag).iter().flat_map(|set| set.iter_chars()),
                ));
            }
            _ => {}
        }
    });
    node
}
