//! What an aspect can name without importing it, and what it offers to others.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit::Visit;
use syn::{Ident, Item};

use super::model::Aspect;
use super::names::root_alias_of;
use super::surface::Surface;
use crate::grammar::handles::Emitter;
use crate::grammar::model::Shape;
use crate::support::description::{Answer, alias};
use crate::support::tokens::pointing_at;

/// `named` holds the last segment of each of the macro's arguments.
pub fn emit(
    emitter: &Emitter<'_>,
    aspect: &Aspect,
    surface: &Surface,
    answers: &[Answer],
    named: &[Ident],
) -> TokenStream {
    let (grammar, engine) = (emitter.grammar, &emitter.engine);
    let base = alias(&aspect.name, 0);
    let (ast, ast_name) = if answers[0].is_language {
        (quote!(super::#base::__rag_ast), &grammar.module)
    } else {
        (quote!(super::#base), &named[0])
    };
    let others = answers
        .iter()
        .enumerate()
        .filter(|(_, answer)| answer.is_language || !answer.parts[0].is_ast);
    let others = others.map(|(index, _)| alias(&aspect.name, index));
    let taken = names_taken(surface);
    let is_free = |name: &&Ident| !taken.contains(*name);
    let ast_name = Some(ast_name)
        .filter(is_free)
        .filter(|name| *name != "super" && *name != "crate" && *name != "self")
        .into_iter();
    let data_types = grammar.data_types.iter().filter(is_free);
    let groups = grammar.groups.iter().map(|group| &group.name);
    let handles =
        grammar.types.iter().map(|node_type| &node_type.name).chain(groups).chain([&grammar.any]);

    let mut traits = aspect.attributes_traits();
    traits.extend(aspect.named_like_handle_methods().map(|function| aspect.rival_trait(function)));
    traits.extend((!aspect.rejected.is_empty()).then(|| aspect.stand_ins_trait()));
    let (own_groups, visibility) =
        (aspect.groups.iter().map(|group| &group.name), grammar.visibility());
    let (root_alias, root) = (aspect.root_alias(), emitter.plain_type(&Shape::Node(grammar.root)));
    let read =
        answers.iter().zip(named).enumerate().filter(|(_, (answer, _))| !answer.parts[0].is_ast);
    let same_ast = read.map(|(index, (answer, named))| {
        let (module, alias) = (alias(&aspect.name, index), root_alias_of(&answer.parts[0].name));
        let theirs = pointing_at(named, quote!(super::#module::#alias));
        engine.demand_about("SameRoot", theirs, &root)
    });
    quote! {
        #(#same_ast)*
        #[allow(unused_imports)]
        use {
            #ast as __rag_ast,
            #(#ast as #ast_name,)*
            #ast::{#(#data_types,)* node::{#(#handles),*}},
            #(super::#others::__rag_exports::*,)*
            #engine::{AstHandle as _, FieldsHandle as _, Handle as _},
        };
        #[doc(hidden)]
        #[allow(unused_imports)]
        pub mod __rag_exports {
            pub use super::{#(#traits),*};
            #visibility use super::{#(#own_groups),*};
        }
        #[doc(hidden)]
        #[allow(dead_code, private_interfaces)]
        pub type #root_alias = #root;
    }
}

/// The names that the user's own items define or import.
fn names_taken(surface: &Surface) -> HashSet<Ident> {
    struct Imported(HashSet<Ident>);
    impl Visit<'_> for Imported {
        fn visit_use_name(&mut self, name: &syn::UseName) {
            self.0.insert(name.ident.clone());
        }

        fn visit_use_rename(&mut self, rename: &syn::UseRename) {
            self.0.insert(rename.rename.clone());
        }

        fn visit_use_path(&mut self, path: &syn::UsePath) {
            let is_self = |tree: &syn::UseTree| matches!(tree, syn::UseTree::Name(name) if name.ident == "self");
            if matches!(&*path.tree, syn::UseTree::Group(group) if group.items.iter().any(is_self))
            {
                self.0.insert(path.ident.clone());
            }
            syn::visit::visit_use_path(self, path);
        }
    }
    let mut imported = Imported(surface.own_types().map(|(name, _)| name.clone()).collect());
    for item in &surface.others {
        if let Item::Use(import) = item {
            imported.visit_item_use(import);
        }
    }
    imported.0
}
