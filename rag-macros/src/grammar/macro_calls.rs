//! Keeps a macro call in the AST module from hiding a type that holds nodes.
//!
//! `#[ast]` runs first, and would take such a type for data.

use std::collections::HashSet;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::visit::{self, Visit};
use syn::{Ident, Item, ItemMacro, Visibility};

use super::handles::Emitter;
use crate::support::cfg::{is_item_off, is_off};
use crate::support::taken::Taken;
use crate::support::tokens::{plain_name, pointing_at, take_marker};

/// The types that need no import.
const PRELUDE: [&str; 23] = [
    "Box", "Option", "Result", "Self", "String", "Vec", "bool", "char", "str", "f32", "f64", "i8",
    "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize",
];

struct Call {
    item: ItemMacro,
    is_data: bool,
    /// The names in the call, and in the macro if this module defines it.
    words: Vec<String>,
    shows_macro: bool,
}

/// Also takes `#[data]` off the calls.
pub fn check(emitter: &Emitter<'_>, items: &mut [Item]) -> TokenStream {
    let calls = calls(items);
    if calls.iter().all(|call| call.is_data) {
        return TokenStream::new();
    }
    let items: Vec<&Item> = items.iter().filter(|item| !is_item_off(item)).collect();
    // A constant among a type's arguments looks like a type.
    let Taken { types, values, .. } = Taken::by(items.iter().copied());
    let mut unknown = Unknown { known: &types | &values, found: Vec::new() };
    let types =
        items.iter().filter(|item| matches!(item, Item::Struct(_) | Item::Enum(_) | Item::Type(_)));
    types.for_each(|item| unknown.visit_item(item));
    let globs = items.iter().filter_map(|item| match item {
        Item::Use(import) if Taken::by([*item]).is_open => {
            Some(syn::ItemUse { attrs: Vec::new(), vis: Visibility::Inherited, ..import.clone() })
        }
        _ => None,
    });
    let globs = quote!(#(#globs)*);
    // A generic type from a glob could not be named without its arguments.
    let names = unknown.found.iter().filter(|name| name.arguments.is_none() || globs.is_empty());
    // A name in capitals may be a constant that a glob brings.
    let names = names
        .filter(|name| globs.is_empty() || name.ident != name.ident.to_string().to_uppercase());
    names.filter_map(|name| suspect(emitter, &name.ident, &calls, &globs)).collect()
}

/// A type of that name stands outside the globs, so rustc finds it only if no glob has the name.
fn suspect(
    emitter: &Emitter<'_>,
    name: &Ident,
    calls: &[Call],
    globs: &TokenStream,
) -> Option<TokenStream> {
    let Emitter { engine, grammar, .. } = emitter;
    let word = plain_name(name);
    let call = match calls
        .iter()
        .filter(|call| call.words.contains(&word))
        .min_by_key(|call| !call.defines(&word))
    {
        Some(call) => call,
        None => calls.iter().find(|call| !call.is_data && !call.shows_macro)?,
    };
    let names_nodes = grammar.types.iter().any(|node| call.words.contains(&plain_name(&node.name)));
    if call.is_data || (!names_nodes && (call.shows_macro || call.defines(&word))) {
        return None;
    }
    let private = engine.private();
    let used = pointing_at(&call.item.mac.path, quote!(#name));
    let (stand_in, demand) = if names_nodes || !call.words.contains(&word) {
        let is_hidden = quote!({ #private::Search::<#name, (), _>::HOLDS_NODES });
        let is_seen = engine.met("Seen", used, is_hidden);
        (
            quote!(struct #name; impl #private::HoldsNodes<(), ()> for #name {}),
            quote!(#[allow(deprecated)] #is_seen),
        )
    } else {
        // As likely as not it is a wrapper of a number, so this is only a warning.
        let note =
            "`#[ast]` cannot see nodes in a macro call: if its types hold none, mark it `#[data]`";
        (
            quote!(#[deprecated = #note] struct #name;),
            quote!(let _: ::core::marker::PhantomData<#used>;),
        )
    };
    Some(quote! {
        #[allow(dead_code, non_camel_case_types, unused_imports, clippy::all, clippy::pedantic)]
        const _: () = { #stand_in { #globs use #private::HoldsNone as _; #demand } };
    })
}

fn calls(items: &mut [Item]) -> Vec<Call> {
    let macros = items.iter_mut().filter(|item| !is_item_off(item)).filter_map(|item| match item {
        Item::Macro(item) => Some(item),
        _ => None,
    });
    let (definitions, calls): (Vec<_>, Vec<_>) = macros.partition(|item| item.ident.is_some());
    let call = |item: &mut ItemMacro| {
        let definition =
            definitions.iter().find(|other| other.ident.as_ref() == item.mac.path.get_ident());
        let given = &item.mac.tokens;
        let body = definition.map(|definition| &definition.mac.tokens);
        let words = words(quote!(#given #body));
        let shows_macro = body.is_some();
        Call {
            is_data: take_marker(&mut item.attrs, "data"),
            item: item.clone(),
            words,
            shows_macro,
        }
    };
    calls.into_iter().map(call).collect()
}

impl Call {
    fn defines(&self, name: &str) -> bool {
        self.words
            .windows(2)
            .any(|pair| ["struct", "enum"].contains(&pair[0].as_str()) && pair[1] == name)
    }
}

fn words(tokens: TokenStream) -> Vec<String> {
    let of_token = |token| match token {
        TokenTree::Ident(name) => vec![plain_name(&name)],
        TokenTree::Group(group) => words(group.stream()),
        _ => Vec::new(),
    };
    tokens.into_iter().flat_map(of_token).collect()
}

/// Finds the names of types that the module's visible items neither define nor import.
struct Unknown<'a> {
    known: HashSet<String>,
    found: Vec<&'a syn::PathSegment>,
}

impl<'a> Visit<'a> for Unknown<'a> {
    fn visit_type_param(&mut self, parameter: &'a syn::TypeParam) {
        self.known.insert(plain_name(&parameter.ident));
    }

    fn visit_const_param(&mut self, parameter: &'a syn::ConstParam) {
        self.known.insert(plain_name(&parameter.ident));
    }

    fn visit_type_path(&mut self, ty: &'a syn::TypePath) {
        let segments: Vec<_> =
            ty.path.segments.iter().skip_while(|first| first.ident == "self").collect();
        if let [name] = segments[..]
            && ty.qself.is_none()
            && !PRELUDE.iter().any(|known| name.ident == known)
            && self.known.insert(plain_name(&name.ident))
        {
            self.found.push(name);
        }
        visit::visit_type_path(self, ty);
    }

    fn visit_field(&mut self, field: &'a syn::Field) {
        if !is_off(&field.attrs) {
            visit::visit_field(self, field);
        }
    }

    fn visit_variant(&mut self, variant: &'a syn::Variant) {
        if !is_off(&variant.attrs) {
            visit::visit_variant(self, variant);
        }
    }
}
