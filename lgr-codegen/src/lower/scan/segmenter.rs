//! Fuses segmentation, contexts and actions into one automaton over letters.
//!
//! Which element comes next depends on what follows it, so the automaton guesses. A guess is a
//! [`Thread`] that owes claims about the rest of the label: this element is here and its context
//! holds, and no longer one's does. Claims are checked as letters arrive, and a thread dies with
//! its first false one. At most one survives to the end, and it is the greedy segmentation.
//! Without the claims about longer elements, one survives for each partition.
//!
//! The automaton is only an aid. If it grows too large, the runtime does without.

use std::collections::BTreeSet;

use lgr_tables::{
    Disposition,
    v3::{Action, CLOSE, Condition, OPEN, Types, UNMAPPED},
};

use crate::lower::{automata::Dfa, elements::Alphabet};

const MAX_STATES: usize = 30_000;
const MAX_STEPS: usize = 20_000_000;
const MAX_SEQUENCES: usize = 4096;
/// The most conditional reflexive mappings on one element; each doubles the guesses.
const MAX_GUESSES: usize = 4;

/// That an element is here and a condition holds for it is `true`, or is `false`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Claim {
    /// The element and how much of it has been read, until all has.
    reading: Option<(usize, usize)>,
    /// The condition and the state of its rule.
    test: Option<(Condition, usize)>,
    expected: bool,
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Thread {
    /// The letters left in the current element.
    left: usize,
    types: Types,
    claims: Vec<Claim>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    /// The state of each watched rule after the label so far, with no brackets.
    rules: Vec<usize>,
    threads: Vec<Thread>,
}

struct Element {
    letters: Vec<usize>,
    kind: usize,
    /// The longer elements that begin with this one.
    extensions: Vec<usize>,
}

struct Segmenter<'a> {
    alphabet: &'a Alphabet,
    rules: &'a [Dfa],
    actions: &'a [Action],
    /// The numbers of the actions that yield, if every partition is followed.
    yielding: Option<&'a [u16]>,
    /// The rules that [`State::rules`] follows, in order.
    watched: Vec<u16>,
    /// Whether each state of each watched rule is a sink.
    sinks: Vec<Vec<bool>>,
    /// The types that the actions can tell apart.
    relevant: Types,
    elements: Vec<Element>,
    /// The elements that begin with each letter.
    starting: Vec<Vec<usize>>,
}

/// The automaton of the eligible labels that `actions` does not make invalid.
pub fn build(alphabet: &Alphabet, rules: &[Dfa], actions: &[Action]) -> Option<Dfa> {
    build_over(alphabet, rules, actions, None)
}

/// Given the actions that yield, this judges a label by all its partitions, as the runtime does.
pub fn build_over(
    alphabet: &Alphabet,
    rules: &[Dfa],
    actions: &[Action],
    yielding: Option<&[u16]>,
) -> Option<Dfa> {
    let segmenter = Segmenter { yielding, ..Segmenter::new(alphabet, rules, actions)? };
    let start = State { rules: vec![0; segmenter.watched.len()], threads: vec![Thread::default()] };
    let mut steps = 0;
    let step = |state: &State, letter| {
        let next = segmenter.step(state, letter);
        let threads = state.threads.iter().chain(&next.threads);
        steps += 1
            + state.rules.len() / 4
            + segmenter.starting[letter].len()
            + threads.map(|t| 1 + t.claims.len()).sum::<usize>();
        if steps <= MAX_STEPS { Ok(next) } else { Err(()) }
    };
    let admit = |states| if states <= MAX_STATES { Ok(()) } else { Err(()) };
    Dfa::explore(
        alphabet.letters.len(),
        start,
        step,
        |state| segmenter.accepts(state).into(),
        admit,
    )
    .ok()
}

impl<'a> Segmenter<'a> {
    fn new(alphabet: &'a Alphabet, rules: &'a [Dfa], actions: &'a [Action]) -> Option<Self> {
        let relevant = actions.iter().fold(0, |all, action| all | action.needs | action.forbids);
        let mut conditions: Vec<_> = actions.iter().map(|action| action.condition).collect();
        for kind in &alphabet.kinds {
            let guesses =
                kind.reflexive.iter().filter(|typing| relevant != 0 && typing.condition.is_some());
            if guesses.clone().count() > MAX_GUESSES {
                return None;
            }
            conditions.extend(guesses.map(|typing| typing.condition).chain([kind.context]));
        }
        let watched: BTreeSet<_> =
            conditions.into_iter().flatten().map(|condition| condition.rule).collect();
        let sinks_of = |&rule: &u16| {
            let dfa = &rules[usize::from(rule)];
            (0..dfa.states()).map(|state| dfa.is_sink(state)).collect()
        };
        if alphabet.sequences.len() > MAX_SEQUENCES {
            return None;
        }

        let singles = alphabet
            .letters
            .iter()
            .enumerate()
            .filter_map(|(index, letter)| Some((vec![index], letter.single?)));
        let texts: Vec<_> = alphabet.sequences.iter().cloned().chain(singles).collect();
        let mut starting = vec![Vec::new(); alphabet.letters.len()];
        for (index, (letters, _)) in texts.iter().enumerate() {
            starting[letters[0]].push(index);
        }
        let elements = texts.iter().map(|(letters, kind)| {
            let extends = |&other: &usize| {
                texts[other].0.len() > letters.len() && texts[other].0.starts_with(letters)
            };
            let extensions = starting[letters[0]].iter().copied().filter(extends).collect();
            Element { letters: letters.clone(), kind: *kind, extensions }
        });
        let (sinks, elements) = (watched.iter().map(sinks_of).collect(), elements.collect());
        Some(Self {
            alphabet,
            rules,
            actions,
            yielding: None,
            watched: watched.into_iter().collect(),
            sinks,
            relevant,
            elements,
            starting,
        })
    }

