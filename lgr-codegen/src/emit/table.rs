//! One table as a module.

use std::fmt::Write;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    actions, data, listing,
    names::{code_span, docs},
    rules::Rules,
    speed::Speed,
    symbols::Symbols,
};
use crate::Ruleset;

/// Where a table came from, in one line of plain ASCII.
pub fn provenance(ruleset: &Ruleset) -> String {
    let table = ruleset.as_table();
    let stated = |text: Option<&str>| text.map_or_else(|| "not given".into(), code_span);
    let mut line = format!(
        "{}, version {}, date {}",
        code_span(table.name()),
        stated(table.version()),
        stated(table.date())
    );
    for input in &ruleset.inputs {
        let _ = write!(line, ", from {} (SHA-256 `{}`)", code_span(&input.name), input.sha256);
    }
    if let Some(dialect) = ruleset.dialect() {
        let _ = write!(line, ", in the `{dialect}` dialect");
    }
    for rule in &ruleset.lifted {
        let _ = write!(line, ", with {} lifted", code_span(rule));
    }
    if ruleset.case_folding {
        line.push_str(", with case-folding variants");
    }
    line + "."
}

/// What a table is there for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// It judges labels, by itself or as a member of a set.
    Judge,
    /// Its variants collide in a set.
    Blocking,
    /// It is the merge of a set's tables.
    Common,
}

/// The documentation of a table's module.
fn documentation(ruleset: &Ruleset, role: Role) -> TokenStream {
    let summary = match role {
        Role::Judge => format!("The table {}", provenance(ruleset)),
        Role::Blocking => format!("The blocking table {}", provenance(ruleset)),
        Role::Common => {
            "The merge of a set's tables, which gives its keys and index labels.".into()
        }
    };
    let mut lines = vec![summary];
    if role == Role::Judge {
        lines.extend(listing::repertoire(ruleset));
    } else {
        lines.push(String::new());
        lines.push("It admits no label to the set, and only makes labels collide. Do not validate with it.".into());
    }
    lines.extend(listing::variants(ruleset));
    docs(lines)
}

pub fn module(ruleset: &Ruleset, role: Role, name: &Ident) -> TokenStream {
    let data = lgr_tables::v3::data(ruleset.as_table());
    let symbols = Symbols::new(&ruleset.lgr, data);
    let rules = Rules::new(&ruleset.lgr, data, &symbols);
    let documentation = documentation(ruleset, role);
    let action_list = actions::list(&ruleset.lgr);
    let actions = actions::module(data, &rules);
    let meaning = data::meaning(data, &symbols, &rules);
    let comments = data::comments(lgr_tables::internal::comments(ruleset.as_table()));
    let Speed { constants, calls } = Speed::new(data);
    let symbols = symbols.module;
    let rules = rules.module;
    quote! {
        #documentation
        #action_list
        #[rustfmt::skip]
        #[allow(dead_code)]
        pub mod #name {
            /// The compiled table. It has more operations than this module.
            pub static TABLE: ::lgr_tables::Table = ::lgr_tables::v4::table(data::PARTS);

            /// Whether a U-label or LDH label meets IDNA2008 and the table.
            #[inline]
            #[must_use]
            pub fn is_valid(label: &str) -> bool {
                TABLE.is_valid(label)
            }

            /// The disposition of a label in either form.
            ///
            /// # Errors
            ///
            /// If the label breaks IDNA2008, or its disposition is `invalid`.
            #[inline]
            pub fn check(label: &str) -> ::core::result::Result<::lgr_tables::Disposition, ::lgr_tables::Rejection> {
                TABLE.check(label)
            }

            /// The index label of a label in either form.
            #[inline]
            #[must_use]
            pub fn index_label(label: &str) -> ::lgr_tables::IndexLabel<'_> {
                TABLE.index_label(label)
            }

            /// Whether two labels in either form block each other.
            #[inline]
            #[must_use]
            pub fn collides(a: &str, b: &str) -> bool {
                TABLE.collides(a, b)
            }

            /// The variants of a label in either form, lazily.
            ///
            /// # Errors
            ///
            /// If the label's disposition is `invalid`.
            #[inline]
            pub fn variants(label: &str) -> ::core::result::Result<::lgr_tables::Variants<'static>, ::lgr_tables::Rejection> {
                TABLE.variants(label)
            }

            /// What rules read: the groups of code points that they tell apart.
            ///
            /// A code point in a group need not be allowed. The list of the repertoire says which are.
            mod symbols {
                #symbols
            }

            #rules

            #actions

            /// Bulk data, which follows from the table and is not for reading.
            #[allow(clippy::unreadable_literal)]
            mod data {
                use ::lgr_tables::v4::{self, flag};
                use super::symbols;

                pub const PARTS: v4::Parts<'static> = v4::Parts::new(MEANING) #comments #calls;

                const MEANING: v4::Meaning<'static> = #meaning;

                #constants
            }
        }
    }
}
