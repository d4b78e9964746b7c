//! Rules as `match`-based functions.

use std::collections::{BTreeMap, HashMap, HashSet};

use lgr_tables::v2::{Automaton, Data, NEVER, Step};
use proc_macro2::TokenStream;
use quote::quote;

use super::names::{code_span, ident, module_name, number, numbers, string};
use crate::model::Lgr;

/// Past this many arms a `match` is slow to compile, and the automaton goes out as an array.
const MAX_ARMS: usize = 4096;

/// The functions, and the `Rule`s that refer to them.
pub fn rules(lgr: &Lgr, data: &Data<'_>) -> (TokenStream, Vec<TokenStream>) {
    let patterns: HashMap<_, _> =
        lgr.rules().map(|rule| (rule.name.as_str(), &rule.node)).collect();
    let mut taken = HashSet::new();
    let mut functions = TokenStream::new();
    let mut rules = Vec::new();
    for (index, rule) in data.rules.iter().enumerate() {
        let mut name = module_name(rule.name);
        while !taken.insert(name.clone()) {
            name = format!("{}_{index}", name.trim_end_matches('_'));
        }
        let step = arms(&rule.automaton).map(|arms| {
            let function = ident(&name);
            let doc = format!(
                " {}: {}",
                code_span(rule.name),
                code_span(&patterns[rule.name].to_string())
            );
            functions.extend(quote! {
                #[doc = #doc]
                pub const fn #function(state: u16, symbol: u16) -> u16 {
                    match (state, symbol) {
                        #(#arms)*
                        _ => 0,
                    }
                }
            });
            quote!(v2::Step::Code(super::rules::#function))
        });
        let (name, automaton) = (string(rule.name), automaton(&rule.automaton, step));
        rules.push(quote!(v2::Rule { name: #name, automaton: #automaton }));
    }
    (functions, rules)
}

/// An automaton with this step or, failing that, its table.
pub fn automaton(automaton: &Automaton<'_>, step: Option<TokenStream>) -> TokenStream {
    let step = step.unwrap_or_else(|| {
        let (width, next) = table(automaton);
        let (width, next) = (number(width), numbers(next));
        quote!(v2::Step::Table { width: #width, next: #next })
    });
    let (start, last_accepting) = (number(automaton.start), number(automaton.last_accepting));
    quote!(v2::Automaton { start: #start, last_accepting: #last_accepting, step: #step })
}

fn table<'a>(automaton: &Automaton<'a>) -> (u16, &'a [u16]) {
    match automaton.step {
        Step::Table { width, next } => (width, next),
        Step::Code(_) => unreachable!("lowering makes only tables"),
    }
}

/// For each state, an arm for each target, with the commonest as the wildcard.
fn arms(automaton: &Automaton<'_>) -> Option<Vec<TokenStream>> {
    let (width, next) = table(automaton);
    let mut arms = Vec::new();
    for (row, state) in next.chunks(width.into()).zip(0u16..) {
        let state = number(state);
        let mut by_target = BTreeMap::<u16, Vec<u16>>::new();
        for (&target, symbol) in row.iter().zip(0..) {
            by_target.entry(target).or_default().push(symbol);
        }
        let commonest =
            by_target.iter().max_by_key(|(_, symbols)| symbols.len()).map_or(NEVER, |(&to, _)| to);
        by_target.remove(&commonest);
        for (target, symbols) in by_target {
            let runs = symbols.chunk_by(|a, b| a + 1 == *b).map(|run| {
                let (first, last) = (number(run[0]), number(run[run.len() - 1]));
                if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
            });
            let target = number(target);
            arms.push(quote!((#state, #(#runs)|*) => #target,));
        }
        if commonest != NEVER {
            let target = number(commonest);
            arms.push(quote!((#state, _) => #target,));
        }
        if arms.len() > MAX_ARMS {
            return None;
        }
    }
    Some(arms)
}
