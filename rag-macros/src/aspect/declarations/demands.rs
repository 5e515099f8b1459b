//! Emits the checks on a declared attribute's types, on which the engine's `unsafe` code rests.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Type, parse_quote};

use super::Attribute;
use crate::aspect::model::{AttributeKind, Caching};
use crate::aspect::signature::Signatures;
use crate::support::errors::Errors;
use crate::support::tokens::{around, for_any_tree, pointing_at};
use crate::value::{has_short_lifetime, lifetime_holders, takes_short_lifetime};

impl Attribute<'_> {
    pub(super) fn demands(&self, errors: &mut Errors) -> TokenStream {
        let (engine, result) = (self.engine, &self.result);
        let is_cached = self.declaration.caching != Caching::Never;
        let mut demands: TokenStream =
            self.arguments.iter().map(|argument| argument.demand(is_cached)).collect();
        if let AttributeKind::Subtree { shape, .. } = &self.declaration.kind {
            let shape = self.signatures.emitter.plain_type(shape);
            demands.extend(engine.demand_about("ShapedAs", result, shape));
        } else if is_cached {
            demands.extend(self.keepable(result, errors));
        }
        if let AttributeKind::Collection { .. } = self.declaration.kind {
            demands.extend(self.collectable(errors));
        }
        if self.declaration.circular {
            demands.extend(engine.demand("Comparable", result));
        }
        demands
    }

    /// The type borrows nothing, and threads may share it.
    fn keepable(&self, ty: &Type, errors: &mut Errors) -> TokenStream {
        let holders = lifetime_holders(ty, errors);
        let holders = holders.iter().filter(|holder| !self.signatures.is_handle(holder));
        let cacheable = holders.map(|holder| self.engine.demand("Cacheable", holder));
        let (shareable, around) = (self.engine.demand("Shareable", ty), self.around_holders(ty));
        let optional = self.optional_impls(ty);
        quote!(#(#cacheable)* #shareable #around #optional)
    }

    fn collectable(&self, errors: &mut Errors) -> TokenStream {
        let (engine, container, item) = (self.engine, &self.result, self.item());
        let keepable = match self.explicit_item() {
            Some(item) => self.keepable(&item, errors),
            None => {
                let owned = if is_holder(container) {
                    Some(engine.demand("Cacheable", &item))
                } else {
                    self.around_holders(&item)
                };
                let (shareable, optional) =
                    (engine.demand("Shareable", &item), self.optional_impls(&item));
                quote!(#owned #shareable #optional)
            }
        };
        let empty = self.declaration.start.is_none().then(|| engine.demand("Empty", container));
        let (cloned, extended) =
            (engine.demand("Item", &item), engine.demand_about("Container", container, &item));
        quote!(#keepable #empty #cloned #extended)
    }

    /// A user's `PartialEq` and `Debug` see handles, and so must hold for any lifetime.
    fn optional_impls(&self, ty: &Type) -> Option<TokenStream> {
        let private = self.engine.private();
        let ask = |question| around(quote!(#private::Probe::<), ty, quote!(>::#question));
        let (same, debug) = (ask(quote!(SAME)), ask(quote!(DEBUG)));
        let statements =
            quote!(#[allow(unused_imports)] use #private::Lacks as _; let _ = (#same, #debug););
        has_short_lifetime(quote!(#ty)).then(|| for_any_tree(ty, &statements))
    }

    /// The type must make sense with unknown types in place of those that hold handles. Otherwise
    /// an alias or an impl could turn `Wrapper<Expr<'t>>` into `&'t str`.
    fn around_holders(&self, ty: &Type) -> Option<TokenStream> {
        let (mut unknown, mut ty) =
            (Unknown { signatures: self.signatures, parameters: Vec::new() }, ty.clone());
        unknown.visit_type_mut(&mut ty);
        let parameters = unknown.parameters;
        (!parameters.is_empty()).then(|| {
            for_any_tree(
                &ty,
                &quote! {
                    fn around<'t, #(#parameters),*>() { let _: ::core::marker::PhantomData<#ty>; }
                },
            )
        })
    }
}

struct Unknown<'a> {
    signatures: &'a Signatures<'a>,
    parameters: Vec<TokenStream>,
}

impl VisitMut for Unknown<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if !is_holder(ty) {
            return visit_mut::visit_type_mut(self, ty);
        }
        let name = format_ident!("AnyTypeInPlaceOfHandle{}", self.parameters.len());
        let bounds = self.signatures.is_handle(ty).then(|| {
            quote!(::core::marker::Copy + ::core::cmp::Eq + ::core::hash::Hash + ::core::fmt::Debug)
        });
        self.parameters.push(quote!(#name: #bounds));
        let name = pointing_at(&*ty, quote!(#name));
        *ty = parse_quote!(#name);
    }
}

fn is_holder(ty: &Type) -> bool {
    matches!(crate::support::reading::bare(ty), Type::Path(path)
        if path.qself.is_none() && path.path.segments.iter().any(takes_short_lifetime))
}
