//! `#[derive(Shape)]`: finds the parts of a type among its fields.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Data, DeriveInput, Fields, GenericArgument, Ident, PathArguments, Type};

use crate::support::reading::bare;
use crate::support::tokens::{Engine, pointing_at};

pub fn derive(item: TokenStream) -> syn::Result<TokenStream> {
    let item: DeriveInput = syn::parse2(item)?;
    let name = &item.ident;
    let arms: Vec<TokenStream> = match &item.data {
        Data::Struct(data) => vec![arm(name, &quote!(Self), &data.fields)?],
        Data::Enum(data) => {
            let of_variant =
                |syn::Variant { ident, fields, .. }: &_| arm(name, &quote!(Self::#ident), fields);
            data.variants.iter().map(of_variant).collect::<syn::Result<_>>()?
        }
        Data::Union(_) => {
            return Err(syn::Error::new_spanned(name, "a shape is an enum or a struct"));
        }
    };
    let engine = Engine::find();
    let (generics, arguments, bounds) = item.generics.split_for_impl();
    Ok(quote! {
        #[automatically_derived]
        #[allow(deprecated, non_shorthand_field_patterns, unused_variables, clippy::all, clippy::pedantic)]
        impl #generics #engine::types::Shape for #name #arguments #bounds {
            #[inline]
            fn parts(&mut self, __visit: &mut impl ::core::ops::FnMut(&mut #engine::types::Type<Self>)) {
                match *self { #(#arms)* }
            }
        }
    })
}

fn arm(shape: &Ident, path: &TokenStream, fields: &Fields) -> syn::Result<TokenStream> {
    let names = names(fields.len());
    let visits = fields.iter().zip(&names).map(|(field, name)| visit(shape, &field.ty, name));
    let visits = visits.collect::<syn::Result<TokenStream>>()?;
    let members = fields.members();
    Ok(quote!(#path { #(#members: ref mut #names),* } => { #visits }))
}

/// The statements that visit the parts in `place`, a `&mut` to a `ty`.
fn visit(shape: &Ident, ty: &Type, place: &Ident) -> syn::Result<TokenStream> {
    if !mentions(shape, ty.to_token_stream()) {
        return Ok(TokenStream::new());
    }
    let item = format_ident!("__item");
    let each = |items: TokenStream, of: &Type| {
        let visit = visit(shape, of, &item)?;
        Ok(quote!(for #item in #items { #visit }))
    };
    match (bare(ty), container(ty)) {
        (Type::Tuple(tuple), _) => {
            let names = names(tuple.elems.len());
            let visits = tuple.elems.iter().zip(&names).map(|(ty, name)| visit(shape, ty, name));
            let visits = visits.collect::<syn::Result<TokenStream>>()?;
            Ok(quote!({ let (#(#names,)*) = #place; #visits }))
        }
        (
            Type::Array(syn::TypeArray { elem, .. }) | Type::Slice(syn::TypeSlice { elem, .. }),
            _,
        ) => each(quote!(#place.iter_mut()), elem),
        (_, Some((name, arguments))) => match (name.as_str(), &arguments[..]) {
            ("Type", [_]) => Ok(pointing_at(ty, quote!(__visit(#place);))),
            ("Box", [inner]) => each(quote!([&mut **#place]), inner),
            ("Option" | "Vec", [inner]) => each(quote!(#place.iter_mut()), inner),
            ("BTreeMap", [key, value]) if !mentions(shape, key.to_token_stream()) => {
                each(quote!(#place.values_mut()), value)
            }
            _ => Err(unknown(shape, ty)),
        },
        _ => Err(unknown(shape, ty)),
    }
}

fn unknown(shape: &Ident, ty: &Type) -> syn::Error {
    let message = format!(
        "the derive cannot reach the parts in this type\nhelp: a part is a `Type<{shape}>`, in any nest of tuples, arrays, `Box`, `Option`, `Vec` and the values of a `BTreeMap`"
    );
    syn::Error::new_spanned(ty, message)
}

/// The last name of a path, and its type arguments.
fn container(ty: &Type) -> Option<(String, Vec<&Type>)> {
    let Type::Path(syn::TypePath { qself: None, path }) = bare(ty) else { return None };
    let last = path.segments.last()?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    let types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    Some((last.ident.to_string(), types.collect()))
}

fn mentions(shape: &Ident, tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => name == *shape || name == "Self",
        TokenTree::Group(group) => mentions(shape, group.stream()),
        _ => false,
    })
}

fn names(count: usize) -> Vec<Ident> {
    (0..count).map(|index| format_ident!("__field{index}")).collect()
}
