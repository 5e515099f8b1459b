//! How one macro learns what another has seen.
//!
//! Each annotated module holds a macro that appends the module's description to its input, and
//! passes all of it on to the macro named first. Tokens keep their spans on the way, so an error
//! found in `language!` points into the aspect.
//!
//! That macro's name is all that rustc says of a module without its attribute, so it is the advice.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Attribute, Path, braced, parenthesized};

use super::lints::Allowed;

/// `ast "package" 0 name() { items }` or `aspect "package" 1 name(aspects it uses) { items }`.
#[derive(Clone)]
pub struct Description {
    pub is_ast: bool,
    pub package: String,
    /// Tells modules of one name and outline apart.
    pub serial: usize,
    pub name: Ident,
    pub uses: Vec<Ident>,
    pub items: TokenStream,
}

/// The package that is being compiled.
pub fn this_package() -> String {
    std::env::var("CARGO_PKG_NAME").unwrap_or_default()
}

/// A number that no earlier call has given.
pub fn serial() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// What one named module has said of itself: one description, or for a language several.
pub struct Answer {
    pub is_language: bool,
    pub parts: Vec<Description>,
}

impl Answer {
    pub fn of(part: Description) -> Answer {
        Answer { is_language: false, parts: vec![part] }
    }

    /// The items that let other macros fetch this answer.
    pub fn publish(&self, exported: bool) -> TokenStream {
        let Answer { is_language, parts } = self;
        let answer = quote!({ #is_language #(#parts)* });
        let mut hasher = DefaultHasher::new();
        // Exported macros share the crate's root, where equal modules must not collide.
        (answer.to_string(), serial()).hash(&mut hasher);
        let name = format_ident!("__rag_{:x}", hasher.finish());
        let (export, visibility) = if exported {
            (quote!(#[macro_export]), quote!(pub))
        } else {
            (quote!(), quote!(pub(crate)))
        };
        quote! {
            #[doc(hidden)]
            #[allow(unused_macros, non_local_definitions, clippy::crate_in_macro_def)]
            #export
            macro_rules! #name {
                ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* #answer } };
            }
            #[doc(hidden)]
            #[allow(unused_imports)]
            #visibility use #name as __mark_this_module_as_ast_or_aspect;
        }
    }
}

/// Names `paths` in the module that wrote them, so that code in its child `module` can reach them.
pub fn aliases(module: &Ident, paths: &[Path], attributes: &[Attribute]) -> TokenStream {
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    let allowed = Allowed::by(attributes);
    let attributes = quote!(#(#conditions)* #allowed #[allow(unused_imports)]);
    let aliases = (0..paths.len()).map(|index| alias(module, index));
    let parent = parent(module);
    quote!(#attributes use self::{self as #parent}; #(#attributes use #paths as #aliases;)*)
}

pub fn alias(module: &Ident, index: usize) -> Ident {
    format_ident!("__rag_{}_{}", module, index)
}

/// A name for the parent of `module`. Inside a function a module cannot reach its neighbours, and
/// all that rustc then says is that it cannot find this name.
fn parent(module: &Ident) -> Ident {
    format_ident!("__move_{}_out_of_the_function", module)
}

/// From inside `module`: calls `callback! { { request } answers… }`, with an answer for each path.
pub fn fetch(
    module: &Ident,
    paths: &[Path],
    callback: &TokenStream,
    request: &TokenStream,
) -> TokenStream {
    let mut macros = paths.iter().enumerate().map(|(index, path)| {
        let (mut parent, alias) = (parent(module), alias(module, index));
        parent.set_span(super::tokens::shown_at(module.span()));
        quote_spanned!(super::tokens::shown_at(path.span())=> super::#parent::#alias::__mark_this_module_as_ast_or_aspect)
    });
    let first = macros.next();
    quote!(#first! { #([#macros])* [#callback] { #request } })
}

/// The input of a callback.
pub struct Fetched {
    pub request: TokenStream,
    pub answers: Vec<Answer>,
}

impl Parse for Fetched {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let request;
        braced!(request in input);
        Ok(Fetched { request: request.parse()?, answers: all(input)? })
    }
}

impl Parse for Answer {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let content;
        braced!(content in input);
        Ok(Answer { is_language: content.parse::<syn::LitBool>()?.value, parts: all(&content)? })
    }
}

impl Parse for Description {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let is_ast = input.parse::<Ident>()? == "ast";
        let package = input.parse::<syn::LitStr>()?.value();
        let (serial, name) = (input.parse::<syn::LitInt>()?.base10_parse()?, input.parse()?);
        let (uses, items);
        parenthesized!(uses in input);
        braced!(items in input);
        Ok(Description { is_ast, package, serial, name, uses: all(&uses)?, items: items.parse()? })
    }
}

impl ToTokens for Description {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Description { is_ast, package, serial, name, uses, items } = self;
        let keyword = if *is_ast { quote!(ast) } else { quote!(aspect) };
        tokens.extend(quote!(#keyword #package #serial #name(#(#uses)*) { #items }));
    }
}

/// Parses to the end of the input.
pub fn all<T: Parse>(input: ParseStream<'_>) -> syn::Result<Vec<T>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
}
