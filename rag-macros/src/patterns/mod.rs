//! Scopes and type rules, turned into ordinary groups, declarations, equations and contributions
//! before anything else looks at the aspect.

mod collections;
mod rules;
mod scopes;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Attribute, Expr, Ident, Path, Type, parse_quote};

use crate::support::description::{Description, Heard, all};
use crate::support::editor::is_editor;
use crate::support::errors::Errors;
use crate::surface::markers::{GENERATED, is_group_marker};
use crate::surface::{Block, Method, Surface};

/// The list index in the equations that `#[in_order]` makes.
pub const ORDER_INDEX: &str = "__position";
/// The parameter of the scope markers' equations that read one table, and at most ask further out.
/// Users see it as `name`.
pub const TABLE_KEY: &str = "___name";

/// Leaves the patterns that build on another aspect as they are. Returns what this aspect offers to
/// such patterns, as markers.
pub fn desugar(aspect: &Ident, surface: &mut Surface, errors: &mut Errors) -> TokenStream {
    let name_spaces = scopes::desugar(aspect, surface, errors);
    let options = rules::desugar(surface, None, errors);
    quote!(#name_spaces #options)
}

/// Whether it has patterns left.
pub fn is_provisional(surface: &Surface) -> bool {
    let mut of_groups = surface.groups.iter().flat_map(|group| &group.attrs);
    let mut of_blocks = surface.blocks.iter().flat_map(|block| &block.attributes);
    of_groups.any(is_group_marker) || of_blocks.any(|marker| marker.path().is_ident("rules"))
}

/// The attributes that its `#[rules]` name, before the rest is done.
pub fn ruled_attributes(own: &Description, surface: &Surface) -> Vec<Ident> {
    let waiting = surface.blocks.iter().flat_map(|block| &block.attributes);
    let waiting = waiting.filter(|it| it.path().is_ident("rules"));
    let done = offered(own, "rules");
    waiting.chain(&done).filter_map(rules::attribute_of).collect()
}

/// Does the rest, given the aspects that this one reads.
pub fn complete(own: &Description, surface: &mut Surface, others: &[Heard], errors: &mut Errors) {
    let earlier = Earlier { own, others };
    scopes::extend(surface, earlier, errors);
    rules::desugar(surface, Some(earlier), errors);
}

/// What a pattern may build on.
#[derive(Clone, Copy)]
struct Earlier<'a> {
    own: &'a Description,
    others: &'a [Heard],
}

/// The markers of this name that an aspect offers.
fn offered(aspect: &Description, name: &str) -> Vec<Attribute> {
    let all = syn::parse::Parser::parse2(Attribute::parse_outer, aspect.offers.clone());
    all.into_iter().flatten().filter(|marker| marker.path().is_ident(name)).collect()
}

fn block(owner: &Path, methods: TokenStream) -> Block {
    let mut methods: Vec<Method> =
        syn::parse::Parser::parse2(all, methods).expect("generated methods parse");
    if is_editor() {
        let marker = format_ident!("{GENERATED}");
        methods.iter_mut().for_each(|method| method.attributes.push(parse_quote!(#[#marker])));
    }
    Block { attributes: Vec::new(), owner: owner.clone(), methods }
}

/// `Some(value)`, such that a value of another type is reported once, and in place.
fn some(value: &Expr, ty: &Type) -> TokenStream {
    quote!(let __value: #ty = #value; ::core::option::Option::Some(__value))
}

/// Removes the marker `name`, and returns it.
fn take(attributes: &mut Vec<Attribute>, name: &str, errors: &mut Errors) -> Option<Attribute> {
    let mut found = attributes.extract_if(.., |attribute| attribute.path().is_ident(name));
    let first = found.next();
    found.for_each(|again| errors.add(again, format!("`#[{name}]` is given twice")));
    first
}
