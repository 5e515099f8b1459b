//! Gives the types in a signature the tree's lifetime, which the user leaves out.

use std::collections::HashMap;

use proc_macro2::Span;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Ident, Lifetime, PathArguments, Type, parse_quote};

use super::model::{Aspect, Function};
use crate::grammar::handles::Emitter;
use crate::grammar::owner::{ANY_NODE, Level, Owner};
use crate::support::reading::bare;
use crate::support::taken::Taken;
use crate::support::tokens::{path_name, pointing_at};
use crate::surface::Surface;
use crate::value::names_lifetime;

pub struct Signatures<'a> {
    pub emitter: &'a Emitter<'a>,
    pub aspect: &'a Aspect,
    pub taken: Taken,
    owners: HashMap<&'a str, &'a Owner>,
    /// The aspect's own types that take one lifetime and nothing else.
    own_types: Vec<&'a Ident>,
}

impl<'a> Signatures<'a> {
    pub fn new(emitter: &'a Emitter<'a>, aspect: &'a Aspect, surface: &'a Surface) -> Self {
        let takes_lifetime = |generics: &syn::Generics| {
            generics.params.len() == 1 && generics.lifetimes().count() == 1
        };
        let owners = aspect.owners.iter().filter(|owner| !surface.defines_type(&owner.name));
        Signatures {
            emitter,
            aspect,
            taken: Taken::by(&surface.others),
            owners: owners.map(|owner| (owner.name.as_str(), owner)).collect(),
            own_types: surface
                .own_types()
                .filter(|(_, generics)| takes_lifetime(generics))
                .map(|(name, _)| name)
                .collect(),
        }
    }

    /// In a result, a reference borrows from the tree.
    pub fn result(&self, function: &Function, ty: &Type) -> Type {
        self.complete(&function.owner, ty, true)
    }

    /// In a parameter, a reference lasts for the call.
    pub fn parameter(&self, function: &Function, ty: &Type) -> Type {
        self.complete(&function.owner, ty, false)
    }

    /// Whether a completed type is named like a handle. That only chooses among ways to keep it,
    /// and each of them has bounds that rustc checks.
    pub fn is_handle(&self, ty: &Type) -> bool {
        let Type::Path(syn::TypePath { qself: None, path }) = bare(ty) else { return false };
        let is_named = self.owners.contains_key(path_name(path).as_str());
        let is_spelt_out =
            self.emitter.grammar.modules.iter().any(|it| path.segments[0].ident == it.hidden);
        (is_named || is_spelt_out) && !has_type_arguments(path)
    }

    /// `own` is what `Self` means.
    pub fn complete(&self, own: &Owner, ty: &Type, is_result: bool) -> Type {
        let mut ty = ty.clone();
        Completion { signatures: self, own, is_result }.visit_type_mut(&mut ty);
        ty
    }
}

/// A completed type, for a tree that lives for ever.
pub fn lasting(ty: &Type) -> Type {
    with_lifetime(ty, "'static")
}

/// Whether a completed type shows the tree's lifetime.
pub fn names_tree(ty: &Type) -> bool {
    names_lifetime(quote!(#ty), &[tree_lifetime()])
}

pub fn tree_lifetime() -> Ident {
    Ident::new("t", Span::call_site())
}

/// A completed type, with another name for the tree's lifetime.
pub fn with_lifetime(ty: &Type, name: &str) -> Type {
    struct Rename<'a>(&'a str);
    impl VisitMut for Rename<'_> {
        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            if lifetime.ident == "t" {
                *lifetime = Lifetime::new(self.0, lifetime.span());
            }
        }
    }
    let mut ty = ty.clone();
    Rename(name).visit_type_mut(&mut ty);
    ty
}

struct Completion<'a> {
    signatures: &'a Signatures<'a>,
    /// What `Self` means.
    own: &'a Owner,
    is_result: bool,
}

impl VisitMut for Completion<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let Type::Path(syn::TypePath { qself: None, path }) = ty else {
            return visit_mut::visit_type_mut(self, ty);
        };
        let name = path_name(path);
        if has_type_arguments(path) {
            return visit_mut::visit_type_mut(self, ty);
        }
        let owner = if name == "Self" {
            Some(self.own)
        } else if name == ANY_NODE {
            self.signatures.aspect.owners.iter().find(|owner| owner.level == Level::Any)
        } else {
            self.signatures.owners.get(name.as_str()).copied()
        };
        match owner {
            Some(owner) if owner.level == Level::Variant || name == "Self" || name == ANY_NODE => {
                let handle = pointing_at(&*path, self.signatures.emitter.handle(owner));
                *ty = parse_quote!(#handle);
            }
            _ if owner.is_some()
                || self.signatures.own_types.iter().any(|own| path.is_ident(*own)) =>
            {
                let arguments = pointing_at(&*path, quote!(<'t>));
                path.segments[0].arguments =
                    PathArguments::AngleBracketed(parse_quote!(#arguments));
            }
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        if self.is_result {
            reference.lifetime.get_or_insert_with(|| Lifetime::new("'t", Span::call_site()));
        }
        visit_mut::visit_type_reference_mut(self, reference);
    }

    /// The lifetimes of a function's signature are its own.
    fn visit_type_bare_fn_mut(&mut self, _: &mut syn::TypeBareFn) {}

    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        _: &mut syn::ParenthesizedGenericArguments,
    ) {
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = Lifetime::new("'t", lifetime.span());
        }
    }
}

/// No handle has any, so `Option<T>` is not one even if a node is named `Option`.
fn has_type_arguments(path: &syn::Path) -> bool {
    path.segments.iter().any(|segment| {
        matches!(&segment.arguments, PathArguments::AngleBracketed(arguments)
            if arguments.args.iter().any(|argument| !matches!(argument, GenericArgument::Lifetime(_))))
    })
}
