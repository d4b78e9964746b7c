//! Attributes that leave a test out, so that the test runner shows that it did not run, and why.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../fixtures/src/shared.rs"]
mod shared;

use proc_macro::{TokenStream, TokenTree};

// Cargo sees what `option_env!` reads, and builds the tests again when it changes.
const THOROUGH: Option<&str> = option_env!("LGR_THOROUGH");
const _: Option<&str> = option_env!("LGR_SHARED");

/// Makes a test ignored if the shared folder is absent when it is compiled.
#[proc_macro_attribute]
pub fn needs_shared(_: TokenStream, test: TokenStream) -> TokenStream {
    assert_above_test(&test);
    if shared::root().exists() { test } else { ignored(test, "the shared folder is absent") }
}

/// Makes a test ignored unless `LGR_THOROUGH` is set.
///
/// It is for a test that takes a second or more, however few cases it tries.
#[proc_macro_attribute]
pub fn slow(_: TokenStream, test: TokenStream) -> TokenStream {
    assert_above_test(&test);
    let is_thorough = THOROUGH.is_some_and(|value| !value.is_empty());
    if is_thorough { test } else { ignored(test, "it is slow; LGR_THOROUGH=1 runs it") }
}

/// Stops the build if a mark is below `#[test]`, where it would do nothing.
fn assert_above_test(item: &TokenStream) {
    let is_test_attribute = |tree: TokenTree| match tree {
        TokenTree::Group(group) => group.stream().to_string() == "test",
        _ => false,
    };
    assert!(item.clone().into_iter().any(is_test_attribute), "put this mark above `#[test]`");
}

fn ignored(test: TokenStream, reason: &str) -> TokenStream {
    // A test with both marks may be ignored twice, which is no mistake.
    let attributes = format!("#[allow(unused_attributes)] #[ignore = {reason:?}]");
    let mut marked: TokenStream = attributes.parse().expect("these are attributes");
    marked.extend(test);
    marked
}
