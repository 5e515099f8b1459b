//! The impl of `rag_core::scopes::NameSpace`.
//!
//! It adds no attribute, so a language that does not call it has no more to link or to inspect.
//! Its functions are `#[inline]`, so they are not even compiled.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, Item, Path};

use super::model::{Group, INHERITS, IS_BARRIER, NameSpace, Scope, Use};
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
    let [declarations, inherited, member] =
        ["declarations", "inherited_scopes", "lookup_member"].map(|name| space.reader(scope, name));
    let lookup = space.attribute("lookup", decl.span());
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
                #extended
                #option::Some((#declarations(__scope), __others))
            }
            #[inline]
            fn __shadowed_in(__node: #node, __decl: Self) -> #option<#option<Self>> {
                let __scope = #handle::cast::<#scope<'t>>(&__node)?;
                let __name = #declared_name(__decl);
                #shadowed
            }
            #[inline]
            fn __is_found(__node: #node, __decl: Self) -> ::core::primitive::bool {
                __node.#lookup(#declared_name(__decl)) == #option::Some(__decl)
            }
            #[inline]
            fn __is_member(__node: #node, __decl: Self) -> ::core::primitive::bool {
                #handle::cast::<#scope<'t>>(&__node)
                    .and_then(|__scope| #member(__scope, #declared_name(__decl)))
                    == #option::Some(__decl)
            }
        }
    }))
}

/// What `__decl` hides in `__scope`.
fn shadowed(space: &NameSpace, scopes: &Group<Scope>) -> TokenStream {
    let writer = Writer::new(space);
    let scope = quote!(__scope);
    let private = &writer.private;
    let key = space.key();
    let [table, lookup] = writer.names(["scope_table", "lookup"], scopes.name.span());
    let inherits = space.has(scopes, &scope, &INHERITS);
    let is_barrier = space.has(scopes, &scope, &IS_BARRIER);
    let search = writer.search(&scopes.name, &scope, &quote!(__other != __scope));
    quote! {
        let __previous = #private::ScopeTable::previous(__scope.#table(), #key, __decl)?;
        ::core::option::Option::Some(
            __previous
                .or_else(|| #inherits.then(|| #search)?)
                .or_else(|| (!#is_barrier).then(|| __node.#lookup(__name))?)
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
