//! Scopes that bind all binders below them, and binders that choose their scope.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Ident;

use super::model::{Group, Member, Policy, Scope};
use super::writer::{Writer, first_scope};
use crate::patterns::block;
use crate::support::tokens::Engine;
use crate::surface::Block;

impl Writer<'_> {
    /// Runs `then` for each `__decl` that the scope gets from the `__item` of one of its sources.
    pub fn each_bound(
        &self,
        member: &Member<Scope>,
        source: &Ident,
        then: &TokenStream,
    ) -> TokenStream {
        let Writer { space, private, .. } = self;
        let at = member.variant.span();
        let home = space.hidden("home", at);
        let then = match self.has_homes() {
            true => quote!({
                if __decl.#home().is_none_or(|__home| #private::any_node(__home) == #private::any_node(self)) { #then }
            }),
            false => then.clone(),
        };
        if space.is_open || !member.role.deep.contains(source) {
            return self.each_binder(&member.variant, &then);
        }
        let below = self.binders_below(at);
        quote!(for __decl in #below { #then })
    }

    /// The body of `duplicate_of`, unless the nearest scope's table has the answer.
    pub fn duplicated(&self, at: Span) -> Option<TokenStream> {
        let Writer { space, private, .. } = self;
        let is_overloaded = matches!(space.policy, Some(Policy::Overloaded(_)));
        if !is_overloaded && !space.gathers() {
            return None;
        }
        let [table, name] = self.names(["scope_table", "declared_name"], at);
        let binding_scope = space.hidden("binding_scope", at);
        let key = space.key();
        let clashes = is_overloaded
            .then(|| quote!(.filter(|&__other| #private::Resolver::clash(self, __other))));
        Some(quote! {
            let __table = self.#binding_scope()?.#table();
            let __name = self.#name();
            let __previous = |&__decl: &_| #private::ScopeTable::previous(__table, #key, __decl)?;
            ::core::iter::successors(__previous(&self), __previous) #clashes .last()
        })
    }

    pub fn gathering(&self, scopes: &Group<Scope>) -> Vec<Block> {
        let space = self.space;
        let mut blocks = Vec::new();
        if space.gathers() || space.policy.is_some() {
            blocks.extend(self.binding_scope(scopes));
        }
        if space.gathers() {
            blocks.push(self.escaping(scopes));
        }
        if self.has_homes() {
            blocks.extend(self.homes(&scopes.name));
        }
        blocks
    }

    fn has_homes(&self) -> bool {
        self.space.any_binder(|binder| binder.home.is_some())
    }

    fn binding_scope(&self, scopes: &Group<Scope>) -> [Block; 2] {
        let Writer { space, decl, private } = self;
        let scope = &scopes.name;
        let engine = Engine::find();
        let [table, name] = self.names(["scope_table", "declared_name"], scope.span());
        let binds = space.hidden("binds", scope.span());
        let binding_scope = space.hidden("binding_scope", scope.span());
        let is_binder = space.is_binder(&quote!(self));
        let key = space.key();
        let on_scopes = quote! {
            #[doc(hidden)]
            #[syn(uncached)]
            fn #binds(self, __decl: #decl) -> ::core::primitive::bool {
                let __name = __decl.#name();
                #private::ScopeTable::previous(self.#table(), #key, __decl).is_some()
            }
        };
        let on_binders = quote! {
            #[doc(hidden)]
            #[syn(cheap)]
            fn #binding_scope(self) -> ::core::option::Option<#scope> {
                #is_binder.then_some(())?;
                ::core::iter::successors(::core::option::Option::Some(#private::any_node(self)), #engine::Handle::parent)
                    .filter_map(|__node| #engine::Handle::cast::<#scope<'t>>(&__node))
                    .find(|__scope| __scope.#binds(self))
            }
        };
        [block(&scopes.path(), on_scopes), block(&space.binders.path(), on_binders)]
    }

    /// What a scope leaves to the scopes around it.
    fn escaping(&self, scopes: &Group<Scope>) -> Block {
        let Writer { space, decl, private } = self;
        let at = scopes.name.span();
        let engine = Engine::find();
        let escaping = space.hidden("escaping", at);
        let binds = space.hidden("binds", at);
        let below = self.binders_below(at);
        let is_binder = space.is_binder(&quote!(__decl));
        block(
            &scopes.path(),
            quote! {
                #[doc(hidden)]
                #[syn]
                fn #escaping(self) -> ::std::vec::Vec<#decl> {
                    let __top = #private::any_node(self);
                    let __own = #engine::Handle::cast::<#decl<'t>>(&__top).filter(|__decl| #is_binder);
                    let __children = #engine::Handle::children(&__top).filter(|__item| #engine::Handle::parent(__item) == ::core::option::Option::Some(__top));
                    let __all = __own.into_iter().chain(__children.flat_map(|__item| #below));
                    __all.filter(|&__decl| !self.#binds(__decl)).collect()
                }
            },
        )
    }

    /// Those at or below `__item` that no scope there binds.
    fn binders_below(&self, at: Span) -> TokenStream {
        let Writer { space, decl, private } = self;
        let engine = Engine::find();
        let scope = space.scopes.as_ref().map(|scopes| &scopes.name);
        let escaping = space.hidden("escaping", at);
        let is_binder = space.is_binder(&quote!(__decl));
        quote!(#private::binders_below::<#decl<'t>>(
            __item,
            |__node| #engine::Handle::cast::<#decl<'t>>(&__node).filter(|__decl| #is_binder),
            |__node| #engine::Handle::cast::<#scope<'t>>(&__node).map(|__scope| &__scope.#escaping()[..]),
        ))
    }

    fn homes(&self, scope: &Ident) -> Vec<Block> {
        let space = self.space;
        let ty = quote!(::core::option::Option<#scope>);
        let default =
            self.hidden_default("home", self.decl, &ty, &quote!(::core::option::Option::None));
        let equations = space.binders.members.iter().filter_map(|member| {
            let first = first_scope(scope, member.role.home.as_ref()?);
            let home = space.hidden("home", member.variant.span());
            Some(block(&member.owner, quote!(fn #home(self) -> #ty { #first })))
        });
        std::iter::once(block(&space.binders.path(), default)).chain(equations).collect()
    }
}
