//! Lets the test runner show which tests could not run.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../fixtures/src/shared.rs"]
mod shared;

use proc_macro::TokenStream;

/// Makes a test ignored if the shared folder is absent when it is compiled.
#[proc_macro_attribute]
pub fn needs_shared(_: TokenStream, test: TokenStream) -> TokenStream {
    let mark =
        if shared::root().exists() { "" } else { "#[ignore = \"the shared folder is absent\"]" };
    mark.parse::<TokenStream>().into_iter().chain([test]).collect()
}
