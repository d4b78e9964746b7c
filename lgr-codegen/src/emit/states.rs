//! A rule's automaton as the body of a function: numbered states, and a `match` on state and symbol.

use std::collections::{BTreeMap, BTreeSet};

use lgr_tables::v3::{ALWAYS, Automaton, CLOSE, NEVER, OPEN};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{
    names::{docs, number},
    symbols::Symbols,
};

/// Past this many arms a `match` is slow to compile, and the automaton goes out as an array.
const MAX_ARMS: usize = 4096;
/// The most symbols of the way to a state that a comment gives.
const MAX_WAY: usize = 64;

/// A state, and the shortest run of symbols that leads there from the start.
#[derive(Clone)]
struct Way {
    state: u16,
    symbols: Vec<usize>,
}

/// One arm of the `match`.
struct Arm {
    from: u16,
    /// The symbols that it is for. With none, it is for all that have no other arm.
    on: Vec<usize>,
    to: u16,
}

/// The way to each state that input can reach, nearest first. `NEVER` and `ALWAYS` are left out.
fn ways(start: u16, rows: &[&[u16]]) -> Vec<Way> {
    let mut seen = BTreeSet::from([NEVER, ALWAYS]);
    let mut ways = Vec::new();
    if seen.insert(start) {
        ways.push(Way { state: start, symbols: Vec::new() });
    }
    let mut next = 0;
    while let Some(way) = ways.get(next).cloned() {
        // The table's own code points make better examples than unknown ones, which are symbol 0.
        for symbol in (1..rows[0].len()).chain([0]) {
            let state = rows[usize::from(way.state)][symbol];
            if seen.insert(state) {
                let longer = way.symbols.iter().copied().chain([symbol]);
                ways.push(Way { state, symbols: longer.take(MAX_WAY + 1).collect() });
            }
        }
        next += 1;
    }
    ways
}

/// The arms for one state, whose transitions are `row`. The symbols in `left_out` get none.
fn arms_from(from: u16, row: &[u16], left_out: &[usize]) -> Vec<Arm> {
    // The wildcard is for what unknown code points do, so the arms name what the rule does.
    let otherwise = row[0];
    let mut by_target = BTreeMap::<u16, Vec<usize>>::new();
    for (symbol, &to) in row.iter().enumerate() {
        if to != otherwise && !left_out.contains(&symbol) {
            by_target.entry(to).or_default().push(symbol);
        }
    }
    let mut arms: Vec<_> = by_target.into_iter().map(|(to, on)| Arm { from, on, to }).collect();
    arms.sort_by_key(|arm| arm.on[0]);
    // The last arm of the whole `match` leads to `NEVER`.
    if otherwise != NEVER {
        arms.push(Arm { from, on: Vec::new(), to: otherwise });
    }
    arms
}

/// Many ways lead to a state, so it is named after none of them, but after its place in the list.
fn state_name(way: &Way, place: usize, accepts: bool) -> String {
    let stem = if way.symbols.is_empty() { "START".into() } else { format!("STATE_{place}") };
    if accepts { stem + "_ACCEPTING" } else { stem }
}

/// A state's constant, with an example of the text that leads there.
fn declare(name: &Ident, way: &Way, symbols: &Symbols) -> TokenStream {
    let value = number(way.state);
    if way.symbols.is_empty() {
        return quote!(const #name: u16 = #value;);
    }
    let example = |&symbol: &usize| match (u16::try_from(symbol), symbols.examples[symbol]) {
        (Ok(OPEN), _) => "<".into(),
        (Ok(CLOSE), _) => ">".into(),
        (_, Some(c)) => format!("U+{:04X}", u32::from(c)),
        _ => "?".into(),
    };
    let text = way.symbols.iter().take(MAX_WAY).map(example).collect::<Vec<_>>().join(" ");
    let more = if way.symbols.len() > MAX_WAY { " and more" } else { "" };
    let doc = docs([format!("One way here is `{text}`{more}.")]);
    quote!(#doc const #name: u16 = #value;)
}

/// The body and the symbols that it names, unless it would be too long. `rows` are the automaton's
/// transitions.
pub fn body(
    automaton: &Automaton<'_>,
    rows: &[&[u16]],
    symbols: &Symbols,
) -> Option<(TokenStream, BTreeSet<usize>)> {
    // If the anchor changes no state, one arm says so for them all.
    let brackets = [OPEN, CLOSE].map(usize::from);
    let ignores_anchor =
        rows.iter().zip(0..).all(|(row, state)| brackets.iter().all(|&at| row[at] == state));
    let left_out: &[usize] = if ignores_anchor { &brackets } else { &[] };

    let ways = ways(automaton.start, rows);
    let mut arms = Vec::new();
    for state in ways.iter().map(|way| way.state).chain([ALWAYS]) {
        arms.extend(arms_from(state, rows[usize::from(state)], left_out));
    }
    // Eight symbols in a pattern count as much as one more arm.
    let size: usize = arms.iter().map(|arm| 1 + arm.on.len() / 8).sum();
    if size > MAX_ARMS {
        return None;
    }

    let used: BTreeSet<_> = arms.iter().flat_map(|arm| [arm.from, arm.to]).collect();
    let mut names =
        BTreeMap::from([(NEVER, format_ident!("DEAD")), (ALWAYS, format_ident!("ACCEPTED"))]);
    let mut declarations = TokenStream::new();
    let mut taken = symbols.taken.clone();
    for (place, way) in ways.iter().filter(|way| used.contains(&way.state)).enumerate() {
        let name = taken.name(&state_name(way, place, automaton.accepts(way.state)));
        declarations.extend(declare(&name, way, symbols));
        names.insert(way.state, name);
    }

    let named_symbols = arms.iter().flat_map(|arm| &arm.on).copied().collect();
    let arms = arms.iter().map(|Arm { from, on, to }| {
        let from = &names[from];
        let to = &names[to];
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
    Some((body, named_symbols))
}
