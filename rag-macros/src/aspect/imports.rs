//! What an aspect can name without importing it, and what it offers to others.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Ident;

use super::model::Aspect;
use super::names::{contested_traits, root_alias_of};
use crate::grammar::handles::Emitter;
use crate::grammar::model::{Grammar, Shape};
use crate::grammar::owner::Level;
use crate::support::description::{Answer, Heard, alias};
use crate::support::errors::Errors;
use crate::support::lints::Allowed;
use crate::support::taken::Taken;
use crate::support::tokens::{plain_name, pointing_at};
use crate::surface::Surface;

/// `named` holds the last segment of each of the macro's arguments, and `asts` the AST modules that
/// they lead to.
pub fn emit(
    emitter: &Emitter<'_>,
    aspect: &Aspect,
    surface: &Surface,
    (answers, asts): (&[Answer], &[Heard]),
    named: &[Ident],
) -> TokenStream {
    let grammar = emitter.grammar;
    let engine = &emitter.engine;
    let base = alias(&aspect.name, 0);
    let (ast, ast_name) = if answers[0].is_language {
        (quote!(super::#base::__rag_ast), &grammar.modules[0].name)
    } else {
        (quote!(super::#base), &named[0])
    };
    let others = answers
        .iter()
        .enumerate()
        .filter(|(_, answer)| answer.is_language || !answer.parts[0].is_ast);
    let others = others.map(|(index, _)| alias(&aspect.name, index));
    let taken = Taken::by(&surface.others);
    let is_free = |name: &&Ident| !taken.types.contains(&plain_name(name));
    let ast_name = Some(ast_name)
        .filter(is_free)
        .filter(|name| *name != "super" && *name != "crate" && *name != "self")
        .into_iter();
    let types = types(grammar, asts, surface, &taken);

    let mut traits = aspect.attributes_traits();
    traits.extend(aspect.named_like_handle_methods().map(|function| aspect.rival_trait(function)));
    traits.extend((!aspect.rejected.is_empty()).then(|| aspect.stand_ins_trait()));
    let contested = contested(emitter, aspect, answers);
    let contested =
        contested.into_iter().filter(|(_, name)| !traits.contains(name) && is_free(&name));
    let (homes, contested): (Vec<Ident>, Vec<Ident>) = contested.unzip();
    let own_groups = aspect.groups.iter().map(|group| &group.name);
    let visibility = grammar.visibility();
    let root_alias = aspect.root_alias();
    let root = emitter.plain_type(&Shape::Node(grammar.root));
    let same_ast =
        answers.iter().zip(named).enumerate().skip(1).filter_map(|(index, (answer, named))| {
            let first = &answer.parts[0];
            let root_name = &grammar.types[grammar.root].name;
            let theirs = match first.is_ast {
                false => root_alias_of(&first.name).into_token_stream(),
                true => answer.builds_on(&answers[0]).then(|| quote!(__rag_ast::#root_name))?,
            };
            let module = alias(&aspect.name, index);
            Some(engine.demand_about(
                "SameRoot",
                pointing_at(named, quote!(super::#module::#theirs)),
                &root,
            ))
        });
    let same_ast = Allowed::by([]).and_deprecated().on_each(quote!(#(#same_ast)*));
    quote! {
        #same_ast
        #[allow(unused_imports, deprecated)]
        use {
            #(#ast as #ast_name,)*
            #types
            #(super::#others::__rag_exports::*,)*
            #(super::#homes::__rag_exports::#contested,)*
            #engine::{AstHandle as _, FieldsHandle as _, Handle as _},
        };
        #[doc(hidden)]
        #[allow(unused_imports)]
        pub mod __rag_exports {
            // Two aspects of one name may have traits of one name, and both must get through.
            pub use super::{#(#traits, #traits as _),*};
            #visibility use super::{#(#own_groups),*};
        }
        #[doc(hidden)]
        #[allow(dead_code, deprecated, private_interfaces)]
        pub type #root_alias = #root;
    }
}

/// Each AST module by its hidden name, with its handles and data. Of two equal names the first counts.
fn types(grammar: &Grammar, asts: &[Heard], surface: &Surface, taken: &Taken) -> TokenStream {
    let mut named = HashSet::new();
    let mut handles = vec![Vec::new(); asts.len()];
    for owner in grammar.owners().iter().filter(|owner| owner.level != Level::Variant) {
        let home = grammar.modules.iter().position(|it| owner.module() == Some(&it.hidden));
        let home = home.expect("an AST module has it");
        if named.insert(owner.name.clone()) && !surface.defines_type(&owner.name) {
            handles[home].push(owner.path_from_node(&grammar.modules[home].hidden));
        }
    }
    let modules = asts.iter().zip(&grammar.modules).zip(handles);
    let imports = modules.map(|((Heard { module: path, .. }, module), handles)| {
        let is_free = |name: &&Ident| {
            !taken.types.contains(&plain_name(name)) && named.insert(plain_name(name))
        };
        let data_types = module.data_types.iter().filter(is_free);
        quote!(super::#path, super::#path::{#(#data_types,)* node::{#(#handles),*}},)
    });
    imports.collect()
}

/// The traits that several of the aspects that are read have, each with the module to take it from.
fn contested(emitter: &Emitter<'_>, aspect: &Aspect, answers: &[Answer]) -> Vec<(Ident, Ident)> {
    let parts = answers.iter().enumerate().flat_map(|(index, answer)| {
        answer.parts.iter().filter(|part| !part.is_ast).map(move |part| (index, part))
    });
    let has_namesake =
        |name: &Ident| parts.clone().filter(|(_, part)| part.name == *name).count() > 1;
    let (homes, namesakes): (Vec<usize>, Vec<Aspect>) = parts
        .clone()
        .filter(|(_, part)| has_namesake(&part.name))
        .filter_map(|(index, part)| {
            let (surface, errors): (Surface, _) =
                (syn::parse2(part.items.clone()).ok()?, &mut Errors::default());
            let groups = (surface.groups(emitter.grammar, errors), &[][..]);
            Some((
                index,
                Aspect::parse(part.name.clone(), &surface, emitter.grammar, groups, errors),
            ))
        })
        .unzip();
    let contested = contested_traits(&namesakes).into_iter();
    contested.map(|(first, name)| (alias(&aspect.name, homes[first]), name)).collect()
}
