//! Rules, classes and actions as readable patterns, close to regular expressions.

use std::fmt;

use super::{Action, Class, Count, Node, Notation, Op, SetOp};

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(count) = self.count else { return self.op.fmt(f) };
        match &self.op {
            Op::Group(_) | Op::Literal(_) => write!(f, "({})", self.op)?,
            op => op.fmt(f)?,
        }
        match count {
            Count { min: 0, max: None } => f.write_str("*"),
            Count { min: 1, max: None } => f.write_str("+"),
            Count { min: 0, max: Some(1) } => f.write_str("?"),
            Count { min, max: None } => write!(f, "{{{min},}}"),
            Count { min, max: Some(max) } if min == max => write!(f, "{{{min}}}"),
            Count { min, max: Some(max) } => write!(f, "{{{min},{max}}}"),
        }
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => f.write_str("."),
            Self::Start => f.write_str("^"),
            Self::End => f.write_str("$"),
            Self::Anchor => f.write_str("@"),
            Self::Literal(chars) => Notation(chars).fmt(f),
            Self::Class(class) => class.fmt(f),
            Self::LookBehind(nodes) => write!(f, "(?<={})", join(nodes, " ")),
            Self::LookAhead(nodes) => write!(f, "(?={})", join(nodes, " ")),
            Self::Choice(nodes) => write!(f, "({})", join(nodes, " | ")),
            Self::Group(nodes) => f.write_str(&join(nodes, " ")),
            Self::RuleRef(name) => write!(f, "(?&{name})"),
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ref(name) => write!(f, "[:{name}:]"),
            Self::Tag(tag) => write!(f, "[tag={tag}]"),
            Self::Property(property) => write!(f, "\\p{{{}}}", property.replacen(':', "=", 1)),
            Self::List(ranges) => {
                let each = ranges.iter().map(|range| match [*range.start(), *range.end()] {
                    [first, last] if first == last => Notation(&[first]).to_string(),
                    [first, last] => format!("{}-{}", Notation(&[first]), Notation(&[last])),
                });
                write!(f, "[{}]", each.collect::<Vec<_>>().join(" "))
            }
            Self::Combined(op, operands) => {
                let (prefix, separator) = match op {
                    SetOp::Complement => ("^", ""),
                    SetOp::Union => ("", " "),
                    SetOp::Intersection => ("", " && "),
                    SetOp::Difference => ("", " -- "),
                    SetOp::SymmetricDifference => ("", " ~~ "),
                };
                write!(f, "[{prefix}{}]", join(operands, separator))
            }
        }
    }
}

fn join(nodes: &[Node], separator: &str) -> String {
    nodes.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

impl Action {
    /// What triggers the action, in words.
    pub fn condition_text(&self) -> String {
        let rule = self.condition.as_ref().map(|used| {
            format!("{} `{}`", if used.negated { "not-match" } else { "match" }, used.rule)
        });
        let types = self
            .trigger
            .as_ref()
            .map(|(trigger, types)| format!("{} {{{}}}", trigger.attribute(), types.join(" ")));
        let parts: Vec<_> = rule.into_iter().chain(types).collect();
        if parts.is_empty() { "any label".into() } else { parts.join(" and ") }
    }
}
