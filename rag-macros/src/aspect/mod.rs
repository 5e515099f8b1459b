//! `#[aspect]`: from declarations to methods on handles, and from equations to hidden functions.
//!
//! Which equation serves which node is for `language!` to decide, since it alone sees them all.

mod bodies;
mod declarations;
mod groups;
mod imports;
mod inlining;
mod marker;
pub mod model;
pub mod names;
mod parse;
mod rivals;
mod signature;
mod stand_ins;
mod variant_types;

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Ident, Path, Token};

use self::model::Aspect;
use self::signature::Signatures;
use crate::grammar::handles::Emitter;
use crate::grammar::model::Grammar;
use crate::support::description::{self, Answer, Description, Fetched};
use crate::support::errors::Errors;
use crate::support::tokens::{Engine, failed};
use crate::surface::{Module, Surface};

const USAGE: &str = "`#[aspect]` names the AST module or a language, then the aspects that it reads: `#[aspect(super::ast, super::names)]`";

/// Describes the aspect, and asks for the descriptions that it builds on.
pub fn request(arguments: TokenStream, input: TokenStream) -> TokenStream {
    try_request(arguments, input).unwrap_or_else(|error| failed(&error, &TokenStream::new()))
}

fn try_request(arguments: TokenStream, input: TokenStream) -> syn::Result<TokenStream> {
    let Module { attributes, visibility, name, inner_attributes, items } = syn::parse2(input)?;
    let paths = Punctuated::<Path, Token![,]>::parse_terminated.parse2(arguments.clone());
    let paths: Vec<Path> =
        paths.map_err(|_| syn::Error::new_spanned(&arguments, USAGE))?.into_iter().collect();
    if paths.is_empty() {
        return Err(syn::Error::new(proc_macro2::Span::call_site(), USAGE));
    }
    let mut surface: Surface = syn::parse2(items)?;
    let pattern_errors = crate::patterns::desugar(&name, &mut surface);
    let last_names: Vec<&Ident> =
        paths.iter().filter_map(|path| Some(&path.segments.last()?.ident)).collect();
    let uses = last_names[1..].iter().copied().cloned().collect();
    let description = Description {
        is_ast: false,
        package: description::this_package(),
        serial: description::serial(),
        name: name.clone(),
        uses,
        items: surface.outline(),
    };
    let published =
        Answer::of(description).publish(matches!(visibility, syn::Visibility::Public(_)));
    let (private, aliases) =
        (Engine::find().private(), description::aliases(&name, &paths, &attributes));
    let fetch = description::fetch(
        &name,
        &paths,
        &quote!(#private::expand_aspect),
        &quote!(#name (#(#last_names)*) #surface),
    );
    Ok(quote! {
        #pattern_errors
        #aliases
        #(#attributes)*
        #visibility mod #name {
            #(#inner_attributes)*
            #published
            #fetch
        }
    })
}

pub fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let Fetched { request, answers } = syn::parse2(input)?;
    let (name, named, surface) = read_request.parse2(request)?;
    let mut errors = Errors::default();
    let Some(ast) = answers[0].parts.first().filter(|part| part.is_ast) else {
        return Err(syn::Error::new_spanned(&named[0], USAGE));
    };
    let grammar = Grammar::described(ast)?;
    let mut foreign_groups = Vec::new();
    for (index, (answer, named)) in answers.iter().zip(&named).enumerate() {
        if index > 0 && answer.parts[0].is_ast {
            errors.add(named, format!("`{named}` is no aspect\nhelp: {USAGE}"));
        }
        for part in answer.parts.iter().filter(|part| !part.is_ast) {
            foreign_groups.extend(
                syn::parse2::<Surface>(part.items.clone())?
                    .groups(&grammar, &mut Errors::default()),
            );
        }
    }
    let aspect = Aspect::parse(name, &surface, &grammar, &foreign_groups, &mut errors);
    let emitter = Emitter { grammar: &grammar, engine: Engine::find(), ast: quote!(__rag_ast) };
    let signatures = Signatures::new(&emitter, &aspect, &surface);
    let imports = imports::emit(&emitter, &aspect, &surface, &answers, &named);
    let groups = groups::emit(&emitter, &aspect);
    let declarations = declarations::emit(&signatures, &mut errors);
    let bodies = bodies::emit(&signatures);
    let (stand_ins, rivals) = (stand_ins::emit(&signatures), rivals::emit(&signatures));
    let others = variant_types::spell_out(&signatures, surface.passed_through());
    Ok(quote!(#errors #imports #groups #declarations #bodies #stand_ins #rivals #others))
}

fn read_request(input: syn::parse::ParseStream<'_>) -> syn::Result<(Ident, Vec<Ident>, Surface)> {
    let (name, named) = (input.parse()?, input.parse::<proc_macro2::Group>()?);
    let any_ident = |input: syn::parse::ParseStream<'_>| {
        std::iter::from_fn(|| (!input.is_empty()).then(|| syn::ext::IdentExt::parse_any(input)))
            .collect()
    };
    Ok((name, any_ident.parse2(named.stream())?, input.parse()?))
}
