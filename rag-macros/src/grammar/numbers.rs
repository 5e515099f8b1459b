//! The engine keeps the numbers of kinds and of edges in 16 bits.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::model::Grammar;

/// Zero is the kind of lists, and the greatest number is the root's edge.
const LIMIT: usize = u16::MAX as usize;

/// Nothing is emitted for a grammar or a language that fails this.
pub fn check_count(count: usize, what: &str, at: &Ident) -> syn::Result<()> {
    if count <= LIMIT {
        return Ok(());
    }
    let message = format!("`{at}` has {count} {what}, but the limit is {LIMIT}");
    Err(syn::Error::new_spanned(at, message))
}

/// The engine takes one more kind for itself.
pub fn check_room(grammar: &Grammar, at: &Ident) -> syn::Result<()> {
    let own = grammar.modules[0].kinds.end;
    let added = grammar.kind_count() - own;
    let room = (grammar.room() - own).saturating_sub(1);
    if !grammar.is_open() || grammar.kind_count() < grammar.room() {
        return Ok(());
    }
    let message = format!(
        "the extensions in `{at}` add {added} structs and variants, but their AST has room for {room}"
    );
    Err(syn::Error::new_spanned(at, message))
}

pub fn number(kind_or_edge: usize) -> u16 {
    u16::try_from(kind_or_edge).expect("their counts have been checked")
}

/// A sorted slice.
pub fn numbers<'a>(kinds_or_edges: impl IntoIterator<Item = &'a usize>) -> TokenStream {
    let numbers: BTreeSet<u16> = kinds_or_edges.into_iter().copied().map(number).collect();
    let numbers = numbers.iter();
    quote!(&[#(#numbers),*])
}
