//! The attributes that link uses and declarations.

use quote::quote;
use syn::Ident;

use super::model::{Group, Member, Use};
use super::writer::{Writer, first_scope, place, scopes_among, search_scopes};
use crate::patterns::block;
use crate::surface::Block;

impl Writer<'_> {
    pub fn uses(&self, uses: &Group<Use>) -> Vec<Block> {
        let Writer { space, decl, private } = self;
        let group = &uses.name;
        let name_type = &space.name_type;
        let [used_name, meaning, lookup, all_uses, is_undefined] =
            self.names(["used_name", "decl", "lookup", "uses", "is_undefined"], group.span());
        let read_meaning = space.reader(group, "decl");
        let is_use = space.is_use(&quote!(self));
        let condition = self.condition(uses, "is_use", |role| &role.naming);
        let qualifiers =
            space.scopes.as_ref().filter(|_| space.is_open).map(|Group { name, .. }| {
                let ty = quote!(::core::option::Option<::std::vec::Vec<#name>>);
                let none = quote!(::core::option::Option::None);
                self.hidden_default("qualifiers", group, &ty, &none)
            });
        let first_found = space.policy.is_none().then(|| quote! {
            /// The declaration that this use refers to.
            #[syn]
            fn #meaning(self) -> ::core::option::Option<#decl> {
                #is_use.then_some(())?;
                #private::any_node(self).#lookup(self.#used_name())
            }

            /// Whether the name has been looked for, and not found.
            #[syn(uncached)]
            fn #is_undefined(self) -> ::core::primitive::bool { #read_meaning(self).is_none() && #is_use }
        });
        let on_uses = quote! {
            #condition
            #qualifiers

            /// The name that this node uses.
            #[syn(uncached)]
            fn #used_name(self) -> #name_type;

            #first_found

            #[contributes(#decl::#all_uses, to = #read_meaning(self))]
            fn #all_uses(self) -> #group { self }
        };
        let on_binders = quote! {
            /// The uses that refer to this declaration, in the order of the tree.
            #[coll]
            fn #all_uses(self) -> ::std::vec::Vec<#group>;
        };
        [block(&uses.path(), on_uses), block(&space.binders.path(), on_binders)]
            .into_iter()
            .chain(uses.members.iter().flat_map(|member| self.name_use(group, member)))
            .collect()
    }

    pub fn name_use(&self, group: &Ident, member: &Member<Use>) -> Vec<Block> {
        let mut blocks = self.naming(member, ["used_name", "is_use"], &member.role.naming);
        if self.space.policy.is_none() {
            blocks.extend(self.qualified(group, member).or_else(|| self.displaced(member)));
        }
        blocks
    }

    /// A use that is looked up in the place of another node.
    fn displaced(&self, member: &Member<Use>) -> Option<Block> {
        let place = place(member.role.outside.as_ref()?);
        let [used_name, meaning, lookup] =
            self.names(["used_name", "decl", "lookup"], member.variant.span());
        let decl = self.decl;
        let is_use = self.space.is_use(&quote!(self));
        Some(block(
            &member.owner,
            quote! {
                fn #meaning(self) -> ::core::option::Option<#decl> {
                    #is_use.then_some(())?;
                    #place.#lookup(self.#used_name())
                }
            },
        ))
    }

    /// A use that is looked up in other scopes than those around it.
    fn qualified(&self, group: &Ident, member: &Member<Use>) -> Option<Block> {
        let scope = &self.space.scopes.as_ref()?.name;
        let within = member.role.within.as_ref()?;
        let [used_name, meaning, lookup_member, is_undefined] = self
            .names(["used_name", "decl", "lookup_member", "is_undefined"], member.variant.span());
        let decl = self.decl;
        let read_meaning = self.space.reader(group, "decl");
        let is_use = self.space.is_use(&quote!(self));
        let found =
            search_scopes(scope, within, &quote!(__scope.#lookup_member(self.#used_name())));
        let first = first_scope(scope, within);
        let qualifiers = self.space.is_open.then(|| {
            let name = self.space.hidden("qualifiers", member.variant.span());
            let scopes = scopes_among(scope, within);
            quote!(fn #name(self) -> ::core::option::Option<::std::vec::Vec<#scope>> { ::core::option::Option::Some(#scopes) })
        });
        let methods = quote! {
            #qualifiers

            fn #meaning(self) -> ::core::option::Option<#decl> {
                #is_use.then_some(())?;
                #found
            }

            fn #is_undefined(self) -> ::core::primitive::bool {
                #read_meaning(self).is_none() && #is_use && #first.is_some()
            }
        };
        Some(block(&member.owner, methods))
    }
}
