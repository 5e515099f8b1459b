//! How one macro learns what another has seen.
//!
//! Each annotated module holds a macro that appends the module's description to its input, and
//! passes all of it on to the macro named first. Tokens keep their spans on the way, so an error
//! found in `language!` points into the aspect.
//!
//! That macro's name is all that rustc says of a module without its attribute, so it is the advice.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Path, braced, bracketed, parenthesized};

use super::lints::Allowed;
use super::tokens::shown_at;

/// The macro that gives what a module says of itself, before it has heard of any other.
pub const FIRST: &str = "__mark_this_module_as_ast_or_aspect";
/// The macro that gives what an aspect says afterwards, if it is provisional or of an open AST.
pub const FINAL: &str = "__this_aspect_is_written_for_another_ast";

#[derive(Clone)]
pub struct Description {
    pub is_ast: bool,
    /// Whether the aspect has patterns that wait for what other aspects say.
    pub is_provisional: bool,
    pub package: String,
    /// Tells it from all other modules.
    pub serial: u64,
    pub name: Ident,
    /// The aspects that it reads, as it names them.
    pub uses: Vec<Ident>,
    /// Of an extension or a final description: all modules that it has heard of, in order.
    pub sees: Vec<Seen>,
    /// What later modules may build on: an AST's open enums, or an aspect's patterns.
    pub offers: TokenStream,
    pub items: TokenStream,
}

#[derive(Clone)]
pub struct Seen {
    pub is_ast: bool,
    pub serial: u64,
    /// For messages.
    pub title: String,
}

/// The package that is being compiled.
pub fn this_package() -> String {
    std::env::var("CARGO_PKG_NAME").unwrap_or_default()
}

/// Differs with each call, and from crate to crate. It always has as many digits: to complete a
/// name, rust-analyzer expands the macro once more, and expects all code at the same offsets.
fn unique(content: impl Hash) -> u64 {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    let home = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME"].map(std::env::var);
    let mut hasher = DefaultHasher::new();
    (content, home.map(Result::ok), NEXT.fetch_add(1, Ordering::Relaxed)).hash(&mut hasher);
    (hasher.finish() >> 3) | (1 << 61)
}

impl Description {
    pub fn new(is_ast: bool, name: &Ident, items: TokenStream) -> Description {
        Description {
            is_ast,
            is_provisional: false,
            package: this_package(),
            serial: unique((name, items.to_string())),
            name: name.clone(),
            uses: Vec::new(),
            sees: Vec::new(),
            offers: TokenStream::new(),
            items,
        }
    }

    pub fn seen(&self) -> Seen {
        let title = format!("`{}` of the package `{}`", self.name, self.package);
        Seen { is_ast: self.is_ast, serial: self.serial, title }
    }

    pub fn is_open_ast(&self) -> bool {
        self.is_ast && !self.offers.is_empty()
    }

    /// The hidden module through which all that build on this AST module reach it.
    pub fn ast_module(&self) -> Ident {
        match self.sees.is_empty() {
            true => format_ident!("__rag_ast"),
            false => format_ident!("__rag_ast_x{:x}", self.serial),
        }
    }
}

/// The hidden module through which a language and its dialects reach an aspect.
pub fn aspect_module(index: usize) -> Ident {
    format_ident!("__rag_aspect{index}")
}

/// What one named module has said of itself. An extension and a language add all that they build
/// on, with the ASTs first.
pub struct Answer {
    pub is_language: bool,
    pub parts: Vec<Description>,
}

/// A description, and where it has come from.
#[derive(Clone)]
pub struct Heard {
    pub description: Description,
    /// The position of the path that has answered with it.
    pub position: usize,
    /// Its module, from the one that wrote that path.
    pub module: TokenStream,
}

