//! Steers a walk towards the wanted variants.
//!
//! The eligibility automaton and the actions' rules run along with the prefix. Together with the
//! walk they determine everything about a subtree, which serves twice: a prefix that can no longer
//! trigger a wanted action is dropped at once, and a subtree found barren is not entered again by
//! way of another prefix.

use core::hash::Hash;

use arrayvec::ArrayVec;
use siphasher::sip128::{Hasher128, SipHasher13};

use super::{
    lattice::Lattice,
    walk::{MERGED, Verdict, Walk},
};
use crate::{
    Disposition, MAX_CODE_POINTS,
    layout::{ALWAYS, Action, Data, NEVER, Types, flag, script},
    text::Text,
};

/// The most rules that are followed along the prefix. Any others wait for the whole label.
const TRACKED_RULES: usize = 30;

/// Which variants are wanted.
#[derive(Clone, Copy)]
pub struct Filter {
    /// A bit for each action that gives a wanted disposition; `None` for all but `invalid`.
    actions: Option<[u64; 16]>,
    /// Whether `blocked` is wanted, which a variant can be without any action.
    blocked: bool,
    /// Leave out variants with a code point that IDNA2008 disallows.
    pub permitted_only: bool,
    pub single_script: bool,
}

impl Filter {
    pub const ALL: Self =
        Self { actions: None, blocked: true, permitted_only: false, single_script: false };

    pub fn only(data: &Data<'_>, dispositions: &[Disposition]) -> Self {
        Self::such_that(data, |disposition| dispositions.contains(&disposition))
    }

    pub fn not_blocked(data: &Data<'_>) -> Self {
        Self::such_that(data, |disposition| disposition != Disposition::Blocked)
    }

    fn such_that(data: &Data<'_>, is_wanted: impl Fn(Disposition) -> bool) -> Self {
        let wanted = |d: Disposition| d != Disposition::Invalid && is_wanted(d);
        let mut actions = [0; 16];
        for (word, chunk) in actions.iter_mut().zip(data.actions.chunks(64)) {
            for (bit, action) in chunk.iter().enumerate() {
                if wanted(action.disposition) {
                    *word |= 1 << bit;
                }
            }
        }
        Self { actions: Some(actions), blocked: wanted(Disposition::Blocked), ..Self::ALL }
    }

    fn wants_action(&self, index: usize, action: &Action) -> bool {
        match &self.actions {
            Some(words) => {
                words.get(index / 64).is_some_and(|word| word & (1 << (index % 64)) != 0)
            }
            None => action.disposition != Disposition::Invalid,
        }
    }

    fn wants(&self, data: &Data<'_>, disposition: Disposition) -> bool {
        if disposition == Disposition::Blocked && self.blocked {
            return true;
        }
        let mut actions = data.actions.iter().enumerate();
        actions.any(|(index, action)| {
            action.disposition == disposition && self.wants_action(index, action)
        })
    }
}

/// Where the automata are after a prefix.
#[derive(Clone, Copy, Hash)]
struct State {
    eligibility: u16,
    script: u8,
    /// By index in [`Search::rules`].
    rules: [u16; TRACKED_RULES],
}

pub struct Search<'a> {
    pub walk: Walk<'a>,
    pub filter: Filter,
    data: &'a Data<'a>,
    /// The actions that can decide whether a variant is wanted.
    deciding: &'static [Action],
    /// The rules of those actions that are followed along the prefix.
    rules: ArrayVec<u16, TRACKED_RULES>,
    /// For the first actions, where their rules are among those. The others are searched for.
    slots: ArrayVec<u8, TRACKED_RULES>,
    /// Whether the automata see all that matters, so that equal fingerprints mean equal subtrees.
    pub exact: bool,
    state: State,
    /// The state after each shorter prefix.
    earlier: ArrayVec<State, MAX_CODE_POINTS>,
}

