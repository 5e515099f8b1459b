//! `language!`: checks an AST and its aspects as a whole, and chooses each node's equations.

mod choose;
mod coverage;
mod edges;
mod link;
mod model;
mod reflect;
mod resolve;

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, Path, Token, Visibility};

use self::model::{Choice, Language};
use crate::aspect::model::{Aspect, Function};
use crate::aspect::names::contested_traits;
use crate::grammar::handles::Emitter;
use crate::grammar::model::Grammar;
use crate::grammar::numbers::check_count;
use crate::support::description::{self, Answer, Description, Fetched, alias};
use crate::support::errors::Errors;
use crate::support::tokens::{Engine, docs, pointing_at, respan, without_needless_raws};
use crate::surface::Surface;

const USAGE: &str = "a language is an AST module, or another language, plus aspects: `language!(pub mod calc = ast + names + values);`";

/// Opens the module, and asks for the descriptions of its parts.
pub fn request(input: TokenStream) -> syn::Result<TokenStream> {
    let read = |input: ParseStream<'_>| {
        let (attributes, visibility): (_, Visibility) =
            (input.call(Attribute::parse_outer)?, input.parse()?);
        let (_, name, _): (Token![mod], Ident, Token![=]) =
            (input.parse()?, input.parse()?, input.parse()?);
        let paths = Punctuated::<Path, Token![+]>::parse_separated_nonempty_with(
            input,
            Path::parse_mod_style,
        )?;
        input.parse::<Option<Token![;]>>()?;
        Ok((attributes, visibility, name, paths.into_iter().collect::<Vec<_>>()))
    };
    let (attributes, visibility, name, paths) = read
        .parse2(without_needless_raws(input))
        .map_err(|error| syn::Error::new(error.span(), USAGE))?;
    let (private, aliases) =
        (Engine::find().private(), description::aliases(&name, &paths, &attributes));
    let exported = matches!(visibility, Visibility::Public(_));
    let named = paths.iter().filter_map(|path| Some(&path.segments.last()?.ident));
    let fetch = description::fetch(
        &name,
        &paths,
        &quote!(#private::expand_language),
        &quote!(#exported #name #(#named)*),
    );
    let about = docs(&attributes, "A language: its tree, its handles and its attributes.");
    let others = attributes.iter().filter(|attribute| !attribute.path().is_ident("doc"));
    Ok(quote!(#aliases #about #(#others)* #[allow(deprecated)] #visibility mod #name { #fetch }))
}

/// An AST module or an aspect of the language.
#[derive(Clone)]
struct Part {
    description: Description,
    /// Its module, from inside one of the language's own.
    module: TokenStream,
    /// Where the user lists it, or the language that has it.
    named: Ident,
}

pub fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let Fetched { request, answers } = syn::parse2(input)?;
    let read = |input: ParseStream<'_>| {
        let (exported, name): (syn::LitBool, Ident) = (input.parse()?, input.parse()?);
        let named: syn::Result<Vec<Ident>> =
            std::iter::from_fn(|| (!input.is_empty()).then(|| Ident::parse_any(input))).collect();
        Ok((exported.value, name, named?))
    };
    let (exported, name, named) = read.parse2(request)?;
    let mut errors = Errors::default();
    let parts = parts(&name, answers, &named, &mut errors)?;
    let grammar = Grammar::described(&parts[0].description)?;
    let mut mistakes = Errors::default();
    let (aspects, sound) = aspects(&parts[1..], &grammar, &mut mistakes)?;
    let (language, choices) = checked(&grammar, &aspects, &mut mistakes);
    if !mistakes.is_empty() {
        errors.append(mistakes_in_this_package(&name, &parts)?);
    }
    let edges = "child fields and places for higher-order attributes";
    let sound = errors.keep(check_count(language.edges.len(), edges, &name)).is_some() && sound;

    let engine = Engine::find();
    // A function that its aspect has rejected is not there to be linked.
    let (links, reflection) = if sound {
        (link::emit(&engine, &language, &choices), reflect::emit(&engine, &language, &choices))
    } else {
        Default::default()
    };
    let emitter = Emitter { grammar: &grammar, engine: engine.clone(), ast: quote!(__rag_ast) };
    let same_types = aspects
        .iter()
        .zip(&parts[1..])
        .enumerate()
        .map(|(index, (aspect, part))| same_types(&emitter, index, aspect, &part.named));
    let edges = language.edges.len();
    let items = items(
        &engine,
        &grammar,
        &parts,
        &aspects,
        edges,
        &quote!(#(#same_types)* #links),
        &reflection,
    );
    let listed = listed_in_docs(&grammar, &aspects);
    let errors = without_traces(&errors, &name);
    let published = Answer {
        is_language: true,
        parts: parts.into_iter().map(|part| part.description).collect(),
    }
    .publish(exported);
    Ok(quote!(#errors #items #listed #published))
}

/// Rustdoc does not follow the globs through hidden modules, and an aspect may be private.
fn listed_in_docs(grammar: &Grammar, aspects: &[Aspect]) -> TokenStream {
    let mut listed = HashSet::from([format_ident!("Language"), format_ident!("Tree")]);
    let imports = aspects.iter().enumerate().map(|(index, aspect)| {
        let groups = aspect.groups.iter().map(|group| group.name.clone());
        let names = aspect.attributes_traits().into_iter().chain(groups);
        let names: Vec<Ident> = names.filter(|name| listed.insert(name.clone())).collect();
        let (module, visibility) = (aspect_module(index), grammar.visibility());
        quote!(#[cfg(doc)] #[doc(inline)] #visibility use self::#module::{#(#names),*};)
    });
    imports.collect()
}

fn checked<'a>(
    grammar: &'a Grammar,
    aspects: &'a [Aspect],
    errors: &mut Errors,
) -> (Language<'a>, Vec<Vec<Choice<'a>>>) {
    let language = Language::resolve(grammar, aspects, errors);
    let choices = language.choose(errors);
    language.check_coverage(&choices, errors);
    (language, choices)
}

/// Finds the mistakes again, with other packages' tokens moved to the language's name, since the
/// user cannot mend them where they stand. A span does not tell which package it is of.
fn mistakes_in_this_package(language: &Ident, parts: &[Part]) -> syn::Result<Errors> {
    let (package, mut parts, mut errors) =
        (description::this_package(), parts.to_vec(), Errors::default());
    for Part { description, .. } in &mut parts {
        if description.package != package {
            description.items = respan(description.items.clone(), language.span());
        }
    }
    let grammar = Grammar::described(&parts[0].description)?;
    let (aspects, _) = aspects(&parts[1..], &grammar, &mut errors)?;
    checked(&grammar, &aspects, &mut errors);
    Ok(errors)
}

/// Tokens from a description would make rustc add a note on the hidden macro to each error.
fn without_traces(errors: &Errors, language: &Ident) -> TokenStream {
    let tokens = errors.to_token_stream().into_iter().map(|mut token| {
        token.set_span(token.span().resolved_at(language.span()));
        token
    });
    tokens.collect()
}

/// The hidden module through which the language and its dialects reach an aspect.
fn aspect_module(index: usize) -> Ident {
    format_ident!("__rag_aspect{index}")
}

/// The AST first, then the aspects in order.
fn parts(
    language: &Ident,
    answers: Vec<Answer>,
    named: &[Ident],
    errors: &mut Errors,
) -> syn::Result<Vec<Part>> {
    let mut parts: Vec<Part> = Vec::new();
    for (position, (answer, named)) in answers.into_iter().zip(named).enumerate() {
        if answer.parts[0].is_ast != (position == 0) {
            let message = if position == 0 {
                format!(
                    "`{named}` is an aspect, but a language starts with an AST module or another language\nhelp: list that first"
                )
            } else {
                format!(
                    "`{named}` is no aspect\nhelp: a language has one AST module or base language, which comes first"
                )
            };
            return Err(syn::Error::new_spanned(named, message));
        }
        let alias = alias(language, position);
        for (index, description) in answer.parts.into_iter().enumerate() {
            let inner = match description.is_ast {
                true => Some(format_ident!("__rag_ast")),
                false => answer.is_language.then(|| aspect_module(index - 1)),
            };
            let inner = inner.into_iter();
            let same = |part: &Part| {
                part.description.serial == description.serial
                    && part.description.name == description.name
                    && part.description.items.to_string() == description.items.to_string()
            };
            if parts.iter().any(same) {
                errors.add(
                    named,
                    format!("the language has `{named}` already\nhelp: list each aspect once"),
                );
            } else {
                parts.push(Part {
                    description,
                    module: quote!(super::super::#alias #(::#inner)*),
                    named: named.clone(),
                });
            }
        }
    }
    Ok(parts)
}

/// Also says whether they are free of mistakes, which each has reported for itself.
fn aspects(
    parts: &[Part],
    grammar: &Grammar,
    errors: &mut Errors,
) -> syn::Result<(Vec<Aspect>, bool)> {
    let surfaces: Vec<Surface> = parts
        .iter()
        .map(|part| syn::parse2(part.description.items.clone()))
        .collect::<syn::Result<_>>()?;
    let mut reported = Errors::default();
    let groups: Vec<_> =
        surfaces.iter().map(|surface| surface.groups(grammar, &mut reported)).collect();
    let mut aspects = Vec::new();
    for (part, surface) in parts.iter().zip(&surfaces) {
        let Description { name, uses, .. } = &part.description;
        let mut lacks_aspects = false;
        for missing in uses.iter().filter(|used| {
            parts.iter().all(|part| part.description.name != **used && part.named != **used)
        }) {
            errors.add(&part.named, format!("the aspect `{name}` reads `{missing}`, which is not in this language\nhelp: add `+ {missing}`"));
            lacks_aspects = true;
        }
        // Two aspects may each have a group of one name: the ones that this aspect reads come first.
        let mut others: Vec<usize> = (0..parts.len()).collect();
        others.sort_by_key(|&other| !uses.contains(&parts[other].description.name));
        let foreign: Vec<_> = others.into_iter().flat_map(|other| groups[other].clone()).collect();
        let mut aspect = Aspect::parse(name.clone(), surface, grammar, &foreign, &mut reported);
        if lacks_aspects {
            // Any attribute that it names may be declared there.
            aspect.faulty.extend(aspect.functions.iter().map(Function::subject));
        }
        aspects.push(aspect);
    }
    Ok((aspects, reported.is_empty()))
}

/// The aspect's AST and groups are the ones whose numbers the language links by.
fn same_types(emitter: &Emitter<'_>, index: usize, aspect: &Aspect, named: &Ident) -> TokenStream {
    let Emitter { grammar, engine, .. } = emitter;
    let (module, alias, root) =
        (aspect_module(index), aspect.root_alias(), &grammar.types[grammar.root].name);
    let root_of_aspect = pointing_at(named, quote!(#module::#alias));
    let same_root = engine.demand_about("SameRoot", root_of_aspect, quote!(__rag_ast::#root));
    let same_groups = aspect.foreign_groups_named().into_iter().map(|(group, _)| {
        let alias = aspect.group_alias(group);
        emitter.same_group(&quote!(#module::#alias), group, named)
    });
    quote!(#same_root #(#same_groups)*)
}

fn items(
    engine: &Engine,
    grammar: &Grammar,
    parts: &[Part],
    aspects: &[Aspect],
    edges: usize,
    links: &TokenStream,
    reflection: &TokenStream,
) -> TokenStream {
    let (private, visibility, root) =
        (engine.private(), grammar.visibility(), &grammar.types[grammar.root].name);
    let ast = &parts[0].module;
    let contested = contested_traits(aspects).into_iter().map(|(first, name)| {
        let module = aspect_module(first);
        quote!(pub use super::#module::__rag_exports::#name;)
    });
    let aspects: Vec<Ident> = (0..parts.len() - 1).map(aspect_module).collect();
    let modules = parts[1..].iter().map(|part| &part.module);
    quote! {
        #[doc(hidden)]
        #[allow(unused_imports)]
        pub mod __rag_ast { pub use #ast::*; }
        #(#[doc(hidden)] #[allow(unused_imports)] pub mod #aspects { pub use #modules::*; })*
        #[doc(hidden)]
        #[allow(unused_imports, ambiguous_glob_reexports)]
        pub mod __rag_exports { #(pub use super::#aspects::__rag_exports::*;)* #(#contested)* }
        #[allow(unused_imports, ambiguous_glob_reexports)]
        #[doc(inline)]
        pub use {self::__rag_ast::node::*, self::__rag_exports::*};
        #[allow(unused_imports)]
        pub use #engine::{AstHandle as _, FieldsHandle as _, Handle as _};

        /// Stands for this language in types.
        #[allow(dead_code)]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #visibility enum Language {}

        /// A tree of this language.
        #[allow(dead_code)]
        #visibility type Tree = #engine::Tree<Language>;

        impl #engine::Language for Language {
            type Ast = __rag_ast::#root;
            type Root<'t> = __rag_ast::node::#root<'t>;
        }

        impl #private::Link for Language {
            #[allow(unused_variables, unused_mut, clippy::all, clippy::pedantic)]
            fn linked() -> &'static #private::Linked {
                fn link(linked: &mut #private::Linked) { #links }
                static LINKED: ::std::sync::OnceLock<#private::Linked> = ::std::sync::OnceLock::new();
                LINKED.get_or_init(|| {
                    let mut linked = #private::Linked::new(&__rag_ast::__RAG_GRAMMAR, #edges, link);
                    #engine::__if_inspect! { #private::reflect(&mut linked, link, |reflector| { #reflection }); }
                    linked
                })
            }
        }
    }
}
