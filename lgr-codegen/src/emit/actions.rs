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
    let each = lgr.actions.iter().zip(1..).map(|(action, number): (_, u32)| {
        let condition = code_span(&action.condition_text().replace('`', ""));
        format!("{number}. {} on {condition}", code_span(&action.disposition))
    });
    let heading = [
        "",
        "# Actions",
        "",
        "The first that a label triggers decides, and the defaults of RFC 7940 follow.",
        "",
    ];
    docs(heading.into_iter().map(String::from).chain(each).take(if lgr.actions.is_empty() {
        0
    } else {
        usize::MAX
    }))
}

pub fn module(data: &Data<'_>, rules: &Rules) -> TokenStream {
    let mut constants = Constants::default();
    constants.name("ALL");
    let names: Vec<_> = data.types.iter().map(|name| constants.name(name)).collect();
    let bits = || (FIRST_TYPE..).take(names.len());
    let set = |types: Types| {
        let present = names.iter().zip(bits()).filter(|&(_, bit)| types >> bit & 1 == 1);
        union(
            present
                .map(|(name, _)| quote!(#name))
                .chain((types & UNMAPPED != 0).then(|| quote!(v2::UNMAPPED))),
        )
    };
    let actions = data.actions.iter().map(|action| {
        let (place, disposition) = (number(action.number), disposition(action.disposition));
        let (condition, needs, forbids) = (rules.condition(action.condition), set(action.needs), set(action.forbids));
        quote!(v2::Action { number: #place, disposition: #disposition, condition: #condition, needs: #needs, forbids: #forbids })
    });
    let bits = bits().map(number);
    quote! {
        /// The variant types, and the actions that a label can reach. A default one has number 0.
        ///
        /// An action triggers if its condition holds, the label has a type that it `needs` unless
        /// it needs none, and the label has no type that it `forbids`.
        mod actions {
            use ::lgr_tables::v2;
            #(const #names: v2::Types = 1 << #bits;)*
            pub const ALL: &[v2::Action] = &[#(#actions),*];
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
