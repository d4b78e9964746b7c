//! The hot path's automata: the table and the protocol together, in as few lanes as will fit.
//!
//! A label is valid if each of several automata accepts it. Their product is the fastest to run,
//! and minimizing it removes whatever the table already implies. Independent rules multiply,
//! though (Arabic has a dozen), so they are packed into up to four products that run side by side.

mod length;
mod roles;
pub mod segmenter;
mod sieve;
mod walk;
mod window;

use std::convert::Infallible;

use lgr_tables::{
    internal::protocol::{Bidi, Nfc, Scanner, Shape},
    v3::{Action, Class, Outcome, Quick, Scan, flag},
};

use self::roles::{Member, Role};
use super::{
    automata::Dfa,
    elements::{Alphabet, actions, readings},
    numbering::{Numbering, narrow},
    storage::{FLAT_END, trie},
};
use crate::memory::Arena;

const MAX_LANES: usize = 4;
/// The code points from which a script has ideographs or syllables.
const LARGE_SCRIPT: usize = 1000;
/// After the code points' columns: one that changes nothing, and the outcome.
const EXTRA_COLUMNS: usize = 2;
/// The sizes to try for a lane, in 16-bit cells: one that leaves room in the L1 cache, then the
/// most that a state can address.
const LANE_SIZES: [usize; 2] = [6 << 10, 1 << 16];

pub fn build<'a>(
    alphabet: &Alphabet,
    rules: &[Dfa],
    actions: &[Action],
    eligibility: Option<&Dfa>,
    contested: &[&[usize]],
    arena: &Arena<'a>,
) -> Scan<'a> {
    let (lanes, column_of_class) = parts(alphabet, rules, actions, eligibility, contested)
        .and_then(|parts| {
            let (parts, coarse) = share_columns(&parts);
            let lanes = LANE_SIZES.into_iter().find_map(|size| pack(&parts, size))?;
            let (lanes, fine) = share_columns(
                &lanes.into_iter().map(|lane| lane.merge_columns()).collect::<Vec<_>>(),
            );
            let columns: Vec<_> = coarse.into_iter().map(|column| fine[column]).collect();
            (lanes[0].width + EXTRA_COLUMNS <= 256).then_some((lanes, columns))
        })
        .unwrap_or_else(|| (Vec::new(), vec![0; alphabet.classes.len()]));

    let columns: Vec<_> = alphabet
        .class_of
        .iter()
        .map(|&(c, class)| (c, column_of_class[usize::from(class)]))
        .collect();
    let width = lanes.first().map_or(0, |lane| lane.width);
    let is_live = |lane: &Dfa, column| {
        (0..lane.states())
            .map(|state| lane.step(state, column))
            .any(|to| lane.accepts(to) || !lane.is_sink(to))
    };
    let live: Vec<_> =
        (0..width).map(|column| lanes.iter().all(|lane| is_live(lane, column))).collect();
    let usable: Vec<_> =
        columns.iter().copied().filter(|&(_, column)| live.get(column) == Some(&true)).collect();
    let (short, _) = length::limits(usable.iter().map(|&(c, _)| c));
    let (near, far) = columns.split_at(columns.partition_point(|&(c, _)| c < FLAT_END));
    let mut flat = vec![0; near.last().map_or(0, |&(c, _)| c as usize + 1)];
    for &(c, column) in near {
        flat[c as usize] = narrow(column);
    }
    flat.extend([0, narrow(width)]);
    let (members, mut free) = (roles::derive(&lanes, &usable), [0; 4]);
    for member in members.iter().filter(|m| m.role == Role::Anywhere && m.rivals.is_empty()) {
        free[member.column / 64] |= 1 << (member.column % 64);
    }
    // The more characters a script has, the fewer a word needs.
    let usual_length = if usable.len() > LARGE_SCRIPT { 4 } else { 8 };
    let quick = choose(&lanes, &members, &usable, arena);
    let needs_walk = matches!(quick, Quick::Window(_) | Quick::Gather(_) | Quick::Walk);
    let walk = needs_walk.then(|| walk::derive(&lanes, &usable, arena)).flatten();
    Scan {
        columns: arena.keep(flat),
        more_columns: trie(far.iter().map(|&(c, column)| (c, narrow(column))), arena),
        outcome_column: narrow(width + 1),
        lanes: arena.keep(lanes.iter().map(|lane| arena.keep(store(lane))).collect()),
        short,
        usual_length,
        free,
        quick,
        walk: walk.map(|walk| arena.keep_one(walk)),
    }
}

/// The fastest test that settles most labels.
fn choose<'a>(
    lanes: &[Dfa],
    members: &[Member],
    usable: &[(char, usize)],
    arena: &Arena<'a>,
) -> Quick<'a> {
    let window = || Some(Quick::Window(arena.keep_one(window::derive(lanes, usable)?)));
    let gather = || Some(Quick::Gather(arena.keep_one(window::gather::derive(lanes, usable)?)));
    sieve::derive(members, usable, arena).or_else(window).or_else(gather).unwrap_or(Quick::Walk)
}

/// An automaton whose outputs are [`Outcome`]s, with its column for each class.
type Part = (Dfa, Vec<usize>);

