//! `#[ast]`: from plain types to their tables and handles.

mod accessors;
mod extension;
pub mod handles;
pub mod kind_tests;
mod macro_calls;
mod merging;
pub mod model;
pub mod numbers;
mod options;
pub mod owner;
mod parse;
mod shape;
mod storage;
mod wrappers;

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Ident, Item, ItemMod};

use self::handles::Emitter;
use self::model::Grammar;
use self::options::Options;
pub use self::parse::is_marker;
use crate::support::description::{self, Answer, Description, FIRST, Fetched, Heard};
use crate::support::errors::Errors;
use crate::support::tokens::{Engine, failed};

pub fn expand(arguments: TokenStream, input: TokenStream) -> TokenStream {
    let mut module: ItemMod = match syn::parse2(input.clone()) {
        Ok(module @ ItemMod { content: Some(_), .. }) => module,
        _ => {
            return failed(
                &syn::Error::new_spanned(
                    &input,
                    "`#[ast]` goes on a module with a body: `mod ast { … }`",
                ),
                &input,
            );
        }
    };
    let mut errors = Errors::default();
    let options: Options = errors.keep(syn::parse2(arguments.clone())).unwrap_or_default();
    let name = &module.ident;
    let (_, items) = module.content.as_mut().expect("matched above");
    if options.extends.is_empty() {
        generate(name, &options, &[], items, &mut errors);
        return quote!(#errors #module);
    }
    let private = Engine::find().private();
    let paths = &options.extends;
    let aliases = description::aliases(name, paths, &module.attrs);
    *items = vec![Item::Verbatim(description::fetch(
        name,
        paths.iter().map(|path| (path.span(), FIRST)),
        &quote!(#private::expand_extension),
        &quote!(#name (#arguments) #(#items)*),
    ))];
    quote!(#aliases #module)
}

/// The items of a module that `extends` others, once those have described themselves.
pub fn expand_extension(input: TokenStream) -> syn::Result<TokenStream> {
    let Fetched { request, answers } = syn::parse2(input)?;
    let read = |input: ParseStream<'_>| {
        let (name, options): (Ident, proc_macro2::Group) = (input.parse()?, input.parse()?);
        Ok((name, syn::parse2::<Options>(options.stream())?, description::all(input)?))
    };
    let (name, options, mut items) = read.parse2(request)?;
    for (answer, path) in answers.iter().zip(&options.extends) {
        let message = if !answer.parts[0].is_ast {
            "this is an aspect\nhelp: name an AST module, an extension of one, or a language"
        } else if !answer.parts[0].is_open_ast() {
            "this AST has no open enum\nhelp: it must list those that may gain variants, as in `#[ast(open(Expr))]`"
        } else if !answer.builds_on(&answers[0]) {
            "this is of another AST than the first\nhelp: a module extends one AST, and any extensions of that"
        } else {
            continue;
        };
        return Err(syn::Error::new_spanned(path, message));
    }
    let mut bases = description::without_repeats(description::heard(&name, &answers));
    bases.retain(|base| base.description.is_ast);
    let mut errors = Errors::default();
    generate(&name, &options, &bases, &mut items, &mut errors);
    Ok(quote!(#errors #(#items)*))
}

/// Takes the markers off a module's items, and adds to them.
fn generate(
    name: &Ident,
    options: &Options,
    bases: &[Heard],
    items: &mut Vec<Item>,
    errors: &mut Errors,
) -> Option<()> {
    let mut parts: Vec<Description> = bases.iter().map(|base| base.description.clone()).collect();
    let open = &options.open;
    let description = Description {
        sees: parts.iter().map(Description::seen).collect(),
        offers: quote!(#(#open)*),
        ..Description::new(true, name, parse::outline(items, !bases.is_empty()))
    };
    let allowed = parse::allowed(items);
    let mut grammar = errors.keep(Grammar::described(&parts))?;
    grammar.add_module(&description, items, errors)?;
    errors.keep(numbers::check_room(&grammar, name))?;
    grammar.mark_regions(&options.regions, errors);
    grammar.mark_text_order(options.text_order.as_ref(), errors);
    let hidden = description.ast_module();
    let emitter =
        Emitter { grammar: &grammar, engine: Engine::find(), inside: Some(hidden.clone()) };
    let handles = emitter.all_handles();
    let storage = emitter.storage();
    let imports = emitter.imports(bases, items);
    items.extend(imports);
    let hidden_types = macro_calls::check(&emitter, items);
    emitter.open_enums(items);
    parts.push(description);
    let published = Answer { is_language: false, parts }.publish(FIRST, grammar.own().is_public);
    let generated = allowed.on_each(quote!(#handles #storage));
    items.push(Item::Verbatim(quote! {
        #generated
        #hidden_types
        #published
        // A module that re-exports this one could hide its items behind others of the same names.
        #[doc(hidden)]
        #[allow(unused_imports)]
        pub mod #hidden { pub use super::*; }
    }));
    Some(())
}

impl Grammar {
    /// The grammar of an AST and some extensions, whose own mistakes have been reported there.
    pub fn described<'a>(
        modules: impl IntoIterator<Item = &'a Description>,
    ) -> syn::Result<Grammar> {
        let mut grammar = Grammar::new();
        for description in modules {
            let mut items = syn::parse2::<syn::File>(description.items.clone())?.items;
            let added = grammar.add_module(description, &mut items, &mut Errors::default());
            added.expect("only a module with nodes is described");
        }
        grammar.view = (0..grammar.modules.len()).collect();
        Ok(grammar)
    }
}
