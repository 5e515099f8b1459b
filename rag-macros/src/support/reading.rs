//! A stored value is read by value if it is `Copy`, and else by reference.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, PathArguments, Type};

use super::tokens::Engine;

const COPY: [&str; 16] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize",
];
const NOT_COPY: [&str; 11] = [
    "String",
    "Vec",
    "VecDeque",
    "Box",
    "Arc",
    "HashMap",
    "HashSet",
    "BTreeMap",
    "BTreeSet",
    "FxHashMap",
    "FxHashSet",
];

/// Where the type's name settles it, the signature is the plain one, which reads better in docs.
pub enum Reading {
    Copied,
    Borrowed,
    /// Holds the constant that says whether the type is `Copy`.
    Asked(TokenStream),
}

impl Reading {
    /// `lasting` is the type with `'static` for the tree's lifetime.
    pub fn of(engine: &Engine, lasting: &Type, is_handle: &dyn Fn(&Type) -> bool) -> Reading {
        match is_copy(lasting, is_handle) {
            Some(true) => Reading::Copied,
            Some(false) => Reading::Borrowed,
            None => Reading::Asked(engine.probe(lasting, "COPY")),
        }
    }

    /// As a constant.
    pub fn is_copy(&self) -> TokenStream {
        match self {
            Reading::Copied => quote!(true),
            Reading::Borrowed => quote!(false),
            Reading::Asked(is_copy) => is_copy.clone(),
        }
    }

    pub fn result_type(&self, engine: &Engine, ty: &Type) -> TokenStream {
        match self {
            Reading::Copied => quote!(#ty),
            Reading::Borrowed => quote!(&'t #ty),
            Reading::Asked(is_copy) => quote!(#engine::Read<'t, #ty, #is_copy>),
        }
    }

    pub fn read(&self, engine: &Engine, ty: &Type, reference: &TokenStream) -> TokenStream {
        match self {
            Reading::Copied => quote!(*#reference),
            Reading::Borrowed => quote!(#reference),
            Reading::Asked(is_copy) => {
                quote!(<#engine::__private::IfCopy<#is_copy> as #engine::__private::Give<'t, #ty>>::give(#reference))
            }
        }
    }
}

/// `T`, if the type is `wrapper<T>`.
pub fn wrapped<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let Type::Path(path) = bare(ty) else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match (arguments.args.first(), arguments.args.len()) {
        (Some(GenericArgument::Type(inner)), 1) => Some(inner),
        _ => None,
    }
}

/// Without parentheses, visible or left by `macro_rules!`.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

fn is_copy(ty: &Type, is_handle: &dyn Fn(&Type) -> bool) -> Option<bool> {
    if let Some(inner) = wrapped(ty, "Option") {
        return is_copy(inner, is_handle);
    }
    match bare(ty) {
        ty if is_handle(ty) => Some(true),
        Type::Reference(reference) => Some(reference.mutability.is_none()),
        Type::Tuple(tuple) => {
            tuple.elems.iter().try_fold(true, |all, ty| Some(all && is_copy(ty, is_handle)?))
        }
        Type::Path(path) => {
            let name = path.path.segments.last()?.ident.to_string();
            let is_in = |names: &[&str]| names.contains(&name.as_str());
            (is_in(&COPY) || is_in(&NOT_COPY)).then(|| is_in(&COPY))
        }
        _ => None,
    }
}
