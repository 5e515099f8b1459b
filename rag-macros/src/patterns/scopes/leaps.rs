//! The attributes with which a lookup leaps along a long chain of scopes.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::model::{Group, Scope};
use super::writer::Writer;
use crate::support::tokens::plain_name;

impl Writer<'_> {
    pub(super) fn leaps(&self, scopes: &Group<Scope>) -> TokenStream {
        let may_inherit = self.space.may_inherit();
        let outwards = self.leaps_outwards(&scopes.name, may_inherit);
        let is_depth_first = may_inherit && self.space.policy.is_none();
        let upwards = is_depth_first.then(|| self.leaps_upwards(&scopes.name));
        quote!(#outwards #upwards)
    }

    /// Through the scopes around one.
    fn leaps_outwards(&self, scope: &Ident, may_inherit: bool) -> TokenStream {
        let Writer { space, private, .. } = self;
        let at = scope.span();
        let [table, inherited] = self.names(["scope_table", "inherited_scopes"], at);
        let [in_scope, mut member] = self.names(["lookup_in_scope", "lookup_member"], at);
        if space.policy.is_some() {
            member = space.hidden("own", at);
        }
        let [lookup, in_scope, member] = [&self.chain(at), &in_scope, &member].map(plain_name);
        let inherits_nothing = may_inherit.then(|| quote!(&& __outer.#inherited().is_empty()));
        let next = quote! {
            |__scope: #scope<'t>| #private::scope_around(__scope, #lookup).filter(|&__outer| {
                #private::reads_table(__outer, #in_scope) && #private::reads_table(__outer, #member) #inherits_nothing
            })
        };
        let leap = space.hidden("leap_outwards", at);
        let leap_attribute = self.leap(scope, &leap, &next);
        let outermost = space.hidden("outermost", at);
        let name_type = &space.name_type;
        let key = space.key();
        quote! {
            #leap_attribute

            #[doc(hidden)]
            #[syn(uncached)]
            fn #outermost(self, __name: #name_type) -> #scope {
                #private::outermost(self, #next, |__scope| {
                    #private::ScopeTable::get(__scope.#table(), #key).is_none().then(|| {
                        #private::landing(__scope.#leap(), #key).unwrap_or(__scope)
                    })
                })
            }
        }
    }

    /// Through scopes that each inherit one other.
    fn leaps_upwards(&self, scope: &Ident) -> TokenStream {
        let Writer { space, private, .. } = self;
        let at = scope.span();
        let [inherited, in_scope] = self.names(["inherited_scopes", "lookup_in_scope"], at);
        let in_scope = plain_name(&in_scope);
        let next = quote! {
            |__scope: #scope<'t>| match __scope.#inherited()[..] {
                [__only] if #private::reads_table(__only, #in_scope) => ::core::option::Option::Some(__only),
                _ => ::core::option::Option::None,
            }
        };
        let leap = space.hidden("leap_upwards", at);
        let leap_attribute = self.leap(scope, &leap, &next);
        let pass = space.hidden("pass_inherited", at);
        let name_type = &space.name_type;
        let key = space.key();
        quote! {
            #leap_attribute

            #[doc(hidden)]
            #[syn(uncached)]
            fn #pass(self, __name: #name_type) -> ::core::option::Option<#scope> {
                #private::landing(self.#leap(), #key)
            }
        }
    }

    fn leap(&self, scope: &Ident, name: &Ident, next: &TokenStream) -> TokenStream {
        let private = &self.private;
        let [table] = self.names(["scope_table"], scope.span());
        quote! {
            #[doc(hidden)]
            #[syn]
            fn #name(self) -> (::std::vec::Vec<::core::primitive::u64>, #scope) {
                #private::leap(self, #next, |__scope, __all| #private::ScopeTable::add_hashes(__scope.#table(), __all))
            }
        }
    }
}
