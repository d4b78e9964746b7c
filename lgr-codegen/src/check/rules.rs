//! Classes, rules and their uses: RFC 7940 sections 6 and 7.

use foldhash::{HashMap, HashSet};

use crate::{
    diagnostic::Report,
    limits,
    model::{Class, Definition, Lgr, Node, Op, Span},
    unicode,
};

/// What an operator contains, with references followed.
#[derive(Clone, Copy, Default)]
struct Shape {
    start: bool,
    end: bool,
    anchor: bool,
    size: usize,
    depth: usize,
}

impl Shape {
    const LEAF: Self = Self { start: false, end: false, anchor: false, size: 1, depth: 1 };

    fn with_child(self, child: Self) -> Self {
        Self {
            start: self.start || child.start,
            end: self.end || child.end,
            anchor: self.anchor || child.anchor,
            size: self.size.saturating_add(child.size),
            depth: self.depth.max(child.depth + 1),
        }
    }
}

struct Checker<'a> {
    lgr: &'a Lgr,
    report: &'a mut Report,
    names: HashSet<&'a str>,
    /// The definitions that are complete so far.
    defined: HashMap<&'a str, (&'a Definition, Shape)>,
    properties: HashSet<&'a str>,
    is_stored: bool,
}

pub fn check(lgr: &Lgr, is_stored: bool, report: &mut Report) {
    report.accept(Span::FILE, limits::DEFINITIONS.check(lgr.definitions.len()));
    report.accept(Span::FILE, limits::ACTIONS.check(lgr.actions.len()));
    let names = lgr.definitions.iter().map(|definition| definition.name.as_str()).collect();
    let mut checker = Checker {
        lgr,
        report,
        names,
        defined: HashMap::default(),
        properties: HashSet::default(),
        is_stored,
    };
    lgr.definitions.iter().for_each(|definition| checker.definition(definition));

    for context in lgr.contexts() {
        checker.resolve(&context.rule, false, context.span);
    }
    for condition in lgr.actions.iter().filter_map(|action| action.condition.as_ref()) {
        let (name, span) = (&condition.rule, condition.span);
        let Some((definition, shape)) = checker.resolve(name, false, span) else { continue };
        if shape.anchor {
            checker
                .report
                .error(span, format!("`{name}` has an anchor, so it can only be a context"));
        }
        if definition.node.span > span {
            checker
                .report
                .error(span, format!("`{name}` must be defined before the action that uses it"));
        }
    }
}

impl<'a> Checker<'a> {
    fn definition(&mut self, definition: &'a Definition) {
        let Definition { name, node } = definition;
        let mut shape = self.node(node);
        let within = limits::EXPANSION.check(shape.size).and(limits::NESTING.check(shape.depth));
        if self
            .report
            .accept(node.span, within.map_err(|cause| format!("`{name}` has {cause}")))
            .is_none()
        {
            // Those that refer to this one have nothing new to report.
            (shape.size, shape.depth) = (1, 1);
        }
        if definition.is_class() {
            shape = Shape::LEAF;
        }
        if self.defined.insert(name, (definition, shape)).is_some() {
            self.report.error(node.span, format!("the name `{name}` is defined twice"));
        }
    }

    fn resolve(&mut self, name: &str, class: bool, span: Span) -> Option<(&'a Definition, Shape)> {
        let kind = if class { "class" } else { "rule" };
        let cause = match self.defined.get(name) {
            Some(&found) if found.0.is_class() == class => return Some(found),
            Some(_) => format!("`{name}` is not a {kind}"),
            None if self.names.contains(name) => format!(
                "the {kind} `{name}` is used before its definition is complete; \
                 it may not refer to itself or to what follows"
            ),
            None => format!("the {kind} `{name}` is not defined"),
        };
        self.report.error(span, cause);
        None
    }

