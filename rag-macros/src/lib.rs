//! The macros of `rag-core`, a reference attribute grammar engine. Depend on that crate, which
//! re-exports and documents them.
//!
//! A macro sees only its own input. So `#[ast]` and `#[aspect]` each leave a description of
//! themselves, as a `macro_rules!`, and later macros fetch those before they do their work.
#![forbid(unsafe_code)]

mod aspect;
mod grammar;
mod language;
mod patterns;
mod support;
mod value;

use proc_macro::TokenStream;

#[allow(missing_docs, reason = "documented where rag-core re-exports it")]
#[proc_macro_attribute]
pub fn ast(arguments: TokenStream, module: TokenStream) -> TokenStream {
    support::cfg::resolve_then("ast", arguments.into(), module.into(), grammar::expand).into()
}

#[allow(missing_docs, reason = "documented where rag-core re-exports it")]
#[proc_macro_attribute]
pub fn aspect(arguments: TokenStream, module: TokenStream) -> TokenStream {
    support::cfg::resolve_then("aspect", arguments.into(), module.into(), aspect::request).into()
}

#[allow(missing_docs, reason = "documented where rag-core re-exports it")]
#[proc_macro]
pub fn language(input: TokenStream) -> TokenStream {
    finish(language::request(input.into()))
}

#[allow(missing_docs, reason = "documented where rag-core re-exports it")]
#[proc_macro_derive(Value)]
pub fn derive_value(item: TokenStream) -> TokenStream {
    finish(value::derive(item.into()))
}

#[doc(hidden)]
#[proc_macro]
pub fn __expand_aspect(input: TokenStream) -> TokenStream {
    finish(aspect::expand(input.into()))
}

#[doc(hidden)]
#[proc_macro]
pub fn __expand_language(input: TokenStream) -> TokenStream {
    finish(language::expand(input.into()))
}

fn finish(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}
