//! Rules as `match`-based functions.

use std::collections::{BTreeSet, HashMap, HashSet};

use lgr_tables::v3::{Automaton, Condition, Data, Step};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    names::{Constants, code_span, docs, ident, module_name, number, numbers, option, string},
    states,
    symbols::Symbols,
};
use crate::model::{Lgr, Node};

/// The code for a table's rules.
pub struct Rules {
    /// The constant for each rule's index.
    names: Vec<Ident>,
    /// The modules `rules` and `rule`.
    pub module: TokenStream,
    /// The data for each rule.
    pub all: Vec<TokenStream>,
}

impl Rules {
    pub fn new(lgr: &Lgr, data: &Data<'_>, symbols: &Symbols) -> Self {
        let patterns: HashMap<_, _> =
            lgr.rules().map(|rule| (rule.name.as_str(), &rule.node)).collect();
        let mut taken = HashSet::new();
        let mut constants = Constants::default();
        let mut functions = TokenStream::new();
        let mut rules = Vec::new();
        let mut names = Vec::new();
        for (index, rule) in data.rules.iter().enumerate() {
            let mut name = module_name(rule.name);
            while !taken.insert(name.clone()) {
                name = format!("{}_{index}", name.trim_end_matches('_'));
            }
            let (width, next) = table(&rule.automaton);
            let rows: Vec<_> = next.chunks(width.into()).collect();
            let step = states::body(&rule.automaton, &rows, symbols).map(|(body, named)| {
                let doc = describe(rule.name, patterns[rule.name], &named, symbols);
                let function = ident(&name);
                functions.extend(
                    quote!(#doc pub const fn #function(state: u16, symbol: u16) -> u16 { #body }),
                );
                quote!(v4::Step::Code(super::rules::#function))
            });
            names.push(constants.name(rule.name));
            let name = string(rule.name);
            let automaton = automaton(&rule.automaton, step);
            rules.push(quote!(v4::Rule { name: #name, automaton: #automaton }));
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
            quote!(v4::Condition { rule: super::rule::#rule, negated: #negated })
        }))
    }
}

/// A rule's documentation: its pattern, and the members of the symbols that its function names.
fn describe(name: &str, pattern: &Node, named: &BTreeSet<usize>, symbols: &Symbols) -> TokenStream {
    let mut lines = vec![format!("{}: {}", code_span(name), code_span(&pattern.to_string()))];
    let items: Vec<_> =
        named.iter().filter_map(|&symbol| symbols.letters[symbol].as_ref()).collect();
    if !items.is_empty() {
        lines.push(String::new());
    }
    for item in items {
        lines.extend(item.lines().map(String::from));
    }
    docs(lines)
}

/// An automaton with this step or, failing that, its table.
pub fn automaton(automaton: &Automaton<'_>, step: Option<TokenStream>) -> TokenStream {
    let step = step.unwrap_or_else(|| {
        let (width, next) = table(automaton);
        let width = number(width);
        let next = numbers(next);
        quote!(v4::Step::Table { width: #width, next: #next })
    });
    let start = number(automaton.start);
    let last_accepting = number(automaton.last_accepting);
    quote!(v4::Automaton { start: #start, last_accepting: #last_accepting, step: #step })
}

fn table<'a>(automaton: &Automaton<'a>) -> (u16, &'a [u16]) {
    match automaton.step {
        Step::Table { width, next } => (width, next),
        Step::Code(_) => unreachable!("lowering makes only tables"),
    }
}
