//! Emits a rival for each attribute that is named like one of the engine's methods.
//!
//! On a reference to a handle, rustc would call the engine's method without a word. The rival makes
//! that call ambiguous, and the name of its trait, which rustc shows, says what to do.

use proc_macro2::TokenStream;
use quote::quote;

use super::model::{Aspect, Function};
use super::signature::Signatures;
use crate::support::handle_methods::is_handle_method;

pub fn emit(signatures: &Signatures<'_>) -> TokenStream {
    let aspect = signatures.aspect;
    let private = signatures.emitter.engine.private();
    let rivals = aspect.named_like_handle_methods().map(|function| {
        let rival = aspect.rival_trait(function);
        let name = &function.name;
        let handle = signatures.emitter.handle(&function.owner);
        quote! {
            #[doc(hidden)]
            #[allow(dead_code, non_camel_case_types, clippy::all, clippy::pedantic)]
            pub trait #rival<'t>: ::core::marker::Sized { fn #name(self) {} }
            impl<'t, __AnyHandle: #private::FromRaw<'t> + #private::Within<#handle>> #rival<'t> for &__AnyHandle {}
        }
    });
    rivals.collect()
}

impl Aspect {
    pub(super) fn named_like_handle_methods(&self) -> impl Iterator<Item = &Function> {
        let declarations =
            self.functions.iter().filter(|function| function.declaration().is_some());
        declarations.filter(|function| is_handle_method(&function.name))
    }
}
