//! An attribute macro gets its input before `#[cfg]` and `#[cfg_attr]` are applied. So the macro is
//! applied again under the condition and under its negation, until each one is settled.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parser;
use syn::{Attribute, Item};

use super::lints::is_lint;
use super::tokens::{Engine, is_macro_input, regroup, without_needless_raws};

/// One of our attribute macros.
pub struct Macro {
    pub name: &'static str,
    pub is_marker: fn(&Attribute) -> bool,
    pub expand: fn(TokenStream, TokenStream) -> TokenStream,
}

/// `#[cfg(condition)]`, or `#[cfg_attr(condition, attributes)]`.
struct Conditional {
    condition: TokenStream,
    attributes: Option<TokenStream>,
}

/// Whether the item, variant, field or parameter is switched off.
pub fn is_off(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("cfg"))
}

pub fn is_item_off(item: &Item) -> bool {
    use Item::{Const, Enum, Macro, Mod, Static, Struct, Trait, Type, Union, Use};
    matches!(item, Const(syn::ItemConst { attrs, .. })
        | Enum(syn::ItemEnum { attrs, .. })
        | Macro(syn::ItemMacro { attrs, .. })
        | Mod(syn::ItemMod { attrs, .. })
        | Static(syn::ItemStatic { attrs, .. })
        | Struct(syn::ItemStruct { attrs, .. })
        | Trait(syn::ItemTrait { attrs, .. })
        | Type(syn::ItemType { attrs, .. })
        | Union(syn::ItemUnion { attrs, .. })
        | Use(syn::ItemUse { attrs, .. }) if is_off(attrs))
}

impl Macro {
    /// Expands once every `#[cfg]` in `module` is gone or reads `#[cfg(false)]`, and no
    /// `#[cfg_attr]` holds an attribute that the macro reads.
    pub fn apply(&self, arguments: TokenStream, module: TokenStream) -> TokenStream {
        let Some(condition) = self.first_condition(module.clone()) else {
            return (self.expand)(without_needless_raws(arguments), without_needless_raws(module));
        };
        let engine = Engine::find();
        let name = Ident::new(self.name, Span::call_site());
        let text = condition.to_string();
        let holds = settle(module.clone(), &text, true);
        let fails = settle(module, &text, false);
        quote! {
            #[cfg(#condition)] #[#engine::#name(#arguments)] #holds
            #[cfg(not(#condition))] #[#engine::#name(#arguments)] #fails
        }
    }

    fn first_condition(&self, tokens: TokenStream) -> Option<TokenStream> {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        tokens.iter().enumerate().find_map(|(index, token)| {
            let (TokenTree::Group(group), before) = (token, &tokens[..index]) else { return None };
            match opening(before).and_then(|_| Conditional::read(group)) {
                Some(conditional) => self.waits_for(&conditional).then_some(conditional.condition),
                None if is_macro_input(before) => None,
                None => self.first_condition(group.stream()),
            }
        })
    }

    fn waits_for(&self, Conditional { condition, attributes }: &Conditional) -> bool {
        const READ: [&str; 7] =
            ["cfg", "cfg_attr", "deprecated", "doc", "inline", "must_use", "non_exhaustive"];
        let is_read = |attribute: &Attribute| {
            (self.is_marker)(attribute)
                || is_lint(attribute)
                || READ.iter().any(|name| attribute.path().is_ident(name))
        };
        let Some(attributes) = attributes else { return condition.to_string() != "false" };
        let attributes = split_at_commas(attributes.clone());
        let attributes = Attribute::parse_outer.parse2(quote!(#(#[#attributes])*));
        attributes.is_ok_and(|attributes| attributes.iter().any(is_read))
    }
}

fn settle(tokens: TokenStream, condition: &str, holds: bool) -> TokenStream {
    let mut settled: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = &token else {
            settled.push(token);
            continue;
        };
        match opening(&settled).zip(Conditional::read(group)) {
            Some((start, conditional)) if conditional.condition.to_string() == condition => {
                let opening = settled.split_off(start);
                for attribute in conditional.outcome(holds) {
                    settled.extend(opening.iter().cloned().chain([regroup(group, attribute)]));
                }
            }
            None if !is_macro_input(&settled) => {
                settled.push(regroup(group, settle(group.stream(), condition, holds)));
            }
            _ => settled.push(token),
        }
    }
    settled.into_iter().collect()
}

/// Where the `#` or `#!` starts that these tokens end with.
fn opening(before: &[TokenTree]) -> Option<usize> {
    let is = |token: &TokenTree, sign| matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign);
    match before {
        [rest @ .., pound] if is(pound, '#') => Some(rest.len()),
        [rest @ .., pound, bang] if is(pound, '#') && is(bang, '!') => Some(rest.len()),
        _ => None,
    }
}

impl Conditional {
    fn read(attribute: &Group) -> Option<Conditional> {
        // `#[$meta]` in a `macro_rules!` arrives in an invisible group.
        let mut tokens = attribute.stream().into_iter().flat_map(|token| match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => group.stream(),
            token => token.into(),
        });
        let (Delimiter::Bracket, TokenTree::Ident(name), TokenTree::Group(arguments)) =
            (attribute.delimiter(), tokens.next()?, tokens.next()?)
        else {
            return None;
        };
        if name == "cfg" {
            return Some(Conditional { condition: arguments.stream(), attributes: None });
        }
        let mut tokens = arguments.stream().into_iter();
        let condition = tokens.by_ref().take_while(|token| !is_comma(token)).collect();
        (name == "cfg_attr").then(|| Conditional { condition, attributes: Some(tokens.collect()) })
    }

    /// The contents of the attributes that take its place.
    fn outcome(self, holds: bool) -> Vec<TokenStream> {
        match (self.attributes, holds) {
            (Some(attributes), true) => split_at_commas(attributes),
            (None, false) => vec![quote!(cfg(false))],
            _ => Vec::new(),
        }
    }
}

fn split_at_commas(tokens: TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let parts = tokens.split(is_comma).filter(|part| !part.is_empty());
    parts.map(|part| part.iter().cloned().collect()).collect()
}

fn is_comma(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',')
}
