//! Eligibility and actions: RFC 7940 sections 8.1 and 8.3.

use arrayvec::ArrayVec;

use crate::{
    Disposition, Reason, Rejection, bits,
    layout::{Action, Data, Types, flag},
    text::{Element, Entries, Text},
};

/// The type that ICANN's tables give to a code point that is listed only as a variant target.
const OUT_OF_REPERTOIRE: &str = "out-of-repertoire-var";

/// The most sets of types that are told apart among a label's partitions.
const READINGS: usize = 64;

/// Where a verdict stands among those on the other derivations of one label. The lowest holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub tier: Tier,
    /// Within a tier, the most restrictive disposition comes first.
    precedence: (u8, &'static str),
}

/// Whether a verdict gives way to others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// It does not.
    Firm,
    /// Its action yields to any firm one.
    Yielding,
    /// Its action yields and says `invalid`, which holds only if nothing else does.
    LastResort,
}

impl Rank {
    pub const fn new(tier: Tier, disposition: Disposition) -> Self {
        Self { tier, precedence: disposition.precedence() }
    }
}

impl Data<'_> {
    pub(crate) fn rank(&self, action: &Action) -> Rank {
        let tier = if !self.yielding.contains(&action.number) {
            Tier::Firm
        } else if action.disposition == Disposition::Invalid {
            Tier::LastResort
        } else {
            Tier::Yielding
        };
        Rank::new(tier, action.disposition)
    }
}

impl<'a> Text<'a> {
    /// The disposition of an original label, or why it is invalid.
    pub fn evaluate(&self) -> Result<Disposition, Rejection> {
        let has_sequences = self.classes.iter().any(|class| class.has(flag::STARTS_SEQUENCE));
        let mut types = 0;
        if !has_sequences && self.is_eligible() {
            // Each code point is an element, and the test of eligibility has covered their contexts.
            let elements = (0..self.len()).flat_map(|start| self.elements(start, Entries::NONE));
            elements.for_each(|element| types |= self.reflexive_types(element));
        } else {
            self.segment(|element| types |= self.reflexive_types(element))
                .map_err(|index| self.why_ineligible(index))?;
        }

        let action = if self.data.has_rival_readings && has_sequences {
            self.action_over_partitions()?
        } else {
            self.action(types)
        };
        match action {
            None => Ok(Disposition::Valid),
            Some(action) if action.disposition == Disposition::Invalid => {
                Err(self.why_invalid(action))
            }
            Some(action) => Ok(action.disposition),
        }
    }

    /// The action that holds when each partition derives the label itself (RFC 7940 section 8.4).
    fn action_over_partitions(&self) -> Result<Option<&'static Action>, Rejection> {
        // Each set of types, with a bit for each position that a partition reaches with it.
        let mut reached = ArrayVec::<(Types, u128), READINGS>::from_iter([(0, 1)]);
        for start in 0..self.len() {
            let elements = self.elements(start, self.entries(start, flag::STARTS_SEQUENCE));
            for element in elements.filter(|&element| self.in_context(element)) {
                let added = self.reflexive_types(element);
                let end = 1 << element.end;
                for index in 0..reached.len() {
                    let (types, positions) = reached[index];
                    if !bits::has(positions, start) {
                        continue;
                    }
                    let types = types | added;
                    let same = reached.iter_mut().find(|(known, _)| *known == types);
                    if let Some((_, positions)) = same {
                        *positions |= end;
                    } else if reached.try_push((types, end)).is_err() {
                        let reason = Reason::Action { number: None, rule: None, negated: false };
                        return Err(Rejection::whole(reason));
                    }
                }
            }
            // Only those that reach past this position can go on.
            reached.retain(|(_, positions)| *positions >> start > 1);
        }
        let actions = reached.iter().filter_map(|&(types, _)| self.action(types));
        Ok(actions.min_by_key(|action| self.data.rank(action)))
    }

    /// Whether [`segment`](Self::segment) would succeed, in one pass where the table allows.
    pub fn is_eligible(&self) -> bool {
        let Some(automaton) = &self.data.eligibility else { return self.segment(|_| ()).is_ok() };
        let mut state = automaton.start;
        for class in &self.classes {
            state = automaton.next(state, class.column);
        }
        automaton.accepts(state)
    }

    /// Splits the label, taking the longest element whose context holds and never going back.
    /// Fails with the index at which none does.
    pub fn segment(&self, mut visit: impl FnMut(Element<'a>)) -> Result<(), usize> {
        let mut start = 0;
        while start < self.len() {
            let mut elements = self.elements(start, self.entries(start, flag::STARTS_SEQUENCE));
            let element = elements.find(|&element| self.in_context(element)).ok_or(start)?;
            visit(element);
            start = element.end;
        }
        Ok(())
    }

    /// The first action that the label triggers when it has these variant types.
    pub fn action(&self, types: Types) -> Option<&'static Action> {
        let mut actions = self.data.actions.iter();
        actions.find(|action| action.admits(types) && self.holds(action.condition, 0..self.len()))
    }

    fn why_ineligible(&self, index: usize) -> Rejection {
        let elements = self.elements(index, self.entries(index, flag::STARTS_SEQUENCE));
        let reason = match elements.last().and_then(|element| element.class.context) {
            Some(context) => Reason::Context {
                rule: self.data.rules[usize::from(context.rule)].name,
                negated: context.negated,
            },
            None => self.why_unknown(index),
        };
        Rejection::at(reason, self.chars, index)
    }

    /// Tells the usual slips apart from a code point that the table simply lacks.
    fn why_unknown(&self, index: usize) -> Reason {
        let c = self.chars[index];
        let known = |c| self.data.class(c).has(flag::MEMBER | flag::IN_SEQUENCE);
        let before = index.checked_sub(1).map(|before| self.chars[before]);
        if let Some(composite) = before.and_then(|before| self.data.compose(before, c)) {
            Reason::NotNfc { expected: Some(composite) }
        } else if known(c) {
            Reason::OnlyInSequence
        } else if let Some(lower) = c.to_lowercase().next().filter(|&lower| known(lower)) {
            Reason::UpperCase { lower }
        } else {
            Reason::NotInRepertoire
        }
    }

    fn why_invalid(&self, action: &Action) -> Rejection {
        let reason = Reason::Action {
            number: (action.number != 0).then_some(action.number),
            rule: action.condition.map(|c| self.data.rules[usize::from(c.rule)].name),
            negated: action.condition.is_some_and(|c| c.negated),
        };
        if let Some(condition) = action.condition {
            let settled_at = self.run(condition.rule, 0..self.len()).settled_at;
            return Rejection::at(reason, self.chars, settled_at);
        }

        // The first element with a type that the action asks for, and those of its types.
        let mut culprit = None;
        // The label is eligible, so this cannot fail.
        let _ = self.segment(|element| {
            let types = self.reflexive_types(element) & action.needs;
            if types != 0 {
                culprit = culprit.or(Some((element.start, types)));
            }
        });
        let Some((index, types)) = culprit else { return Rejection::whole(reason) };
        let outside = self.data.type_names(types).any(|name| name == OUT_OF_REPERTOIRE);
        let reason = if outside { Reason::NotInRepertoire } else { reason };
        Rejection::at(reason, self.chars, index)
    }
}
