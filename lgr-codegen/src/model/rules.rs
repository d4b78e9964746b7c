//! Classes, rules and actions: RFC 7940 sections 6 and 7.

use std::ops::RangeInclusive;

use super::{Notes, RuleUse, Span, YIELDS};

/// A named class or rule.
pub struct Definition {
    pub name: String,
    pub node: Node,
}

/// A match operator.
pub struct Node {
    pub op: Op,
    pub count: Option<Count>,
    pub notes: Notes,
    pub span: Span,
}

pub enum Op {
    Any,
    Literal(Vec<char>),
    Class(Class),
    Start,
    End,
    Anchor,
    LookBehind(Vec<Node>),
    LookAhead(Vec<Node>),
    Choice(Vec<Node>),
    /// A rule written in place.
    Group(Vec<Node>),
    RuleRef(String),
}

pub enum Class {
    Ref(String),
    Tag(String),
    /// For example `gc:Mn`.
    Property(String),
    List(Vec<RangeInclusive<char>>),
    /// The operands are classes.
    Combined(SetOp, Vec<Node>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SetOp {
    Complement,
    Union,
    Intersection,
    Difference,
    SymmetricDifference,
}

#[derive(Clone, Copy)]
pub struct Count {
    pub min: usize,
    pub max: Option<usize>,
}

pub struct Action {
    pub disposition: String,
    pub condition: Option<RuleUse>,
    pub trigger: Option<(Trigger, Vec<String>)>,
    pub notes: Notes,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trigger {
    Any,
    All,
    Only,
}

impl Action {
    pub fn yields(&self) -> bool {
        self.trigger.as_ref().is_some_and(|(_, types)| types.iter().any(|name| name == YIELDS))
    }
}

impl Definition {
    pub const fn is_class(&self) -> bool {
        matches!(self.node.op, Op::Class(_))
    }
}

impl Node {
    pub fn children(&self) -> &[Self] {
        match &self.op {
            Op::LookBehind(children)
            | Op::LookAhead(children)
            | Op::Choice(children)
            | Op::Group(children)
            | Op::Class(Class::Combined(_, children)) => children,
            _ => &[],
        }
    }

    /// Visits this node and all below it, without following references.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }
}

impl SetOp {
    pub const ALL: [Self; 5] = [
        Self::Complement,
        Self::Union,
        Self::Intersection,
        Self::Difference,
        Self::SymmetricDifference,
    ];

    pub const fn element(self) -> &'static str {
        match self {
            Self::Complement => "complement",
            Self::Union => "union",
            Self::Intersection => "intersection",
            Self::Difference => "difference",
            Self::SymmetricDifference => "symmetric-difference",
        }
    }
}

impl Trigger {
    pub const ALL: [Self; 3] = [Self::Any, Self::All, Self::Only];

    pub const fn attribute(self) -> &'static str {
        match self {
            Self::Any => "any-variant",
            Self::All => "all-variants",
            Self::Only => "only-variants",
        }
    }
}
