//! A folder of zones as one module. Each distinct table and set is written once.

use std::{collections::HashMap, sync::Arc};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{
    data,
    names::{code_span, docs, ident, module_name, string},
    table::{self, Role},
};
use crate::{Ruleset, Set, model::Lgr, zones::Loaded};

pub fn module(name: &str, zones: &Loaded) -> TokenStream {
    let module_ident = ident(&module_name(name));
    let mut lines = vec![
        format!("The folder of zones {}. Each has these tables:", code_span(name)),
        String::new(),
    ];
    for (suffix, &set) in &zones.by_suffix {
        let members = zones.sets[set].members().iter().map(|it| code_span(it.as_table().name()));
        lines.push(format!("- {}: {}", code_span(suffix), members.collect::<Vec<_>>().join(", ")));
    }
    let documentation = docs(lines);
    let mut items = Items::default();
    let sets: Vec<_> = zones.sets.iter().map(|set| items.set(set)).collect();
    let index = data::index(&zones.by_suffix.keys().map(String::as_str).collect::<Vec<_>>());
    let set_of_each = zones.by_suffix.values().map(|&set| &sets[set]);
    let items = items.code;
    quote! {
        #documentation
        #[rustfmt::skip]
        #[allow(dead_code, clippy::unreadable_literal)]
        pub mod #module_ident {
            use ::lgr_tables::{TableSet, ZoneMap, v4};

            /// Each zone's set of tables, by suffix.
            pub static ZONES: ZoneMap = v4::zones(#index, &[#(&#set_of_each),*]);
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
    /// How many modules have names that start alike.
    namesakes: HashMap<String, usize>,
    /// Copies of a set share their holders, and these go by that.
    holders: HashMap<*const u64, Ident>,
}

impl Items {
    /// Writes a set, and gives the name of its static.
    fn set(&mut self, set: &Set) -> Ident {
        let members: Vec<_> =
            set.members().iter().map(|member| self.table(member, Role::Judge)).collect();
        let is_own_common = std::ptr::eq(set.common(), &raw const set.members()[0]);
        let common =
            if is_own_common { members[0].clone() } else { self.table(set.common(), Role::Common) };

        let blocking: Vec<_> =
            set.blocking().iter().map(|table| self.table(table, Role::Blocking)).collect();
        let holders = self.holders(set).into_iter();
        let name = format_ident!("SET_{}", self.code.len());
        self.code.push(quote! {
            static #name: TableSet<'static> = v4::set(
                v4::SetParts::new(&[#(&#members),*], &[#(&#blocking),*], &#common) #(.with_holders(#holders))*
            );
        });
        name
    }

    /// Writes a set's holders unless they have been written, and gives the name of their static.
    fn holders(&mut self, set: &Set) -> Option<Ident> {
        let data = *set.as_set().data();
        if data.holders.is_empty() {
            return None;
        }
        let name = self.holders.entry(data.holders.as_ptr()).or_insert_with(|| {
            let name = format_ident!("HOLDERS_{}", self.code.len());
            let holders = data::holders(&data);
            self.code.push(quote!(static #name: v4::Holders<'static> = #holders;));
            name
        });
        Some(name.clone())
    }

    /// Writes a table unless it has been written, and gives the path of its static.
    fn table(&mut self, ruleset: &Ruleset, role: Role) -> TokenStream {
        let name = ruleset.as_table().name();
        let (module, first_name) =
            self.modules.entry(Arc::as_ptr(&ruleset.lgr)).or_insert_with(|| {
                // Names that follow the tables' own stay as they are when a zone is added.
                let stem = format!("table_{}", module_name(name).trim_end_matches('_'));
                let namesakes = self.namesakes.entry(stem.clone()).or_default();
                *namesakes += 1;
                let module = format_ident!("{stem}_{namesakes}");
                let code = table::module(ruleset, role, &module);
                self.code.push(quote!(#[doc(hidden)] #code));
                (module, name)
            });
        if name == *first_name {
            return quote!(#module::TABLE);
        }
        let copy = format_ident!("COPY_{}", self.code.len());
        let name = string(name);
        self.code.push(quote! {
            static #copy: ::lgr_tables::Table = v4::table(v4::renamed(&#module::TABLE, #name));
        });
        quote!(#copy)
    }
}
