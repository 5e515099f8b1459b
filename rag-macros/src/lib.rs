//! The macros of `rag-core`, a reference attribute grammar engine. Depend on that crate, which
//! re-exports and documents them, and holds [the manual].
//!
//! [the manual]: https://docs.rs/rag-core/latest/rag_core/manual/index.html
//!
//! A macro sees only its own input. So `#[ast]` and `#[aspect]` each leave a description of
//! themselves, as a `macro_rules!`, and later macros fetch those before they do their work.
//!
//! Each stage reads only those before it: `support`, `locality`, `value`, `shape`, `grammar`,
//! `surface`, `patterns`, `aspect`, `language`.
#![forbid(unsafe_code)]

mod aspect;
mod grammar;
mod language;
mod locality;
mod manual;
mod patterns;
mod shape;
mod support;
mod surface;
mod value;

use proc_macro::TokenStream;

use self::support::cfg::Macro;

#[allow(missing_docs, reason = "documented where rag-core re-exports it")]
#[proc_macro_attribute]
pub fn ast(arguments: TokenStream, module: TokenStream) -> TokenStream {
    let ast = Macro { name: "ast", is_marker: grammar::is_marker, expand: grammar::expand };
    ast.apply(arguments.into(), module.into()).into()
}

#[allow(missing_docs, reason = "documented where rag-core re-exports it")]
#[proc_macro_attribute]
pub fn aspect(arguments: TokenStream, module: TokenStream) -> TokenStream {
    let aspect =
        Macro { name: "aspect", is_marker: surface::markers::is_ours, expand: aspect::request };
    aspect.apply(arguments.into(), module.into()).into()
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

#[allow(missing_docs, reason = "documented where rag-core re-exports it")]
#[proc_macro_derive(Shape)]
pub fn derive_shape(item: TokenStream) -> TokenStream {
    finish(shape::derive(item.into()))
}

#[doc(hidden)]
#[proc_macro]
pub fn __expand_extension(input: TokenStream) -> TokenStream {
    finish(grammar::expand_extension(input.into()))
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

#[doc(hidden)]
#[proc_macro]
pub fn __manual(input: TokenStream) -> TokenStream {
    finish(manual::expand(input.into()))
}

fn finish(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(|error| support::tokens::compile_error(&error)).into()
}
