//! How an argument gets into a cache's key, and out again for the equation.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, Index, Pat, Type, parse_quote};

use crate::aspect::model::{Function, Parameter};
use crate::aspect::signature::{Signatures, lasting, names_tree};
use crate::support::reading::bare;
use crate::support::tokens::{Engine, is_keyword, plain_name};

pub struct Argument<'a> {
    engine: &'a Engine,
    pub name: Ident,
    /// The fields that lead to it in a [`tuple`] of all arguments.
    place: TokenStream,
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
            _ if names_tree(&ty) => Form::Nodes,
            Type::Reference(syn::TypeReference { lifetime: None, elem, .. }) => {
                Form::Borrowed(parse_quote!(<#elem as ::std::borrow::ToOwned>::Owned))
            }
            _ => Form::Owned,
        };
        let name = name(signatures, function, parameter)
            .unwrap_or_else(|| format_ident!("__argument{index}"));
        let depth = index / FLAT;
        let last = Index::from(index % FLAT);
        let outer = std::iter::repeat_n(Index::from(FLAT), depth);
        let place = quote!(#(. #outer)* . #last);
        Argument { engine: &signatures.emitter.engine, name, place, ty, form }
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

    /// The type in which a cache keeps it, unless it is made of handles.
    pub fn kept(&self) -> Option<&Type> {
        match &self.form {
            Form::Nodes => None,
            Form::Owned => Some(&self.ty),
            Form::Borrowed(owned) => Some(owned),
        }
    }

    pub fn key_type(&self) -> TokenStream {
        let private = self.engine.private();
        let lasting = self.lasting();
        let Some(kept) = self.kept() else {
            return quote!(<#lasting as #private::NodeArgument<'static>>::Key);
        };
        let is_valid = self.engine.probe(kept, "KEY");
        quote!(#private::Argument<#kept, #is_valid>)
    }

    /// In the method, where the node is `__node`.
    pub fn key(&self) -> TokenStream {
        let private = self.engine.private();
        let name = &self.name;
        let key = self.key_type();
        match self.form {
            Form::Nodes => quote!(#private::NodeArgument::to_key(#name, __node)),
            Form::Owned => quote!(<#key>::new(#name)),
            Form::Borrowed(_) => {
                quote!(<#key>::new(::std::borrow::ToOwned::to_owned(#name)))
            }
        }
    }

    /// From `__key`, beside `__node`.
    pub fn load(&self) -> TokenStream {
        let private = self.engine.private();
        let place = &self.place;
        match self.form {
            Form::Nodes => quote!(#private::NodeArgument::from_key(&__key #place, __node)),
            Form::Owned => quote!(__key #place.cloned()),
            Form::Borrowed(_) => quote!(::core::borrow::Borrow::borrow(__key #place.get())),
        }
    }

    /// For an uncached call, which hashes its arguments only to find cycles.
    pub fn wrapped(&self) -> TokenStream {
        let private = self.engine.private();
        let name = &self.name;
        let is_valid = self.engine.probe(self.lasting(), "HASH");
        quote!(#private::Argument::<_, #is_valid>::new(#name))
    }

    pub fn unwrapped(&self) -> TokenStream {
        let place = &self.place;
        quote!(__arguments.0 #place.into_inner())
    }

    /// A constant that says whether unequal values have unequal hashes.
    pub fn is_told_apart(&self) -> TokenStream {
        self.engine.probe(self.lasting(), "TOLD_APART")
    }

    fn lasting(&self) -> Type {
        lasting(&self.ty)
    }
}

/// The standard traits end at tuples of twelve, so the twelfth field holds all further arguments.
const FLAT: usize = 11;

/// One type or value for all arguments.
pub fn tuple(parts: impl Iterator<Item = TokenStream>) -> TokenStream {
    let parts: Vec<TokenStream> = parts.collect();
    let nested = parts.chunks(FLAT).rfold(None, |rest, flat| Some(quote!((#(#flat,)* #rest))));
    nested.unwrap_or_else(|| quote!(()))
}

/// Underscores speak of the default body and not of the attribute, so they go if the name without
/// them is free.
fn name(signatures: &Signatures<'_>, function: &Function, parameter: &Parameter) -> Option<Ident> {
    let written = |parameter: &Parameter| match &parameter.pattern {
        Pat::Ident(pattern) => Some(pattern.ident.clone()),
        _ => None,
    };
    let trimmed = |name: &Ident| plain_name(name).trim_start_matches('_').to_owned();
    let name = written(parameter)?;
    let short = trimmed(&name);
    let namesakes = function.parameters.iter().filter_map(written);
    let is_free = namesakes.filter(|other| trimmed(other) == short).count() == 1
        && !signatures.taken.is_open
        && !signatures.taken.values.contains(&short);
    let short =
        syn::parse_str(&short).ok().filter(|short| is_free && *short != name && !is_keyword(short));
    short.or(Some(name))
}
