//! A table's meaning as one constant expression. Whatever can be large is a flat array.

use lgr_tables::{
    internal::Comments,
    v3::{Class, Data, SetData, Trie, flag, phf},
};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    names::{character, number, numbers, option, string, union},
    rules::Rules,
    symbols::Symbols,
};

pub fn meaning(data: &Data<'_>, symbols: &Symbols, rules: &Rules) -> TokenStream {
    let name = string(data.name);
    let [version, dated] = [data.version, data.date].map(|text| option(text.map(string)));
    let class_of = trie(&data.class_of);
    let key = numbers(data.key);
    let more_key = trie(&data.more_key);
    let classes = data.classes.iter().map(|each| class(each, symbols, rules));
    let rules = &rules.all;
    let types = data.types.iter().map(|name| string(name));
    let pool = data.pool.iter().map(|&c| character(c));
    let starts = starts(&data.starts);
    let entries = numbers(data.entries);
    let mappings = numbers(data.mappings);

    let compositions = data.compositions.iter().map(|triple| {
        let triple = triple.map(character);
        quote!([#(#triple),*])
    });
    let yielding = numbers(data.yielding);
    let has_rival_readings = data.has_rival_readings;
    let key_is_index = data.key_is_index;
    let by_spelling = data.by_spelling;
    quote! {
        v4::Meaning {
            name: #name,
            version: #version,
            date: #dated,
            class_of: #class_of,
            classes: &[#(#classes),*],
            rules: &[#(#rules),*],
            actions: super::actions::ALL,
            yielding: #yielding,
            has_rival_readings: #has_rival_readings,
            types: &[#(#types),*],
            pool: &[#(#pool),*],
            starts: #starts,
            entries: #entries,
            mappings: #mappings,
            compositions: &[#(#compositions),*],
            key: #key,
            more_key: #more_key,
            key_is_index: #key_is_index,
            by_spelling: #by_spelling,
        }
    }
}

/// The call that adds a table's comments to its parts, if it has any.
pub fn comments(Comments { rules, actions }: Comments<'_>) -> Option<TokenStream> {
    if rules.is_empty() && actions.is_empty() {
        return None;
    }
    let rules = rules.iter().map(|&(name, comment)| {
        let [name, comment] = [name, comment].map(string);
        quote!((#name, #comment))
    });
    let actions = actions.iter().map(|&(place, comment)| {
        let place = number(place);
        let comment = string(comment);
        quote!((#place, #comment))
    });
    Some(quote!(.with_comments(&[#(#rules),*], &[#(#actions),*])))
}

/// The members of a set that may have each code point.
pub fn holders(set: &SetData<'_>) -> TokenStream {
    let row_of = trie(&set.holders_of);
    let rows = numbers(set.holders);
    quote!(v4::Holders { row_of: #row_of, rows: #rows })
}

/// A perfect hash from each name to its index.
pub fn index(names: &[&str]) -> TokenStream {
    let solved = phf_generator::generate_hash(names);
    let entries = solved.map.iter().map(|&index| (string(names[index]), number(index as u64)));
    perfect_hash(solved.key, &solved.disps, entries)
}

pub fn perfect_hash(
    key: u64,
    disps: &[(u32, u32)],
    entries: impl Iterator<Item = (impl ToTokens, Literal)>,
) -> TokenStream {
    let key = number(key);
    let disps = disps.iter().map(|&(a, b)| {
        let a = number(a);
        let b = number(b);
        quote!((#a, #b))
    });
    let entries = entries.map(|(key, value)| quote!((#key, #value)));
    quote!(::lgr_tables::v4::phf::Map { key: #key, disps: &[#(#disps),*], entries: &[#(#entries),*] })
}

fn starts(starts: &phf::Map<'_, u32, u32>) -> TokenStream {
    let entries = starts.entries.iter().map(|&(first, index)| (number(first), number(index)));
    perfect_hash(starts.key, starts.disps, entries)
}

pub fn trie<T: Copy + Into<u128>>(trie: &Trie<'_, T>) -> TokenStream {
    let blocks = numbers(trie.blocks);
    let leaves = numbers(trie.leaves);
    quote!(v4::Trie { blocks: #blocks, leaves: #leaves })
}

const FLAGS: [(u16, &str); 13] = [
    (flag::MEMBER, "MEMBER"),
    (flag::STARTS_SEQUENCE, "STARTS_SEQUENCE"),
    (flag::IN_SEQUENCE, "IN_SEQUENCE"),
    (flag::HAS_VARIANTS, "HAS_VARIANTS"),
    (flag::PERMITTED, "PERMITTED"),
    (flag::CONTEXTUAL, "CONTEXTUAL"),
    (flag::HYPHEN, "HYPHEN"),
    (flag::MARK, "MARK"),
    (flag::NFC_BASE, "NFC_BASE"),
    (flag::NFC_MAYBE, "NFC_MAYBE"),
    (flag::JOINS_NEXT, "JOINS_NEXT"),
    (flag::JOINS_PREVIOUS, "JOINS_PREVIOUS"),
    (flag::TRANSPARENT, "TRANSPARENT"),
];
const BIDI: [&str; 6] =
    ["LEFT", "RIGHT", "ARABIC_NUMBER", "EUROPEAN_NUMBER", "NEUTRAL", "NONSPACING"];

/// Leaves out the fields that are as in `Class::NONE`.
fn class(class: &Class, symbols: &Symbols, rules: &Rules) -> TokenStream {
    let symbol = &symbols.names[usize::from(class.symbol)];
    let flags =
        FLAGS.iter().filter(|(bit, _)| class.has(*bit)).map(|(_, name)| format_ident!("{name}"));
    let flags = union(flags.map(|name| quote!(flag::#name)));
    let bidi = format_ident!("{}", BIDI[usize::from(class.bidi)]);
    let context = rules.condition(class.context);
    let [first, end] = class.reflexive.map(number);
    let column = number(class.column);
    let [ccc, script] = [class.ccc, class.script].map(number);
    // Each field, and whether it differs from that of `Class::NONE`.
    let fields = [
        (class.context.is_some(), quote!(context: #context)),
        (class.bidi != 0, quote!(bidi: v4::bidi::#bidi)),
        (class.ccc != 0, quote!(ccc: #ccc)),
        (class.script != 0, quote!(script: #script)),
        (class.reflexive != [0, 0], quote!(reflexive: [#first, #end])),
        (class.column != 0, quote!(column: #column)),
    ];
    let rest = fields.iter().any(|(differs, _)| !differs).then(|| quote!(..v4::Class::NONE));
    let fields = fields.into_iter().filter_map(|(differs, field)| differs.then_some(field));
    quote!(v4::Class { symbol: symbols::#symbol, flags: #flags, #(#fields,)* #rest })
}
