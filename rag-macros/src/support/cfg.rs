//! An attribute macro gets its input before `#[cfg]` is applied. So the macro is applied again
//! under the condition and under its negation, until each one is settled.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::Attribute;

use super::tokens::Engine;

/// Calls `expand` once every `#[cfg]` in `module` is gone or reads `#[cfg(false)]`.
pub fn resolve_then(
    name: &str,
    arguments: TokenStream,
    module: TokenStream,
    expand: fn(TokenStream, TokenStream) -> TokenStream,
) -> TokenStream {
    let Some(condition) = first_condition(module.clone()) else {
        return expand(arguments, module);
    };
    let (engine, name) = (Engine::find(), Ident::new(name, Span::call_site()));
    let text = condition.to_string();
    let (holds, fails) = (settle(module.clone(), &text, true), settle(module, &text, false));
    quote! {
        #[cfg(#condition)] #[#engine::#name(#arguments)] #holds
        #[cfg(not(#condition))] #[#engine::#name(#arguments)] #fails
    }
}

/// Whether the item, variant or field is switched off.
pub fn is_off(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("cfg"))
}

fn first_condition(tokens: TokenStream) -> Option<TokenStream> {
    let mut after_pound = false;
    tokens.into_iter().find_map(|token| {
        let is_attribute = std::mem::replace(&mut after_pound, is_pound(&token));
        let TokenTree::Group(group) = token else { return None };
        match condition_of(&group).filter(|_| is_attribute) {
            Some(condition) => Some(condition).filter(|condition| condition.to_string() != "false"),
            None => first_condition(group.stream()),
        }
    })
}

fn settle(tokens: TokenStream, condition: &str, holds: bool) -> TokenStream {
    let mut settled: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = token else {
            settled.push(token);
            continue;
        };
        let is_condition = settled.last().is_some_and(is_pound)
            && condition_of(&group).is_some_and(|other| other.to_string() == condition);
        if is_condition && holds {
            settled.pop();
            continue;
        }
        let inner = if is_condition {
            quote!(cfg(false))
        } else {
            settle(group.stream(), condition, holds)
        };
        let mut replacement = Group::new(group.delimiter(), inner);
        replacement.set_span(group.span());
        settled.push(replacement.into());
    }
    settled.into_iter().collect()
}

fn is_pound(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == '#')
}

fn condition_of(attribute: &Group) -> Option<TokenStream> {
    // `#[$meta]` in a `macro_rules!` arrives in an invisible group.
    let mut tokens = attribute.stream().into_iter().flat_map(|token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => group.stream(),
        token => token.into(),
    });
    match (attribute.delimiter(), tokens.next()?, tokens.next()?) {
        (Delimiter::Bracket, TokenTree::Ident(name), TokenTree::Group(condition))
            if name == "cfg" =>
        {
            Some(condition.stream())
        }
        _ => None,
    }
}
