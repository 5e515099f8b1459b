//! `#[derive(Value)]`, and the search for what holds handles in a type.
//!
//! The tokens only suggest where the handles are. rustc then proves that each such *holder* is a
//! `Value`, and that the type is `'static` once the holders are replaced by stand-ins.

use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{Data, DeriveInput, GenericArgument, Ident, Lifetime, PathArguments, Type, parse_quote};

use crate::locality::Searcher;
use crate::support::errors::Errors;
use crate::support::lints::Allowed;
use crate::support::reading::bare;
use crate::support::tokens::{Engine, around, pointing_at};

/// A field may still turn a holder into a reference by an associated type. That makes the whole
/// invariant, which is refused where it is cached.
pub fn derive(item: TokenStream) -> syn::Result<TokenStream> {
    let mut item: DeriveInput = syn::parse2(item)?;
    let engine = Engine::find();
    let private = engine.private();
    // An alias could fill a parameter with a reference, where no macro sees it.
    for parameter in item.generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(#private::demands::Value));
    }
    let checks = check_fields(&engine, &item);
    let ties = tie_fields(&engine, &item);
    let lifetimes = item.generics.lifetimes().map(|parameter| &parameter.lifetime.ident);
    let types = item.generics.type_params().map(|parameter| &parameter.ident);
    let names: Vec<Ident> = lifetimes.chain(types).cloned().collect();
    let search = Searcher { private: &private, names: &names }.search_fields(&item);
    let allowed = Allowed::within(|gather| gather.visit_derive_input(&item));
    // Being a `Value`, each parameter is its own stand-in.
    let mut lasting = item.generics.clone();
    lasting.type_params_mut().for_each(|parameter| parameter.bounds.push(parse_quote!('static)));
    let (lasting, ..) = lasting.split_for_impl();
    let name = &item.ident;
    let (generics, arguments, bounds) = item.generics.split_for_impl();
    Ok(quote! {
        #allowed
        #[allow(dead_code, clippy::all, clippy::pedantic)]
        const _: () = {
            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            impl #generics #private::demands::Value for #name #arguments #bounds {}
            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            unsafe impl #generics #private::Derived for #name #arguments #bounds {
                #[allow(deprecated)]
                fn __is_local(&self, __search: &mut #private::HandleSearch) -> ::core::primitive::bool { #search }
            }
            trait __Checked { fn __check(); fn __tie(&mut self); }
            #[automatically_derived]
            impl #lasting __Checked for #name #arguments #bounds {
                fn __check() { #checks }
                #[allow(deprecated, non_shorthand_field_patterns)]
                fn __tie(&mut self) { #ties }
            }
        };
    })
}

/// Proves that the type has the fields that were checked, and no others. An attribute macro may have
/// changed them since. A union needs no proof, as safe code cannot read it.
fn tie_fields(engine: &Engine, item: &DeriveInput) -> TokenStream {
    let private = engine.private();
    let tie = |syn::Field { ty, .. }: &syn::Field, place: TokenStream| {
        let found = pointing_at(ty, quote!(__found));
        // In two steps, so that nothing is coerced.
        quote! {
            let __found = #private::demands::Exactly::of(&raw mut #place);
            let _: #private::demands::Exactly<#ty> = #found;
        }
    };
    match &item.data {
        Data::Struct(syn::DataStruct { fields, .. }) => {
            let ties = fields
                .iter()
                .zip(fields.members())
                .map(|(field, name)| tie(field, quote!(self.#name)));
            let names = fields.members();
            quote!(let Self { #(#names: _),* } = *self; #(#ties)*)
        }
        Data::Enum(data) => {
            let arms = data.variants.iter().map(|syn::Variant { ident, fields, .. }| {
                let locals: Vec<Ident> =
                    (0..fields.len()).map(|index| format_ident!("__field{index}")).collect();
                let ties =
                    fields.iter().zip(&locals).map(|(field, local)| tie(field, quote!(*#local)));
                let names = fields.members();
                quote!(Self::#ident { #(#names: ref mut #locals),* } => { #(#ties)* })
            });
            quote!(match *self { #(#arms)* })
        }
        Data::Union(_) => TokenStream::new(),
    }
}

fn check_fields(engine: &Engine, item: &DeriveInput) -> TokenStream {
    let fields: Vec<&syn::Field> = match &item.data {
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Union(data) => data.fields.named.iter().collect(),
    };
    let lifetimes: Vec<Ident> =
        item.generics.lifetimes().map(|parameter| parameter.lifetime.ident.clone()).collect();
    let name = &item.ident;
    let (_, arguments, _) = item.generics.split_for_impl();
    let (own, private): (Type, _) = (parse_quote!(#name #arguments), engine.private());
    let checks = fields.into_iter().map(|syn::Field { ty, .. }| {
        let mut errors = Errors::default();
        let mut holders = Vec::new();
        let rest = replace_holders(ty, &lifetimes, &mut errors, |holder| {
            holders.push(engine.met("Cacheable", holder, quote!()));
            let mut stand_in = holder.clone();
            Lasting { lifetimes: &lifetimes, own: &own }.visit_type_mut(&mut stand_in);
            stand_in
        });
        if !errors.is_empty() {
            return quote!(#errors);
        }
        let rest =
            around(quote!(#private::demands::Field::<), ty, quote!(, #rest>::BORROWS_NOTHING));
        quote!(#(#holders)* let () = #rest;)
    });
    quote!(#[allow(unused_imports)] use #private::demands::OwnedField as _; #(#checks)*)
}

/// Turns a holder into the same type for a tree that lives for ever.
struct Lasting<'a> {
    lifetimes: &'a [Ident],
    /// What `Self` means.
    own: &'a Type,
}

impl VisitMut for Lasting<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if is_self(ty) {
            *ty = self.own.clone();
        }
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if self.lifetimes.contains(&lifetime.ident) {
            *lifetime = Lifetime::new("'static", lifetime.span());
        }
    }
}

/// `ty` with a `stand_in` for each holder. Any other use of the `lifetimes` that shows is an error.
pub fn replace_holders(
    ty: &Type,
    lifetimes: &[Ident],
    errors: &mut Errors,
    stand_in: impl FnMut(&Type) -> Type,
) -> Type {
    let mut ty = ty.clone();
    Search { lifetimes, errors, stand_in }.visit_type_mut(&mut ty);
    ty
}

struct Search<'a, StandIn> {
    lifetimes: &'a [Ident],
    errors: &'a mut Errors,
    stand_in: StandIn,
}

impl<StandIn: FnMut(&Type) -> Type> VisitMut for Search<'_, StandIn> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if is_holder(ty, self.lifetimes) {
            *ty = (self.stand_in)(ty);
            return;
        }
        let borrows = match &*ty {
            Type::Reference(syn::TypeReference { lifetime, .. }) => {
                names_lifetime(quote!(#lifetime), self.lifetimes)
            }
            Type::TraitObject(_)
            | Type::Macro(_)
            | Type::Path(syn::TypePath { qself: Some(_), .. }) => {
                names_lifetime(quote!(#ty), self.lifetimes)
            }
            _ => false,
        };
        if borrows {
            let message = "a cached value cannot borrow from the tree, since an edit could leave it dangling\n\
                help: hold an owned value or a handle; an `uncached` attribute may return a reference";
            self.errors.add(ty, message);
        } else {
            visit_mut::visit_type_mut(self, ty);
        }
    }
}

/// `Self`, or a named type that takes one of the `lifetimes`.
pub fn is_holder(ty: &Type, lifetimes: &[Ident]) -> bool {
    let Type::Path(syn::TypePath { qself: None, path }) = bare(ty) else { return false };
    let mut arguments = path.segments.iter().flat_map(|segment| match &segment.arguments {
        PathArguments::AngleBracketed(arguments) => arguments.args.iter().collect(),
        _ => Vec::new(),
    });
    is_self(ty)
        || arguments.any(|argument| {
            matches!(argument, GenericArgument::Lifetime(one) if lifetimes.contains(&one.ident))
        })
}

fn is_self(ty: &Type) -> bool {
    matches!(bare(ty), Type::Path(syn::TypePath { qself: None, path }) if path.is_ident("Self"))
}

/// Whether the tokens name one of the `lifetimes`.
pub fn names_lifetime(tokens: TokenStream, lifetimes: &[Ident]) -> bool {
    let mut after_tick = false;
    tokens.into_iter().any(|token| {
        let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut after_tick, is_tick), token) {
            (true, TokenTree::Ident(name)) => lifetimes.contains(&name),
            (_, TokenTree::Group(group)) => names_lifetime(group.stream(), lifetimes),
            _ => false,
        }
    })
}
