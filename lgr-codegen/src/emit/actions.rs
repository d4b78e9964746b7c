//! Actions and variant types, by name.

use lgr_tables::{
    Disposition,
    v3::{Data, FIRST_TYPE, Types, UNMAPPED},
};
use proc_macro2::TokenStream;
use quote::quote;

use super::{
    names::{Constants, code_span, docs, number, string, union},
    rules::Rules,
};
use crate::model::Lgr;

/// The actions in order, for the documentation of a table's module.
pub fn list(lgr: &Lgr) -> TokenStream {
    if lgr.actions.is_empty() {
        return TokenStream::new();
    }
    let heading = [
        "",
        "# Actions",
        "",
        "The first that a label triggers decides, and the defaults of RFC 7940 follow.",
        "",
    ];
    let mut lines = Vec::from(heading.map(String::from));
    for (number, action) in (1u32..).zip(&lgr.actions) {
        let disposition = code_span(&action.disposition);
        let condition = code_span(&action.condition_text().replace('`', ""));
        lines.push(format!("{number}. {disposition} on {condition}"));
    }
    docs(lines)
}

/// The module `actions`: a constant for each variant type, and the list of actions.
pub fn module(data: &Data<'_>, rules: &Rules) -> TokenStream {
    let mut constants = Constants::default();
    // No type may take the name of the list.
    constants.name("ALL");
    let names: Vec<_> = data.types.iter().map(|name| constants.name(name)).collect();
    let bits = || (FIRST_TYPE..).take(names.len());
    let set = |types: Types| {
        let mut parts = Vec::new();
        for (name, bit) in names.iter().zip(bits()) {
            if types & (1 << bit) != 0 {
                parts.push(quote!(#name));
            }
        }
        if types & UNMAPPED != 0 {
            parts.push(quote!(v4::UNMAPPED));
        }
        union(parts.into_iter())
    };
    let actions = data.actions.iter().map(|action| {
        let place = number(action.number);
        let disposition = disposition(action.disposition);
        let condition = rules.condition(action.condition);
        let needs = set(action.needs);
        let forbids = set(action.forbids);
        quote!(v4::Action {
            number: #place,
            disposition: #disposition,
            condition: #condition,
            needs: #needs,
            forbids: #forbids
        })
    });
    let bits = bits().map(number);
    quote! {
        /// The variant types, and the actions that a label can reach. A default one has number 0.
        ///
        /// An action triggers if its condition holds, the label has a type that it `needs` unless
        /// it needs none, and the label has no type that it `forbids`.
        mod actions {
            use ::lgr_tables::v4;
            #(const #names: v4::Types = 1 << #bits;)*
            pub const ALL: &[v4::Action] = &[#(#actions),*];
        }
    }
}

pub fn disposition(disposition: Disposition) -> TokenStream {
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
