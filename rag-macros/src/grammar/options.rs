//! The options of `#[ast]`.

use proc_macro2::TokenStream;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Path, Token};

use super::model::Grammar;
use super::owner::find_owner;
use crate::support::errors::Errors;

const USAGE: &str = "help: write `#[ast(regions(Type, Type::Variant))]`";

impl Grammar {
    pub(super) fn take_options(&mut self, options: TokenStream, errors: &mut Errors) {
        let owners = self.owners();
        for path in errors.keep(regions(options)).unwrap_or_default() {
            let Some(owner) = errors.keep(find_owner(&owners, &path)) else { continue };
            owner.kinds.iter().for_each(|number| self.kinds[number - 1].is_region = true);
        }
    }
}

fn regions(options: TokenStream) -> syn::Result<Vec<Path>> {
    let mut paths = Vec::new();
    let option = syn::meta::parser(|option| {
        if !option.path.is_ident("regions") {
            return Err(option.error(format!("`#[ast]` has no such option\n{USAGE}")));
        }
        if !option.input.peek(syn::token::Paren) {
            return Err(option.error(format!("`regions` takes a list of nodes\n{USAGE}")));
        }
        let list;
        syn::parenthesized!(list in option.input);
        paths.extend(Punctuated::<Path, Token![,]>::parse_terminated(&list)?);
        Ok(())
    });
    option.parse2(options)?;
    Ok(paths)
}
