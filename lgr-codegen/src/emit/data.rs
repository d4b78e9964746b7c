//! A table's data as one constant expression. Whatever can be large is a flat array.

use lgr_tables::v3::{
    Class, Data, Kinds, Plane, Quick, Scan, Sieve, Trie, Walk, Window, flag, phf,
};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    names::{character, number, numbers, option, string, union},
    rules::{Rules, automaton},
    symbols::Symbols,
};

pub fn data(data: &Data<'_>, symbols: &Symbols, rules: &Rules) -> TokenStream {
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
    let eligibility =
        option(data.eligibility.as_ref().map(|eligibility| automaton(eligibility, None)));
    let scan = scan(&data.scan);
    let uniform = option(data.uniform.map(super::actions::disposition));
    quote! {
        v3::Data {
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
            eligibility: #eligibility,
            scan: #scan,
            uniform: #uniform,
        }
    }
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
    quote!(::lgr_tables::v2::phf::Map { key: #key, disps: &[#(#disps),*], entries: &[#(#entries),*] })
}

fn starts(starts: &phf::Map<'_, u32, u32>) -> TokenStream {
    let entries = starts.entries.iter().map(|&(first, index)| (number(first), number(index)));
    perfect_hash(starts.key, starts.disps, entries)
}

pub fn trie<T: Copy + Into<u128>>(trie: &Trie<'_, T>) -> TokenStream {
    let blocks = numbers(trie.blocks);
    let leaves = numbers(trie.leaves);
    quote!(v2::Trie { blocks: #blocks, leaves: #leaves })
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
        (class.bidi != 0, quote!(bidi: v2::bidi::#bidi)),
        (class.ccc != 0, quote!(ccc: #ccc)),
        (class.script != 0, quote!(script: #script)),
        (class.reflexive != [0, 0], quote!(reflexive: [#first, #end])),
        (class.column != 0, quote!(column: #column)),
    ];
    let rest = fields.iter().any(|(differs, _)| !differs).then(|| quote!(..v2::Class::NONE));
    let fields = fields.into_iter().filter_map(|(differs, field)| differs.then_some(field));
    quote!(v2::Class { symbol: symbols::#symbol, flags: #flags, #(#fields,)* #rest })
}

fn scan(scan: &Scan<'_>) -> TokenStream {
    let [outcome_column, short, usual_length] =
        [scan.outcome_column, scan.short, scan.usual_length].map(number);
    let columns = numbers(scan.columns);
    let more_columns = trie(&scan.more_columns);
    let lanes = scan.lanes.iter().map(|lane| numbers(lane));
    let free = array(scan.free);
    let (quick, test) = match scan.quick {
        Quick::Alphabet(own) => (quote!(Alphabet), Some(sieve(own))),
        Quick::Wide(own) => (quote!(Wide), Some(sieve(own))),
        Quick::Rivals(own) => (quote!(Rivals), Some(sieve(own))),
        Quick::Window(own) => (quote!(Window), Some(window(own))),
        Quick::Walk => (quote!(Walk), None),
    };
    let test = test.map(|test| quote!((#test)));
    let walk = option(scan.walk.map(walk));
    quote! {
        v3::Scan {
            columns: #columns,
            more_columns: #more_columns,
            outcome_column: #outcome_column,
            lanes: &[#(#lanes),*],
            short: #short,
            usual_length: #usual_length,
            free: #free,
            quick: v3::Quick::#quick #test,
            walk: #walk,
        }
    }
}

fn array<T: Into<u128>, const N: usize>(values: [T; N]) -> TokenStream {
    let values = values.map(number);
    quote!([#(#values),*])
}

fn arrays<const N: usize>(rows: &[[u8; N]]) -> TokenStream {
    let rows = rows.iter().copied().map(array);
    quote!([#(#rows),*])
}

fn sieve(sieve: &Sieve) -> TokenStream {
    let plane = |plane: Plane| {
        let page = arrays(&plane.page);
        let last = array(plane.last);
        let lift = number(plane.lift);
        quote!(v3::Plane { page: #page, last: #last, lift: #lift })
    };
    let first = plane(sieve.first);
    let second = option(sieve.second.map(plane));
    let rivals = sieve.rivals.iter().map(|side| arrays(side));
    let misfits = array(sieve.misfits);
    let doubtful = number(sieve.doubtful);
    let [short, few, far] = [sieve.short, sieve.few, sieve.far].map(number);
    quote!(&v3::Sieve {
        first: #first,
        second: #second,
        rivals: [#(#rivals),*],
        misfits: #misfits,
        doubtful: #doubtful,
        short: #short,
        few: #few,
        far: #far,
    })
}

fn walk(walk: &Walk<'_>) -> TokenStream {
    // A byte string is one token, where an array has hundreds.
    let rows = walk.rows.iter().map(|row| Literal::byte_string(row));
    let outcomes = Literal::byte_string(&walk.outcomes);
    let end = number(walk.end);
    let few = number(walk.few);
    quote!(&v3::Walk { rows: &[#(*#rows),*], outcomes: *#outcomes, end: #end, few: #few })
}

fn window(window: &Window) -> TokenStream {
    let tables = |kinds: Kinds| {
        let block = array(kinds.block);
        let ascii = array(kinds.ascii);
        quote!(v3::Kinds { block: #block, ascii: #ascii })
    };
    let kinds = tables(window.kinds);
    let leading_kinds = option(window.leading_kinds.map(tables));
    let prefix = array(window.prefix);
    let followers = arrays(&window.followers);
    let spaced = option(window.spaced.map(number));
    let few = number(window.few);
    let foreign = array(window.foreign);
    quote!(&v3::Window {
        prefix: #prefix,
        kinds: #kinds,
        leading_kinds: #leading_kinds,
        followers: #followers,
        spaced: #spaced,
        few: #few,
        foreign: #foreign,
    })
}