    fn slot(&self, condition: Condition) -> usize {
        self.watched.partition_point(|&rule| rule < condition.rule)
    }

    fn rule(&self, condition: Condition) -> &Dfa {
        &self.rules[usize::from(condition.rule)]
    }

    fn holds(&self, (condition, state): (Condition, usize)) -> bool {
        self.rule(condition).accepts(state) != condition.negated
    }

    fn step(&self, state: &State, letter: usize) -> State {
        let mut threads = Vec::new();
        for thread in &state.threads {
            let Some(thread) = self.advance(thread, letter) else { continue };
            if thread.left > 0 {
                threads.push(Thread { left: thread.left - 1, ..thread });
                continue;
            }
            for guess in
                self.starting[letter].iter().flat_map(|&element| self.guess(state, element))
            {
                if let Some(mut guess) = self.advance(&guess, letter) {
                    guess.types |= thread.types;
                    guess.claims.extend(&thread.claims);
                    threads.push(guess);
                }
            }
        }
        if threads.is_empty() {
            return State::default();
        }
        for thread in &mut threads {
            thread.claims.sort_unstable();
            thread.claims.dedup();
        }
        threads.sort_unstable();
        threads.dedup();
        let symbol = self.alphabet.letters[letter].symbol;
        let rules = self.watched.iter().zip(&state.rules);
        State {
            rules: rules
                .map(|(&rule, &state)| self.rules[usize::from(rule)].step(state, symbol))
                .collect(),
            threads,
        }
    }

    /// The ways in which `element` can be the one that begins here.
    fn guess(&self, state: &State, element: usize) -> Vec<Thread> {
        let claim = |element, condition: Option<Condition>, expected| Claim {
            reading: Some((element, 0)),
            test: condition.map(|c| (c, self.rule(c).step(state.rules[self.slot(c)], OPEN.into()))),
            expected,
        };
        let kind = |element: usize| &self.alphabet.kinds[self.elements[element].kind];
        let longer = self.elements[element]
            .extensions
            .iter()
            .filter(|_| self.yielding.is_none())
            .map(|&other| claim(other, kind(other).context, false));
        let claims = longer.chain([claim(element, kind(element).context, true)]).collect();
        let left = self.elements[element].letters.len() - 1;

        let mut guesses = vec![Thread { left, types: UNMAPPED, claims }];
        for typing in kind(element).reflexive.iter().filter(|_| self.relevant != 0) {
            let mut without = if typing.condition.is_some() { guesses.clone() } else { Vec::new() };
            for guess in &mut without {
                guess.claims.push(claim(element, typing.condition, false));
            }
            for guess in &mut guesses {
                guess.claims.push(claim(element, typing.condition, true));
                guess.types = guess.types & !UNMAPPED | typing.types();
            }
            guesses.append(&mut without);
        }
        for guess in &mut guesses {
            guess.types &= self.relevant;
        }
        guesses
    }

    /// Feeds a letter to a thread's claims. `None` if one turns out false.
    fn advance(&self, thread: &Thread, letter: usize) -> Option<Thread> {
        let mut claims = Vec::new();
        for mut claim in thread.claims.iter().copied() {
            match self.settle(&mut claim, letter) {
                Some(truth) if truth != claim.expected => return None,
                Some(_) => {}
                None => claims.push(claim),
            }
        }
        Some(Thread { claims, ..*thread })
    }

    /// Feeds a letter to a claim, and returns the truth once that is known.
    fn settle(&self, claim: &mut Claim, letter: usize) -> Option<bool> {
        let mut closing = false;
        if let Some((element, read)) = claim.reading {
            let letters = &self.elements[element].letters;
            if letters[read] != letter {
                return Some(false);
            }
            closing = read + 1 == letters.len();
            claim.reading = (!closing).then_some((element, read + 1));
        }
        if let Some((condition, state)) = claim.test {
            let rule = self.rule(condition);
            let state = rule.step(state, self.alphabet.letters[letter].symbol);
            let state = if closing { rule.step(state, CLOSE.into()) } else { state };
            claim.test = Some((condition, state));
            if self.sinks[self.slot(condition)][state] {
                if !self.holds((condition, state)) {
                    return Some(false);
                }
                claim.test = None;
            }
        }
        (claim.reading.is_none() && claim.test.is_none()).then_some(true)
    }

    fn accepts(&self, state: &State) -> bool {
        let is_true = |claim: &Claim| {
            (claim.reading.is_none() && claim.test.is_none_or(|test| self.holds(test)))
                == claim.expected
        };
        let survives = |thread: &&Thread| thread.left == 0 && thread.claims.iter().all(is_true);
        let mut is_accepted = false;
        for thread in state.threads.iter().filter(survives) {
            let triggers = |action: &&Action| {
                action.admits(thread.types)
                    && action.condition.is_none_or(|c| self.holds((c, state.rules[self.slot(c)])))
            };
            match self
                .actions
                .iter()
                .find(triggers)
                .filter(|a| a.disposition == Disposition::Invalid)
            {
                None => is_accepted = true,
                Some(action) if self.yielding.is_some_and(|all| all.contains(&action.number)) => {}
                Some(_) => return false,
            }
        }
        is_accepted
    }
}
