//! `#[aspect]`: from declarations to methods on handles, and from equations to hidden functions.
//!
//! Which equation serves which node is for `language!` to decide, since it alone sees them all.

mod bodies;
mod declarations;
mod groups;
mod imports;
mod inlining;
mod marker;
mod mentions;
pub mod model;
pub mod names;
mod parse;
mod rivals;
mod signature;
mod stand_ins;
mod variant_types;

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Ident, Path, Token};

use self::model::Aspect;
use self::signature::Signatures;
use crate::grammar::handles::Emitter;
use crate::grammar::model::Grammar;
use crate::support::description::{self, Answer, Description, FINAL, FIRST, Fetched, Heard};
use crate::support::editor::is_editor;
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
    let mut pattern_errors = Errors::default();
    let offers = crate::patterns::desugar(&name, &mut surface, &mut pattern_errors);
    let last_names: Vec<&Ident> =
        paths.iter().filter_map(|path| Some(&path.segments.last()?.ident)).collect();
    let description = Description {
        is_provisional: crate::patterns::is_provisional(&surface),
        uses: last_names[1..].iter().copied().cloned().collect(),
        offers,
        ..Description::new(false, &name, surface.outline())
    };
    let header = Description { items: TokenStream::new(), ..description.clone() };
    let exported = matches!(visibility, syn::Visibility::Public(_));
    let published = Answer::of(description).publish(FIRST, exported);
    let private = Engine::find().private();
    let aliases = description::aliases(&name, &paths, &attributes);
    let fetch = description::fetch(
        &name,
        paths.iter().map(|path| (path.span(), FIRST)),
        &quote!(#private::expand_aspect),
        &quote!(#header #exported (#(#last_names)*) #surface),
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
    let Request { header, exported, named, mut surface } = syn::parse2(request)?;
    let mut errors = Errors::default();
    let heard = heard(&header.name, &answers, &named, &mut errors)?;
    let (asts, others): (Vec<Heard>, Vec<Heard>) =
        heard.iter().cloned().partition(|part| part.description.is_ast);
    let grammar = Grammar::described(asts.iter().map(|ast| &ast.description))?;
    let surfaces = others.iter().map(|other| syn::parse2(other.description.items.clone()));
    let surfaces: Vec<Surface> = surfaces.collect::<syn::Result<_>>()?;
    let known = || others.iter().map(|other| &other.description).zip(&surfaces);
    let foreign_groups =
        known().flat_map(|(it, surface)| surface.known_groups(&grammar.seen_by(&it.sees)));
    let foreign_groups: Vec<_> = foreign_groups.collect();
    let ruled = is_editor().then(|| crate::patterns::ruled_attributes(&header, &surface));
    if header.is_provisional {
        crate::patterns::complete(&header, &mut surface, &others, &mut errors);
    }
    let groups = surface.groups(&grammar, &mut errors);
    let name = header.name.clone();
    let aspect = Aspect::parse(name, &surface, &grammar, (groups, &foreign_groups), &mut errors);
    let emitter = Emitter { grammar: &grammar, engine: Engine::find(), inside: None };
    let signatures = Signatures::new(&emitter, &aspect, &surface);
    let imports = imports::emit(&emitter, &aspect, &surface, (&answers, &asts), &named);
    let groups = groups::emit(&emitter, &aspect);
    let declarations = declarations::emit(&signatures, &mut errors);
    let bodies = bodies::emit(&signatures);
    let stand_ins = stand_ins::emit(&signatures);
    let rivals = rivals::emit(&signatures);
    let mentions = ruled.map(|ruled| {
        let read = known().map(|(it, surface)| {
            let groups = (Vec::new(), &foreign_groups[..]);
            Aspect::parse(it.name.clone(), surface, &grammar, groups, &mut Errors::default())
        });
        mentions::emit(&emitter, &aspect, &Vec::from_iter(read), &ruled)
    });
    let others = variant_types::spell_out(&signatures, surface.passed_through());
    let published = (header.is_provisional || grammar.is_open()).then(|| {
        let aspects = named.iter().zip(&answers).filter(|(_, answer)| !answer.parts[0].is_ast);
        let description = Description {
            is_provisional: false,
            uses: aspects.map(|(name, _)| name.clone()).collect(),
            sees: heard.iter().map(|part| part.description.seen()).collect(),
            items: surface.outline(),
            ..header
        };
        Answer::of(description).publish(FINAL, exported)
    });
    Ok(
        quote!(#errors #published #imports #groups #declarations #bodies #stand_ins #rivals #mentions #others),
    )
}

/// The modules that the aspect builds on.
fn heard(
    aspect: &Ident,
    answers: &[Answer],
    named: &[Ident],
    errors: &mut Errors,
) -> syn::Result<Vec<Heard>> {
    if !answers[0].parts[0].is_ast {
        return Err(syn::Error::new_spanned(&named[0], USAGE));
    }
    let mut heard = description::heard(aspect, answers);
    for (position, (answer, named)) in answers.iter().zip(named).enumerate().skip(1) {
        if answer.parts[0].is_ast && !answer.builds_on(&answers[0]) {
            errors.add(named, format!("`{named}` is no aspect\nhelp: {USAGE}"));
            heard.retain(|part| part.position != position);
        }
    }
    Ok(description::without_repeats(heard))
}

/// What [`request`] passes on to [`expand`].
struct Request {
    /// The description without its items.
    header: Description,
    exported: bool,
    /// The last segment of each of the macro's arguments.
    named: Vec<Ident>,
    surface: Surface,
}

impl Parse for Request {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let header = input.parse()?;
        let exported = description::flag(input)?;
        let named;
        syn::parenthesized!(named in input);
        let named = description::names(&named)?;
        Ok(Request { header, exported, named, surface: input.parse()? })
    }
}
