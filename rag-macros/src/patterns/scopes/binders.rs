//! The attributes that say which nodes declare a name.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::model::{Binder, Flag, IS_HOISTED, IS_RECURSIVE, Member};
use super::writer::{Writer, any_node};
use crate::patterns::block;
use crate::support::tokens::Engine;
use crate::surface::Block;

const FLAGS: [Flag<Binder>; 2] = [IS_HOISTED, IS_RECURSIVE];

impl Writer<'_> {
    pub fn binders(&self) -> Vec<Block> {
        let Writer { space, decl, private } = self;
        let [lookup, binders, declared_name] =
            self.names(["lookup", "binders", "declared_name"], decl.span());
        let engine = Engine::find();
        let name_type = &space.name_type;
        let is_binder = space.is_binder(&quote!(__decl));
        let lookup = space.policy.is_none().then(|| {
            quote! {
                /// The declaration that `name` means here.
                #[inh(uncached)]
                fn #lookup(self, __name: #name_type) -> ::core::option::Option<#decl> {
                    let _ = __name;
                    ::core::option::Option::None
                }
            }
        });
        let on_any = quote! {
            #lookup

            /// What this node declares in a scope that binds it: by default itself, or what
            /// the struct that it wraps declares, or nothing.
            #[syn(uncached)]
            fn #binders(self) -> ::std::vec::Vec<#decl> {
                match #engine::Handle::cast::<#decl<'t>>(&self) {
                    ::core::option::Option::Some(__decl) if #is_binder => ::std::vec![__decl],
                    _ => #private::wrapped(self).map(|__inner| __inner.#binders()).unwrap_or_default(),
                }
            }
        };
        let condition = self.condition(&space.binders, "is_binder", |role| &role.naming);
        let flags = self.flags(decl, &FLAGS);
        let on_binders = quote! {
            #condition
            #flags

            /// The name that this node declares.
            #[syn(uncached)]
            fn #declared_name(self) -> #name_type;
        };
        [block(&any_node(decl.span()), on_any), block(&space.binders.path(), on_binders)]
            .into_iter()
            .chain(space.binders.members.iter().flat_map(|member| self.binder(member)))
            .collect()
    }

    pub fn binder(&self, member: &Member<Binder>) -> Vec<Block> {
        let mut blocks = self.naming(member, ["declared_name", "is_binder"], &member.role.naming);
        let flags = self.flags_of(member, &FLAGS);
        blocks.extend((!flags.is_empty()).then(|| block(&member.owner, flags)));
        blocks
    }

    /// Runs `then` for each `__decl` among the `binders` of `__item`, if it can with no `Vec`.
    pub fn each_binder(&self, at: &Ident, then: &TokenStream) -> TokenStream {
        let Writer { space, decl, private } = self;
        let [binders] = self.names(["binders"], at.span());
        let is_plain = self.is_plain(&binders);
        let is_binder = space.is_binder(&quote!(__decl));
        quote! {
            match #is_plain.then(|| #private::unwrapped::<#decl<'t>>(__item)) {
                ::core::option::Option::Some(::core::option::Option::Some(__decl)) if #is_binder => #then,
                ::core::option::Option::Some(::core::option::Option::None) => {}
                _ => for __decl in __item.#binders() { #then },
            }
        }
    }
}
