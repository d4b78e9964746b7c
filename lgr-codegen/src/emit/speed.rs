//! The data that only serves speed, as constants and the calls that add them to a table's parts.

use lgr_tables::v3::{Data, Gather, Kinds, Plane, Quick, Scan, Sieve, Walk, Window};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{
    actions::disposition,
    data::trie,
    names::{number, numbers, option},
    rules::automaton,
};

/// The code for each kind of data that a table has.
#[derive(Default)]
pub struct Speed {
    pub constants: TokenStream,
    pub calls: TokenStream,
}

impl Speed {
    pub fn new(data: &Data<'_>) -> Self {
        let mut speed = Self::default();
        if let Some(eligibility) = &data.eligibility {
            speed.add(
                "eligibility",
                &quote!(v4::Automaton<'static>),
                &automaton(eligibility, None),
            );
        }
        if let Some(uniform) = data.uniform {
            speed.add("uniform", &quote!(::lgr_tables::Disposition), &disposition(uniform));
        }
        speed.add("lanes", &quote!(v4::Lanes<'static>), &lanes(&data.scan));
        if let Some(quick) = quick(data.scan.quick) {
            speed.add("quick", &quote!(v4::Quick<'static>), &quick);
        }
        if let Some(own) = data.scan.walk {
            speed.add("walk", &quote!(&v4::Walk<'static>), &walk(own));
        }
        speed
    }

    /// Adds a constant, and a call of the method that takes it.
    fn add(&mut self, name: &str, kind: &TokenStream, value: &TokenStream) {
        let constant = format_ident!("{}", name.to_uppercase());
        let method = format_ident!("with_{name}");
        self.constants.extend(quote!(const #constant: #kind = #value;));
        self.calls.extend(quote!(.#method(#constant)));
    }
}

fn lanes(scan: &Scan<'_>) -> TokenStream {
    let [outcome_column, short, usual_length] =
        [scan.outcome_column, scan.short, scan.usual_length].map(number);
    let columns = numbers(scan.columns);
    let more_columns = trie(&scan.more_columns);
    let lanes = scan.lanes.iter().map(|lane| numbers(lane));
    let free = array(scan.free);
    quote! {
        v4::Lanes {
            columns: #columns,
            more_columns: #more_columns,
            outcome_column: #outcome_column,
            lanes: &[#(#lanes),*],
            short: #short,
            usual_length: #usual_length,
            free: #free,
        }
    }
}

/// The kernel's test. A table with none takes the walk.
fn quick(quick: Quick<'_>) -> Option<TokenStream> {
    let (kind, test) = match quick {
        Quick::Alphabet(own) => (quote!(Alphabet), sieve(own)),
        Quick::Wide(own) => (quote!(Wide), sieve(own)),
        Quick::Rivals(own) => (quote!(Rivals), sieve(own)),
        Quick::Window(own) => (quote!(Window), window(own)),
        Quick::Gather(own) => (quote!(Gather), gather(own)),
        Quick::Walk => return None,
    };
    Some(quote!(v4::Quick::#kind(#test)))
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
        quote!(v4::Plane { page: #page, last: #last, lift: #lift })
    };
    let first = plane(sieve.first);
    let second = option(sieve.second.map(plane));
    let rivals = sieve.rivals.iter().map(|side| arrays(side));
    let misfits = array(sieve.misfits);
    let doubtful = number(sieve.doubtful);
    let [short, few, far] = [sieve.short, sieve.few, sieve.far].map(number);
    quote!(&v4::Sieve {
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
    quote!(&v4::Walk { rows: &[#(*#rows),*], outcomes: *#outcomes, end: #end, few: #few })
}

fn window(window: &Window) -> TokenStream {
    let tables = |kinds: Kinds| {
        let block = array(kinds.block);
        let ascii = array(kinds.ascii);
        quote!(v4::Kinds { block: #block, ascii: #ascii })
    };
    let kinds = tables(window.kinds);
    let leading_kinds = option(window.leading_kinds.map(tables));
    let prefix = array(window.prefix);
    let followers = arrays(&window.followers);
    let spaced = option(window.spaced.map(number));
    let few = number(window.few);
    let foreign = array(window.foreign);
    quote!(&v4::Window {
        prefix: #prefix,
        kinds: #kinds,
        leading_kinds: #leading_kinds,
        followers: #followers,
        spaced: #spaced,
        few: #few,
        foreign: #foreign,
    })
}

fn gather(gather: &Gather) -> TokenStream {
    let [ascii_kinds, ascii_rows] = [gather.ascii_kinds, gather.ascii_rows].map(array);
    let [safe, possible] = [&gather.safe, &gather.possible].map(|followers| arrays(followers));
    quote!(&v4::Gather {
        ascii_kinds: #ascii_kinds,
        ascii_rows: #ascii_rows,
        safe: #safe,
        possible: #possible,
    })
}
