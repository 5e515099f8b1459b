//! The impl of `rag_core::scopes::NameSpace`.
//!
//! It adds no attribute, so a language that does not call it has no more to link or to inspect.
//! Its functions are `#[inline]`, so they are not even compiled.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, Item, Path};

use super::model::{Group, INHERITS, IS_BARRIER, NameSpace, Policy, Scope, Use};
use super::writer::{Writer, read, scopes_among};
use crate::support::tokens::Engine;

pub fn implementation(space: &NameSpace) -> Option<Item> {
    let scopes = space.scopes.as_ref()?;
    let decl = &space.binders.name;
    let scope = &scopes.name;
    let engine = Engine::find();
    let private = engine.private();
    let handle = quote!(#engine::Handle);
    let option = quote!(::core::option::Option);
    let vec = quote!(::std::vec::Vec);
    let node = quote!(<Self as #handle<'t>>::Node);
    let text = quote!(::std::string::String);
    let [declarations, inherited] =
        ["declarations", "inherited_scopes"].map(|name| space.reader(scope, name));
    let findings = if space.policy.is_some() {
        among_candidates(space, scope)
    } else {
        first_found(space, scope)
    };
    let ranks = scopes.members.iter().map(|member| member.role.inherits.len()).max().unwrap_or(0);
    let later_ranks = (1..ranks).filter(|_| space.policy.is_some());
    let further = space.hidden("further_scopes", scope.span());
    let declared_name = space.reader(decl, "declared_name");
    let spelt = |reader: &TokenStream, group: &Ident, takes_part: TokenStream| {
        quote! {
            use #private::Unspelt as _;
            let __member = #handle::cast::<#group<'t>>(&__node).filter(|__member| #takes_part)?;
            #private::Name(#reader(__member)).__text()
        }
    };
    let declared_text = spelt(&declared_name, decl, space.is_binder(&quote!(__member)));
    let shadowed = shadowed(space, scopes);
    let extended = extended(&engine, space, scopes);
    let [used_text, declaration, qualifiers] = match &space.uses {
        Some(uses @ Group { name, .. }) => {
            let meaning = space.reader(name, "decl");
            [
                spelt(&space.reader(name, "used_name"), name, space.is_use(&quote!(__member))),
                quote!(#meaning(#handle::cast::<#name<'t>>(&__node)?)),
                qualifiers(&engine, space, uses, scope),
            ]
        }
        None => std::array::from_fn(|_| quote!(#option::None)),
    };
    Some(Item::Verbatim(quote! {
        #[automatically_derived]
        #[allow(unused_imports, deprecated)]
        impl<'t> #engine::scopes::NameSpace<'t> for #decl<'t> {
            #[inline]
            fn qualifiers(__node: #node) -> #option<#vec<#node>> { #qualifiers }
            #[inline]
            fn declaration(__node: #node) -> #option<Self> { #declaration }
            #[inline]
            fn declared_text(__node: #node) -> #option<#text> { #declared_text }
            #[inline]
            fn used_text(__node: #node) -> #option<#text> { #used_text }
            #[inline]
            fn __contents(__node: #node) -> #option<(#vec<Self>, #vec<#node>)> {
                let __scope = #handle::cast::<#scope<'t>>(&__node)?;
                let mut __others: #vec<#node> = #inherited(__scope).iter().copied().map(#private::any_node).collect();
                #(__others.extend(__scope.#further(#later_ranks).iter().copied().map(#private::any_node));)*
                #extended
                #option::Some((#declarations(__scope), __others))
            }
            #[inline]
            fn __shadowed_in(__node: #node, __decl: Self) -> #option<#option<Self>> {
                let __scope = #handle::cast::<#scope<'t>>(&__node)?;
                let __name = #declared_name(__decl);
                #shadowed
            }
            #findings
        }
    }))
}

/// The functions that say what a lookup finds, in a name space without a policy.
fn first_found(space: &NameSpace, scope: &Ident) -> TokenStream {
    let engine = Engine::find();
    let decl = &space.binders.name;
    let option = quote!(::core::option::Option);
    let node = quote!(<Self as #engine::Handle<'t>>::Node);
    let lookup = space.attribute("lookup", decl.span());
    let member = space.reader(scope, "lookup_member");
    let declared_name = space.reader(decl, "declared_name");
    quote! {
        #[inline]
        fn __is_found(__node: #node, __decl: Self) -> ::core::primitive::bool {
            __node.#lookup(#declared_name(__decl)) == #option::Some(__decl)
        }
        #[inline]
        fn __is_member(__node: #node, __decl: Self, _: #option<#node>) -> ::core::primitive::bool {
            #engine::Handle::cast::<#scope<'t>>(&__node)
                .and_then(|__scope| #member(__scope, #declared_name(__decl)))
                == #option::Some(__decl)
        }
    }
}

/// The same functions, in a name space with a policy.
fn among_candidates(space: &NameSpace, scope: &Ident) -> TokenStream {
    let engine = Engine::find();
    let private = engine.private();
    let decl = &space.binders.name;
    let option = quote!(::core::option::Option);
    let node = quote!(<Self as #engine::Handle<'t>>::Node);
    let this = quote!(<Self as #engine::scopes::NameSpace<'t>>);
    let [lookup, members, binding_scope] =
        ["lookup_all", "members", "binding_scope"].map(|name| space.hidden(name, decl.span()));
    let declared_name = space.reader(decl, "declared_name");
    let in_scope = space.reader(scope, "lookup_in_scope");
    let is_merged = matches!(space.policy, Some(Policy::Merged));
    quote! {
        #[inline]
        fn __is_found(__node: #node, __decl: Self) -> ::core::primitive::bool {
            let __found = __node.#lookup(#declared_name(__decl));
            #private::Meaning::<Self>::of(&__found, #option::Some(__node)).written().contains(&__decl)
        }
        #[inline]
        fn __is_member(__node: #node, __decl: Self, __from: #option<#node>) -> ::core::primitive::bool {
            #engine::Handle::cast::<#scope<'t>>(&__node).is_some_and(|__scope| {
                let __found = __scope.#members(#declared_name(__decl), __from);
                #private::Meaning::<Self>::of(&__found, __from).written().contains(&__decl)
            })
        }
        #[inline]
        fn written(__node: #node) -> #option<Self> {
            #private::Meaning::<Self>::of_use(__node)?.way_to(#this::declaration(__node))
        }
        #[inline]
        fn is_ambiguous(__node: #node) -> ::core::primitive::bool {
            #this::declaration(__node).is_none() && #private::failure::<Self>(__node) == #option::Some(#private::Failure::Ambiguous)
        }
        #[inline]
        fn __allows(__decl: Self, __from: #node) -> ::core::primitive::bool { #private::Resolver::is_accessible(__decl, __from) }
        #[inline]
        fn __aliased(__decl: Self) -> #option<#node> { #private::Resolver::aliased(__decl) }
        #[inline]
        fn __have_one_name(__one: Self, __other: Self) -> ::core::primitive::bool { #declared_name(__one) == #declared_name(__other) }
        #[inline]
        fn __whole(__decl: Self) -> Self {
            #is_merged.then(|| #in_scope(__decl.#binding_scope()?, #declared_name(__decl))).flatten().unwrap_or(__decl)
        }
    }
}

/// What `__decl` hides in `__scope`.
fn shadowed(space: &NameSpace, scopes: &Group<Scope>) -> TokenStream {
    let writer = Writer::new(space);
    let scope = quote!(__scope);
    let private = &writer.private;
    let key = space.key();
    let [table] = writer.names(["scope_table"], scopes.name.span());
    let inherits = space.has(scopes, &scope, &INHERITS);
    let is_barrier = space.has(scopes, &scope, &IS_BARRIER);
    let imported = space.hidden("imported", scopes.name.span());
    let search = match space.policy {
        Some(_) => {
            quote!(#private::choose(&__scope.#imported(__name, true), ::core::option::Option::None))
        }
        None => writer.search(&scopes.name, &scope, &quote!(__other != __scope)),
    };
    let outwards = writer.outwards(&quote!(__node), scopes.name.span());
    let outer = match space.policy {
        Some(_) => quote!(#private::choose(&#outwards, ::core::option::Option::Some(__node))),
        None => outwards,
    };
    quote! {
        let __previous = #private::ScopeTable::previous(__scope.#table(), #key, __decl)?;
        ::core::option::Option::Some(
            __previous
                .or_else(|| #inherits.then(|| #search)?)
                .or_else(|| (!#is_barrier).then(|| #outer)?)
                .filter(|&__hidden| __hidden != __decl),
        )
    }
}

fn extended(engine: &Engine, space: &NameSpace, scopes: &Group<Scope>) -> TokenStream {
    if space.is_open {
        let private = engine.private();
        let extended = space.hidden("extended", scopes.name.span());
        return quote!(__others.extend(__scope.#extended().into_iter().map(#private::any_node)););
    }
    let members = scopes.members.iter().flat_map(|member| {
        member.role.extended.iter().map(|child| {
            let found = scopes_among(&scopes.name, &read(child));
            on_member(engine, &member.owner, &found, &quote!(__others.extend(__nodes);))
        })
    });
    members.collect()
}

fn qualifiers(engine: &Engine, space: &NameSpace, uses: &Group<Use>, scope: &Ident) -> TokenStream {
    if space.is_open {
        let private = engine.private();
        let group = &uses.name;
        let qualifiers = space.hidden("qualifiers", uses.name.span());
        return quote! {
            let __scopes = #engine::Handle::cast::<#group<'t>>(&__node)?.#qualifiers()?;
            ::core::option::Option::Some(__scopes.into_iter().map(#private::any_node).collect())
        };
    }
    let members = uses.members.iter().filter_map(|member| {
        let scopes = scopes_among(scope, member.role.within.as_ref()?);
        let give = quote!(return ::core::option::Option::Some(__nodes););
        Some(on_member(engine, &member.owner, &scopes, &give))
    });
    quote!(#(#members)* ::core::option::Option::None)
}

/// If `__node` is an `owner`, runs `then` with `nodes` in `__nodes`. The user's expressions are
/// over `self`, which takes a trait.
fn on_member(
    engine: &Engine,
    owner: &Path,
    nodes: &TokenStream,
    then: &TokenStream,
) -> TokenStream {
    let private = engine.private();
    let signature =
        quote!(fn __nodes(self) -> ::std::vec::Vec<<#owner<'t> as #engine::Handle<'t>>::Node>);
    quote!({
        trait __Member<'t> { #signature; }
        impl<'t> __Member<'t> for #owner<'t> { #[inline] #signature { let __found = #nodes; __found.into_iter().map(#private::any_node).collect() } }
        if let ::core::option::Option::Some(__member) = #engine::Handle::cast::<#owner<'t>>(&__node) {
            let __nodes = __member.__nodes();
            #then
        }
    })
}
