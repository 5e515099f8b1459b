//! rust-analyzer gets some code of its own, for which no build pays.

use std::sync::LazyLock;

use proc_macro2::TokenStream;
use quote::quote;

/// Whether it is rust-analyzer that runs the macro.
pub fn is_editor() -> bool {
    static IS_EDITOR: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
    });
    *IS_EDITOR
}

/// The attribute for a trait whose methods are not to be offered. `#[doc(hidden)]` does that only
/// in other crates.
pub fn never_offered() -> Option<TokenStream> {
    is_editor().then(|| quote!(#[rust_analyzer::completions(ignore_methods)]))
}
