//! Emits the search of a value for handles of another tree. rustc confirms each shape.

use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Data, DeriveInput, Fields, GenericArgument, Ident, PathArguments, Type};

use crate::support::reading::bare;

/// Writes the searches for types in which only some names may stand for handles.
pub struct Searcher<'a> {
    pub private: &'a TokenStream,
    /// Lifetimes and type parameters.
    pub names: &'a [Ident],
}

impl Searcher<'_> {
    /// Whether `value`, a reference to a `ty`, has only handles of the tree of `__search`.
    pub fn search(&self, ty: &Type, value: &Ident) -> TokenStream {
        let private = self.private;
        let shape = self.shape(ty);
        quote!(#private::verdict(#private::searcher::<_, #shape>(#value).__search(#value, __search)))
    }

    /// Whether `self`, whose type is being derived, has only handles of the tree of `__search`.
    pub fn search_fields(&self, item: &DeriveInput) -> TokenStream {
        let is_packed = item.attrs.iter().any(|attribute| {
            attribute.path().is_ident("repr") && quote!(#attribute).to_string().contains("packed")
        });
        let arms: Vec<TokenStream> = match &item.data {
            Data::Struct(data) if !is_packed => vec![self.arm(&quote!(Self), &data.fields)],
            Data::Enum(data) => {
                let arm = |syn::Variant { ident, fields, .. }: &_| {
                    self.arm(&quote!(Self::#ident), fields)
                };
                data.variants.iter().map(arm).collect()
            }
            Data::Struct(_) | Data::Union(_) => return quote!(false),
        };
        quote!(match *self { #(#arms)* })
    }

    fn arm(&self, path: &TokenStream, fields: &Fields) -> TokenStream {
        let names: Vec<Ident> = (0..fields.len()).map(|at| format_ident!("__field{at}")).collect();
        let searches = fields.iter().zip(&names).map(|(field, name)| self.search(&field.ty, name));
        let members = fields.members();
        quote!(#path { #(#members: ref #names),* } => true #(&& #searches)*,)
    }

    fn shape(&self, ty: &Type) -> TokenStream {
        let private = self.private;
        if !self.may_hold_handles(quote!(#ty)) {
            return quote!(#private::Bare<#ty>);
        }
        let parts: Vec<&Type> = match bare(ty) {
            Type::Tuple(tuple) => tuple.elems.iter().collect(),
            Type::Array(array) => vec![&array.elem],
            Type::Slice(slice) => vec![&slice.elem],
            Type::Path(path) => type_arguments(&path.path).unwrap_or_default(),
            _ => Vec::new(),
        };
        if parts.is_empty() {
            return quote!(#private::Whole);
        }
        let parts = parts.into_iter().map(|part| self.shape(part));
        quote!((#(#parts,)*))
    }

    fn may_hold_handles(&self, tokens: TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(name) => name == "Self" || self.names.contains(&name),
            TokenTree::Punct(punct) => punct.as_char() == '!',
            TokenTree::Group(group) => self.may_hold_handles(group.stream()),
            TokenTree::Literal(_) => false,
        })
    }
}

/// What a container of this type probably holds: its one argument, or a map's pairs.
pub fn likely_item(container: &Type) -> Option<Type> {
    let Type::Path(syn::TypePath { path, .. }) = bare(container) else { return None };
    let is_map = path.segments.last()?.ident.to_string().ends_with("Map");
    match type_arguments(path)?[..] {
        [key, value, ..] if is_map => Some(syn::parse_quote!((#key, #value))),
        [item, ..] => Some(item.clone()),
        [] => None,
    }
}

/// `None` unless all arguments are types.
fn type_arguments(path: &syn::Path) -> Option<Vec<&Type>> {
    let PathArguments::AngleBracketed(arguments) = &path.segments.last()?.arguments else {
        return None;
    };
    let types = arguments.args.iter().map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}
