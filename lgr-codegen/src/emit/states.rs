//! A rule's automaton as the body of a function: numbered states, and a `match` on state and symbol.

use std::collections::{BTreeMap, BTreeSet};

use lgr_tables::v3::{ALWAYS, Automaton, CLOSE, NEVER, OPEN};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{
    names::{Constants, docs, number},
    symbols::Symbols,
};

/// Past this many arms a `match` is slow to compile, and the automaton goes out as an array.
const MAX_ARMS: usize = 4096;
/// The most symbols of the way to a state that a comment gives.
const MAX_WAY: usize = 64;

/// Each state but the sinks that input can reach, with the shortest way there, nearest first.
fn ways(start: u16, rows: &[&[u16]]) -> Vec<(u16, Vec<usize>)> {
    let mut seen = BTreeSet::from([NEVER, ALWAYS]);
    let mut ways = Vec::from_iter(seen.insert(start).then(|| (start, Vec::new())));
    let mut next = 0;
    while let Some((state, way)) = ways.get(next).cloned() {
        // The table's own code points make better examples than unknown ones.
        for symbol in (1..rows[0].len()).chain([0]) {
            let to = rows[usize::from(state)][symbol];
            if seen.insert(to) {
                ways.push((to, way.iter().copied().chain([symbol]).take(MAX_WAY + 1).collect()));
            }
        }
        next += 1;
    }
    ways
}

/// A state's name, and its declaration. Many ways lead to a state, so it is named after none.
fn declare(
    (state, place): (u16, usize),
    way: &[usize],
    accepts: bool,
    symbols: &Symbols,
    taken: &mut Constants,
) -> (Ident, TokenStream) {
    let stem = if way.is_empty() { "START".into() } else { format!("STATE_{place}") };
    let name = taken.name(&if accepts { stem + "_ACCEPTING" } else { stem });
    let example = |&symbol: &usize| match (u16::try_from(symbol), symbols.examples[symbol]) {
        (Ok(OPEN), _) => "<".into(),
        (Ok(CLOSE), _) => ">".into(),
        (_, Some(c)) => format!("U+{:04X}", u32::from(c)),
        _ => "?".into(),
    };
    let text = way.iter().take(MAX_WAY).map(example).collect::<Vec<_>>().join(" ");
    let more = if way.len() > MAX_WAY { " and more" } else { "" };
    let (doc, value) = (
        docs((!way.is_empty()).then(|| format!("One way here is `{text}`{more}."))),
        number(state),
    );
    let declaration = quote!(#doc const #name: u16 = #value;);
    (name, declaration)
}

/// The body and the symbols that it names, unless it would be too long. `rows` are the automaton's
/// transitions.
pub fn body(
    automaton: &Automaton<'_>,
    rows: &[&[u16]],
    symbols: &Symbols,
) -> Option<(TokenStream, BTreeSet<usize>)> {
    let brackets = [OPEN, CLOSE].map(usize::from);
    let ignores_anchor =
        rows.iter().zip(0..).all(|(row, state)| brackets.iter().all(|&at| row[at] == state));
    let ways = ways(automaton.start, rows);
    let mut transitions = Vec::new();
    for &(state, _) in ways.iter().chain([&(ALWAYS, Vec::new())]) {
        let mut by_target = BTreeMap::<u16, Vec<usize>>::new();
        for (symbol, &target) in rows[usize::from(state)].iter().enumerate() {
            if !(ignores_anchor && brackets.contains(&symbol)) {
                by_target.entry(target).or_default().push(symbol);
            }
        }
        // The wildcard is for what unknown code points do, so the arms name what the rule does.
        let otherwise = rows[usize::from(state)][0];
        by_target.remove(&otherwise);
        let mut arms: Vec<_> = by_target.into_iter().collect();
        arms.sort_by_key(|(_, symbols)| symbols[0]);
        arms.extend((otherwise != NEVER).then(|| (otherwise, Vec::new())));
        transitions.extend(arms.into_iter().map(|(target, on)| (state, on, target)));
    }
    if transitions.iter().map(|(_, on, _)| 1 + on.len() / 8).sum::<usize>() > MAX_ARMS {
        return None;
    }

    let used: BTreeSet<_> = transitions.iter().flat_map(|&(from, _, to)| [from, to]).collect();
    let mut names =
        BTreeMap::from([(NEVER, format_ident!("DEAD")), (ALWAYS, format_ident!("ACCEPTED"))]);
    let (mut declarations, mut taken) = (TokenStream::new(), symbols.taken.clone());
    for (place, (state, way)) in ways.iter().filter(|(state, _)| used.contains(state)).enumerate() {
        let (name, declaration) =
            declare((*state, place), way, automaton.accepts(*state), symbols, &mut taken);
        names.insert(*state, name);
        declarations.extend(declaration);
    }
    let arms = transitions.iter().map(|(from, on, to)| {
        let (from, to) = (&names[from], &names[to]);
        let each = on.iter().map(|&symbol| &symbols.names[symbol]);
        if on.is_empty() { quote!((#from, _) => #to,) } else { quote!((#from, #(#each)|*) => #to,) }
    });
    let anchor = ignores_anchor.then(|| quote!((_, ANCHOR_START | ANCHOR_END) => state,));
    let body = quote! {
        #declarations
        match (state, symbol) {
            #anchor
            #(#arms)*
            _ => DEAD,
        }
    };
    Some((body, transitions.iter().flat_map(|(_, on, _)| on).copied().collect()))
}