    fn node(&mut self, node: &'a Node) -> Shape {
        let children: Vec<_> = node.children().iter().map(|child| self.node(child)).collect();
        let mut shape = children.iter().copied().fold(Shape::LEAF, Shape::with_child);
        match &node.op {
            Op::Start => shape.start = true,
            Op::End => shape.end = true,
            Op::Anchor => shape.anchor = true,
            Op::Literal(chars) => shape.size = chars.len(),
            Op::RuleRef(name) => {
                shape = self.resolve(name, false, node.span).map_or(shape, |(_, shape)| shape);
            }
            Op::Class(Class::Ref(name)) => drop(self.resolve(name, true, node.span)),
            Op::Class(Class::Property(property)) => self.property(property, node.span),
            Op::Group(nodes) | Op::LookBehind(nodes) | Op::LookAhead(nodes) => {
                self.sequence(nodes, &children);
            }
            Op::Any | Op::Choice(_) | Op::Class(_) => {}
        }
        self.anchor_placement(node, shape);

        if let Some(count) = node.count {
            if shape.anchor {
                self.report
                    .error(node.span, "`count` may not apply to `anchor` or what contains it");
            } else if shape.start || shape.end {
                let message = "`count` may not apply to `start`, `end` or what contains them; \
                               it is read as in a regular expression";
                self.report.tolerate(node.span, message);
            }
            let copies = count.max.unwrap_or(count.min.saturating_add(1));
            shape.size = shape.size.max(1).saturating_mul(copies);
        }
        shape
    }

    /// RFC 7940 sections 6.3.8 and 6.4.2.
    fn sequence(&mut self, nodes: &[Node], shapes: &[Shape]) {
        let mut anchored = false;
        for (index, (node, shape)) in nodes.iter().zip(shapes).enumerate() {
            if shape.start && index > 0 {
                self.report.error(node.span, "`start` must be the first thing that a rule matches");
            }
            if shape.end && index + 1 < nodes.len() {
                self.report.error(node.span, "`end` must be the last thing that a rule matches");
            }
            if shape.anchor && anchored {
                self.report.error(node.span, "a rule may match only one `anchor`");
            }
            anchored |= shape.anchor;
        }
    }

    fn anchor_placement(&mut self, node: &Node, shape: Shape) {
        let positional =
            |node: &&Node| matches!(node.op, Op::Anchor | Op::LookBehind(_) | Op::LookAhead(_));
        if matches!(node.op, Op::LookBehind(_) | Op::LookAhead(_)) && shape.anchor {
            self.report.error(node.span, "a look-behind or look-ahead may not contain an `anchor`");
        }
        let Some(first) = node.children().iter().find(positional) else { return };
        let ops: Vec<_> = node.children().iter().map(|child| &child.op).collect();
        let in_order = matches!(
            ops[..],
            [Op::Anchor]
                | [Op::LookBehind(_), Op::Anchor]
                | [Op::Anchor, Op::LookAhead(_)]
                | [Op::LookBehind(_), Op::Anchor, Op::LookAhead(_)]
        );
        if !in_order || !matches!(node.op, Op::Group(_)) {
            let message = "these need a `<rule>` of their own that holds an optional `look-behind`, \
                           an `anchor` and an optional `look-ahead`, in that order";
            self.report.error(first.span, message);
        }
    }

    fn property(&mut self, property: &'a str, span: Span) {
        if self.properties.is_empty() && self.lgr.meta.unicode_version.is_none() {
            let (major, minor, patch) = unicode::UNICODE_VERSION;
            self.report.tolerate(
                span,
                format!(
                    "a table that uses Unicode properties must declare `<unicode-version>`; \
                 {major}.{minor}.{patch} is used"
                ),
            );
        }
        if !self.properties.contains(property)
            && let Some(set) = self.report.accept(span, unicode::property(property))
        {
            self.properties.insert(property);
            let message =
                format!("no character has the property value `{property}`, so the class is empty");
            match (set.is_empty(), property.starts_with("sc:")) {
                (false, _) => {}
                (true, true) if !self.is_stored => {
                    self.report.error(
                        span,
                        message
                            + "; name scripts such as `Hani` and `Hira`, not their combinations",
                    );
                }
                (true, _) => self.report.warn(span, message),
            }
        }
    }
}