impl<'a> Search<'a> {
    /// The walk has yet to [start](Walk::start). Until then, moving it copies little.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "so that it is built in place")]
    pub fn new(lattice: &'a Lattice<'a>, filter: Filter) -> Self {
        let data = lattice.text.data;
        let last_invalid = data.actions.iter().rposition(|a| a.disposition == Disposition::Invalid);
        let deciding = match filter.actions {
            Some(_) => data.actions,
            // Whatever comes after the last `invalid` is wanted.
            None => &data.actions[..last_invalid.map_or(0, |last| last + 1)],
        };
        let mut state = State {
            eligibility: data.eligibility.as_ref().map_or(ALWAYS, |automaton| automaton.start),
            script: script::ANY,
            rules: [NEVER; _],
        };
        let mut rules = ArrayVec::new();
        let mut exact = data.eligibility.is_some();
        for rule in deciding.iter().filter_map(|action| Some(action.condition?.rule)) {
            if rules.contains(&rule) {
                continue;
            }
            if rules.try_push(rule).is_ok() {
                state.rules[rules.len() - 1] = data.rules[usize::from(rule)].automaton.start;
            } else {
                exact = false;
            }
        }
        let slot = |action: &Action| {
            let rule = action.condition.map(|condition| condition.rule);
            rules
                .iter()
                .zip(0..)
                .find(|&(&own, _)| Some(own) == rule)
                .map_or(u8::MAX, |(_, slot)| slot)
        };
        let slots = data.actions.iter().take(TRACKED_RULES).map(slot).collect();
        let walk = Walk::new(lattice);
        Self { walk, filter, data, deciding, rules, slots, exact, state, earlier: ArrayVec::new() }
    }

    /// Extends the prefix, unless that plainly leads to nothing wanted.
    pub fn push(&mut self, c: char) -> bool {
        let Some(state) = self.step(c) else { return false };
        if !self.walk.push(c) {
            return false;
        }
        self.earlier.push(self.state);
        self.state = state;

        // Some path must still have a chance, either between elements or part way through one.
        let mut hopeful =
            self.walk.resting().iter().any(|paths| self.may_be_wanted(paths.types, false));
        if !hopeful {
            self.walk.onward(1, |edge| hopeful |= self.may_be_wanted(edge.types, false));
        }
        if !hopeful {
            self.pop();
        }
        hopeful
    }

    pub fn pop(&mut self) -> Option<char> {
        self.state = self.earlier.pop()?;
        self.walk.pop()
    }

    /// Goes back to the empty prefix.
    pub fn rewind(&mut self) {
        for _ in 0..self.earlier.len() {
            self.pop();
        }
    }

    /// The verdict on the prefix, if it is a wanted label.
    pub fn wanted(&self) -> Option<Verdict> {
        let verdict = match &self.data.eligibility {
            Some(automaton) if !automaton.accepts(self.state.eligibility) => None,
            Some(_) => Verdict::of(self.data, self.walk.derivations(), |index, action| {
                self.condition(index, action, true).unwrap_or_else(|| self.holds_untracked(action))
            }),
            None => self.walk.verdict(),
        };
        verdict.filter(|verdict| self.filter.wants(self.data, verdict.disposition))
    }

    #[inline(never)]
    fn holds_untracked(&self, action: &Action) -> bool {
        let text = Text::new(self.data, &self.walk.prefix);
        text.holds(action.condition, 0..text.len())
    }

    /// Whether another prefix with this one's fingerprint could be a wanted label.
    pub fn may_bear(&self) -> bool {
        !self.exact && self.walk.derivations().any(|types| self.may_be_wanted(types, true))
    }

    /// Identifies the subtree below the prefix. At 128 bits, equal values mean equal states.
    pub fn fingerprint(&self) -> u128 {
        let mut hasher = SipHasher13::new();
        (self.walk.prefix.len(), self.state.eligibility, self.state.script).hash(&mut hasher);
        self.state.rules[..self.rules.len()].hash(&mut hasher);
        for paths in self.walk.resting() {
            (false, paths.positions).hash(&mut hasher);
            self.hash_types(paths.types, &mut hasher);
        }
        self.walk.onward(1, |edge| {
            (true, edge.text, edge.to).hash(&mut hasher);
            self.hash_types(edge.types, &mut hasher);
        });
        hasher.finish128().as_u128()
    }

