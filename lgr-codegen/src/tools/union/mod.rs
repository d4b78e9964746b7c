//! One table with the labels, variant types and dispositions of two.

pub mod actions;

use std::collections::BTreeSet;

use crate::{
    Diagnostic, Error, Ruleset, Severity,
    combine::{Draft, Origin, joined_once},
    diagnostic::Report,
    model::{Action, Class, Entry, Node, Notation, Op, RuleUse, SetOp, Span, Variant},
};

struct Union<'a> {
    rulesets: [&'a Ruleset; 2],
    origins: Vec<Origin<'a>>,
    draft: Draft,
    findings: Vec<Diagnostic>,
}

impl Ruleset {
    /// The elements, mappings, rules, actions and references of both tables, each with its type or
    /// disposition.
    ///
    /// An element may stand wherever either table lets it. A warning in the result names each rule
    /// of one table that may now hit labels of the other.
    ///
    /// # Errors
    ///
    /// If the tables contradict each other. Each error names both places.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        let mut draft = Draft::default();
        draft.keeps_references = true;
        draft.meta.by_spelling = self.lgr.meta.by_spelling || other.lgr.meta.by_spelling;
        let origins = draft.import_all(&[self, other]);
        let mut union = Union { rulesets: [self, other], origins, draft, findings: Vec::new() };
        let elements = [self, other].map(|ruleset| ruleset.lgr.elements());
        for chars in elements.iter().flat_map(|own| own.keys()).collect::<BTreeSet<_>>() {
            union.element(chars, [0, 1].map(|side| elements[side].get(chars).copied()));
        }
        union.actions();
        let (errors, warnings): (Vec<_>, _) =
            union.findings.into_iter().partition(|found| found.severity() == Severity::Error);
        if !errors.is_empty() {
            return Err(Error(errors));
        }
        Ok(Self { diagnostics: warnings.into(), ..union.draft.finish("union")? })
    }

    fn finding(&self, severity: Severity, span: Span, message: String) -> Vec<Diagnostic> {
        let mut report = Report::default();
        report.add(severity, span, message);
        report.finish(&self.files)
    }
}

