//! Emits a method for each rejected declaration, so that its readers add no errors of their own.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{FnArg, ReturnType, Signature, Type};

use super::signature::Signatures;

pub fn emit(signatures: &Signatures<'_>) -> TokenStream {
    let aspect = signatures.aspect;
    let engine = &signatures.emitter.engine;
    let mut declarations: Vec<&Signature> = aspect.rejected.iter().collect();
    declarations.sort_by_key(|signature| &signature.ident);
    declarations.dedup_by_key(|signature| &signature.ident);
    if declarations.is_empty() {
        return TokenStream::new();
    }
    let methods = declarations.into_iter().filter_map(|signature| method(signatures, signature));
    let name = aspect.stand_ins_trait();
    quote! {
        #[allow(warnings)]
        pub trait #name<'t> { #(#methods)* }
        impl<'t, __AnyHandle: #engine::Handle<'t>> #name<'t> for __AnyHandle {}
    }
}

/// It takes `&self`, so that a real attribute of that name is preferred.
fn method(signatures: &Signatures<'_>, signature: &Signature) -> Option<TokenStream> {
    let name = &signature.ident;
    let generics = signature.generics.type_params();
    let any = signatures.emitter.grammar.any_owner();
    let lifetimes =
        signature.generics.lifetimes().filter(|parameter| parameter.lifetime.ident != "t");
    let parameters = signature.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(typed) => Some(signatures.complete(&any, &typed.ty, false)),
        FnArg::Receiver(_) => None,
    });
    let result = match &signature.output {
        ReturnType::Type(_, ty) if matches!(**ty, Type::ImplTrait(_)) => return None,
        ReturnType::Type(_, ty) => signatures.complete(&any, ty, true),
        ReturnType::Default => syn::parse_quote!(()),
    };
    Some(
        quote!(fn #name<#(#lifetimes,)* #(#generics),*>(&self, #(_: #parameters),*) -> #result { loop {} }),
    )
}
