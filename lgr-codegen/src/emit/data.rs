//! A table's data as one constant expression. Whatever can be large is a flat array.

use lgr_tables::{
    Disposition,
    v2::{Action, Class, Condition, Data, Plain, Scan, Trie, phf},
};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::{
    names::{character, number, numbers, option, string},
    rules::automaton,
};

pub fn data(data: &Data<'_>, rules: &[TokenStream]) -> TokenStream {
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
    let (yielding, has_rival_readings) = (numbers(data.yielding), data.has_rival_readings);
    let key_is_index = data.key_is_index;
    let eligibility =
        option(data.eligibility.as_ref().map(|eligibility| automaton(eligibility, None)));
    let scan = scan(&data.scan);
    let uniform = option(data.uniform.map(disposition));
    quote! {
        v2::Data {
            name: #name,
            version: #version,
            date: #dated,
            class_of: #class_of,
            classes: &[#(#classes),*],
            rules: &[#(#rules),*],
            actions: &[#(#actions),*],
            yielding: #yielding,
            has_rival_readings: #has_rival_readings,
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

pub fn perfect_hash(
    key: u64,
    disps: &[(u32, u32)],
    entries: impl Iterator<Item = (impl ToTokens, Literal)>,
) -> TokenStream {
    let key = number(key);
    let disps = disps.iter().map(|&(a, b)| [a, b].map(number)).map(|[a, b]| quote!((#a, #b)));
    let entries = entries.map(|(key, value)| quote!((#key, #value)));
    quote!(::lgr_tables::v2::phf::Map { key: #key, disps: &[#(#disps),*], entries: &[#(#entries),*] })
}

fn starts(starts: &phf::Map<'_, u32, u32>) -> TokenStream {
    let entries = starts.entries.iter().map(|&(first, index)| (number(first), number(index)));
    perfect_hash(starts.key, starts.disps, entries)
}

fn trie<T: Copy + Into<u128>>(trie: &Trie<'_, T>) -> TokenStream {
    let (blocks, leaves) = (numbers(trie.blocks), numbers(trie.leaves));
    quote!(v2::Trie { blocks: #blocks, leaves: #leaves })
}

fn condition(condition: Option<Condition>) -> TokenStream {
    option(condition.map(|Condition { rule, negated }| {
        let rule = number(rule);
        quote!(v2::Condition { rule: #rule, negated: #negated })
    }))
}

fn class(class: &Class) -> TokenStream {
    let [symbol, column, flags] = [class.symbol, class.column, class.flags].map(number);
    let [ccc, bidi, script] = [class.ccc, class.bidi, class.script].map(number);
    let (context, [first, end]) = (condition(class.context), class.reflexive.map(number));
    quote! {
        v2::Class {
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
        v2::Action { number: #place, disposition: #disposition, condition: #condition, needs: #needs, forbids: #forbids }
    }
}

fn scan(scan: &Scan<'_>) -> TokenStream {
    let [outcome_column, short, usual_length] =
        [scan.outcome_column, scan.short, scan.usual_length].map(number);
    let (columns, more_columns) = (numbers(scan.columns), trie(&scan.more_columns));
    let (lanes, plain) = (scan.lanes.iter().map(|lane| numbers(lane)), plain(&scan.plain));
    quote! {
        v2::Scan {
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

fn plain(plain: &Plain<'_>) -> TokenStream {
    let [low, high, lead] = [plain.low, plain.high, plain.lead].map(|table| table.map(number));
    let (columns, max_len) = (plain.columns.map(number), number(plain.max_len));
    let pairs = option(plain.pairs.map(|pairs| numbers(pairs)));
    quote! {
        v2::Plain {
            columns: [#(#columns),*],
            max_len: #max_len,
            low: [#(#low),*],
            high: [#(#high),*],
            lead: [#(#lead),*],
            pairs: #pairs,
        }
    }
}
