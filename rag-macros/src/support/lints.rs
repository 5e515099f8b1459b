//! The user's lint attributes, for generated code that repeats the user's names and types.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit::Visit;
use syn::{Attribute, Meta};

use super::tokens::IF_INSPECT;

const LEVELS: [&str; 5] = ["allow", "expect", "warn", "deny", "forbid"];

pub fn is_lint(attribute: &Attribute) -> bool {
    LEVELS.iter().any(|level| attribute.path().is_ident(level))
}

pub fn allows(attributes: &[Attribute], lint: &str) -> bool {
    let lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    let mut named =
        lists.filter(|list| list.path.is_ident("allow")).flat_map(|list| list.tokens.clone());
    named.any(|token| matches!(token, TokenTree::Ident(name) if name == lint))
}

/// An attribute that can stand on several generated items. Not each of them would meet an `expect`,
/// and a `forbid` would clash with their own `allow`s.
pub fn repeatable(mut attribute: Attribute) -> Attribute {
    attribute.style = syn::AttrStyle::Outer;
    for (strict, lenient) in [("expect", "allow"), ("forbid", "deny")] {
        if let Meta::List(list) = &mut attribute.meta
            && list.path.is_ident(strict)
        {
            list.path = Ident::new(lenient, list.path.segments[0].ident.span()).into();
        }
    }
    attribute
}

/// Collects attributes.
pub struct Gather<'a>(Vec<&'a Attribute>);

impl<'a> Visit<'a> for Gather<'a> {
    fn visit_attribute(&mut self, attribute: &'a Attribute) {
        self.0.push(attribute);
    }
}

/// Some `#[allow]` attributes.
pub struct Allowed(Vec<Attribute>);

impl Allowed {
    /// What is allowed or expected among these.
    pub fn by<'a>(attributes: impl IntoIterator<Item = &'a Attribute>) -> Allowed {
        let mut allowed = Vec::new();
        for lint in attributes.into_iter().filter(|attribute| is_lint(attribute)) {
            let lint = repeatable(lint.clone());
            if lint.path().is_ident("allow") && !allowed.contains(&lint) {
                allowed.push(lint);
            }
        }
        Allowed(allowed)
    }

    /// What is allowed anywhere in the definitions that are visited, and the use of their
    /// deprecated parts.
    pub fn within<'a>(visit: impl FnOnce(&mut Gather<'a>)) -> Allowed {
        let mut all = Gather(Vec::new());
        visit(&mut all);
        let has_deprecation = all.0.iter().any(|attribute| attribute.path().is_ident("deprecated"));
        let allowed = Allowed::by(all.0);
        if has_deprecation { allowed.and_deprecated() } else { allowed }
    }

    /// For code that names items which the user's own code here does not.
    pub fn and_deprecated(mut self) -> Allowed {
        self.0.push(syn::parse_quote!(#[allow(deprecated)]));
        self
    }

    /// Puts them on each of these generated items, which are too many to be parsed.
    pub fn on_each(&self, items: TokenStream) -> TokenStream {
        if self.0.is_empty() {
            return items;
        }
        let mut marked = TokenStream::new();
        let mut item = Vec::new();
        let mut tokens = items.into_iter().peekable();
        while let Some(token) = tokens.next() {
            let is_last = ends_item(&token, tokens.peek());
            item.push(token);
            if is_last {
                marked.extend(self.on_one(&std::mem::take(&mut item)));
            }
        }
        marked.extend(item);
        marked
    }

    fn on_one(&self, item: &[TokenTree]) -> TokenStream {
        match item {
            [call @ .., TokenTree::Group(items)] if matches!(call, [.., TokenTree::Ident(name), _] if name == IF_INSPECT) =>
            {
                let items = Group::new(Delimiter::Brace, self.on_each(items.stream()));
                quote!(#(#call)* #items)
            }
            _ => quote!(#self #(#item)*),
        }
    }
}

impl ToTokens for Allowed {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        if let allowed @ [_, ..] = &self.0[..] {
            tokens.extend(quote!(#[allow(clippy::duplicated_attributes)] #(#allowed)*));
        }
    }
}

/// Braces end an item unless they are part of a type or a value, and so followed by punctuation.
fn ends_item(token: &TokenTree, next: Option<&TokenTree>) -> bool {
    match (token, next) {
        (TokenTree::Punct(punct), _) => punct.as_char() == ';',
        (TokenTree::Group(group), _) if group.delimiter() != Delimiter::Brace => false,
        (TokenTree::Group(_), Some(TokenTree::Punct(next))) => matches!(next.as_char(), '#' | ':'),
        (TokenTree::Group(_), _) => true,
        _ => false,
    }
}
