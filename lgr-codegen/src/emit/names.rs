//! Text from a table as identifiers, literals and documentation. It never becomes anything else.

use std::{collections::HashSet, fmt::Write};

use icu_properties::props::{
    BinaryProperty, DefaultIgnorableCodePoint, EnumeratedProperty, GeneralCategory,
    GeneralCategoryGroup,
};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

/// The most of a table's text that documentation quotes, in bytes.
const QUOTED: usize = 2000;

/// The identifier for a table or a rule: `und-Deva` is `und_deva`.
pub fn module_name(name: &str) -> String {
    let mut spelt = String::new();
    for c in name.chars() {
        if c.is_ascii_alphanumeric() {
            spelt.push(c.to_ascii_lowercase());
        } else if c.is_ascii() {
            spelt.push('_');
        } else {
            let _ = write!(spelt, "_u{:04x}_", u32::from(c));
        }
    }
    let words = spelt.split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    if !words.starts_with(|c: char| c.is_ascii_alphabetic()) {
        format!("n{words}")
    } else if matches!(
        &*words,
        "self" | "super" | "crate" | "core" | "std" | "alloc" | "lgr_tables" | "rustfmt" | "clippy"
    ) {
        // These cannot be raw identifiers, or would shadow what generated code refers to.
        words + "_"
    } else {
        words
    }
}

/// An identifier from [`module_name`], raw if it is a keyword.
pub fn ident(name: &str) -> Ident {
    // `syn` reads `gen` as a plain name, but the edition of 2024 reserves it.
    match syn::parse_str(name) {
        Ok(ident) if name != "gen" => ident,
        _ => Ident::new_raw(name, Span::call_site()),
    }
}

/// Hands out the names of constants, each once.
#[derive(Clone, Default)]
pub struct Constants {
    taken: HashSet<String>,
}

impl Constants {
    /// A constant named after some text: `r-both` is `R_BOTH`, or `R_BOTH_2` if that is taken.
    pub fn name(&mut self, text: &str) -> Ident {
        let base = module_name(text).trim_end_matches('_').to_ascii_uppercase();
        let mut name = base.clone();
        // Counting on from the number of names never takes long to find a free one.
        for number in (2..10).chain(self.taken.len()..) {
            if self.taken.insert(name.clone()) {
                break;
            }
            name = format!("{base}_{number}");
        }
        Ident::new(&name, Span::call_site())
    }
}

/// Each line as a documentation attribute.
pub fn docs(lines: impl IntoIterator<Item = String>) -> TokenStream {
    let lines =
        lines.into_iter().map(|line| if line.is_empty() { line } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}

/// Sets of bits joined by `|`, or zero.
pub fn union(parts: impl Iterator<Item = TokenStream>) -> TokenStream {
    parts.reduce(|all, part| quote!(#all | #part)).unwrap_or_else(|| quote!(0))
}

/// Text as Markdown code on one line of printable ASCII, which cannot open a doctest or a link.
pub fn code_span(text: &str) -> String {
    let mut span = String::from("`");
    for c in text.chars() {
        if span.len() > QUOTED {
            span.push_str("...");
            break;
        }
        if c != '`' && (c.is_ascii_graphic() || c == ' ') {
            span.push(c);
        } else {
            span.extend(c.escape_unicode());
        }
    }
    // Two backticks with nothing between them would open a span, and not close one.
    if text.is_empty() {
        span.push(' ');
    }
    span.push('`');
    span
}

/// Letters as they look, for Markdown code. `None` if any has no shape or could end the code, which
/// covers the bidi controls that rustc refuses.
pub fn glyphs(letters: &[char]) -> Option<String> {
    let is_in = |group: GeneralCategoryGroup, c| group.contains(GeneralCategory::for_char(c));
    let is_visible = |&c: &char| {
        let has_no_shape = is_in(GeneralCategoryGroup::Other, c)
            || is_in(GeneralCategoryGroup::Separator, c)
            || DefaultIgnorableCodePoint::for_char(c);
        !has_no_shape && c != '`'
    };
    // A mark needs something to sit on.
    let base = is_in(GeneralCategoryGroup::Mark, *letters.first()?).then_some(&'\u{25CC}');
    letters.iter().all(is_visible).then(|| base.into_iter().chain(letters).collect())
}

/// A string literal in ASCII, so that no editor or lint trips over it.
pub fn string(text: &str) -> Literal {
    format!("\"{}\"", text.escape_default()).parse().unwrap_or_else(|_| Literal::string(text))
}

pub fn character(c: char) -> Literal {
    format!("'{}'", c.escape_unicode()).parse().unwrap_or_else(|_| Literal::character(c))
}

pub fn number(value: impl Into<u128>) -> Literal {
    Literal::u128_unsuffixed(value.into())
}

/// A slice of numbers.
pub fn numbers<T: Copy + Into<u128>>(values: &[T]) -> TokenStream {
    let values = values.iter().map(|&value| number(value));
    quote!(&[#(#values),*])
}

pub fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}
