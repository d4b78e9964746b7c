//! What rules and classes mean, whatever they are called and whichever table they are in.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::{
    lower::{
        numbering::Numbering,
        rules::{Budget, Classes},
    },
    model::{Lgr, Node, Op},
};

/// The most copies that a count is spelt out to, so that `a{2}` is `a a`.
const SPELT_OUT: usize = 8;

/// A pattern with its references followed, its classes evaluated and its groups flattened.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Start,
    End,
    Anchor,
    Set(Vec<(u32, u32)>),
    Sequence(Vec<usize>),
    Choice(BTreeSet<usize>),
    Repeat(usize, usize, Option<usize>),
}

/// Numbers patterns. Two with the same number match the same text.
#[derive(Default)]
pub struct Meanings(Numbering<Form>);

/// The meanings of one table's definitions.
pub struct Matcher<'a> {
    pub classes: Classes<'a>,
    pub of: HashMap<&'a str, usize>,
}

impl Meanings {
    pub fn read<'a>(&mut self, lgr: &'a Lgr) -> Matcher<'a> {
        let mut matcher = Matcher { classes: Classes::new(lgr), of: HashMap::default() };
        for definition in &lgr.definitions {
            let meaning = self.node(&definition.node, &mut matcher);
            matcher.of.insert(&definition.name, meaning);
            if let Op::Class(class) = &definition.node.op
                && let Ok(set) = matcher.classes.evaluate(class, &mut Budget::default())
            {
                matcher.classes.define(&definition.name, set);
            }
        }
        matcher
    }

    fn node<'a>(&mut self, node: &'a Node, matcher: &mut Matcher<'a>) -> usize {
        let mut children = |this: &mut Self| {
            node.children().iter().map(|child| this.node(child, matcher)).collect::<Vec<_>>()
        };
        let once = match &node.op {
            Op::Start => self.0.number(Form::Start),
            Op::End => self.0.number(Form::End),
            Op::Anchor => self.0.number(Form::Anchor),
            Op::Any => self.0.number(Form::Set(vec![(0, char::MAX.into())])),
            Op::RuleRef(name) => matcher.of[name.as_str()],
            Op::Class(class) => {
                // The table has compiled, so this is within the budget.
                let set = matcher.classes.evaluate(class, &mut Budget::default());
                self.0.number(Form::Set(
                    set.iter()
                        .flat_map(|set| set.iter_ranges())
                        .map(|range| (*range.start(), *range.end()))
                        .collect(),
                ))
            }
            Op::Literal(chars) => {
                let each = chars
                    .iter()
                    .map(|&c| self.0.number(Form::Set(vec![(c.into(), c.into())])))
                    .collect();
                self.sequence(each)
            }
            Op::Choice(_) => {
                let choices = children(self).into_iter().collect();
                self.0.number(Form::Choice(choices))
            }
            Op::Group(_) | Op::LookBehind(_) | Op::LookAhead(_) => {
                let parts = children(self);
                self.sequence(parts)
            }
        };
        match node.count {
            None => once,
            Some(count) if count.max == Some(count.min) && count.min <= SPELT_OUT => {
                self.sequence(vec![once; count.min])
            }
            Some(count) => self.0.number(Form::Repeat(once, count.min, count.max)),
        }
    }

    fn sequence(&mut self, parts: Vec<usize>) -> usize {
        let flatten = |part: usize| match &self.0.values[part] {
            Form::Sequence(inner) => inner.clone(),
            _ => vec![part],
        };
        match parts.into_iter().flat_map(flatten).collect::<Vec<_>>() {
            flat if flat.len() == 1 => flat[0],
            flat => self.0.number(Form::Sequence(flat)),
        }
    }

    /// False only if no text of these code points matches the pattern.
    pub fn can_match(&self, meaning: usize, chars: &BTreeSet<u32>) -> bool {
        match &self.0.values[meaning] {
            Form::Start | Form::End | Form::Anchor => true,
            Form::Set(ranges) => {
                ranges.iter().any(|&(first, last)| chars.range(first..=last).next().is_some())
            }
            Form::Sequence(parts) => parts.iter().all(|&part| self.can_match(part, chars)),
            Form::Choice(choices) => choices.iter().any(|&choice| self.can_match(choice, chars)),
            Form::Repeat(body, min, _) => *min == 0 || self.can_match(*body, chars),
        }
    }
}
