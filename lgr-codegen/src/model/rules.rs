//! Classes, rules and actions: RFC 7940 sections 6 and 7.

use std::ops::RangeInclusive;

use super::{Notes, RuleUse, Span, YIELDS};

/// A named class or rule.
#[derive(Clone)]
pub struct Definition {
    pub name: String,
    pub node: Node,
}

/// A match operator.
#[derive(Clone)]
pub struct Node {
    pub op: Op,
    pub count: Option<Count>,
    pub notes: Notes,
    pub span: Span,
}

#[derive(Clone)]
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

#[derive(Clone)]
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

#[derive(Clone)]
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
    /// An action on any of these variant types, or on every label if there are none.
    pub fn on_types(disposition: &str, types: &[&str]) -> Self {
        let trigger = (!types.is_empty())
            .then(|| (Trigger::Any, types.iter().map(|&name| name.into()).collect()));
        Self {
            disposition: disposition.into(),
            condition: None,
            trigger,
            notes: Notes::default(),
            span: Span::FILE,
        }
    }

    /// Whether any label with this type triggers the action.
    pub fn catches(&self, kind: &str) -> bool {
        self.condition.is_none()
            && matches!(&self.trigger, Some((Trigger::Any, types)) if types.iter().any(|name| name == kind))
    }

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

    pub fn new(op: Op) -> Self {
        Self { op, count: None, notes: Notes::default(), span: Span::FILE }
    }

    /// Changes this node and all below it.
    pub fn walk_mut(&mut self, change: &mut impl FnMut(&mut Self)) {
        change(self);
        if let Op::LookBehind(children)
        | Op::LookAhead(children)
        | Op::Choice(children)
        | Op::Group(children)
        | Op::Class(Class::Combined(_, children)) = &mut self.op
        {
            for child in children {
                child.walk_mut(change);
            }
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
