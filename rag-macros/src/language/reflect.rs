//! Emits the calls that tell the engine where each chosen function is written.

use proc_macro2::TokenStream;
use quote::quote;

use super::aspect_module;
use super::link::Linker;
use super::model::{Attribute, Choice, Item, Language};
use crate::aspect::model::AttributeKind;
use crate::grammar::numbers::numbers;
use crate::support::tokens::Engine;

pub fn emit(engine: &Engine, language: &Language<'_>, choices: &[Vec<Choice<'_>>]) -> TokenStream {
    let (private, linker) = (engine.private(), Linker { language, private: engine.private() });
    let attributes = language.attributes.iter().zip(choices);
    let attributes = attributes.map(|(one, choices)| attribute(engine, &linker, one, choices));
    let rules = language.rewrites.iter().enumerate().map(|(number, rule)| {
        let (kinds, written) = (numbers(&rule.function.owner.kinds), written(engine, rule));
        quote!(reflector.rule(#kinds, &#written, |site| #private::apply_rule(site, #number));)
    });
    let edges = language.edges.iter().map(|edge| edge.as_ref().map_or("", |edge| &edge.name));
    quote! {
        reflector.grammar(__rag_ast::__RAG_FIELDS, &[#(#edges),*]);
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
    let (module, name) = (aspect_module(position), aspect.static_name(function));
    let mirror = aspect.mirror_name(function);
    let mut calls = quote!(#module::#mirror(reflector););
    if matches!(attribute.declaration.kind, AttributeKind::Collection { .. }) {
        for rule in &attribute.rules {
            let has_rule = |choice: &&Choice<'_>| {
                choice.functions.iter().any(|item| item.identity() == rule.identity())
            };
            let kinds = numbers(choices.iter().filter(has_rule).flat_map(|choice| &choice.places));
            let (written, closure) =
                (written(engine, rule), linker.contributions(attribute, &[*rule]));
            calls.extend(
                quote!(reflector.contribution(&#module::#name, #kinds, &#written, #closure);),
            );
        }
        return calls;
    }
    for Choice { functions, places } in choices {
        let (places, chain) = (numbers(places), functions.iter().map(|item| written(engine, item)));
        calls.extend(quote!(reflector.equation(#places, &[#(#chain),*]);));
    }
    calls
}

fn written(engine: &Engine, item: &Item<'_>) -> TokenStream {
    item.aspect.written(engine, item.function)
}
