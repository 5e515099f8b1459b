//! Emits the checks on a declared attribute's types, on which the engine's `unsafe` code rests.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, Type, parse_quote};

use super::{Attribute, item_of};
use crate::aspect::model::{AttributeKind, Caching};
use crate::aspect::signature::{lasting, names_tree, tree_lifetime};
use crate::support::errors::Errors;
use crate::support::tokens::{Engine, around, for_any_tree, pointing_at};
use crate::value::{is_holder, replace_holders};

#[derive(Clone, Copy)]
enum Part<'a> {
    /// Inside a check the user's tokens may mean its own items. So it proves that they come to the
    /// type of the alias `real`, which stands outside, and the `others` go into the same scope.
    Whole { real: &'a Ident, others: &'a TokenStream },
    /// Of a container, whose holders have been checked with the whole.
    Items,
}

impl Attribute<'_> {
    pub(super) fn demands(&self, errors: &mut Errors) -> TokenStream {
        let (engine, result) = (self.engine, &self.result);
        let is_cached = self.declaration.caching != Caching::Never;
        let mut demands: TokenStream =
            self.arguments.iter().map(|argument| argument.demand(is_cached)).collect();
        if let AttributeKind::Subtree { shape, .. } = &self.declaration.kind {
            let shape = self.signatures.emitter.plain_type(shape);
            demands.extend(engine.demand_about("ShapedAs", result, shape));
        } else if is_cached && self.is_first_of_type() {
            demands.extend(self.keepable(result, "Value", errors));
        }
        if let AttributeKind::Collection { .. } = self.declaration.kind {
            demands.extend(self.collectable(errors));
        }
        if self.declaration.circular {
            demands.extend(engine.demand("Comparable", result));
        }
        demands
    }

    /// What the engine's `Family` asks of the type.
    fn keepable(&self, ty: &Type, role: &str, errors: &mut Errors) -> TokenStream {
        let (covariant, shareable) =
            (covariant(self.engine, ty), self.engine.demand("Shareable", ty));
        let (real, lifetime) =
            (format_ident!("{}_Real{role}", self.name), pointing_at(ty, quote!('t)));
        let part = Part::Whole { real: &real, others: &quote!(#covariant #shareable) };
        let checks = self.borrows_nothing(ty, part, errors);
        quote! {
            #[allow(dead_code, non_camel_case_types, unused_lifetimes, clippy::all, clippy::pedantic)]
            type #real<#lifetime> = #ty;
            #checks
        }
    }

    fn collectable(&self, errors: &mut Errors) -> TokenStream {
        let (engine, container, item) = (self.engine, &self.result, self.item());
        let keepable = match self.explicit_item() {
            Some(item) => self.keepable(&item, "Item", errors),
            None => {
                let owned = if is_holder(container, &[tree_lifetime()]) {
                    engine.demand("Cacheable", &item)
                } else {
                    // What is wrong with the container itself has been reported.
                    self.borrows_nothing(container, Part::Items, &mut Errors::default())
                };
                let (covariant, shareable) =
                    (covariant(engine, &item), engine.demand("Shareable", &item));
                quote!(#owned #covariant #shareable)
            }
        };
        let empty = self.declaration.start.is_none().then(|| engine.demand("Empty", container));
        let (cloned, extended) =
            (engine.demand("Item", &item), engine.demand_about("Container", container, &item));
        quote!(#keepable #empty #cloned #extended)
    }

    /// The `part` of `ty` must be `'static` with unknown types in place of the holders. So no macro
    /// hides a reference, and no alias or impl turns `Wrapper<Expr<'t>>` into `&'t str`.
    fn borrows_nothing(&self, ty: &Type, part: Part<'_>, errors: &mut Errors) -> TokenStream {
        let private = self.engine.private();
        let (mut holders, mut parameters, mut found) = (Vec::new(), Vec::new(), Errors::default());
        let rest = replace_holders(ty, &[tree_lifetime()], &mut found, |holder| {
            let name = stand_in(holders.len());
            let bounds =
                self.signatures.is_handle(holder).then(|| quote!(+ #private::demands::StandIn));
            parameters.push(quote!(#name: 'static #bounds));
            holders.push((holder.clone(), bounds.is_some()));
            let name = pointing_at(holder, quote!(#name));
            parse_quote!(#name)
        });
        if !found.is_empty() {
            errors.append(found);
            return TokenStream::new();
        }
        let lifetime = pointing_at(ty, quote!('t));
        let names = (0..holders.len()).map(stand_in);
        let real_holders = holders.iter().map(|(holder, _)| holder);
        let substituted = quote!(__Rest<#lifetime, #(#real_holders),*>);
        let holders = holders.iter().map(|(holder, has_bounds)| {
            let bounds = has_bounds.then(|| self.engine.met("LikeHandle", holder, quote!()));
            let value = self.engine.met("Cacheable", holder, quote!());
            quote!(#bounds #value)
        });
        let (holders, rest) = match part {
            Part::Whole { real, others } => {
                let found = pointing_at(ty, quote!(#private::demands::Exactly::<#substituted>::OF));
                let proof = quote! {
                    type __Rest<#lifetime, #(#names),*> = #rest;
                    let _: #private::demands::Exactly<#real<#lifetime>> = #found;
                };
                (quote!(#(#holders)* #proof #others), rest)
            }
            Part::Items => (TokenStream::new(), item_of(&rest)),
        };
        let is_owned = self.engine.met("Owned", &rest, quote!());
        for_any_tree(ty, &quote!(#holders fn __rest<#lifetime, #(#parameters),*>() { #is_owned }))
    }
}

fn stand_in(number: usize) -> Ident {
    format_ident!("__AnyTypeInPlaceOfHandle{number}")
}

/// Otherwise a reader could store a handle in a cached value. `Value` relies on it too.
fn covariant(engine: &Engine, ty: &Type) -> Option<TokenStream> {
    let (private, lasting) = (engine.private(), lasting(ty));
    let shorter = around(quote!(#private::demands::Variance<), ty, quote!(>));
    let check = quote!(let _: #shorter = #private::demands::Variance::<#lasting>::OF;);
    names_tree(ty).then(|| for_any_tree(ty, &check))
}
