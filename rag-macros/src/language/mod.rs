//! `language!`: checks an AST and its aspects as a whole, and chooses each node's equations.

mod choose;
mod contributions;
mod coverage;
mod edges;
mod forwarding;
mod link;
mod model;
mod parts;
mod reflect;
mod resolve;

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, Path, Token, Visibility};

use self::model::{Choice, Language};
use self::parts::Parts;
use crate::aspect::model::Aspect;
use crate::aspect::names::contested_traits;
use crate::grammar::handles::Emitter;
use crate::grammar::kind_tests::members_static;
use crate::grammar::model::Grammar;
use crate::grammar::numbers::{check_count, check_room, numbers};
use crate::support::description::{self, Answer, FINAL, FIRST, Fetched, aspect_module};
use crate::support::errors::Errors;
use crate::support::tokens::{Engine, MAY_INSPECT, docs, pointing_at, without_needless_raws};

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
    let private = Engine::find().private();
    let aliases = description::aliases(&name, &paths, &attributes);
    let exported = matches!(visibility, Visibility::Public(_));
    let named = paths.iter().filter_map(|path| Some(&path.segments.last()?.ident));
    let fetch = description::fetch(
        &name,
        paths.iter().map(|path| (path.span(), FIRST)),
        &quote!(#private::expand_language),
        &quote!(false #exported #name #(#named)*),
    );
    let about = docs(&attributes, "A language: its tree, its handles and its attributes.");
    let others = attributes.iter().filter(|attribute| !attribute.path().is_ident("doc"));
    Ok(quote!(#aliases #about #(#others)* #[allow(deprecated)] #visibility mod #name { #fetch }))
}

pub fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let Fetched { request, answers } = syn::parse2(input)?;
    let read = |input: ParseStream<'_>| {
        let is_final = description::flag(input)?;
        let exported = description::flag(input)?;
        Ok((is_final, exported, input.parse::<Ident>()?, description::names(input)?))
    };
    let (is_final, exported, name, named) = read.parse2(request)?;
    let engine = Engine::find();
    let asked = last_words(&answers);
    if !is_final && asked.contains(&FINAL) {
        let private = engine.private();
        let paths = named.iter().map(Ident::span).zip(asked);
        let request = quote!(true #exported #name #(#named)*);
        return Ok(description::fetch(&name, paths, &quote!(#private::expand_language), &request));
    }
    let mut errors = Errors::default();
    let parts = Parts::gather(&name, &answers, &named, &mut errors)?;
    let grammar = parts.grammar()?;
    check_room(&grammar, &name)?;
    let mut mistakes = Errors::default();
    let (aspects, sound) = parts.aspects(&grammar, &mut mistakes)?;
    let (language, choices) = checked(&grammar, &aspects, &mut mistakes);
    if !mistakes.is_empty() {
        errors.append(mistakes_in_this_package(&name, &parts)?);
    }
    let edges = "child fields and places for higher-order attributes";
    let sound = errors.keep(check_count(language.edges.len(), edges, &name)).is_some() && sound;

    let emitter = Emitter { grammar: &grammar, engine, inside: None };
    // A function that its aspect has rejected is not there to be linked.
    let (links, reflection) = if sound {
        let reflection = MAY_INSPECT.then(|| reflect::emit(&emitter, &language, &choices));
        (link::emit(&emitter, &language, &choices), reflection.unwrap_or_default())
    } else {
        Default::default()
    };
    let same_types = aspects.iter().zip(&parts.aspects).enumerate();
    let same_types = same_types
        .map(|(index, (aspect, part))| same_types_as(&emitter, index, aspect, &part.named));
    let additions = additions(&emitter, &aspects);
    let links = quote!(#(#same_types)* #additions #links);
    let items = items(&emitter, &parts, &aspects, language.edges.len(), &links, &reflection);
    let listed = listed_in_docs(&grammar, &aspects);
    let errors = without_traces(&errors, &name);
    let parts = parts.asts.into_iter().chain(parts.aspects).map(|part| part.description).collect();
    let published = Answer { is_language: true, parts }.publish(FIRST, exported);
    Ok(quote!(#errors #items #listed #published))
}

/// For each answer, the macro that has the whole of it.
fn last_words(answers: &[Answer]) -> Vec<&'static str> {
    let is_open = answers[0].parts[0].is_open_ast();
    let firsts = answers.iter().map(|answer| &answer.parts[0]);
    firsts
        .map(|it| if !it.is_ast && (is_open || it.is_provisional) { FINAL } else { FIRST })
        .collect()
}

/// Rustdoc does not follow the globs through hidden modules, and an aspect may be private.
fn listed_in_docs(grammar: &Grammar, aspects: &[Aspect]) -> TokenStream {
    let mut listed = HashSet::from([format_ident!("Language"), format_ident!("Tree")]);
    let imports = aspects.iter().enumerate().map(|(index, aspect)| {
        let groups = aspect.groups.iter().map(|group| group.name.clone());
        let names = aspect.attributes_traits().into_iter().chain(groups);
        let names: Vec<Ident> = names.filter(|name| listed.insert(name.clone())).collect();
        let module = aspect_module(index);
        let visibility = grammar.visibility();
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
fn mistakes_in_this_package(language: &Ident, parts: &Parts) -> syn::Result<Errors> {
    let parts = parts.with_foreign_tokens_at(language.span());
    let mut errors = Errors::default();
    let grammar = parts.grammar()?;
    let (aspects, _) = parts.aspects(&grammar, &mut errors)?;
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

/// The aspect's AST and groups are the ones whose numbers the language links by.
fn same_types_as(
    emitter: &Emitter<'_>,
    index: usize,
    aspect: &Aspect,
    named: &Ident,
) -> TokenStream {
    let Emitter { grammar, engine, .. } = emitter;
    let module = aspect_module(index);
    let alias = aspect.root_alias();
    let root = &grammar.types[grammar.root].name;
    let root_of_aspect = pointing_at(named, quote!(#module::#alias));
    let same_root = engine.demand_about("SameRoot", root_of_aspect, quote!(__rag_ast::#root));
    let same_groups = aspect.foreign_groups_named().into_iter().map(|(group, _)| {
        let alias = aspect.group_alias(group);
        emitter.same_group(&quote!(#module::#alias), group, named)
    });
    quote!(#same_root #(#same_groups)*)
}

/// Tells the engine what the language adds to open enums and groups.
fn additions(emitter: &Emitter<'_>, aspects: &[Aspect]) -> TokenStream {
    let copiers = emitter.grammar.modules[1..].iter().map(|module| {
        let addition = emitter.addition(module);
        let module = &module.hidden;
        quote!(linked.copy_by(&#addition, #module::__RAG_COPIERS);)
    });
    let members = aspects.iter().enumerate().flat_map(|(index, aspect)| {
        aspect.groups.iter().filter(|group| group.is_open).map(move |group| {
            let module = aspect_module(index);
            let members = members_static(&group.name);
            let added = numbers(&group.added);
            quote!(#module::#members.link(linked, #added);)
        })
    });
    copiers.chain(members).collect()
}

fn items(
    emitter: &Emitter<'_>,
    parts: &Parts,
    aspects: &[Aspect],
    edges: usize,
    links: &TokenStream,
    reflection: &TokenStream,
) -> TokenStream {
    let Emitter { grammar, engine, .. } = emitter;
    let private = engine.private();
    let visibility = grammar.visibility();
    let root = &grammar.types[grammar.root].name;
    let asts: Vec<&Ident> = grammar.modules.iter().map(|module| &module.hidden).collect();
    let ast_paths = parts.asts.iter().map(|part| &part.module);
    // Each module has a `variant` of its own.
    let variants = (asts.len() > 1).then(|| {
        quote! {
            /// The handles of single variants.
            #[allow(unused_imports, ambiguous_glob_reexports)]
            #visibility mod variant { #(pub use super::#asts::node::variant::*;)* }
        }
    });
    let additions = grammar.modules[1..].iter().map(|module| emitter.addition(module));
    let joined = match grammar.is_open() {
        true => quote!(#private::Grammar::joined(&__rag_ast::__RAG_GRAMMAR, &[#(&#additions),*])),
        false => quote!(&__rag_ast::__RAG_GRAMMAR),
    };
    let contested = contested_traits(aspects).into_iter().map(|(first, name)| {
        let module = aspect_module(first);
        quote!(pub use super::#module::__rag_exports::#name;)
    });
    let aspects: Vec<Ident> = (0..parts.aspects.len()).map(aspect_module).collect();
    let modules = parts.aspects.iter().map(|part| &part.module);
    quote! {
        #(#[doc(hidden)] #[allow(unused_imports)] pub mod #asts { pub use super::super::#ast_paths::*; })*
        #(#[doc(hidden)] #[allow(unused_imports)] pub mod #aspects { pub use super::super::#modules::*; })*
        #[doc(hidden)]
        #[allow(unused_imports, ambiguous_glob_reexports)]
        pub mod __rag_exports { #(pub use super::#aspects::__rag_exports::*;)* #(#contested)* }
        #[allow(unused_imports, ambiguous_glob_reexports)]
        #[doc(inline)]
        pub use {#(self::#asts::node::*,)* self::__rag_exports::*};
        #variants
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
                    let mut linked = #private::Linked::new(#joined, #edges, link);
                    #engine::__if_inspect! { #private::reflect(&mut linked, link, |reflector| { #reflection }); }
                    linked
                })
            }
        }
    }
}
