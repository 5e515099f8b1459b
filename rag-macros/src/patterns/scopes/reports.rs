//! `#[undefined]` and `#[duplicate]`: contributions whose condition the name space supplies.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Ident;
use syn::spanned::Spanned;

use super::model::{Binder, Group, NameSpace, Report, Use};
use crate::patterns::collections::item_type;
use crate::patterns::{block, some};
use crate::support::description::Heard;
use crate::support::errors::Errors;
use crate::support::tokens::pointing_at;
use crate::surface::Block;

/// `written` are the user's blocks, which may declare the collections.
pub fn blocks(space: &NameSpace, written: &[Block], errors: &mut Errors) -> Vec<Block> {
    let mut reporter = Reporter { space, written, others: &[], errors, blocks: Vec::new() };
    if let Some(uses) = &space.uses {
        reporter.undefined(uses);
    }
    if space.scopes.is_some() {
        reporter.duplicate(&space.binders);
    }
    reporter.blocks
}

/// The names of the contributions.
pub const UNDEFINED: &str = "undefined_error";
pub const DUPLICATE: &str = "duplicate_error";

pub struct Reporter<'a> {
    pub space: &'a NameSpace,
    pub written: &'a [Block],
    pub others: &'a [Heard],
    pub errors: &'a mut Errors,
    pub blocks: Vec<Block>,
}

impl Reporter<'_> {
    pub fn undefined(&mut self, uses: &Group<Use>) {
        let is_undefined = self.space.attribute("is_undefined", uses.name.span());
        let is_wrong = match self.space.policy {
            Some(_) => {
                let [is_ambiguous, inaccessible] = self.other_failures(uses.name.span());
                quote!((self.#is_undefined() || self.#is_ambiguous() || self.#inaccessible().is_some()))
            }
            None => quote!(self.#is_undefined()),
        };
        self.group(uses, UNDEFINED, &is_wrong);
    }

    pub fn duplicate(&mut self, binders: &Group<Binder>) {
        let duplicate_of = self.space.attribute("duplicate_of", binders.name.span());
        self.group(binders, DUPLICATE, &quote!(self.#duplicate_of().is_some()));
    }

    fn other_failures(&self, at: Span) -> [Ident; 2] {
        ["is_ambiguous", "inaccessible"].map(|name| self.space.attribute(name, at))
    }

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
        Report { collection, error, item, ambiguous, private }: &Report,
        name: &str,
        is_wrong: &TokenStream,
    ) -> Option<TokenStream> {
        let item =
            self.errors.keep(item_type(collection, item.clone(), self.written, self.others))?;
        let name = self.space.attribute(name, collection.span());
        let result = pointing_at(collection, quote!(::core::option::Option<#item>));
        let error = some(error, &item);
        let [is_ambiguous, inaccessible] = self.other_failures(collection.span());
        let has_policy = self.space.policy.is_some();
        let [ambiguous, private] = [ambiguous, private]
            .map(|error| error.iter().filter(|_| has_policy).map(|error| some(error, &item)));
        Some(quote! {
            #[contributes(#collection)]
            fn #name(self) -> #result {
                (#is_wrong).then_some(())?;
                #(if self.#is_ambiguous() { return { #ambiguous }; })*
                #(if self.#inaccessible().is_some() { return { #private }; })*
                #error
            }
        })
    }
}
