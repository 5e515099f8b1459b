//! Proves that a cached type borrows nothing: `#[derive(Value)]`, and the same for a signature.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit::{self, Visit};
use syn::{Data, DeriveInput, GenericArgument, Lifetime, PathArguments, Type};

use crate::support::errors::Errors;
use crate::support::tokens::Engine;

pub fn derive(item: TokenStream) -> syn::Result<TokenStream> {
    let mut item: DeriveInput = syn::parse2(item)?;
    let (engine, mut errors) = (Engine::find(), Errors::default());
    // An alias could fill a parameter with a reference, where no macro sees it.
    for parameter in item.generics.type_params_mut() {
        parameter.bounds.push(syn::parse_quote!(#engine::Value));
    }
    let fields: Vec<&syn::Field> = match &item.data {
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Union(data) => data.fields.named.iter().collect(),
    };
    let holders: Vec<Type> =
        fields.iter().flat_map(|field| lifetime_holders(&field.ty, &mut errors)).collect();
    let (name, (generics, arguments, bounds)) = (&item.ident, item.generics.split_for_impl());
    Ok(quote! {
        #errors
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl #generics #engine::Value for #name #arguments #bounds {}
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl #generics #engine::__private::Derived for #name #arguments #bounds {
            fn check_fields() {
                #(let () = <#holders as #engine::__private::demands::Cacheable>::MET;)*
            }
        }
    })
}

/// The named types in `ty` that take a lifetime, each of which must be a `Value`. Any other use of
/// a lifetime is an error.
pub fn lifetime_holders(ty: &Type, errors: &mut Errors) -> Vec<Type> {
    let mut search = Search { holders: Vec::new(), errors };
    search.visit_type(ty);
    search.holders
}

struct Search<'a> {
    holders: Vec<Type>,
    errors: &'a mut Errors,
}

impl Visit<'_> for Search<'_> {
    fn visit_type(&mut self, ty: &Type) {
        let borrows = match ty {
            Type::Reference(reference) => reference.lifetime.as_ref().is_some_and(is_short),
            Type::TraitObject(_) | Type::Macro(_) => has_short_lifetime(quote!(#ty)),
            Type::Path(path) if path.qself.is_some() => has_short_lifetime(quote!(#ty)),
            Type::Path(path) => {
                if path.path.segments.iter().any(takes_short_lifetime) {
                    return self.holders.push(ty.clone());
                }
                false
            }
            _ => false,
        };
        if borrows {
            let message = "a cached value cannot borrow from the tree, since an edit could leave it dangling\n\
                help: hold an owned value or a handle; an `uncached` attribute may return a reference";
            self.errors.add(ty, message);
        } else {
            visit::visit_type(self, ty);
        }
    }
}

fn is_short(lifetime: &Lifetime) -> bool {
    lifetime.ident != "static"
}

pub fn takes_short_lifetime(segment: &syn::PathSegment) -> bool {
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return false };
    arguments.args.iter().any(
        |argument| matches!(argument, GenericArgument::Lifetime(lifetime) if is_short(lifetime)),
    )
}

/// Whether the tokens name a lifetime other than `'static`.
pub fn has_short_lifetime(tokens: TokenStream) -> bool {
    let mut after_tick = false;
    tokens.into_iter().any(|token| {
        let is_tick =
            matches!(&token, proc_macro2::TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut after_tick, is_tick), token) {
            (true, proc_macro2::TokenTree::Ident(name)) => name != "static",
            (_, proc_macro2::TokenTree::Group(group)) => has_short_lifetime(group.stream()),
            _ => false,
        }
    })
}
