//! Rules with their classes evaluated to sets and their references resolved.

use std::rc::Rc;

use foldhash::HashMap;
use icu_collections::codepointinvlist::CodePointInversionListBuilder;

use super::budget::Budget;
use crate::{
    diagnostic::Report,
    model::{Class, CodePoints, Count, Lgr, Node, Op, SetOp},
    unicode::{self, Set},
};

pub enum Pattern {
    Any,
    /// An index in [`Patterns::sets`].
    Set(usize),
    Start,
    End,
    Anchor,
    Sequence(Vec<Self>),
    Choice(Vec<Self>),
    Repeat(Box<Self>, Count),
    /// An index in [`Patterns::rules`].
    Rule(usize),
}

#[derive(Default)]
pub struct Patterns {
    /// The distinct sets that rules test.
    pub sets: Vec<Rc<Set>>,
    /// In the order of [`Lgr::rules`].
    pub rules: Vec<Pattern>,
}

/// Evaluates classes. Named ones must be [defined](Self::define) in order.
pub struct Classes<'a> {
    named: HashMap<&'a str, Rc<Set>>,
    tags: HashMap<&'a str, Rc<Set>>,
    properties: HashMap<&'a str, Rc<Set>>,
}

impl<'a> Classes<'a> {
    pub fn new(lgr: &'a Lgr) -> Self {
        let mut tags = HashMap::<_, Vec<_>>::default();
        for entry in &lgr.entries {
            if let CodePoints::Range(range) = &entry.code_points {
                entry
                    .tags
                    .iter()
                    .for_each(|tag| tags.entry(tag.as_str()).or_default().push(range.clone()));
            }
        }
        let tags = tags.into_iter().map(|(tag, ranges)| (tag, Rc::new(set_of(ranges)))).collect();
        Self { named: HashMap::default(), tags, properties: HashMap::default() }
    }

    pub fn define(&mut self, name: &'a str, set: Rc<Set>) {
        self.named.insert(name, set);
    }

    /// The code points with a tag, if any has it.
    pub fn tagged(&self, tag: &str) -> Option<Rc<Set>> {
        self.tags.get(tag).cloned()
    }

    pub fn evaluate(&mut self, class: &'a Class, budget: &mut Budget) -> Result<Rc<Set>, String> {
        Ok(match class {
            Class::Ref(name) => Rc::clone(&self.named[name.as_str()]),
            Class::Tag(tag) => self.tagged(tag).unwrap_or_else(|| Rc::new(set_of(Vec::new()))),
            Class::List(ranges) => Rc::new(set_of(ranges.clone())),
            Class::Property(property) => {
                if !self.properties.contains_key(property.as_str()) {
                    self.properties.insert(property, Rc::new(unicode::property(property)?));
                }
                Rc::clone(&self.properties[property.as_str()])
            }
            Class::Combined(op, operands) => {
                let mut result = CodePointInversionListBuilder::new();
                for (index, operand) in operands.iter().enumerate() {
                    let Op::Class(operand) = &operand.op else { continue };
                    let set = self.evaluate(operand, budget)?;
                    // Each range may shift the others, which costs more than a step of an automaton.
                    budget.spend(8 * set.get_range_count())?;
                    match op {
                        SetOp::Intersection if index > 0 => result.retain_set(&set),
                        SetOp::Difference if index > 0 => result.remove_set(&set),
                        SetOp::SymmetricDifference if index > 0 => result.complement_set(&set),
                        _ => result.add_set(&set),
                    }
                }
                if *op == SetOp::Complement {
                    result.complement();
                }
                Rc::new(result.build())
            }
        })
    }
}

fn set_of(mut ranges: Vec<std::ops::RangeInclusive<char>>) -> Set {
    // In order, each range is appended and not inserted.
    ranges.sort_by_key(|range| *range.start());
    let mut set = CodePointInversionListBuilder::new();
    for range in ranges {
        set.add_range(range);
    }
    set.build()
}

struct Resolver<'a, 'b> {
    patterns: Patterns,
    classes: Classes<'a>,
    rules: HashMap<&'a str, usize>,
    numbers: HashMap<Vec<u32>, usize>,
    budget: &'b mut Budget,
}

impl Patterns {
    pub fn new(lgr: &Lgr, budget: &mut Budget, report: &mut Report) -> Option<Self> {
        let (patterns, rules, numbers) = Default::default();
        let mut resolver =
            Resolver { patterns, classes: Classes::new(lgr), rules, numbers, budget };
        for definition in &lgr.definitions {
            let span = definition.node.span;
            if let Op::Class(class) = &definition.node.op {
                let set = report.accept(span, resolver.classes.evaluate(class, resolver.budget))?;
                resolver.classes.define(&definition.name, set);
            } else {
                let pattern = report.accept(span, resolver.node(&definition.node))?;
                resolver.rules.insert(&definition.name, resolver.patterns.rules.len());
                resolver.patterns.rules.push(pattern);
            }
        }
        Some(resolver.patterns)
    }
}

impl<'a> Resolver<'a, '_> {
    fn node(&mut self, node: &'a Node) -> Result<Pattern, String> {
        let pattern = match &node.op {
            Op::Any => Pattern::Any,
            Op::Start => Pattern::Start,
            Op::End => Pattern::End,
            Op::Anchor => Pattern::Anchor,
            Op::RuleRef(name) => Pattern::Rule(self.rules[name.as_str()]),
            Op::Literal(chars) => {
                let each = chars.iter().map(|&c| self.set(Rc::new(set_of(vec![c..=c]))));
                Pattern::Sequence(each.collect::<Result<_, _>>()?)
            }
            Op::Class(class) => {
                let set = self.classes.evaluate(class, self.budget)?;
                self.set(set)?
            }
            // A look-around stands right beside the anchor, so it is simply what comes next.
            Op::Group(nodes) | Op::LookBehind(nodes) | Op::LookAhead(nodes) => {
                Pattern::Sequence(self.nodes(nodes)?)
            }
            Op::Choice(nodes) => self.choice(nodes)?,
        };
        Ok(match node.count {
            Some(count) => Pattern::Repeat(Box::new(pattern), count),
            None => pattern,
        })
    }

    /// Single code points among the alternatives become one set, and so need only one symbol.
    fn choice(&mut self, nodes: &'a [Node]) -> Result<Pattern, String> {
        let (mut singles, mut choices) = (Vec::new(), Vec::new());
        for node in nodes {
            match &node.op {
                Op::Literal(chars) if chars.len() == 1 && node.count.is_none() => {
                    singles.push(chars[0]..=chars[0]);
                }
                _ => choices.push(self.node(node)?),
            }
        }
        if !singles.is_empty() {
            choices.push(self.set(Rc::new(set_of(singles)))?);
        }
        Ok(Pattern::Choice(choices))
    }

    fn nodes(&mut self, nodes: &'a [Node]) -> Result<Vec<Pattern>, String> {
        nodes.iter().map(|node| self.node(node)).collect()
    }

    fn set(&mut self, set: Rc<Set>) -> Result<Pattern, String> {
        self.budget.spend(2 * set.get_range_count())?;
        let sets = &mut self.patterns.sets;
        let bounds = set.iter_ranges().flat_map(|range| [*range.start(), *range.end()]).collect();
        Ok(Pattern::Set(*self.numbers.entry(bounds).or_insert_with(|| {
            sets.push(set);
            sets.len() - 1
        })))
    }
}
