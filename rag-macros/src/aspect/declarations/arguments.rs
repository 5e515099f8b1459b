//! How an argument gets into a cache's key, and out again for the equation.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, Index, Pat, Type, parse_quote};

use crate::aspect::model::{Function, Parameter};
use crate::aspect::signature::{Signatures, lasting};
use crate::support::reading::bare;
use crate::support::tokens::Engine;
use crate::value::has_short_lifetime;

pub struct Argument<'a> {
    engine: &'a Engine,
    pub name: Ident,
    index: Index,
    pub ty: Type,
    form: Form,
}

enum Form {
    /// Kept as it is.
    Owned,
    /// `&str` and the like, kept as this owned type.
    Borrowed(Box<Type>),
    /// Handles, kept as ids.
    Nodes,
}

impl<'a> Argument<'a> {
    pub fn new(
        signatures: &'a Signatures<'a>,
        function: &Function,
        parameter: &Parameter,
        index: usize,
    ) -> Self {
        let ty = signatures.parameter(function, &parameter.ty);
        let form = match bare(&ty) {
            _ if has_short_lifetime(quote!(#ty)) => Form::Nodes,
            Type::Reference(syn::TypeReference { lifetime: None, elem, .. }) => {
                Form::Borrowed(parse_quote!(<#elem as ::std::borrow::ToOwned>::Owned))
            }
            _ => Form::Owned,
        };
        let name = match &parameter.pattern {
            // The underscore speaks of the default body, and not of the attribute.
            Pat::Ident(pattern) => {
                syn::parse_str(pattern.ident.to_string().trim_start_matches('_'))
                    .unwrap_or_else(|_| pattern.ident.clone())
            }
            _ => format_ident!("argument{index}"),
        };
        Argument { engine: &signatures.emitter.engine, name, index: index.into(), ty, form }
    }

    pub fn parameter(&self) -> TokenStream {
        let Argument { name, ty, .. } = self;
        quote!(#name: #ty)
    }

    pub fn demand(&self, is_cached: bool) -> TokenStream {
        match &self.form {
            _ if !is_cached => self.engine.demand("Hashable", self.lasting()),
            Form::Nodes => TokenStream::new(),
            Form::Owned => self.engine.demand("Key", &self.ty),
            Form::Borrowed(owned) => self.engine.demand("Key", owned),
        }
    }

    pub fn key_type(&self) -> TokenStream {
        let (private, lasting) = (self.engine.private(), self.lasting());
        let kept = match &self.form {
            Form::Nodes => return quote!(<#lasting as #private::NodeArgument<'static>>::Key),
            Form::Owned => &self.ty,
            Form::Borrowed(owned) => owned,
        };
        let is_valid = self.engine.probe(kept, "KEY");
        quote!(#private::Argument<#kept, #is_valid>)
    }

    /// In the method, where the node is `__node`.
    pub fn key(&self) -> TokenStream {
        let (private, name) = (self.engine.private(), &self.name);
        match self.form {
            Form::Nodes => quote!(#private::NodeArgument::to_key(#name, __node)),
            Form::Owned => quote!(#private::Argument(#name)),
            Form::Borrowed(_) => {
                quote!(#private::Argument(::std::borrow::ToOwned::to_owned(#name)))
            }
        }
    }

    /// From `key`, beside `node`.
    pub fn load(&self) -> TokenStream {
        let (private, index) = (self.engine.private(), &self.index);
        match self.form {
            Form::Nodes => quote!(#private::NodeArgument::from_key(&key.#index, node)),
            Form::Owned => quote!(key.#index.cloned()),
            Form::Borrowed(_) => quote!(::core::borrow::Borrow::borrow(&key.#index.0)),
        }
    }

    /// For an uncached call, which hashes its arguments only to find cycles.
    pub fn wrapped(&self) -> TokenStream {
        let (private, name, is_valid) =
            (self.engine.private(), &self.name, self.engine.probe(self.lasting(), "HASH"));
        quote!(#private::Argument::<_, #is_valid>(#name))
    }

    pub fn unwrapped(&self) -> TokenStream {
        let index = &self.index;
        quote!(_arguments.#index.0)
    }

    fn lasting(&self) -> Type {
        lasting(&self.ty)
    }
}
