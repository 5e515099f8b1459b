//! An aspect's items as written, before anything is known of the AST.
//!
//! Bodies stay unparsed tokens, so that an editor can complete half-typed code in them.

pub mod markers;
pub mod names;

use std::collections::HashSet;

use proc_macro2::{Delimiter, Group as TokenGroup, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{
    AttrStyle, Attribute, FnArg, Ident, Item, ItemEnum, ItemStruct, Path, Signature, Token,
    Visibility, braced,
};

use self::markers::{OF_RULE, is_group_marker, is_marker};
use crate::grammar::model::Grammar;
use crate::grammar::owner::Group;
use crate::support::cfg::{is_item_off, is_off};
use crate::support::errors::Errors;
use crate::support::tokens::{plain_name, rename_lifetime, widen};

pub struct Module {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub inner_attributes: Vec<Attribute>,
    pub items: TokenStream,
}

#[derive(Default)]
pub struct Surface {
    pub groups: Vec<ItemEnum>,
    /// The `impl` blocks on nodes and groups.
    pub blocks: Vec<Block>,
    /// Ordinary Rust.
    pub others: Vec<Item>,
}

pub struct Block {
    pub attributes: Vec<Attribute>,
    pub owner: Path,
    pub methods: Vec<Method>,
}

pub struct Method {
    pub attributes: Vec<Attribute>,
    pub signature: Signature,
    pub body: Option<TokenGroup>,
}

impl Surface {
    /// What other macros need: the groups, and the signatures with their markers.
    pub fn outline(&self) -> TokenStream {
        let groups = &self.groups;
        let blocks = self.blocks.iter().map(|Block { owner, methods, .. }| {
            let methods = methods.iter().map(|method @ Method { attributes, signature, body }| {
                let markers =
                    attributes.iter().filter(|it| is_marker(it) || it.path().is_ident(OF_RULE));
                let body = match body {
                    None => quote!(;),
                    // Without its statements it would read as a withdrawal.
                    Some(_)
                        if signature.output == syn::ReturnType::Default && !method.withdraws() =>
                    {
                        quote!({})
                    }
                    Some(_) => quote!({}),
                };
                quote!(#(#markers)* #signature #body)
            });
            quote!(impl #owner { #(#methods)* })
        });
        quote!(#(#groups)* #(#blocks)*)
    }

    pub fn groups(&self, grammar: &Grammar, errors: &mut Errors) -> Vec<Group> {
        self.groups.iter().filter_map(|group| grammar.group(group, errors)).collect()
    }

    /// For another aspect, which may lack the extensions that some of them are about.
    pub fn known_groups(&self, grammar: &Grammar) -> Vec<Group> {
        let known = |group| {
            let mut errors = Errors::default();
            grammar.group(group, &mut errors).filter(|_| errors.is_empty() || !grammar.is_open())
        };
        self.groups.iter().filter_map(known).collect()
    }

    /// The ordinary items. `language!` must be able to handle the types of attributes.
    pub fn passed_through(&self) -> TokenStream {
        let outline = self.outline().to_string();
        let in_signatures: HashSet<&str> =
            outline.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        let others = self.others.iter().cloned().map(|mut item| {
            if let Item::Struct(ItemStruct { vis, ident, .. })
            | Item::Enum(ItemEnum { vis, ident, .. }) = &mut item
                && in_signatures.contains(plain_name(ident).as_str())
            {
                widen(vis);
            }
            item
        });
        quote!(#(#others)*)
    }

    /// Such a type hides a handle of its name.
    pub fn defines_type(&self, name: &str) -> bool {
        self.own_types().any(|(own, _)| plain_name(own) == name)
    }

    /// The types that the aspect defines for itself.
    pub fn own_types(&self) -> impl Iterator<Item = (&Ident, &syn::Generics)> {
        self.others.iter().filter_map(|item| match item {
            Item::Struct(item) => Some((&item.ident, &item.generics)),
            Item::Enum(item) => Some((&item.ident, &item.generics)),
            Item::Type(item) => Some((&item.ident, &item.generics)),
            _ => None,
        })
    }
}

impl Parse for Module {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        if !input.peek(Token![mod]) || !input.peek3(syn::token::Brace) {
            return Err(input.error("`#[aspect]` goes on a module with a body: `mod names { … }`"));
        }
        input.parse::<Token![mod]>()?;
        let (name, content);
        name = input.parse()?;
        braced!(content in input);
        Ok(Module {
            attributes,
            visibility,
            name,
            inner_attributes: content.call(Attribute::parse_inner)?,
            items: content.parse()?,
        })
    }
}

impl Parse for Surface {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut surface = Surface::default();
        let mut inherent_impls = Vec::new();
        while !input.is_empty() {
            if inherent_impl(&input.fork()).is_ok() {
                inherent_impls.push(inherent_impl(input)?);
                continue;
            }
            match input.parse()? {
                item if is_item_off(&item) => {}
                Item::Enum(item)
                    if item.attrs.iter().any(|attribute| {
                        attribute.path().is_ident("group") || is_group_marker(attribute)
                    }) =>
                {
                    surface.groups.push(item)
                }
                item => surface.others.push(item),
            }
        }
        for (attributes, generics, owner, body) in
            inherent_impls.into_iter().filter(|(attributes, ..)| !is_off(attributes))
        {
            let first = &owner.segments[0].ident;
            if (!generics.params.is_empty() && (first == "crate" || first == "super"))
                || surface.own_types().any(|(name, _)| first == name)
            {
                surface
                    .others
                    .push(Item::Verbatim(quote!(#(#attributes)* impl #generics #owner #body)));
            } else {
                let body = match generics.lifetimes().next() {
                    Some(tree) if generics.params.len() == 1 && tree.lifetime.ident != "t" => {
                        rename_lifetime(body.stream(), &tree.lifetime.ident, "t")
                    }
                    _ => body.stream(),
                };
                let mut block = Block { attributes, owner, methods: Vec::new() };
                (|input: ParseStream<'_>| block.read_body(input)).parse2(body)?;
                surface
                    .blocks
                    .extend((!is_off(&block.attributes)).then(|| block.with_shared_marker()));
            }
        }
        Ok(surface)
    }
}

impl Block {
    fn read_body(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let inner = input.call(Attribute::parse_inner)?.into_iter();
        self.attributes
            .extend(inner.map(|attribute| Attribute { style: AttrStyle::Outer, ..attribute }));
        while !input.is_empty() {
            if !is_off(&input.fork().call(Attribute::parse_outer)?) {
                self.methods.push(input.parse()?);
            } else if input.fork().parse::<Method>().is_ok() {
                input.parse::<Method>()?;
            } else {
                input.parse::<syn::ImplItem>()?;
            }
        }
        Ok(())
    }

    /// A marker on the block stands for that marker on each function that has none of its own.
    fn with_shared_marker(mut self) -> Block {
        let shared: Vec<Attribute> =
            self.attributes.extract_if(.., |attribute| is_marker(attribute)).collect();
        for method in
            self.methods.iter_mut().filter(|method| !method.attributes.iter().any(is_marker))
        {
            method.attributes.extend(shared.iter().cloned());
        }
        self
    }
}

/// `impl Path { … }`, with no trait, and no parameters but lifetimes.
fn inherent_impl(
    input: ParseStream<'_>,
) -> syn::Result<(Vec<Attribute>, syn::Generics, Path, TokenGroup)> {
    let attributes = input.call(Attribute::parse_outer)?;
    input.parse::<Token![impl]>()?;
    let (generics, owner): (syn::Generics, _) = (input.parse()?, input.parse()?);
    if generics.lifetimes().count() < generics.params.len() {
        return Err(input.error("expected only lifetimes"));
    }
    match input.parse()? {
        TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => {
            Ok((attributes, generics, owner, body))
        }
        _ => Err(input.error("expected a body")),
    }
}

impl Method {
    pub fn is_bare_refinement(&self) -> bool {
        let is_refine =
            |it: &Attribute| matches!(&it.meta, syn::Meta::Path(it) if it.is_ident("refine"));
        self.attributes.iter().any(is_refine)
    }

    /// `#[refine] fn name(self) {}`.
    pub fn withdraws(&self) -> bool {
        self.is_bare_refinement()
            && self.signature.output == syn::ReturnType::Default
            && self.body.as_ref().is_some_and(|body| body.stream().is_empty())
    }
}

impl Parse for Method {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        // An attribute is as visible as its aspect.
        input.parse::<Visibility>()?;
        if !input.peek(Token![fn]) {
            return Err(input.error("an `impl` on a node holds only plain `fn`s\nhelp: put other items beside it, in the aspect's module"));
        }
        let mut signature: Signature = input.parse()?;
        let is_on = |input: &FnArg| !matches!(input, FnArg::Typed(typed) if is_off(&typed.attrs));
        signature.inputs = signature.inputs.into_iter().filter(is_on).collect();
        let body = if input.parse::<Option<Token![;]>>()?.is_some() {
            None
        } else {
            Some(body(input.parse()?)?)
        };
        Ok(Method { attributes, signature, body })
    }
}

/// A `$body:block` of a `macro_rules!` arrives in an invisible group.
fn body(token: TokenTree) -> syn::Result<TokenGroup> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Ok(group),
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            body(syn::parse2(group.stream())?)
        }
        other => Err(syn::Error::new(other.span(), "expected a body in braces, or `;`")),
    }
}

impl ToTokens for Surface {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Surface { groups, blocks, others } = self;
        tokens.extend(quote!(#(#others)* #(#groups)*));
        for Block { attributes, owner, methods } in blocks {
            tokens.extend(quote!(#(#attributes)* impl #owner { #(#methods)* }));
        }
    }
}

impl ToTokens for Method {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Method { attributes, signature, body } = self;
        let body = body.as_ref().map_or(quote!(;), ToTokens::to_token_stream);
        tokens.extend(quote!(#(#attributes)* #signature #body));
    }
}