impl Union<'_> {
    fn conflict(&mut self, spans: [Span; 2], what: &str) {
        /// Each takes a pass over the files.
        const MAX_FINDINGS: usize = 100;
        if self.findings.len() < MAX_FINDINGS {
            let [first, second] = [0, 1].map(|side| {
                let found =
                    &self.rulesets[side].finding(Severity::Note, spans[side], String::new())[0];
                found
                    .line()
                    .map_or_else(|| found.file().into(), |line| format!("{}:{line}", found.file()))
            });
            self.findings.extend(self.rulesets[0].finding(
                Severity::Error,
                spans[0],
                format!("{first} and {second} conflict: {what}"),
            ));
        }
    }

    fn element(&mut self, chars: &[char], entries: [Option<&Entry>; 2]) {
        let is_member = [0, 1].map(|side| {
            entries[side].is_some_and(|entry| !self.origins[side].lgr.exclusion()(entry))
        });
        let (mut contexts, mut variants) = (Vec::new(), Vec::<Variant>::new());
        // What one table has as a mere target, the other may admit, and then its types hold.
        let sides = if is_member == [false, true] { [1, 0] } else { [0, 1] };
        for (side, entry) in sides.into_iter().filter_map(|side| Some((side, entries[side]?))) {
            self.draft.entry(chars).tags.extend(self.origins[side].tags(entry));
            let counts = is_member[side] || !is_member[1 - side];
            contexts.extend(
                counts.then(|| self.origins[side].imported.rule_use(entry.context.as_ref())),
            );
            let earlier = variants.len();
            for variant in entry.variants.iter().filter(|variant| counts || variant.target != chars)
            {
                let context = self.origins[side].imported.rule_use(variant.context.as_ref());
                let new = Variant {
                    context,
                    notes: self.origins[side].imported.notes(&variant.notes),
                    ..variant.clone()
                };
                let overlaps = |old: &&Variant| {
                    let keys = [old, &new].map(|variant| RuleUse::key(variant.context.as_ref()));
                    old.target == new.target && (keys[0] == keys[1] || keys.contains(&None))
                };
                let rivals: Vec<_> = variants[..earlier].iter().filter(overlaps).cloned().collect();
                if !counts && !rivals.is_empty() {
                    continue;
                }
                if let Some(old) = rivals.iter().find(|old| old.kind != new.kind) {
                    let [first, second] =
                        [old, &new].map(|variant| variant.kind.as_deref().unwrap_or("untyped"));
                    let what = format!(
                        "{} maps to {} as `{first}` in one and as `{second}` in the other",
                        Notation(chars),
                        Notation(&new.target)
                    );
                    self.conflict([old.span, new.span], &what);
                } else if !variants.iter().any(|old| {
                    old.target == new.target
                        && (old.context.is_none() && !rivals.is_empty()
                            || RuleUse::key(old.context.as_ref())
                                == RuleUse::key(new.context.as_ref()))
                }) {
                    variants.push(new);
                }
            }
        }
        let context = self.draft.any_of(&contexts).unwrap_or_else(|()| {
            let what = format!(
                "{} has a different context in each, and one is `not-when`",
                Notation(chars)
            );
            self.conflict(entries.map(|entry| entry.map_or(Span::FILE, |entry| entry.span)), &what);
            None
        });
        let entry = self.draft.entry(chars);
        (entry.context, entry.variants) = (context, variants);
        let of_side = |side: usize| Some(self.origins[side].imported.notes(&entries[side]?.notes));
        let notes: Vec<_> = (0..2).filter_map(of_side).collect();
        entry.notes.comment = notes.iter().find_map(|notes| notes.comment.clone());
        entry.notes.refs =
            joined_once(notes.iter().flat_map(|notes| notes.refs.split_terminator(' ')));
    }

    fn actions(&mut self) {
        let own = [0, 1].map(|side| {
            let origin = &self.origins[side];
            actions::explicit(origin.lgr)
                .iter()
                .map(|action| origin.imported.action(action))
                .collect::<Vec<_>>()
        });
        let scoped = [0, 1].map(|side| {
            own[side]
                .iter()
                .map(|action| self.scope(side, action, &own[1 - side]))
                .collect::<Vec<_>>()
        });
        let describe =
            |action: &Action| format!("`{}` on {}", action.disposition, action.condition_text());
        match actions::interleave([&scoped[0], &scoped[1]]) {
            Ok(merged) => self.draft.actions = merged,
            Err([a, b]) => {
                return self.conflict(
                    [a.span, b.span],
                    &format!("one has {}, and the other {}", describe(a), describe(b)),
                );
            }
        }
        // One table's action must not catch the types that the other decides in another way.
        for side in [0, 1] {
            let types: BTreeSet<_> = self.rulesets[side]
                .lgr
                .mappings()
                .filter_map(|(_, variant)| variant.kind.as_deref())
                .collect();
            let sets = types.iter().flat_map(|&a| {
                types.range(a..).map(move |&b| if a == b { vec![a] } else { vec![a, b] })
            });
            let changed = sets.flat_map(|set| [(set.clone(), false), (set, true)]).find_map(
                |(set, all_mapped)| {
                    let [before, after] = [&own[side], &self.draft.actions]
                        .map(|list| actions::deciding(list, &set, all_mapped).cloned());
                    before
                        .zip(after)
                        .filter(|(a, b)| a.disposition != b.disposition)
                        .map(|pair| (set, pair))
                },
            );
            if let Some((set, (before, after))) = changed {
                let what = format!(
                    "variants of types {{{}}} are `{}` in one, but the other has {}",
                    set.join(" "),
                    before.disposition,
                    describe(&after)
                );
                self.conflict(
                    if side == 0 { [before.span, after.span] } else { [after.span, before.span] },
                    &what,
                );
            }
        }
    }

    /// Keeps an action that only one table has away from the other's labels, or warns that it cannot.
    fn scope(&mut self, side: usize, action: &Action, others: &[Action]) -> Action {
        let Some(used) = action
            .condition
            .as_ref()
            .filter(|_| !others.iter().any(|other| actions::have_same_test(action, other)))
        else {
            return action.clone();
        };
        let [own, other] = [side, 1 - side].map(|side| self.rulesets[side].lgr.code_points());
        let can_hit = if used.negated {
            !own.is_disjoint(&other)
        } else {
            self.draft.can_match(&used.rule, &other)
        };
        if can_hit {
            let message = format!(
                "the other table has no such action, and it may now make labels of that one `{}`",
                action.disposition
            );
            self.findings.extend(self.rulesets[side].finding(
                Severity::Warning,
                action.span,
                message,
            ));
        }
        if !used.negated {
            return action.clone();
        }
        let own = Node::new(Op::Class(Class::of(own.into_iter().filter_map(char::from_u32))));
        let choices = [
            Op::RuleRef(used.rule.clone()),
            Op::Class(Class::Combined(SetOp::Complement, vec![own])),
        ];
        let node = Node::new(Op::Group(vec![Node::new(Op::Choice(choices.map(Node::new).into()))]));
        let rule = self.draft.define(&format!("{}--or-foreign", used.rule), node);
        Action { condition: Some(RuleUse { rule, ..used.clone() }), ..action.clone() }
    }
}
