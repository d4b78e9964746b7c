//! Rules as `match`-based functions.

use std::collections::{HashMap, HashSet};

use lgr_tables::v3::{Automaton, Condition, Data, Step};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    names::{Constants, code_span, docs, ident, module_name, number, numbers, option, string},
    states,
    symbols::Symbols,
};
use crate::model::Lgr;

pub struct Rules {
    /// The constant for each rule's index.
    names: Vec<Ident>,
    pub module: TokenStream,
    /// The data for each rule.
    pub all: Vec<TokenStream>,
}

impl Rules {
    pub fn new(lgr: &Lgr, data: &Data<'_>, symbols: &Symbols) -> Self {
        let patterns: HashMap<_, _> =
            lgr.rules().map(|rule| (rule.name.as_str(), &rule.node)).collect();
        let (mut taken, mut constants) = (HashSet::new(), Constants::default());
        let (mut functions, mut rules, mut names) = (TokenStream::new(), Vec::new(), Vec::new());
        for (index, rule) in data.rules.iter().enumerate() {
            let mut name = module_name(rule.name);
            while !taken.insert(name.clone()) {
                name = format!("{}_{index}", name.trim_end_matches('_'));
            }
            let (width, next) = table(&rule.automaton);
            let rows: Vec<_> = next.chunks(width.into()).collect();
            let step = states::body(&rule.automaton, &rows, symbols).map(|(body, named)| {
                let pattern = code_span(&patterns[rule.name].to_string());
                let letters: Vec<_> = named
                    .iter()
                    .flat_map(|&it| &symbols.letters[it])
                    .flat_map(|item| item.lines().map(String::from))
                    .collect();
                let gap = (!letters.is_empty()).then(String::new);
                let doc = docs(
                    [format!("{}: {pattern}", code_span(rule.name))]
                        .into_iter()
                        .chain(gap)
                        .chain(letters),
                );
                let function = ident(&name);
                functions.extend(
                    quote!(#doc pub const fn #function(state: u16, symbol: u16) -> u16 { #body }),
                );
                quote!(v2::Step::Code(super::rules::#function))
            });
            names.push(constants.name(rule.name));
            let (name, automaton) = (string(rule.name), automaton(&rule.automaton, step));
            rules.push(quote!(v2::Rule { name: #name, automaton: #automaton }));
        }
        let indices = (0u64..).map(number);
        let module = quote! {
            /// The rules, each as a transition function from a state and a symbol to a state.
            ///
            /// A rule reads the whole label from its `START`, and matches if it ends in `ACCEPTED`
            /// or an `ACCEPTING` state. The other states are numbered, not named: each stands for
            /// all the texts that the rule cannot tell apart, and its comment gives only the
            /// shortest. There, `<` and `>` are the ends of the anchor.
            #[allow(unused_imports, clippy::match_same_arms, clippy::too_many_lines, clippy::unnested_or_patterns, clippy::wildcard_imports)]
            mod rules {
                use super::symbols::*;
                #functions
            }

            /// Each rule's place in the data.
            mod rule {
                #(pub const #names: u16 = #indices;)*
            }
        };
        Self { names, module, all: rules }
    }

    pub fn condition(&self, condition: Option<Condition>) -> TokenStream {
        option(condition.map(|Condition { rule, negated }| {
            let rule = &self.names[usize::from(rule)];
            quote!(v2::Condition { rule: super::rule::#rule, negated: #negated })
        }))
    }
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
