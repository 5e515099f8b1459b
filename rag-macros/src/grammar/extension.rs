//! Emits what an open enum and a module that extends one have beyond any other AST.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Item, Type, parse_quote};

use super::handles::Emitter;
use super::model::{Kind, NodeType, Shape};
use super::storage::distinct;
use crate::support::cfg::is_off;
use crate::support::description::Heard;
use crate::support::taken::Taken;
use crate::support::tokens::plain_name;

impl Emitter<'_> {
    /// Gives each open enum its further variant.
    pub(super) fn open_enums(&self, items: &mut [Item]) {
        let engine = &self.engine;
        for item in items {
            if let Item::Enum(item) = item
                && !is_off(&item.attrs)
                && self.own_types().any(|it| it.is_open && it.name == item.ident)
            {
                item.variants.push(parse_quote! {
                    /// A node of an extension, or a shared one.
                    #[allow(dead_code)]
                    Extension(#engine::Extension<Self>)
                });
            }
        }
    }

    /// An extension passes on the types of the modules that it builds on.
    pub(super) fn imports(&self, bases: &[Heard], items: &[Item]) -> Vec<Item> {
        let grammar = self.grammar;
        let mut taken = Taken::by(items).types;
        let mut imports = Vec::new();
        for (Heard { module: path, .. }, module) in bases.iter().zip(&grammar.modules) {
            let nodes = grammar.types[module.types.clone()].iter().map(|it| &it.name);
            let names = nodes.chain(&module.public_names).filter(|it| taken.insert(plain_name(it)));
            let visibility = if module.is_public { quote!(pub) } else { quote!(pub(crate)) };
            let allowed = quote!(#[allow(unused_imports, deprecated)]);
            imports.push(parse_quote!(#[doc(hidden)] #allowed pub use super::#path;));
            imports.push(parse_quote!(#[doc(no_inline)] #allowed #visibility use super::#path::{#(#names),*};));
        }
        imports
    }

    /// The root and the other types of earlier modules that this one's fields hold.
    pub(super) fn earlier_types(&self) -> BTreeSet<usize> {
        let held = self.own_kinds().flat_map(Kind::children).map(|(_, shape)| shape.node_type());
        let is_earlier = |&node_type: &usize| node_type < self.grammar.own().types.start;
        held.chain([self.grammar.root]).filter(is_earlier).collect()
    }

    /// `kinds` is the slice that describes them to the engine.
    pub(super) fn extension(&self, kinds: &TokenStream, data_types: &[&Type]) -> TokenStream {
        let grammar = self.grammar;
        let private = self.engine.private();
        let earlier = grammar.modules[1..grammar.modules.len() - 1].iter();
        let name = &grammar.own().seen.title;
        let earlier = earlier.map(|it| self.addition(it));
        let copiers = self
            .own_kinds()
            .map(|it| self.engine.probe(&grammar.types[it.node_type].name, "COPIER"));
        let variants = self.own_types().filter_map(|it| Some(self.variant(it, it.extends?)));
        let root = self.plain_type(&Shape::Node(grammar.root));
        let copies =
            data_types.iter().map(|ty| self.keeps("Copies", (&root, "TO_AST"), (ty, "CLONE")));
        let spans = distinct(self.own_kinds().flat_map(Kind::data).filter(|field| field.is_span));
        let moves = spans.iter().map(|ty| self.keeps("Moves", (&root, "MOVABLE"), (ty, "MOVER")));
        quote! {
            #(#variants)*
            #(#copies)*
            #(#moves)*
            #[doc(hidden)]
            #[allow(dead_code)]
            pub static __RAG_ADDITION: #private::Addition = #private::Addition {
                name: #name,
                base: &__rag_ast::__RAG_GRAMMAR,
                earlier: &[#(&#earlier),*],
                kinds: #kinds,
            };
            #[doc(hidden)]
            #[allow(dead_code)]
            pub static __RAG_COPIERS: &[::core::option::Option<#private::Copier>] = &[#(#copiers),*];
        }
    }

    /// Makes a type's values those of the open enum `whole`.
    fn variant(&self, NodeType { name, .. }: &NodeType, whole: usize) -> TokenStream {
        let private = self.engine.private();
        let whole = self.plain_type(&Shape::Node(whole));
        let [clone, debug, eq, hasher] =
            ["CLONE", "DEBUG", "EQ", "HASHER"].map(|question| self.engine.probe(name, question));
        let traits = [
            ("Clone", "CLONE"),
            ("Debug", "DEBUG"),
            ("PartialEq", "EQ"),
            ("Eq", "TOTAL_EQ"),
            ("Hash", "HASHER"),
        ];
        let demands =
            traits.map(|(kept, question)| self.keeps(kept, (&whole, question), (name, question)));
        quote! {
            #(#demands)*
            impl #private::Extends for #name {
                type Whole = #whole;
                const ABILITIES: #private::Abilities<Self> =
                    #private::Abilities { clone: #clone, debug: #debug, eq: #eq, hash: #hasher };
            }
            impl ::core::convert::From<#name> for #whole {
                fn from(__added: #name) -> Self { #private::extend(__added) }
            }
        }
    }

    /// If the `base` answers its question with `Some`, then `own` must too.
    fn keeps(
        &self,
        kept: &str,
        (base, of_base): (impl ToTokens, &str),
        (own, of_own): (impl ToTokens, &str),
    ) -> TokenStream {
        let had = self.engine.probe(base, of_base);
        let has = self.engine.probe(&own, of_own);
        let is_lacking = quote!({ (#had).is_some() && (#has).is_none() });
        self.engine.demand_about(&format!("Keeps{kept}"), own, is_lacking)
    }
}
