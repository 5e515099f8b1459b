//! In a name space with a policy: the attributes by which uses choose among their candidates.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, Item};

use super::model::{Group, IS_BARRIER, Member, Policy, Scope, Test, Use};
use super::writer::{Writer, any_node, first_node, place, scopes_among, search_nodes};
use crate::patterns::block;
use crate::support::tokens::Engine;
use crate::surface::Block;

impl Writer<'_> {
    pub fn resolution(&self) -> Vec<Block> {
        let space = self.space;
        let Some(scopes) = space.scopes.as_ref().filter(|_| space.policy.is_some()) else {
            return Vec::new();
        };
        let mut blocks = vec![self.tests()];
        if let Some(uses) = &space.uses {
            blocks.push(self.of_all_uses(uses, scopes));
            blocks.extend(uses.members.iter().map(|member| self.of_use(&scopes.name, member)));
            blocks.extend(self.aliases(&uses.name));
        }
        blocks
    }

    /// The impl by which the engine reaches those attributes.
    pub fn resolver(&self) -> Option<Item> {
        let Writer { space, decl, private } = self;
        let scope = &space.scopes.as_ref()?.name;
        let engine = Engine::find();
        let at = decl.span();
        let node = quote!(<Self as #engine::Handle<'t>>::Node);
        let option = quote!(::core::option::Option);
        let bool = quote!(::core::primitive::bool);
        let policy = match space.policy.as_ref()? {
            Policy::Unique => quote!(Unique),
            Policy::Merged => quote!(Merged),
            Policy::Overloaded(_) => quote!(Overloaded),
        };
        let has_access_test = space.access.is_some();
        let [is_accessible, clashes, binding_scope, declared] =
            self.hidden_names(["is_accessible", "clashes", "binding_scope", "declared"], at);
        let [aliased, targets, has_error, search, viewpoint] =
            self.hidden_names(["aliased", "alias_targets", "has_error", "search", "viewpoint"], at);
        let name = space.reader(decl, "declared_name");
        let [aliased, targets, has_error] = match space.has_aliases() && space.uses.is_some() {
            true => {
                [quote!(__decl.#aliased()), quote!(__decl.#targets()), quote!(__decl.#has_error())]
            }
            false => [quote!(#option::None), quote!(&[]), quote!(false)],
        };
        let [search, viewpoint] = match &space.uses {
            Some(Group { name, .. }) => {
                let as_use = quote!(#engine::Handle::cast::<#name<'t>>(&__node));
                [
                    quote!(#as_use?.#search()),
                    quote!(#as_use.map_or(__node, |__use| __use.#viewpoint())),
                ]
            }
            None => [quote!(#option::None), quote!(__node)],
        };
        Some(Item::Verbatim(quote! {
            #[automatically_derived]
            #[allow(deprecated)]
            impl<'t> #private::Resolver<'t> for #decl<'t> {
                type Scope = #scope<'t>;
                const POLICY: #private::Policy = #private::Policy::#policy;
                const HAS_ACCESS_TEST: #bool = #has_access_test;

                #[inline]
                fn is_accessible(__decl: Self, __from: #node) -> #bool { !#has_access_test || __decl.#is_accessible(__from) }
                #[inline]
                fn clash(__decl: Self, __other: Self) -> #bool { __decl.#clashes(__other) }
                #[inline]
                fn parts(__decl: Self) -> ::std::vec::Vec<Self> {
                    __decl.#binding_scope().map_or_else(|| ::std::vec![__decl], |__scope| __scope.#declared(#name(__decl), #private::END))
                }
                #[inline]
                fn aliased(__decl: Self) -> #option<#node> { #aliased }
                #[inline]
                fn targets(__decl: Self) -> &'t [Self] { #targets }
                #[inline]
                fn has_error(__decl: Self) -> #bool { #has_error }
                #[inline]
                fn search(__node: #node) -> #option<#private::Candidates<Self, #scope<'t>>> { #search }
                #[inline]
                fn viewpoint(__node: #node) -> #node { #viewpoint }
            }
        }))
    }

    /// The closures of `#[binders]`.
    fn tests(&self) -> Block {
        let Writer { space, decl, .. } = self;
        let any = any_node(decl.span());
        let clash = match &space.policy {
            Some(Policy::Overloaded(clash)) => clash.as_deref(),
            _ => None,
        };
        let tests = [
            ("is_accessible", space.access.as_ref(), quote!(#any), true),
            ("clashes", clash, quote!(#decl), false),
        ];
        let methods = tests.map(|(name, test, ty, default)| {
            let name = space.hidden(name, decl.span());
            let (parameter, body) = match test {
                Some(Test { parameter, body }) => (quote!(#parameter), quote!(#body)),
                None => (quote!(_), quote!(#default)),
            };
            quote!(#[doc(hidden)] #[syn(uncached)] fn #name(self, #parameter: #ty) -> ::core::primitive::bool { #body })
        });
        block(&space.binders.path(), quote!(#(#methods)*))
    }

    fn of_all_uses(&self, uses: &Group<Use>, scopes: &Group<Scope>) -> Block {
        let Writer { space, decl, private } = self;
        let at = uses.name.span();
        let any = any_node(at);
        let answer = self.answer();
        let option = quote!(::core::option::Option);
        let [used_name, meaning, candidates] = self.names(["used_name", "decl", "candidates"], at);
        let [is_undefined, is_ambiguous, inaccessible] =
            self.names(["is_undefined", "is_ambiguous", "inaccessible"], at);
        let [search, search_from, viewpoint] =
            self.hidden_names(["search", "search_from", "viewpoint"], at);
        let lookup = self.chain(at);
        let is_use = space.is_use(&quote!(self));
        let past_own_alias = self.past_own_alias(scopes);
        let read_meaning = space.reader(&uses.name, "decl");
        let failure = quote!(#read_meaning(self).is_none().then(|| #private::failure::<#decl<'t>>(#private::any_node(self))).flatten());
        block(
            &uses.path(),
            quote! {
                #[doc(hidden)]
                #[syn(uncached)]
                fn #search(self) -> #option<#answer> { self.#search_from(#private::any_node(self)) }

                #[doc(hidden)]
                #[syn(uncached)]
                fn #search_from(self, __place: #any) -> #option<#answer> {
                    #is_use.then_some(())?;
                    let __name = self.#used_name();
                    let __found = __place.#lookup(__name);
                    #past_own_alias
                    #option::Some(__found)
                }

                #[doc(hidden)]
                #[syn(uncached)]
                fn #viewpoint(self) -> #any { #private::any_node(self) }

                /// The declaration that this use refers to.
                #[syn]
                fn #meaning(self) -> #option<#decl> { #private::choose(&self.#search()?, #option::Some(self.#viewpoint())) }

                /// All declarations that this use may refer to, in preorder.
                #[syn]
                fn #candidates(self) -> ::std::vec::Vec<#decl> {
                    let __meaning = #private::Meaning::<#decl<'t>>::of_use(#private::any_node(self));
                    __meaning.map(|__meaning| __meaning.candidates()).unwrap_or_default()
                }

                /// Whether the name has been looked for, and not found.
                #[syn(uncached)]
                fn #is_undefined(self) -> ::core::primitive::bool { #failure == #option::Some(#private::Failure::Undefined) }

                /// Whether the name has several meanings, of which none wins.
                #[syn(uncached)]
                fn #is_ambiguous(self) -> ::core::primitive::bool { #failure == #option::Some(#private::Failure::Ambiguous) }

                /// A declaration that has been found, if this use may access none.
                #[syn(uncached)]
                fn #inaccessible(self) -> #option<#decl> {
                    let #private::Failure::Private(__decl) = #failure? else { return #option::None };
                    #option::Some(__decl)
                }
            },
        )
    }

    /// If `__found` has the alias that `self` is a part of, returns what would be found without it.
    fn past_own_alias(&self, scopes: &Group<Scope>) -> Option<TokenStream> {
        let Writer { space, private, .. } = self;
        let at = scopes.name.span();
        let [binding_scope, imported] = self.hidden_names(["binding_scope", "imported"], at);
        let is_barrier = space.has(scopes, &quote!(__scope), &IS_BARRIER);
        let outwards = self.outwards(&quote!(#private::any_node(__scope)), at);
        space.has_aliases().then(|| quote! {
            let __use = #private::any_node(self);
            if let ::core::option::Option::Some(__scope) = __found.own_alias(__use).and_then(|__alias| __alias.#binding_scope()) {
                let __found = __found.for_use(__use).or_else(|| __scope.#imported(__name, false));
                return ::core::option::Option::Some(if #is_barrier { __found } else { __found.or_else(|| #outwards) });
            }
        })
    }

    /// The equations of a use that is marked `#[within]`.
    fn of_use(&self, scope: &Ident, member: &Member<Use>) -> Block {
        let Writer { space, private, .. } = self;
        let Use { within, outside, .. } = &member.role;
        let at = member.variant.span();
        let engine = Engine::find();
        let any = any_node(at);
        let answer = self.answer();
        let [used_name] = self.names(["used_name"], at);
        let [search, search_from, viewpoint, members] =
            self.hidden_names(["search", "search_from", "viewpoint", "members"], at);
        let is_use = space.is_use(&quote!(self));
        let qualified = within.as_ref().map(|within| {
            let scopes = scopes_among(scope, within);
            quote! {
                #is_use.then_some(())?;
                let __use = ::core::option::Option::Some(#private::any_node(self));
                #private::search_within(&#scopes, |__scope: #scope<'t>| __scope.#members(self.#used_name(), __use))
            }
        });
        let found = qualified
            .or_else(|| outside.as_ref().map(place).map(|place| quote!(self.#search_from(#place))))
            .into_iter();
        let outside = outside.iter().map(first_node);
        block(
            &member.owner,
            quote! {
                #(fn #search(self) -> ::core::option::Option<#answer> { #found })*

                #(fn #viewpoint(self) -> #any {
                    #outside.map_or(#private::any_node(self), |__node| #engine::Handle::parent(&__node).unwrap_or(__node))
                })*
            },
        )
    }

    fn aliases(&self, uses: &Ident) -> Vec<Block> {
        let Writer { space, decl, private } = self;
        if !space.has_aliases() {
            return Vec::new();
        }
        let any = any_node(decl.span());
        let ty = quote!(::core::option::Option<#any>);
        let [targets, has_error] = self.hidden_names(["alias_targets", "has_error"], decl.span());
        let aliased =
            self.hidden_default("aliased", decl, &ty, &quote!(::core::option::Option::None));
        let on_binders = quote! {
            #aliased

            #[doc(hidden)]
            #[syn(circular = ::std::vec::Vec::new())]
            fn #targets(self) -> ::std::vec::Vec<#decl> { #private::alias_targets(self) }

            #[doc(hidden)]
            #[syn(circular = false)]
            fn #has_error(self) -> ::core::primitive::bool { #private::has_error(self) }
        };
        let equations = space.binders.members.iter().filter_map(|member| {
            let nodes = member.role.alias.as_ref()?;
            let first_use = search_nodes(
                &quote!(#nodes),
                &quote!(#private::unwrapped::<#uses<'t>>(__item).map(#private::any_node)),
            );
            let aliased = space.hidden("aliased", member.variant.span());
            Some(block(&member.owner, quote!(fn #aliased(self) -> #ty { #first_use })))
        });
        std::iter::once(block(&space.binders.path(), on_binders)).chain(equations).collect()
    }
}
