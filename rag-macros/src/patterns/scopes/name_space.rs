//! The impl of `rag_core::scopes::NameSpace`.
//!
//! It adds no attribute, so a language that does not call it has no more to link or to inspect.
//! Its functions are `#[inline]`, so they are not even compiled.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, Item};

use super::attributes::scopes_among;
use super::model::{Group, NameSpace, Use};
use crate::support::tokens::Engine;

pub fn implementation(space: &NameSpace) -> Option<Item> {
    let (decl, scope) = (&space.binders.name, &space.scopes.as_ref()?.name);
    let engine = Engine::find();
    let (private, handle) = (engine.private(), quote!(#engine::Handle));
    let (option, vec) = (quote!(::core::option::Option), quote!(::std::vec::Vec));
    let (node, text) = (quote!(<Self as #handle<'t>>::Node), quote!(::std::string::String));
    let [declarations, inherited, member] =
        ["declarations", "inherited_scopes", "lookup_member"].map(|name| space.reader(scope, name));
    let (lookup, declared_name) =
        (space.attribute("lookup", decl.span()), space.reader(decl, "declared_name"));
    let spelt = |reader: &TokenStream, group: &Ident| {
        quote! {
            use #private::Unspelt as _;
            #private::Name(#reader(#handle::cast::<#group<'t>>(&__node)?)).__text()
        }
    };
    let declared_text = spelt(&declared_name, decl);
    let [used_text, declaration, qualifiers] = match &space.uses {
        Some(uses @ Group { name, .. }) => {
            let meaning = space.reader(name, "decl");
            [
                spelt(&space.reader(name, "used_name"), name),
                quote!(#meaning(#handle::cast::<#name<'t>>(&__node)?)),
                qualifiers(&engine, uses, scope),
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
                #option::Some((#declarations(__scope), #private::nodes_beside(__node, #inherited(__scope))))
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

/// The user's expressions are over `self`, which takes a trait.
fn qualifiers(engine: &Engine, uses: &Group<Use>, scope: &Ident) -> TokenStream {
    let private = engine.private();
    let members = uses.members.iter().filter_map(|member| {
        let (owner, scopes) = (&member.owner, scopes_among(scope, member.role.within.as_ref()?));
        let signature = quote!(fn __scopes(self) -> ::std::vec::Vec<#scope<'t>>);
        Some(quote!({
            trait __Within<'t> { #signature; }
            impl<'t> __Within<'t> for #owner<'t> { #[inline] #signature { #scopes } }
            if let ::core::option::Option::Some(__use) = #engine::Handle::cast::<#owner<'t>>(&__node) {
                return ::core::option::Option::Some(#private::nodes_beside(__node, __use.__scopes()));
            }
        }))
    });
    quote!(#(#members)* ::core::option::Option::None)
}
