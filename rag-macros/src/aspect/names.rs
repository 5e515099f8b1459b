//! The hidden names through which `language!` reaches an aspect's items.

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::Ident;

use super::model::{Aspect, AttributeKind, Function};
use crate::grammar::owner::Owner;
use crate::support::editor::is_editor;
use crate::support::tokens::{Engine, plain_name, shown_at};
use crate::surface::names::{attributes_trait, camel_case, item_alias};

impl Aspect {
    /// The `static` that stands for a declared attribute.
    pub fn static_name(&self, function: &Function) -> Ident {
        format_ident!("__RAG_{}_{}", plain_name(&self.name).to_uppercase(), function.number)
    }

    /// The function that describes a declared attribute for inspection.
    pub fn mirror_name(&self, function: &Function) -> Ident {
        format_ident!("{}_mirror", self.static_name(function))
    }

    /// The engine's note of where a function stands.
    pub fn written(&self, engine: &Engine, function: &Function) -> TokenStream {
        let name = function.label();
        let aspect = plain_name(&self.name);
        let owner = &function.owner.name;
        // `line!()` would give the outermost macro call.
        let span = function.name.span().unwrap();
        let private = engine.private();
        let file = span.file();
        let line = span.line() as u32;
        quote!(#private::Written { name: #name, aspect: #aspect, owner: #owner, file: #file, line: #line })
    }

    /// The trait that holds the aspect's bodies for the function's owner.
    pub fn bodies_trait(&self, function: &Function) -> Ident {
        format_ident!("__{}Bodies{}", self.camel_name(), function.block)
    }

    /// An alias for the handle type that implements it.
    pub fn bodies_type(&self, function: &Function) -> Ident {
        format_ident!("__{}Owner{}", self.camel_name(), function.block)
    }

    /// An alias for the value of an attribute, or the item of a collection.
    pub fn value_alias(&self, function: &Function) -> Ident {
        match function.declaration().map(|declaration| &declaration.kind) {
            Some(AttributeKind::Collection { .. }) => {
                item_alias(&self.name, &function.owner_path, &function.name)
            }
            _ => format_ident!("__{}Value{}", self.camel_name(), function.number),
        }
    }

    /// The engine's `Family` of a collection's items.
    pub fn items_alias(&self, function: &Function) -> Ident {
        format_ident!("{}Items", self.value_alias(function))
    }

    /// An alias for a group of another aspect, by which `language!` checks that it means the same.
    pub fn group_alias(&self, group: &Owner) -> Ident {
        format_ident!("__{}Group{}", self.camel_name(), group.name)
    }

    /// An alias for the plain root, by which `language!` checks that the AST is its own.
    pub fn root_alias(&self) -> Ident {
        root_alias_of(&self.name)
    }

    /// The trait that stands in for rejected declarations.
    pub fn stand_ins_trait(&self) -> Ident {
        format_ident!("__{}StandIns", self.camel_name())
    }

    /// The trait that keeps an attribute from being passed over on a reference.
    pub fn rival_trait(&self, function: &Function) -> Ident {
        format_ident!("__{}{}_dereference_the_handle_first", self.camel_name(), function.number)
    }

    /// The public trait with this aspect's attributes of the function's owner. In an editor the
    /// hidden ones have a trait of their own.
    pub fn attributes_trait(&self, function: &Function) -> Ident {
        let name = attributes_trait(&self.name, &function.owner.name);
        if function.is_never_offered() { format_ident!("__{name}") } else { name }
    }

    /// All those traits.
    pub fn attributes_traits(&self) -> Vec<Ident> {
        let mut traits: Vec<Ident> = Vec::new();
        for function in self.functions.iter().filter(|function| function.declaration().is_some()) {
            let name = self.attributes_trait(function);
            if !traits.contains(&name) {
                traits.push(name);
            }
        }
        traits
    }

    fn camel_name(&self) -> String {
        camel_case(&self.name)
    }
}

impl Function {
    pub fn is_never_offered(&self) -> bool {
        is_editor() && self.label().starts_with("__")
    }

    pub fn body_name(&self) -> Ident {
        self.hidden("")
    }

    pub fn start_name(&self) -> Ident {
        self.hidden("_start")
    }

    pub fn targets_name(&self) -> Ident {
        self.hidden("_targets")
    }

    fn hidden(&self, suffix: &str) -> Ident {
        // An editor would take the user's name to mean this function.
        let span = if is_editor() { Span::call_site() } else { shown_at(self.name.span()) };
        format_ident!("__{}_{}{}", self.label(), self.number, suffix, span = span)
    }
}

/// The traits that several of these aspects have, each with the position of the first that does.
/// Globs would make such a name ambiguous, so it is imported from there.
pub fn contested_traits<'a>(aspects: impl IntoIterator<Item = &'a Aspect>) -> Vec<(usize, Ident)> {
    let mut firsts = HashMap::new();
    let mut contested = Vec::new();
    for (position, aspect) in aspects.into_iter().enumerate() {
        for name in aspect.attributes_traits() {
            let first = (*firsts.entry(name.clone()).or_insert(position), name);
            if first.0 != position && !contested.contains(&first) {
                contested.push(first);
            }
        }
    }
    contested
}

pub fn root_alias_of(aspect: &Ident) -> Ident {
    format_ident!("__{}Root", camel_case(aspect))
}
