//! A table under construction.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::meaning::Meanings;
#[cfg(feature = "confusables")]
use crate::model::Class;
use crate::{
    Source, emit,
    model::{
        Action, Definition, Entry, Lgr, Meta, Node, Notes, OUT_OF_REPERTOIRE, Op, RuleUse, Span,
        Variant,
    },
};

#[derive(Default)]
pub struct Draft {
    pub meta: Meta,
    pub elements: BTreeMap<Vec<char>, Entry>,
    pub definitions: Vec<Definition>,
    pub actions: Vec<Action>,
    pub meanings: Meanings,
    /// Whether imported tables bring their references along.
    pub keeps_references: bool,
    /// The name of each meaning so far, as a class or as a rule.
    pub(super) names: HashMap<(bool, usize), String>,
    taken: HashSet<String>,
}

impl RuleUse {
    pub fn key(used: Option<&Self>) -> Option<(&str, bool)> {
        used.map(|used| (&*used.rule, used.negated))
    }
}

impl Variant {
    pub fn new(target: &[char], kind: &str, context: Option<RuleUse>) -> Self {
        Self {
            target: target.into(),
            kind: Some(kind.into()),
            context,
            notes: Notes::default(),
            span: Span::FILE,
        }
    }
}

impl Lgr {
    /// The code points that labels can have: not those that are mere variant targets.
    pub fn usable_code_points(&self) -> BTreeSet<char> {
        let excludes = self.exclusion();
        self.entries.iter().filter(|entry| !excludes(entry)).flat_map(Entry::chars).collect()
    }

    pub fn code_points(&self) -> BTreeSet<u32> {
        self.entries.iter().flat_map(Entry::chars).map(u32::from).collect()
    }
}

impl Draft {
    /// A copy of a table, to add to.
    #[cfg(feature = "tools")]
    pub fn of(lgr: &Lgr) -> Self {
        let mut draft = Self {
            meta: lgr.meta.clone(),
            definitions: lgr.definitions.clone(),
            actions: lgr.actions.clone(),
            ..Self::default()
        };
        let matcher = draft.meanings.read(lgr);
        for definition in &lgr.definitions {
            let name = &definition.name;
            draft
                .names
                .entry((definition.is_class(), matcher.of[&**name]))
                .or_insert_with(|| name.clone());
            draft.taken.insert(name.clone());
        }
        for (chars, entry) in lgr.elements() {
            draft
                .elements
                .insert(chars.clone(), Entry { code_points: chars.into(), ..entry.clone() });
        }
        draft
    }

    /// The entry for an element, which is added if it is new.
    pub fn entry(&mut self, chars: &[char]) -> &mut Entry {
        self.elements.entry(chars.into()).or_insert_with(|| {
            let (context, tags, variants, notes) = Default::default();
            Entry {
                code_points: chars.to_vec().into(),
                context,
                tags,
                variants,
                notes,
                span: Span::FILE,
            }
        })
    }

    /// Makes an element a mere variant target.
    pub fn exclude(&mut self, chars: &[char]) {
        let variants = &mut self.entry(chars).variants;
        variants.retain(|variant| variant.target != chars);
        variants.insert(0, Variant::new(chars, OUT_OF_REPERTOIRE, None));
    }

    /// Whether labels may have had one index label before the mappings grew, and have two now. They
    /// cannot while each code point maps to others, one for one and in any place.
    pub fn has_fragile_index(&self) -> bool {
        let mappings = |chars: &[char]| {
            let all = self.elements.get(chars).into_iter().flat_map(|entry| &entry.variants);
            all.filter(|variant| variant.target != chars).collect::<Vec<_>>()
        };
        self.elements.keys().any(|chars| match chars.len() {
            1 => mappings(chars).iter().any(|v| v.target.len() != 1 || v.context.is_some()),
            _ => chars.chunks(1).chain([&chars[..]]).any(|part| !mappings(part).is_empty()),
        })
    }