fn parts(
    alphabet: &Alphabet,
    rules: &[Dfa],
    actions: &[Action],
    eligibility: Option<&Dfa>,
    contested: &[&[usize]],
) -> Option<Vec<Part>> {
    let (alone, fused) = actions::invalidating(actions);

    let part = |dfa: &Dfa, accepting: bool, symbols: &mut dyn Iterator<Item = usize>| {
        let (mut dfa, columns) = dfa.merge_columns();
        for output in &mut dfa.outputs {
            *output =
                if (*output != 0) == accepting { Outcome::Accept } else { Outcome::Reject } as u8;
        }
        (dfa, symbols.map(|symbol| columns[symbol]).collect())
    };
    let eligibility = eligibility?;
    let table =
        if fused.is_empty() { eligibility } else { &segmenter::build(alphabet, rules, &fused)? };
    let mut parts = vec![
        part(table, true, &mut alphabet.letter_of_class.iter().copied()),
        protocol::<Shape>(&alphabet.classes),
        protocol::<Nfc>(&alphabet.classes),
        protocol::<Bidi>(&alphabet.classes),
    ];
    parts.extend(alone.into_iter().map(|condition| {
        let mut symbols = alphabet.classes.iter().map(|class| class.symbol.into());
        part(&rules[usize::from(condition.rule)], condition.negated, &mut symbols)
    }));
    // Another partition may have types that make the label invalid.
    if !contested.is_empty() && fused.iter().any(|action| action.needs != 0) {
        let without = readings::without(contested, alphabet.letters.len())?;
        let (mut dfa, columns) =
            part(&without, true, &mut alphabet.letter_of_class.iter().copied());
        dfa.outputs.iter_mut().for_each(|output| *output = (*output).max(Outcome::Unsure as u8));
        parts.push((dfa, columns));
    }
    Some(parts)
}

/// One of the runtime's protocol checks, as an automaton.
fn protocol<S: Scanner>(classes: &[Class]) -> Part {
    const NOT_PROTOCOL: u16 =
        flag::MEMBER | flag::STARTS_SEQUENCE | flag::IN_SEQUENCE | flag::HAS_VARIANTS;
    let mut distinct = Numbering::default();
    let properties = |class: &Class| Class {
        flags: class.flags & !NOT_PROTOCOL,
        ccc: class.ccc,
        bidi: class.bidi,
        ..Class::default()
    };
    let symbols: Vec<_> = classes.iter().map(|class| distinct.number(properties(class))).collect();
    let step = |state: &Option<S>, symbol: usize| {
        Ok(state.and_then(|state| state.step(&distinct.values[symbol]).ok()))
    };
    let output = |state: &Option<S>| match state.map(S::finish) {
        Some(Ok(true)) => Outcome::Accept as u8,
        Some(Ok(false)) => Outcome::Unsure as u8,
        _ => Outcome::Reject as u8,
    };
    let Ok(dfa) = Dfa::explore::<_, Infallible>(
        distinct.values.len(),
        Some(S::default()),
        step,
        output,
        |_| Ok(()),
    );
    let (dfa, columns) = dfa.merge_columns();
    (dfa, symbols.into_iter().map(|symbol| columns[symbol]).collect())
}

/// Puts parts over one alphabet, and returns the shared column for each of their inputs.
fn share_columns(parts: &[Part]) -> (Vec<Dfa>, Vec<usize>) {
    let mut shared = Numbering::default();
    let inputs = 0..parts[0].1.len();
    let columns = inputs
        .map(|input| shared.number(parts.iter().map(|part| part.1[input]).collect::<Vec<_>>()))
        .collect();
    let select = |(index, part): (usize, &Part)| {
        part.0.select(&shared.values.iter().map(|own| own[index]).collect::<Vec<_>>())
    };
    (parts.iter().enumerate().map(select).collect(), columns)
}

/// Adds each part to the first lane that has room for it.
fn pack(parts: &[Dfa], size: usize) -> Option<Vec<Dfa>> {
    let cells = |dfa: &Dfa| dfa.states() * (dfa.width + EXTRA_COLUMNS);
    let mut lanes: Vec<Dfa> = Vec::new();
    for part in parts {
        let joined = lanes.iter().enumerate().find_map(|(index, lane)| {
            // A lane that is large already may still take a part that adds little.
            let room = if cells(lane) > size { LANE_SIZES[1].min(2 * cells(lane)) } else { size };
            let product = product(lane, part, 4 * room / part.width)
                .filter(|product| cells(product) <= room)?;
            Some((index, product))
        });
        match joined {
            Some((index, product)) => lanes[index] = product,
            None if lanes.len() < MAX_LANES && cells(part) <= LANE_SIZES[1] => {
                lanes.push(part.clone());
            }
            None => return None,
        }
    }
    Some(lanes)
}

fn product(a: &Dfa, b: &Dfa, max_states: usize) -> Option<Dfa> {
    let dead = (a.dead(), b.dead());
    let step = |state: &Option<(usize, usize)>, symbol| {
        let next = state.map(|(x, y)| (a.step(x, symbol), b.step(y, symbol)));
        Ok(next.filter(|&(x, y)| Some(x) != dead.0 && Some(y) != dead.1))
    };
    let output =
        |state: &Option<(usize, usize)>| state.map_or(0, |(x, y)| a.outputs[x].min(b.outputs[y]));
    Dfa::explore(a.width, Some((0, 0)), step, output, |states| {
        if states <= max_states { Ok(()) } else { Err(()) }
    })
    .ok()
}

/// Lays a lane out with states as row offsets, and the outcome at the end of each row.
fn store(lane: &Dfa) -> Vec<u16> {
    let offset = |state| narrow(state * (lane.width + EXTRA_COLUMNS));
    let row = |state| {
        let next = (0..lane.width).map(move |column| offset(lane.step(state, column)));
        next.chain([offset(state), u16::from(lane.outputs[state])])
    };
    (0..lane.states()).flat_map(row).collect()
}