    /// Hashes only what the actions can tell apart, so that more prefixes share a fingerprint.
    fn hash_types(&self, types: Types, hasher: &mut SipHasher13) {
        const NOT_YET: u8 = 0;
        const ADMITTED: u8 = 1;
        const FORBIDDEN: u8 = 2;

        (types & MERGED != 0).hash(hasher);
        for action in self.deciding.iter().filter(|action| action.needs != 0) {
            let admitted = action.admits(types);
            let standing: u8 = if admitted {
                ADMITTED
            } else if types & action.forbids != 0 {
                FORBIDDEN
            } else {
                NOT_YET
            };
            standing.hash(hasher);
            // No later action can be reached, whatever types are added.
            if admitted && action.forbids == 0 && action.condition.is_none() {
                break;
            }
        }
    }

    fn step(&self, c: char) -> Option<State> {
        let class = self.data.class(c);
        let mut state = self.state;
        if let Some(automaton) = &self.data.eligibility {
            state.eligibility = automaton.next(state.eligibility, class.column);
        }
        let is_left_out = self.filter.permitted_only && !class.has(flag::PERMITTED);
        if state.eligibility == NEVER || is_left_out {
            return None;
        }
        if self.filter.single_script {
            state.script = common_script(state.script, class.script)?;
        }
        for (state, &rule) in state.rules.iter_mut().zip(&self.rules) {
            *state = self.data.rules[usize::from(rule)].automaton.next(*state, class.symbol);
        }
        Some(state)
    }

    /// Whether a path with these types could trigger a wanted action, now if the label has
    /// `ended`, or else after more code points and more types.
    fn may_be_wanted(&self, types: Types, ended: bool) -> bool {
        if types & MERGED != 0 {
            return self.filter.blocked;
        }
        for (index, action) in self.data.actions.iter().enumerate() {
            let condition = self.condition(index, action, ended);
            let admitted = action.admits(types);
            let is_ruled_out =
                condition == Some(false) || types & action.forbids != 0 || (ended && !admitted);
            if is_ruled_out {
                continue;
            }
            if self.filter.wants_action(index, action) {
                return true;
            }
            let is_sure_to_trigger =
                condition == Some(true) && admitted && (ended || action.forbids == 0);
            if is_sure_to_trigger {
                break;
            }
        }
        false
    }

    /// Whether an action's condition holds, if that is settled.
    #[inline]
    fn condition(&self, index: usize, action: &Action, ended: bool) -> Option<bool> {
        let Some(condition) = action.condition else { return Some(true) };
        let slot = self.slots.get(index).map(|&slot| usize::from(slot));
        let slot = slot.or_else(|| self.rules.iter().position(|&rule| rule == condition.rule))?;
        let state = *self.state.rules.get(slot)?;
        let is_settled = ended || state <= ALWAYS;
        if !is_settled {
            return None;
        }
        let automaton = &self.data.rules[usize::from(condition.rule)].automaton;
        Some(automaton.accepts(state) != condition.negated)
    }
}

/// The script of two pieces of text together, if they have one. Han goes with each of the scripts
/// that are written with it, as in UTS #39 section 5.1.
pub fn common_script(a: u8, b: u8) -> Option<u8> {
    match (a.min(b), a.max(b)) {
        (script::ANY, other) | (script::HAN, other @ script::KANA..=script::BOPOMOFO) => {
            Some(other)
        }
        _ => (a == b).then_some(a),
    }
}

/// A slot for a fingerprint among `slots`.
pub fn slot(fingerprint: u128, slots: usize) -> usize {
    let [low, high, ..] = fingerprint.to_le_bytes();
    usize::from(u16::from_le_bytes([low, high])) % slots
}
