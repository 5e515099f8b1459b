//! Emits the tests that tell which handle a node has.
//!
//! The AST's own kinds are known by their numbers. For all others the tree's language is asked.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::Ident;

use super::handles::Emitter;
use super::model::Module;
use super::owner::{Group, Later, Level, Member, Owner};

impl Emitter<'_> {
    /// Whether `__node` is of a struct, an enum or a variant.
    pub(super) fn admits(&self, owner: &Owner) -> TokenStream {
        let grammar = self.grammar;
        if owner.is_numbered() {
            let kind_bits = grammar.kind_bits();
            let kinds = kinds_pattern(owner.kinds.iter().copied());
            return quote!(::core::matches!(__node.kind_in(#kind_bits), #kinds));
        }
        if owner.level == Level::Any {
            return quote!(true);
        }
        let first = grammar.kind(owner.span_of_kinds().start);
        let addition = self.addition(grammar.module_of(first));
        let kind = first.number;
        match (grammar.added_number(first), owner.later.is_empty()) {
            (None, _) => quote!((__node.node_type() == #kind)),
            (Some(number), false) => {
                quote!((__node.type_among(&#addition) == ::core::option::Option::Some(#number)))
            }
            (Some(number), true) => {
                let kinds = kinds_pattern(number..number + owner.kinds.len());
                quote!(
                    ::core::matches!(__node.kind_among(&#addition), ::core::option::Option::Some(#kinds))
                )
            }
        }
    }

    /// The test of whether a node is in a group.
    pub(super) fn group_admits(&self, group: &Group, owner: &Owner) -> TokenStream {
        if owner.is_numbered() {
            return self.admits(owner);
        }
        let members = group.members.iter().map(|member| self.admits(&member.owner));
        let added = group.is_open.then(|| members_static(&group.name)).into_iter();
        quote!(#(#members)||* #(|| #added.has(__node))*)
    }

    /// Makes `__node` the member of an enum of handles that it is.
    pub(super) fn choose_member(&self, owner: &Owner, members: &[Member]) -> TokenStream {
        let private = self.engine.private();
        let kind_bits = self.grammar.kind_bits();
        let handle =
            |Member { name, .. }: &Member| quote!(Self::#name(#private::FromRaw::from_raw(__node)));
        // The kinds of an AST's own handles rest on no name, and testing them slows an analysis by
        // a tenth. So only a debug build does.
        let is_trusted = owner.aspect_group().is_none() && owner.is_numbered();
        let base = &self.grammar.modules[0].kinds;
        let numbered = members.iter().enumerate().filter_map(|(index, member)| {
            let kinds = member.owner.kinds.range(base.clone()).copied();
            kinds.clone().next()?;
            let pattern = kinds_pattern(kinds);
            let handle = handle(member);
            let rest = (is_trusted && index + 1 == members.len())
                .then(|| quote!(#[cfg(not(debug_assertions))] _ => #handle,));
            Some(quote!(#rest #pattern => #handle,))
        });
        let asked = members.iter().filter(|member| !member.owner.is_numbered()).map(|member| {
            let test = self.admits(&member.owner);
            let handle = handle(member);
            quote!(_ if #test => #handle,)
        });
        let otherwise = match takes_strangers(owner) {
            true => quote!(Self::__Extension(__node.slim())),
            false => quote!(#private::demands::wrong_kind()),
        };
        quote!(match __node.kind_in(#kind_bits) { #(#numbered)* #(#asked)* _ => #otherwise })
    }

    /// The engine's account of an extension's kinds.
    pub fn addition(&self, module: &Module) -> TokenStream {
        let module = self.module(&module.hidden);
        quote!(#module::__RAG_ADDITION)
    }
}

/// Whether an enum of handles needs a variant for nodes that are none of its members.
pub(super) fn takes_strangers(owner: &Owner) -> bool {
    let is_own = |later: &Later| owner.level != Level::Group || matches!(later, Later::Members(_));
    owner.later.iter().any(is_own)
}

/// The `static` that knows what each language has added to an open group.
pub fn members_static(group: &Ident) -> Ident {
    format_ident!("__RAG_MEMBERS_{}", group)
}

/// They are in order, and there is at least one.
fn kinds_pattern(kinds: impl Iterator<Item = usize>) -> TokenStream {
    let kinds: Vec<usize> = kinds.collect();
    let first = kinds[0];
    let last = kinds[kinds.len() - 1];
    if last - first + 1 == kinds.len() {
        let first = Literal::usize_unsuffixed(first);
        let last = Literal::usize_unsuffixed(last);
        return quote!(#first..=#last);
    }
    let kinds = kinds.into_iter().map(Literal::usize_unsuffixed);
    quote!(#(#kinds)|*)
}
