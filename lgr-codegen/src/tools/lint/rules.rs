//! Rules, classes and actions that have no effect.

use std::collections::{BTreeSet, HashSet};

use crate::{
    Ruleset,
    diagnostic::Report,
    lower::rules::{Budget, Classes},
    model::{Class, Entry, Node, Op},
};

pub fn lint(ruleset: &Ruleset, report: &mut Report) {
    let lgr = &ruleset.lgr;
    // References point backwards, so one backward pass finds all that is used.
    let mut used: HashSet<_> =
        lgr.rule_uses().map(|used| &used.rule).chain(&ruleset.lifted).collect();
    for definition in lgr.definitions.iter().rev() {
        if used.contains(&definition.name) {
            definition.node.walk(&mut |node| {
                if let Op::RuleRef(name) | Op::Class(Class::Ref(name)) = &node.op {
                    used.insert(name);
                }
            });
        } else {
            let kind = if definition.is_class() { "class" } else { "rule" };
            report.warn(definition.node.span, format!("unused {kind} `{}`", definition.name));
        }
    }

    let mut finder = EmptyClasses {
        classes: Classes::new(lgr),
        chars: lgr.entries.iter().flat_map(Entry::chars).map(u32::from).collect(),
        budget: Budget::default(),
        report,
    };
    for definition in &lgr.definitions {
        finder.visit(&definition.node, Some(&definition.name));
    }

    let reachable = lgr_tables::v3::data(ruleset.as_table()).actions;
    for (action, number) in lgr.actions.iter().zip(1..) {
        if reachable.iter().all(|kept| kept.number != number) {
            let message =
                format!("unreachable action: no label gets here with {}", action.condition_text());
            report.warn(action.span, message);
        }
    }
}

struct EmptyClasses<'a, 'r> {
    classes: Classes<'a>,
    chars: BTreeSet<u32>,
    budget: Budget,
    report: &'r mut Report,
}

impl<'a> EmptyClasses<'a, '_> {
    fn visit(&mut self, node: &'a Node, name: Option<&'a str>) {
        let Op::Class(class) = &node.op else {
            return node.children().iter().for_each(|child| self.visit(child, None));
        };
        let Ok(set) = self.classes.evaluate(class, &mut self.budget) else { return };
        if !matches!(class, Class::Ref(_))
            && set.iter_ranges().all(|range| self.chars.range(range).next().is_none())
        {
            let class = name.map_or_else(|| class.to_string(), |name| format!("`{name}`"));
            self.report.warn(
                node.span,
                format!(
                    "empty class: {class} has none of the table's code points, so it never matches"
                ),
            );
        } else {
            // A misspelt tag would otherwise hide inside a union.
            node.walk(&mut |inner| {
                if let Op::Class(class @ Class::Tag(tag)) = &inner.op
                    && self
                        .classes
                        .evaluate(class, &mut self.budget)
                        .is_ok_and(|set| set.is_empty())
                {
                    self.report.warn(
                        inner.span,
                        format!("empty class: no code point has the tag `{tag}`"),
                    );
                }
            });
        }
        if let Some(name) = name {
            self.classes.define(name, set);
        }
    }
}
