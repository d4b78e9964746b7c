//! A table's data as one constant expression. Whatever can be large is a flat array.

use std::hash::Hash;

use lgr_tables::{
    Disposition,
    v1::{Action, Class, Condition, Data, Plain, Scan, Trie, phf},
};
use proc_macro2::TokenStream;
use quote::quote;

use super::{
    names::{character, number, numbers, option, string},
    rules::automaton,
};

pub fn data(data: &Data, rules: &[TokenStream]) -> TokenStream {
    let name = string(data.name);
    let [version, dated] = [data.version, data.date].map(|text| option(text.map(string)));
    let (class_of, key, more_key) = (trie(&data.class_of), numbers(data.key), trie(&data.more_key));
    let classes = data.classes.iter().map(class);
    let actions = data.actions.iter().map(action);
    let types = data.types.iter().map(|name| string(name));
    let pool = data.pool.iter().map(|&c| character(c));
    let starts = starts(&data.starts);
    let (entries, mappings) = (numbers(data.entries), numbers(data.mappings));
    let longest_target = number(data.longest_target);
    let compositions = data.compositions.iter().map(|triple| {
        let triple = triple.map(character);
        quote!([#(#triple),*])
    });
    let key_is_index = data.key_is_index;
    let eligibility =
        option(data.eligibility.as_ref().map(|eligibility| automaton(eligibility, None)));
    let scan = scan(&data.scan);
    let uniform = option(data.uniform.map(disposition));
    quote! {
        v1::Data {
            name: #name,
            version: #version,
            date: #dated,
            class_of: #class_of,
            classes: &[#(#classes),*],
            rules: &[#(#rules),*],
            actions: &[#(#actions),*],
            types: &[#(#types),*],
            pool: &[#(#pool),*],
            starts: #starts,
            entries: #entries,
            mappings: #mappings,
            longest_target: #longest_target,
            compositions: &[#(#compositions),*],
            key: #key,
            more_key: #more_key,
            key_is_index: #key_is_index,
            eligibility: #eligibility,
            scan: #scan,
            uniform: #uniform,
        }
    }
}

pub fn perfect_hash<K>(map: &mut phf_codegen::Map<'_, K>) -> TokenStream
where
    K: Hash + Eq + phf::PhfHash + phf_shared::FmtConst,
{
    // Should `phf_codegen` ever write something else than Rust, `syn` reports the gap.
    map.phf_path("::lgr_tables::v1::phf").build().to_string().parse().unwrap_or_default()
}

fn starts(starts: &phf::Map<u32, u32>) -> TokenStream {
    let mut entries: Vec<_> = starts.entries().collect();
    entries.sort_unstable();
    let mut map = phf_codegen::Map::new();
    for (&first, index) in entries {
        map.entry(first, index.to_string());
    }
    perfect_hash(&mut map)
}

fn trie<T: Copy + Into<u128>>(trie: &Trie<T>) -> TokenStream {
    let (blocks, leaves) = (numbers(trie.blocks), numbers(trie.leaves));
    quote!(v1::Trie { blocks: #blocks, leaves: #leaves })
}

fn condition(condition: Option<Condition>) -> TokenStream {
    option(condition.map(|Condition { rule, negated }| {
        let rule = number(rule);
        quote!(v1::Condition { rule: #rule, negated: #negated })
    }))
}

fn class(class: &Class) -> TokenStream {
    let [symbol, column, flags] = [class.symbol, class.column, class.flags].map(number);
    let [ccc, bidi, script] = [class.ccc, class.bidi, class.script].map(number);
    let (context, [first, end]) = (condition(class.context), class.reflexive.map(number));
    quote! {
        v1::Class {
            symbol: #symbol, column: #column, flags: #flags, context: #context,
            reflexive: [#first, #end], ccc: #ccc, bidi: #bidi, script: #script,
        }
    }
}

fn disposition(disposition: Disposition) -> TokenStream {
    let variant = match disposition {
        Disposition::Invalid => quote!(Invalid),
        Disposition::Blocked => quote!(Blocked),
        Disposition::Allocatable => quote!(Allocatable),
        Disposition::Activated => quote!(Activated),
        Disposition::Valid => quote!(Valid),
        private => {
            let name = string(private.as_str());
            quote!(Private(#name))
        }
    };
    quote!(::lgr_tables::Disposition::#variant)
}

fn action(action: &Action) -> TokenStream {
    let [place, needs, forbids] = [action.number.into(), action.needs, action.forbids].map(number);
    let (disposition, condition) = (disposition(action.disposition), condition(action.condition));
    quote! {
        v1::Action { number: #place, disposition: #disposition, condition: #condition, needs: #needs, forbids: #forbids }
    }
}

fn scan(scan: &Scan) -> TokenStream {
    let [outcome_column, short, usual_length] =
        [scan.outcome_column, scan.short, scan.usual_length].map(number);
    let (columns, more_columns) = (numbers(scan.columns), trie(&scan.more_columns));
    let (lanes, plain) = (scan.lanes.iter().map(|lane| numbers(lane)), plain(&scan.plain));
    quote! {
        v1::Scan {
            columns: #columns,
            more_columns: #more_columns,
            outcome_column: #outcome_column,
            lanes: &[#(#lanes),*],
            short: #short,
            usual_length: #usual_length,
            plain: #plain,
        }
    }
}

fn plain(plain: &Plain) -> TokenStream {
    let [low, high, lead] = [plain.low, plain.high, plain.lead].map(|table| table.map(number));
    let (columns, max_len) = (plain.columns.map(number), number(plain.max_len));
    let pairs = option(plain.pairs.map(|pairs| numbers(pairs)));
    quote! {
        v1::Plain {
            columns: [#(#columns),*],
            max_len: #max_len,
            low: [#(#low),*],
            high: [#(#high),*],
            lead: [#(#lead),*],
            pairs: #pairs,
        }
    }
}
