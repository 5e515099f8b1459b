//! Emits the checks on a declared attribute's types, on which the engine's `unsafe` code rests.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Ident, Type, parse_quote};

use super::{Attribute, item_of};
use crate::aspect::model::{AttributeKind, Caching};
use crate::aspect::signature::{names_tree, tree_lifetime};
use crate::support::errors::Errors;
use crate::support::tokens::{around, for_any_tree, in_place_of, pointing_at};
use crate::value::{is_holder, replace_holders};

#[derive(Clone, Copy)]
enum Part {
    Whole,
    /// Of a container, whose holders have been checked with the whole.
    Items,
}

impl Attribute<'_> {
    pub(super) fn demands(&self, errors: &mut Errors) -> TokenStream {
        let engine = self.engine;
        let result = &self.result;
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
        demands.extend(self.demand_by_key(errors));
        if self.declaration.circular {
            demands.extend(engine.demand("Comparable", result));
        }
        demands
    }

    /// What the engine's `Family` asks of the type.
    fn keepable(&self, ty: &Type, role: &str, errors: &mut Errors) -> TokenStream {
        let alias = self.alias(role);
        let lifetime = pointing_at(ty, quote!('t));
        let checks = self.borrows_nothing(ty, role, Part::Whole, errors);
        let shares = checks.is_some().then(|| self.may_be_shared(ty, role));
        quote! {
            #[allow(dead_code, non_camel_case_types, unused_lifetimes, clippy::all, clippy::pedantic)]
            type #alias<#lifetime> = #ty;
            #checks
            #shares
        }
    }

    /// The one name of a cached value's type, or of a collection's item. The checks and the engine
    /// use no other: a macro in the type may give another type at each expansion, and inside a
    /// check the user's tokens may mean its own items.
    pub(super) fn checked_type(&self, role: &str, lifetime: &TokenStream) -> TokenStream {
        let written = if role == "Item" { self.explicit_item() } else { Some(self.result.clone()) };
        let Some(written) = written else {
            let container = self.checked_type("Value", lifetime);
            return item_of(&parse_quote!(#container)).into_token_stream();
        };
        let alias = self.alias(role);
        in_place_of(written, quote!(#alias<#lifetime>))
    }

    fn alias(&self, role: &str) -> Ident {
        format_ident!("{}_Real{role}", self.first_of_type)
    }

    /// Without covariance a reader could store a handle in a cached value. `Value` relies on it too.
    fn may_be_shared(&self, written: &Type, role: &str) -> TokenStream {
        let private = self.engine.private();
        let ty = self.checked_type(role, &quote!('t));
        let lasting = self.checked_type(role, &quote!('static));
        let shorter = around(quote!(#private::demands::Variance<), &ty, quote!(>));
        let check = quote!(let _: #shorter = #private::demands::Variance::<#lasting>::OF;);
        let covariant = names_tree(written).then(|| for_any_tree(&ty, &check));
        let shareable = self.engine.demand("Shareable", &ty);
        quote!(#covariant #shareable)
    }

    fn collectable(&self, errors: &mut Errors) -> TokenStream {
        let engine = self.engine;
        let container = &self.result;
        let item = self.item();
        let keepable = match self.explicit_item() {
            Some(item) => self.keepable(&item, "Item", errors),
            None => {
                let owned = if is_holder(container, &[tree_lifetime()]) {
                    Some(engine.demand("Cacheable", self.checked_type("Item", &quote!('t))))
                } else {
                    // What is wrong with the container itself has been reported.
                    self.borrows_nothing(container, "Value", Part::Items, &mut Errors::default())
                };
                let shares = self.may_be_shared(&item, "Item");
                quote!(#owned #shares)
            }
        };
        let empty = self.declaration.start.is_none().then(|| engine.demand("Empty", container));
        let cloned = engine.demand("Item", &item);
        let extended = engine.demand_about("Container", container, &item);
        quote!(#keepable #empty #cloned #extended)
    }

    /// The `part` of `ty` must be `'static` with unknown types in place of the holders. So no macro
    /// hides a reference, and no alias or impl turns `Wrapper<Expr<'t>>` into `&'t str`.
    fn borrows_nothing(
        &self,
        ty: &Type,
        role: &str,
        part: Part,
        errors: &mut Errors,
    ) -> Option<TokenStream> {
        let private = self.engine.private();
        let mut holders = Vec::new();
        let mut parameters = Vec::new();
        let mut found = Errors::default();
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
            return None;
        }
        let lifetime = pointing_at(ty, quote!('t));
        let names: Vec<Ident> = (0..holders.len()).map(stand_in).collect();
        let mut aliases = Vec::new();
        let mut checks = TokenStream::new();
        for (number, (holder, has_bounds)) in holders.iter().enumerate() {
            let name = format_ident!("__Holder{number}");
            let alias = in_place_of(holder, quote!(#name<'t>));
            checks.extend(quote!(type #name<#lifetime> = #holder;));
            checks.extend(has_bounds.then(|| self.engine.met("LikeHandle", &alias, quote!())));
            checks.extend(self.engine.met("Cacheable", &alias, quote!()));
            aliases.push(alias);
        }
        let real = self.checked_type(role, &lifetime);
        let found = quote!(#private::demands::Exactly::<__Rest<#lifetime, #(#aliases),*>>::OF);
        let found = pointing_at(ty, found);
        let open = in_place_of(&rest, quote!(__Rest<#lifetime, #(#names),*>));
        let open = match part {
            Part::Whole => open,
            Part::Items => item_of(&parse_quote!(#open)).into_token_stream(),
        };
        let is_owned = self.engine.met("Owned", open, quote!());
        let checks = quote! {
            #checks
            type __Rest<#lifetime, #(#names),*> = #rest;
            let _: #private::demands::Exactly<#real> = #found;
            fn __rest<#lifetime, #(#parameters),*>() { #is_owned }
        };
        Some(for_any_tree(ty, &checks))
    }
}

fn stand_in(number: usize) -> Ident {
    format_ident!("__AnyTypeInPlaceOfHandle{number}")
}
