//! Emits the user's function bodies, as methods of one hidden trait for each owner.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::inlining::is_always_inlined;
use super::model::{AttributeKind, Contribution, Function, Role};
use super::signature::Signatures;
use super::variant_types::spell_out;
use crate::support::editor::never_offered;
use crate::support::lints::{Allowed, is_lint};
use crate::support::tokens::{inlining, pointing_at};

/// A method's signature in the trait, and the method itself.
type Method = (TokenStream, TokenStream);

pub fn emit(signatures: &Signatures<'_>) -> TokenStream {
    let aspect = signatures.aspect;
    let hidden = never_offered();
    let mut functions = Vec::from_iter(&aspect.functions);
    functions.sort_by_key(|function| function.block);
    let blocks = functions.chunk_by(|one, other| one.block == other.block).map(|functions| {
        let first = functions[0];
        let name = aspect.bodies_trait(first);
        let alias = aspect.bodies_type(first);
        let handle = signatures.emitter.handle(&first.owner);
        let methods = functions.iter().flat_map(|function| methods(signatures, function));
        let (declared, defined): (Vec<_>, Vec<_>) = methods.unzip();
        quote! {
            #[doc(hidden)]
            #[allow(dead_code, private_interfaces)]
            pub type #alias<'t> = #handle;
            #hidden
            #[doc(hidden)]
            #[allow(dead_code, private_interfaces, non_snake_case, clippy::all, clippy::pedantic)]
            pub trait #name<'t> { #(#declared;)* }
            #[allow(private_interfaces, non_snake_case)]
            impl<'t> #name<'t> for #handle { #(#defined)* }
        }
    });
    blocks.collect()
}

fn methods(signatures: &Signatures<'_>, function: &Function) -> impl Iterator<Item = Method> {
    let all =
        [body(signatures, function), start(signatures, function), targets(signatures, function)];
    all.into_iter().flatten().map(|(declared, defined)| {
        let lints = function.attributes.iter().filter(|attribute| is_lint(attribute));
        let allowed = Allowed::by(&function.attributes);
        (quote!(#allowed #declared), quote!(#(#lints)* #defined))
    })
}

/// After the user's parameters come the list index and the refined equation, if it asks for them.
fn body(signatures: &Signatures<'_>, function: &Function) -> Option<Method> {
    let Function { attributes, receiver, .. } = function;
    let body = function.body.as_ref()?;
    let name = function.body_name();
    let body = spell_out(signatures, quote!(#body));
    let (mut patterns, mut types) = parameters(signatures, function);
    let result = signatures.result(function, &function.result);
    let previous = quote!(&dyn ::core::ops::Fn(#(#types),*) -> #result);
    if let Some(index) = function.children().and_then(|children| children.index.as_ref()) {
        patterns.push(quote!(#index));
        types.push(quote!(::core::primitive::usize));
    }
    if function.refines() {
        let name = Ident::new("previous", receiver.self_token.span);
        patterns.push(quote!(#[allow(unused_variables)] #name));
        types.push(previous);
    }
    let attributes = attributes.iter().filter(|attribute| {
        let for_readers = ["doc", "must_use", "deprecated"];
        !is_lint(attribute) && !for_readers.iter().any(|name| attribute.path().is_ident(name))
    });
    let inline = (!function.attributes.iter().any(|attribute| attribute.path().is_ident("inline")))
        .then(|| inlining(is_always_inlined(signatures.aspect, function)));
    Some((
        quote!(fn #name(self, #(_: #types),*) -> #result),
        quote!(#(#attributes)* #inline fn #name(#receiver, #(#patterns: #types),*) -> #result #body),
    ))
}

/// Only a synthesized attribute's start value belongs to one node, and has a `self`.
fn start(signatures: &Signatures<'_>, function: &Function) -> Option<Method> {
    let declaration = function.declaration()?;
    let start = declaration.start.as_ref()?;
    let name = function.start_name();
    let start = spell_out(signatures, start.clone());
    let (patterns, types) = parameters(signatures, function);
    let result = signatures.result(function, &function.result);
    let receiver = matches!(declaration.kind, AttributeKind::Synthesized)
        .then_some(&function.receiver.self_token)
        .into_iter()
        .collect::<Vec<_>>();
    Some((
        quote!(fn #name(#(#receiver,)* #(_: #types),*) -> #result),
        quote!(#[allow(unused_variables)] fn #name(#(#receiver,)* #(#patterns: #types),*) -> #result { #start }),
    ))
}

fn targets(signatures: &Signatures<'_>, function: &Function) -> Option<Method> {
    let Role::Contribution(Contribution { on: Some(owner), targets: Some(targets), .. }) =
        &function.role
    else {
        return None;
    };
    let private = signatures.emitter.engine.private();
    let owner = signatures.emitter.handle(owner);
    let name = function.targets_name();
    let receiver = &function.receiver.self_token;
    let signature =
        quote!(fn #name(#receiver) -> impl ::core::iter::Iterator<Item = #private::Raw<'t>>);
    let convert = pointing_at(targets, quote!(#private::Targets::<'t, #owner, _>::targets));
    let targets = spell_out(signatures, targets.clone());
    Some((signature.clone(), quote!(#[inline] #signature { #convert(#targets) })))
}

fn parameters(
    signatures: &Signatures<'_>,
    function: &Function,
) -> (Vec<TokenStream>, Vec<TokenStream>) {
    let parameters = function.parameters.iter().map(|parameter| {
        let pattern = &parameter.pattern;
        let ty = signatures.parameter(function, &parameter.ty);
        (quote!(#pattern), quote!(#ty))
    });
    parameters.unzip()
}
