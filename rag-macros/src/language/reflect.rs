//! Emits the calls that tell the engine where each chosen function is written.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::contributions::chains;
use super::link::Linker;
use super::model::{Attribute, Choice, Item, Language};
use crate::aspect::model::AttributeKind;
use crate::grammar::handles::Emitter;
use crate::grammar::numbers::numbers;
use crate::support::description::aspect_module;
use crate::support::tokens::Engine;

pub fn emit(
    emitter: &Emitter<'_>,
    language: &Language<'_>,
    choices: &[Vec<Choice<'_>>],
) -> TokenStream {
    let engine = &emitter.engine;
    let asts = emitter.grammar.modules.iter().map(|it| &it.hidden);
    let (private, linker) =
        (engine.private(), Linker { emitter, language, private: engine.private() });
    let attributes = language.attributes.iter().zip(choices);
    let attributes = attributes.map(|(one, choices)| attribute(engine, &linker, one, choices));
    let rules = language.rewrites.iter().enumerate().map(|(number, rule)| {
        let kinds = numbers(&rule.function.owner.kinds);
        let written = written(engine, rule);
        quote!(reflector.rule(#kinds, &#written, |site| #private::apply_rule(site, #number));)
    });
    let edges = language.edges.iter().map(|edge| edge.as_ref().map_or("", |edge| &edge.name));
    quote! {
        reflector.grammar(&[#(#asts::__RAG_FIELDS),*], &[#(#edges),*]);
        #({ fn step(reflector: &mut #private::Reflector<'_>) { #attributes } step(reflector); })*
        #(#rules)*
    }
}

fn attribute(
    engine: &Engine,
    linker: &Linker<'_>,
    attribute: &Attribute<'_>,
    choices: &[Choice<'_>],
) -> TokenStream {
    let Item { position, aspect, function } = attribute.item;
    let module = aspect_module(position);
    let name = aspect.static_name(function);
    let mirror = aspect.mirror_name(function);
    let owners = numbers(&function.owner.kinds);
    let mut calls = quote!(#module::#mirror(reflector, #owners););
    if matches!(attribute.declaration.kind, AttributeKind::Collection { .. }) {
        // In the order of the contributions, each with the kinds that refine it alike.
        let mut found: BTreeMap<Vec<_>, (&[Item<'_>], Vec<usize>)> = BTreeMap::new();
        for Choice { functions, places } in choices {
            for chain in chains(functions) {
                let key = chain.iter().map(Item::identity).collect();
                found.entry(key).or_insert((chain, Vec::new())).1.extend(places);
            }
        }
        for (chain, kinds) in found.into_values() {
            let kinds = numbers(&kinds);
            let written = written(engine, &chain[chain.len() - 1]);
            let closure = linker.contributions(attribute, chain);
            calls.extend(
                quote!(reflector.contribution(&#module::#name, #kinds, &#written, #closure);),
            );
        }
        return calls;
    }
    for Choice { functions, places } in choices {
        let places = numbers(places);
        let chain = functions.iter().map(|item| written(engine, item));
        calls.extend(quote!(reflector.equation(#places, &[#(#chain),*]);));
    }
    calls
}

fn written(engine: &Engine, item: &Item<'_>) -> TokenStream {
    item.aspect.written(engine, item.function)
}
