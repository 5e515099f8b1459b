//! Lets `Enum::Variant` name that variant's handle wherever an aspect's code expects a type.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::Parser;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, TypePath};

use super::signature::Signatures;
use crate::grammar::owner::Level;
use crate::support::tokens::{path_name, pointing_at};

/// Statements or items with such types spelt out. Code that has none, or that does not parse, is
/// left exactly as it is.
pub fn spell_out(signatures: &Signatures<'_>, code: TokenStream) -> TokenStream {
    let Ok(mut statements) = Block::parse_within.parse2(code.clone()) else { return code };
    let mut spelling = Spelling { signatures, has_changed: false };
    statements.iter_mut().for_each(|statement| spelling.visit_stmt_mut(statement));
    if spelling.has_changed { quote!(#(#statements)*) } else { code }
}

struct Spelling<'a> {
    signatures: &'a Signatures<'a>,
    has_changed: bool,
}

impl VisitMut for Spelling<'_> {
    fn visit_type_path_mut(&mut self, ty: &mut TypePath) {
        let Signatures { aspect, emitter, .. } = self.signatures;
        let name = path_name(&ty.path);
        let mut variants = aspect.owners.iter().filter(|owner| owner.level == Level::Variant);
        match variants.find(|owner| owner.name == name && ty.qself.is_none()) {
            Some(variant) => {
                let path = pointing_at(&ty.path, emitter.path(variant));
                let lifetime = ty.path.segments.last().map(|segment| &segment.arguments);
                *ty = syn::parse_quote!(#path #lifetime);
                self.has_changed = true;
            }
            None => visit_mut::visit_type_path_mut(self, ty),
        }
    }
}