/// Each AST module or aspect in the answers to `asker`, with repeats.
pub fn heard(asker: &Ident, answers: &[Answer]) -> Vec<Heard> {
    let mut all = Vec::new();
    for (position, Answer { is_language, parts }) in answers.iter().enumerate() {
        let alias = alias(asker, position);
        let asts = parts.partition_point(|part| part.is_ast);
        for (index, description) in parts.iter().cloned().enumerate() {
            let inner = match index.checked_sub(asts) {
                None => Some(description.ast_module()),
                Some(aspect) => is_language.then(|| aspect_module(aspect)),
            };
            let inner = inner.into_iter();
            all.push(Heard { description, position, module: quote!(#alias #(::#inner)*) });
        }
    }
    all
}

pub fn without_repeats(mut heard: Vec<Heard>) -> Vec<Heard> {
    let mut serials = HashSet::new();
    heard.retain(|one| serials.insert(one.description.serial));
    heard
}

impl Answer {
    pub fn of(part: Description) -> Answer {
        Answer { is_language: false, parts: vec![part] }
    }

    /// Whether it is a language or an extension of the open AST that `first` starts with.
    pub fn builds_on(&self, first: &Answer) -> bool {
        let root = &first.parts[0];
        root.is_open_ast() && self.parts[0].serial == root.serial
    }

    /// The items that let other macros fetch this answer, by the macro `public`.
    pub fn publish(&self, public: &str, exported: bool) -> TokenStream {
        let Answer { is_language, parts } = self;
        let public = format_ident!("{public}");
        let answer = quote!({ #is_language #(#parts)* });
        // Exported macros share the crate's root, where equal modules must not collide.
        let name = format_ident!("__rag_{:x}", unique(()));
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
            #visibility use #name as #public;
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

/// From inside `module`: calls `callback! { { request } answers… }`, with an answer for each path
/// that [`aliases`] has named. Each comes with its place, and the macro to ask.
pub fn fetch(
    module: &Ident,
    paths: impl Iterator<Item = (Span, &'static str)>,
    callback: &TokenStream,
    request: &TokenStream,
) -> TokenStream {
    let mut macros = paths.enumerate().map(|(index, (at, asked))| {
        let mut parent = parent(module);
        let alias = alias(module, index);
        parent.set_span(shown_at(module.span()));
        let asked = Ident::new(asked, shown_at(at));
        quote_spanned!(shown_at(at)=> super::#parent::#alias::#asked)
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
        Ok(Answer { is_language: flag(&content)?, parts: all(&content)? })
    }
}

impl Parse for Description {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let is_ast = flag(input)?;
        let is_provisional = flag(input)?;
        let package = input.parse::<syn::LitStr>()?.value();
        let serial = number(input)?;
        let name = input.parse()?;
        let (uses, sees, offers, items);
        parenthesized!(uses in input);
        bracketed!(sees in input);
        braced!(offers in input);
        braced!(items in input);
        let uses = all(&uses)?;
        let sees = all(&sees)?;
        let offers = offers.parse()?;
        let items = items.parse()?;
        Ok(Description { is_ast, is_provisional, package, serial, name, uses, sees, offers, items })
    }
}

impl ToTokens for Description {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Description {
            is_ast,
            is_provisional,
            package,
            serial,
            name,
            uses,
            sees,
            offers,
            items,
        } = self;
        let header = quote!(#is_ast #is_provisional #package #serial #name);
        tokens.extend(quote!(#header (#(#uses)*) [#(#sees)*] { #offers } { #items }));
    }
}

impl Parse for Seen {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let is_ast = flag(input)?;
        let serial = number(input)?;
        Ok(Seen { is_ast, serial, title: input.parse::<syn::LitStr>()?.value() })
    }
}

impl ToTokens for Seen {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Seen { is_ast, serial, title } = self;
        tokens.extend(quote!(#is_ast #serial #title));
    }
}

pub fn flag(input: ParseStream<'_>) -> syn::Result<bool> {
    Ok(input.parse::<syn::LitBool>()?.value)
}

fn number(input: ParseStream<'_>) -> syn::Result<u64> {
    input.parse::<syn::LitInt>()?.base10_parse()
}

/// Parses to the end of the input.
pub fn all<T: Parse>(input: ParseStream<'_>) -> syn::Result<Vec<T>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
}

/// Reads a list of the last segments of paths, which may be keywords.
pub fn names(input: ParseStream<'_>) -> syn::Result<Vec<Ident>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| syn::ext::IdentExt::parse_any(input)))
        .collect()
}
