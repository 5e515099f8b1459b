//! Emits, for an editor, a use of each attribute and child that the aspect names outside its code.
//!
//! The name keeps its place in the text. So it leads to its declaration, and a rename finds it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::model::{Aspect, Function, Role};
use crate::grammar::handles::Emitter;
use crate::grammar::owner::Owner;

/// `others` are the aspects that it reads, and `ruled` the attributes that its `#[rules]` name.
pub fn emit(
    emitter: &Emitter<'_>,
    aspect: &Aspect,
    others: &[Aspect],
    ruled: &[Ident],
) -> TokenStream {
    let attribute = |name: &Ident, near: Option<&Owner>| {
        let all = [aspect]
            .into_iter()
            .chain(others)
            .flat_map(|it| it.functions.iter().map(move |function| (it, function)));
        let declared = all.filter(|(_, it)| it.name == *name && it.declaration().is_some());
        let is_far =
            |it: &Function| near.is_some_and(|near| near.kinds.is_disjoint(&it.owner.kinds));
        let (home, function) = declared.min_by_key(|(_, it)| is_far(it))?;
        let methods = home.attributes_trait(function);
        Some(quote!(#methods::#name))
    };
    let child = |name: &Ident, owner: &Owner| {
        let grammar = emitter.grammar;
        let Some(&kind) = owner.kinds.iter().find(|&&kind| grammar.has_accessor(kind, name)) else {
            return attribute(name, Some(owner));
        };
        let handle = emitter.path(&grammar.kind_owner(kind));
        Some(quote!(#handle::#name))
    };
    let mut mentions: Vec<TokenStream> =
        ruled.iter().filter_map(|name| attribute(name, None)).collect();
    for function @ Function { name, owner, .. } in &aspect.functions {
        mentions.extend(match &function.role {
            Role::Equation { .. } if !function.is_generated => attribute(name, Some(owner)),
            Role::Contribution(it) => attribute(&it.collection, it.on.as_ref()),
            _ => None,
        });
        let children = function.children().into_iter().flat_map(|children| &children.names);
        mentions.extend(children.filter_map(|name| child(name, owner)));
    }
    quote!(const _: () = { fn __mentions() { #(let _ = #mentions;)* } };)
}
