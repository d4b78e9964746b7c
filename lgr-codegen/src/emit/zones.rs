//! A folder of zones as one module. Each distinct table and set is written once.

use std::{collections::HashMap, sync::Arc};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{
    data,
    names::{code_span, ident, module_name, numbers, string},
    table,
};
use crate::{Ruleset, Set, model::Lgr, zones::Loaded};

pub fn module(name: &str, zones: &Loaded) -> TokenStream {
    let module_ident = ident(&module_name(name));
    let summary = format!(" The folder of zones {}.", code_span(name));
    let mut items = Items::default();
    let sets: Vec<_> = zones.sets.iter().map(|set| items.set(set)).collect();
    let index = data::index(&zones.by_suffix.keys().map(String::as_str).collect::<Vec<_>>());
    let set_of_each = zones.by_suffix.values().map(|&set| &sets[set]);
    let items = items.code;
    quote! {
        #[doc = #summary]
        #[rustfmt::skip]
        #[allow(dead_code, clippy::unreadable_literal)]
        pub mod #module_ident {
            use ::lgr_tables::{TableSet, ZoneMap, v2};

            /// Each zone's set of tables, by suffix.
            pub static ZONES: ZoneMap = ZoneMap::from_data(#index, &[#(&#set_of_each),*]);
            #(#items)*
        }
    }
}

/// The tables and sets that have been written. Copies of a table share their model, and go by it.
#[derive(Default)]
struct Items {
    code: Vec<TokenStream>,
    /// The module of each table, and the name that the table has there.
    modules: HashMap<*const Lgr, (Ident, &'static str)>,
    /// The first set with each common table.
    sets: HashMap<*const Lgr, Ident>,
}

impl Items {
    /// Writes a set, and gives the name of its static.
    fn set(&mut self, set: &Set) -> Ident {
        let members: Vec<_> = set.members().iter().map(|member| self.table(member)).collect();
        let is_own_common = std::ptr::eq(set.common(), &raw const set.members()[0]);
        let common = if is_own_common { members[0].clone() } else { self.table(set.common()) };

        let name = format_ident!("SET_{}", self.code.len());
        let first = self.sets.entry(Arc::as_ptr(&set.common().lgr)).or_insert_with(|| name.clone());
        // A set with the same common table has the same members, so it borrows their data.
        let rest = if *first == name {
            let data = *set.as_set().data();
            let holders_of = data::trie(&data.holders_of);
            let holders = numbers(data.holders);
            quote!(blocking: &[], holders_of: #holders_of, holders: #holders)
        } else {
            quote!(..*#first.data())
        };
        self.code.push(quote! {
            static #name: TableSet<'static> = TableSet::from_data(v2::SetData {
                members: &[#(&#members),*],
                common: &#common,
                #rest
            });
        });
        name
    }

    /// Writes a table unless it has been written, and gives the path of its static.
    fn table(&mut self, ruleset: &Ruleset) -> TokenStream {
        let name = ruleset.as_table().name();
        let (module, first_name) =
            self.modules.entry(Arc::as_ptr(&ruleset.lgr)).or_insert_with(|| {
                let module = format_ident!("table_{}", self.code.len());
                let code = table::module(ruleset, &module);
                self.code.push(quote!(#[doc(hidden)] #code));
                (module, name)
            });
        if name == *first_name {
            return quote!(#module::TABLE);
        }
        let copy = format_ident!("COPY_{}", self.code.len());
        let name = string(name);
        self.code.push(quote! {
            static #copy: ::lgr_tables::Table = {
                use ::lgr_tables::v3;
                v3::table(v3::Data { name: #name, ..*v3::data(&#module::TABLE) })
            };
        });
        quote!(#copy)
    }
}
