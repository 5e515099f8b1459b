//! The scopes that a lookup passes over on its way outwards.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Ident;

use super::model::{Group, Member, Scope, Test};
use super::writer::{Writer, any_node, place};
use crate::patterns::block;
use crate::surface::Block;

impl Writer<'_> {
    /// Looks `__name` up around `scope`, which is any node, for a use inside it.
    pub fn outwards(&self, scope: &TokenStream, at: Span) -> TokenStream {
        let Writer { space, private, .. } = self;
        let lookup = self.chain(at);
        if !space.hides() {
            return quote!(#scope.#lookup(__name));
        }
        let hider = space.hidden("hiding_scope", at);
        let shows = space.hidden("shows_nested", at);
        quote!({
            let mut __place = #scope;
            while let ::core::option::Option::Some(__outer) = __place.#hider().filter(|__outer| !__outer.#shows(__name)) {
                __place = #private::any_node(__outer);
            }
            __place.#lookup(__name)
        })
    }

    pub fn nesting(&self, scopes: &Group<Scope>) -> Vec<Block> {
        let scope = &scopes.name;
        let mut blocks: Vec<Block> =
            scopes.members.iter().filter_map(|member| self.detour(scope, member)).collect();
        if !self.space.hides() {
            return blocks;
        }
        let name_type = &self.space.name_type;
        let hider = self.space.hidden("hiding_scope", scope.span());
        let shows = self.space.hidden("shows_nested", scope.span());
        blocks.push(block(
            &any_node(scope.span()),
            quote! {
                /// The scope that is asked first here, if it keeps names from the scopes inside it.
                #[doc(hidden)]
                #[inh(uncached)]
                fn #hider(self) -> ::core::option::Option<#scope> { ::core::option::Option::None }
            },
        ));
        blocks.push(block(
            &scopes.path(),
            quote! {
                #[doc(hidden)]
                #[syn(uncached)]
                fn #shows(self, __name: #name_type) -> ::core::primitive::bool { true }
            },
        ));
        let named = scopes.members.iter().filter(|member| member.role.has_names());
        blocks.extend(named.map(|member| self.hiding(scope, member)));
        blocks
    }

    fn hiding(&self, group: &Ident, member: &Member<Scope>) -> Block {
        let Writer { space, private, .. } = self;
        let Scope { over, ordered, extended_over, nested, .. } = &member.role;
        let name_type = &space.name_type;
        let hider = space.hidden("hiding_scope", member.variant.span());
        let shows = space.hidden("shows_nested", member.variant.span());
        let mut viewers: Vec<&Ident> = over.iter().collect();
        for child in ordered.iter().chain(extended_over) {
            viewers.extend((!viewers.contains(&child)).then_some(child));
        }
        let children = if over.is_empty() { quote!(_) } else { quote!(#(#viewers),*) };
        let hides = nested.is_some();
        let shows = nested.as_ref().map(|Test { parameter, body }| {
            quote!(fn #shows(self, #parameter: #name_type) -> ::core::primitive::bool { #body })
        });
        block(
            &member.owner,
            quote! {
                #shows

                #[eq(#children)]
                fn #hider(self) -> ::core::option::Option<#group> {
                    #private::unwrapped::<#group<'t>>(#private::any_node(self)).filter(|_| #hides)
                }
            },
        )
    }

    /// For the children that count as standing in the place of another node.
    fn detour(&self, group: &Ident, member: &Member<Scope>) -> Option<Block> {
        let (children, outside) = member.role.detour.as_ref()?;
        let at = member.variant.span();
        let place = place(outside);
        let lookup = self.chain(at);
        let answer = self.answer();
        let name_type = &self.space.name_type;
        let hider = self.space.hidden("hiding_scope", at);
        let hider = self.space.hides().then(|| {
            quote! {
                #[eq(#(#children),*)]
                fn #hider(self) -> ::core::option::Option<#group> { #place.#hider() }
            }
        });
        Some(block(
            &member.owner,
            quote! {
                #hider

                #[eq(#(#children),*)]
                fn #lookup(self, __name: #name_type) -> #answer { #place.#lookup(__name) }
            },
        ))
    }
}