    /// Adds a definition under this name or, if that is taken, one like it.
    pub fn define(&mut self, wanted: &str, node: Node) -> String {
        let mut candidates = (1..)
            .map(|number| if number == 1 { wanted.into() } else { format!("{wanted}-{number}") });
        let name: String = candidates.find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.insert(name.clone());
        self.definitions.push(Definition { name: name.clone(), node });
        name
    }

    /// A context that holds wherever one of these does. `Err` if RFC 7940 cannot say just that.
    pub fn any_of(&mut self, contexts: &[Option<RuleUse>]) -> Result<Option<RuleUse>, ()> {
        let keys: Option<BTreeSet<_>> =
            contexts.iter().map(|context| RuleUse::key(context.as_ref())).collect();
        let Some(keys) = keys
            .filter(|keys| !keys.iter().any(|&(rule, negated)| keys.contains(&(rule, !negated))))
        else {
            return Ok(None);
        };
        if keys.len() <= 1 {
            return Ok(contexts.first().cloned().flatten());
        } else if keys.iter().any(|&(_, negated)| negated) {
            return Err(());
        }
        let rules: Vec<_> = keys.into_iter().map(|(rule, _)| rule).collect();
        let rule = rules.join("--or--");
        if !self.taken.contains(&rule) {
            let choices = rules.iter().map(|&rule| Node::new(Op::RuleRef(rule.into()))).collect();
            self.define(&rule, Node::new(Op::Group(vec![Node::new(Op::Choice(choices))])));
        }
        Ok(Some(RuleUse { rule, negated: false, span: Span::FILE }))
    }

    /// The draft as a file. Loading that proves that it is a table.
    pub fn source(&self, name: &str) -> Source {
        let lgr = Lgr {
            meta: self.meta.clone(),
            entries: self.elements.values().cloned().collect(),
            definitions: self.definitions.clone(),
            actions: self.actions.clone(),
            ..Lgr::default()
        };
        Source::bytes(&format!("{name}.xml"), emit::to_xml(&lgr)).name(name).stored()
    }

    #[cfg(feature = "tools")]
    pub fn finish(&self, name: &str) -> Result<crate::Ruleset, crate::Error> {
        self.source(name).load()
    }
}

#[cfg(feature = "confusables")]
impl Class {
    /// The class of these code points, which are in order.
    pub fn of(chars: impl Iterator<Item = char>) -> Self {
        let chars: Vec<_> = chars.collect();
        let runs = chars.chunk_by(|&a, &b| u32::from(a) + 1 == u32::from(b));
        // A list may not be empty, and no label has U+0000.
        let ranges = runs
            .map(|run| run[0]..=run[run.len() - 1])
            .chain(chars.is_empty().then_some('\0'..='\0'));
        Self::List(ranges.collect())
    }
}

#[cfg(feature = "tools")]
impl Draft {
    /// False only if an imported rule matches no text of these code points.
    pub fn can_match(&self, rule: &str, chars: &BTreeSet<u32>) -> bool {
        let meaning = self.names.iter().find(|&(_, name)| name == rule);
        meaning.is_none_or(|(&(_, meaning), _)| self.meanings.can_match(meaning, chars))
    }

    /// Removes the definitions from `first` on that nothing uses.
    pub fn drop_unused(&mut self, first: usize) {
        let contexts = self
            .elements
            .values()
            .flat_map(|entry| entry.variants.iter().map(|v| &v.context).chain([&entry.context]));
        let mentions =
            contexts.chain(self.actions.iter().map(|action| &action.condition)).flatten();
        let mut used: HashSet<_> = mentions.map(|used: &RuleUse| used.rule.clone()).collect();
        // References point backwards, so one backward pass finds all that is used.
        for index in (first..self.definitions.len()).rev() {
            if used.contains(&self.definitions[index].name) {
                self.definitions[index].node.walk(&mut |node| {
                    if let Op::RuleRef(name) | Op::Class(Class::Ref(name)) = &node.op {
                        used.insert(name.clone());
                    }
                });
            } else {
                self.definitions.remove(index);
            }
        }
    }
}
