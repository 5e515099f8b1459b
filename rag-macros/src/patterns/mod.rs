//! Scopes and type rules, turned into ordinary groups, declarations, equations and contributions
//! before anything else looks at the aspect.

mod collections;
mod rules;
mod scopes;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Expr, Ident, Path, Type};

use crate::support::description::all;
use crate::support::errors::Errors;
use crate::surface::{Block, Surface};

/// The list index in the equations that `#[in_order]` makes.
pub const ORDER_INDEX: &str = "__position";

pub fn desugar(aspect: &Ident, surface: &mut Surface) -> Errors {
    let mut errors = Errors::default();
    scopes::desugar(aspect, surface, &mut errors);
    rules::desugar(surface, &mut errors);
    errors
}

fn block(owner: &Path, methods: TokenStream) -> Block {
    let methods = syn::parse::Parser::parse2(all, methods).expect("generated methods parse");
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
