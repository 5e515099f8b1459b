//! In a name space with a policy: the attributes by which scopes give the candidates for a name.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Ident;

use super::model::{BINDS, Group, IS_BY_DEPTH, Inheritance, Member, Policy, Rank, Scope, Test};
use super::writer::{Writer, any_node, first_scope, read, scopes_among};
use crate::patterns::{TABLE_KEY, block};
use crate::surface::Block;

impl Writer<'_> {
    pub fn candidates(&self) -> Vec<Block> {
        let Some(scopes) = self.space.scopes.as_ref().filter(|_| self.space.policy.is_some())
        else {
            return Vec::new();
        };
        let heirs = scopes.members.iter().filter(|member| !member.role.inherits.is_empty());
        [self.lookups_anywhere(), self.of_all_scopes(scopes)]
            .into_iter()
            .chain(heirs.map(|member| self.of_heir(scopes, member)))
            .collect()
    }

    /// What the children of `self` find in it. In an ordered list, `seen` is their point, and the
    /// one declaration that wins there.
    pub fn seen_inside(
        &self,
        scope: &Scope,
        seen: Option<(&TokenStream, &TokenStream)>,
        at: Span,
    ) -> TokenStream {
        let Writer { space, private, .. } = self;
        let [own, declared, imported] = self.hidden_names(["own", "declared", "imported"], at);
        let own = match seen {
            None => quote!(self.#own(__name)),
            Some((point, _)) if matches!(space.policy, Some(Policy::Overloaded(_))) => {
                quote!(#private::Candidates::own(self.#declared(__name, #point)))
            }
            Some((_, winner)) => quote!(#private::Candidates::own(#winner)),
        };
        if scope.inherits.iter().all(|edge| edge.is_qualified) {
            return own;
        }
        let is_by_depth = IS_BY_DEPTH.1(scope);
        quote!(#own.before(#is_by_depth, || self.#imported(__name, false)))
    }

    /// What a child finds in the scopes that `self` extends to it, and then in `self`.
    pub fn seen_beside(
        &self,
        group: &Ident,
        scope: &Scope,
        sees_own: bool,
        at: Span,
    ) -> TokenStream {
        let Writer { space, decl, private } = self;
        let members = space.hidden("members", at);
        let siblings = scope.extended.iter().map(|sibling| scopes_among(group, &read(sibling)));
        let own = sees_own.then(|| self.seen_inside(scope, None, at)).into_iter();
        quote! {
            #private::Candidates::<#decl<'t>, #group<'t>>::default()
                #(.or_else(|| #private::search_within(&#siblings, |__scope: #group<'t>| __scope.#members(__name, ::core::option::Option::None)).unwrap_or_default()))*
                #(.or_else(|| #own))*
        }
    }

    pub fn hidden_names<const N: usize>(&self, names: [&str; N], at: Span) -> [Ident; N] {
        names.map(|name| self.space.hidden(name, at))
    }

    fn lookups_anywhere(&self) -> Block {
        let Writer { space, decl, private } = self;
        let name_type = &space.name_type;
        let answer = self.answer();
        let all = self.chain(decl.span());
        let [lookup] = self.names(["lookup"], decl.span());
        block(
            &any_node(decl.span()),
            quote! {
                #[doc(hidden)]
                #[inh(uncached)]
                fn #all(self, __name: #name_type) -> #answer { ::core::default::Default::default() }

                /// The declaration that `name` means here.
                #[syn(uncached)]
                fn #lookup(self, __name: #name_type) -> ::core::option::Option<#decl> {
                    #private::choose(&self.#all(__name), ::core::option::Option::Some(self))
                }
            },
        )
    }

    fn of_all_scopes(&self, scopes: &Group<Scope>) -> Block {
        let Writer { space, decl, private } = self;
        let scope = &scopes.name;
        let at = scope.span();
        let name_type = &space.name_type;
        let answer = self.answer();
        let any = any_node(at);
        let [table, in_scope, member, inherited_scopes] =
            self.names(["scope_table", "lookup_in_scope", "lookup_member", "inherited_scopes"], at);
        let [declared, own, inherited, first_rank] =
            self.hidden_names(["declared", "own", "inherited", "first_rank"], at);
        let [passed, imported, members, further] =
            self.hidden_names(["passed", "imported", "members", "further_scopes"], at);
        let table_key = Ident::new(TABLE_KEY, Span::call_site());
        let borrow = space.borrowed_name().is_none().then(|| quote!(&));
        let own_decls = match space.policy {
            Some(Policy::Overloaded(_)) => quote!(self.#declared(#table_key, #private::END)),
            _ => quote!(self.#in_scope(#table_key)),
        };
        let is_by_depth = space.has(scopes, &quote!(self), &IS_BY_DEPTH);
        let none = quote!(::core::default::Default::default());
        block(
            &scopes.path(),
            quote! {
                #[doc(hidden)]
                #[syn(cheap)]
                fn #declared(self, __name: #name_type, __point: #private::Point) -> ::std::vec::Vec<#decl> {
                    #private::ScopeTable::all_at(self.#table(), #borrow __name, __point)
                }

                #[doc(hidden)]
                #[syn(uncached)]
                fn #own(self, #table_key: #name_type) -> #answer { #private::Candidates::own(#own_decls) }

                /// What its first `#[inherits]` brings.
                #[doc(hidden)]
                #[syn(circular = #none)]
                fn #inherited(self, __name: #name_type) -> #answer { #none }

                /// The same, with nothing cached for a scope that inherits none.
                #[doc(hidden)]
                #[syn(uncached)]
                fn #first_rank(self, __name: #name_type) -> #answer {
                    if self.#inherited_scopes().is_empty() { #none } else { ::core::clone::Clone::clone(self.#inherited(__name)) }
                }

                /// What it gives to the scopes that inherit it.
                #[doc(hidden)]
                #[syn(uncached)]
                fn #passed(self, __name: #name_type) -> #answer {
                    self.#own(__name).before(#is_by_depth, || self.#first_rank(__name))
                }

                /// The scopes of a later `#[inherits]`.
                #[doc(hidden)]
                #[syn(circular = ::std::vec::Vec::new())]
                fn #further(self, __rank: ::core::primitive::usize) -> ::std::vec::Vec<#scope> { ::std::vec::Vec::new() }

                /// What the first `#[inherits]` brings that has the name.
                #[doc(hidden)]
                #[syn(uncached)]
                fn #imported(self, __name: #name_type, __is_qualified: ::core::primitive::bool) -> #answer { #none }

                /// What a qualified name finds in it.
                #[doc(hidden)]
                #[syn(uncached)]
                fn #members(self, __name: #name_type, __use: ::core::option::Option<#any>) -> #answer {
                    let __own = self.#own(__name);
                    let __own = match __use {
                        ::core::option::Option::Some(__use) => __own.for_use(__use),
                        ::core::option::Option::None => __own,
                    };
                    __own.before(#is_by_depth, || self.#imported(__name, true))
                }

                /// The declaration of `name` in this scope, or else in those that it inherits.
                #[syn(uncached)]
                fn #member(self, __name: #name_type) -> ::core::option::Option<#decl> {
                    #private::choose(&self.#members(__name, ::core::option::Option::None), ::core::option::Option::None)
                }
            },
        )
    }

    fn of_heir(&self, scopes: &Group<Scope>, member: &Member<Scope>) -> Block {
        let group = &scopes.name;
        let name_type = &self.space.name_type;
        let answer = self.answer();
        let at = member.variant.span();
        let [inherited_scopes] = self.names(["inherited_scopes"], at);
        let [inherited, first_rank, imported, further] =
            self.hidden_names(["inherited", "first_rank", "imported", "further_scopes"], at);
        let edges = &member.role.inherits;
        let first = self.brought_by(group, &edges[0], &quote!(self.#inherited_scopes()));
        let ranks = edges.iter().enumerate().map(|(rank, edge)| {
            let found = match rank {
                0 => quote!(self.#first_rank(__name)),
                _ => self.brought_by(group, edge, &quote!(self.#further(#rank))),
            };
            match edge.is_qualified {
                true => quote!(if __is_qualified { #found } else { ::core::default::Default::default() }),
                false => found,
            }
        });
        let later = edges.iter().enumerate().skip(1).map(|(rank, edge)| {
            let scopes = scopes_among(group, &edge.scopes);
            quote!(#rank => #scopes,)
        });
        let further = (edges.len() > 1).then(|| {
            quote! {
                fn #further(self, __rank: ::core::primitive::usize) -> ::std::vec::Vec<#group> {
                    match __rank { #(#later)* _ => ::std::vec::Vec::new() }
                }
            }
        });
        // An import only relays names. It needs no cache if the scopes behind it have one.
        let binds = self.space.has(scopes, &quote!(__scope), &BINDS);
        let relay = member.role.sources.is_empty().then(|| quote! {
            fn #first_rank(self, __name: #name_type) -> #answer {
                let __relays = self.#inherited_scopes().iter().all(|__scope| #binds);
                if __relays { #first } else { ::core::clone::Clone::clone(self.#inherited(__name)) }
            }
        });
        let Writer { decl, private, .. } = self;
        block(
            &member.owner,
            quote! {
                #further
                #relay

                fn #inherited(self, __name: #name_type) -> #answer { #first }

                fn #imported(self, __name: #name_type, __is_qualified: ::core::primitive::bool) -> #answer {
                    #private::Candidates::<#decl<'t>, #group<'t>>::default() #(.or_else(|| #ranks))*
                }
            },
        )
    }

    /// The candidates for `__name` that one `#[inherits]` brings from its `scopes`.
    fn brought_by(&self, group: &Ident, edge: &Inheritance, scopes: &TokenStream) -> TokenStream {
        let Writer { decl, private, .. } = self;
        let [own, passed] = self.hidden_names(["own", "passed"], group.span());
        let [inherited_scopes] = self.names(["inherited_scopes"], group.span());
        let filter = match &edge.filter {
            Some(Test { parameter, body }) => quote!(|#parameter: #decl<'t>| #body),
            None => quote!(|_| true),
        };
        let region = match &edge.region {
            Some(nodes) => first_scope(group, nodes),
            None => quote!(::core::option::Option::None),
        };
        let search = match edge.rank {
            Rank::Equal => quote!(equally(|__scope| __scope.#passed(__name))),
            Rank::Position => quote!(by_position(|__scope| __scope.#own(__name))),
            Rank::Depth => {
                quote!(by_depth(|__scope| __scope.#own(__name), |__scope| &__scope.#inherited_scopes()[..]))
            }
        };
        quote!((#private::Inheritance::<#decl<'t>> {
            heir: #private::FromRaw::from_raw(#private::AsRaw::raw(&self)),
            scopes: #scopes,
            filter: &(#filter),
            region: #region,
        }).#search)
    }
}
