//! `#[ast]`: from plain types to their tables and handles.

mod accessors;
pub mod handles;
mod macro_calls;
mod merging;
pub mod model;
pub mod numbers;
mod options;
pub mod owner;
mod parse;
mod shape;
mod storage;

use proc_macro2::TokenStream;
use quote::quote;
use syn::ItemMod;

use self::handles::Emitter;
use self::model::Grammar;
pub use self::parse::is_marker;
use crate::support::description::{Answer, Description, serial, this_package};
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
    let (_, items) = module.content.as_mut().expect("matched above");
    let description = Description {
        is_ast: true,
        package: this_package(),
        serial: serial(),
        name: module.ident.clone(),
        uses: Vec::new(),
        items: parse::outline(items),
    };
    let allowed = parse::allowed(items);
    let Some(mut grammar) = parse::grammar(&module.ident, items, &mut errors) else {
        return quote!(#errors #module);
    };
    grammar.take_options(arguments, &mut errors);
    let emitter = Emitter { grammar: &grammar, engine: Engine::find(), ast: quote!(self) };
    let (handles, storage) = (emitter.all_handles(), emitter.storage());
    let published = Answer::of(description).publish(grammar.is_public);
    let hidden_types = macro_calls::check(&emitter, items);
    let generated = allowed.on_each(quote!(#handles #storage));
    items.push(syn::Item::Verbatim(quote! {
        #generated
        #hidden_types
        #published
        // A module that re-exports this one could hide its items behind others of the same names.
        #[doc(hidden)]
        #[allow(unused_imports)]
        pub mod __rag_ast { pub use super::*; }
    }));
    quote!(#errors #module)
}

impl Grammar {
    /// The grammar of an `#[ast]` module, whose mistakes have been reported there.
    pub fn described(description: &Description) -> syn::Result<Grammar> {
        let mut items = syn::parse2::<syn::File>(description.items.clone())?.items;
        let grammar = parse::grammar(&description.name, &mut items, &mut Errors::default());
        Ok(grammar.expect("only a module with nodes is described"))
    }
}
