//! `#[undefined]` and `#[duplicate]`: contributions whose condition the name space supplies.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;
use syn::spanned::Spanned;

use super::model::{Group, NameSpace, Report};
use crate::patterns::collections::item_type;
use crate::patterns::{block, some};
use crate::support::errors::Errors;
use crate::support::tokens::pointing_at;
use crate::surface::Block;

/// `written` are the user's blocks, which may declare the collections.
pub fn blocks(space: &NameSpace, written: &[Block], errors: &mut Errors) -> Vec<Block> {
    let mut writer = Writer { space, written, errors, blocks: Vec::new() };
    if let Some(uses) = &space.uses {
        let is_undefined = space.attribute("is_undefined", uses.name.span());
        writer.group(uses, "undefined_error", &quote!(self.#is_undefined()));
    }
    if let Some(scopes) = &space.scopes {
        let duplicate_of = space.attribute("duplicate_of", scopes.name.span());
        writer.group(&space.binders, "duplicate_error", &quote!(self.#duplicate_of().is_some()));
    }
    writer.blocks
}

struct Writer<'a> {
    space: &'a NameSpace,
    written: &'a [Block],
    errors: &'a mut Errors,
    blocks: Vec<Block>,
}

impl Writer<'_> {
    fn group<Role>(&mut self, group: &Group<Role>, name: &str, is_wrong: &TokenStream) {
        let mut excepted: Vec<&Ident> = Vec::new();
        for member in &group.members {
            let Some(report) = &member.report else { continue };
            excepted.push(&member.variant);
            let method = self.contribution(report, name, is_wrong);
            self.blocks.extend(method.map(|method| block(&member.owner, method)));
        }
        if let Some(report) = &group.report {
            let group_name = &group.name;
            let is_wrong =
                quote!(#is_wrong #(&& !::core::matches!(self, #group_name::#excepted(_)))*);
            let method = self.contribution(report, name, &is_wrong);
            self.blocks.extend(method.map(|method| block(&group.path(), method)));
        }
    }

    fn contribution(
        &mut self,
        Report { collection, error, item }: &Report,
        name: &str,
        is_wrong: &TokenStream,
    ) -> Option<TokenStream> {
        let item = self.errors.keep(item_type(collection, item.clone(), self.written))?;
        let name = self.space.attribute(name, collection.span());
        let result = pointing_at(collection, quote!(::core::option::Option<#item>));
        let error = some(error, &item);
        Some(quote! {
            #[contributes(#collection)]
            fn #name(self) -> #result {
                (#is_wrong).then_some(())?;
                #error
            }
        })
    }
}
