//! The collection that takes a layer's errors. A contribution has to spell out its item type.

use quote::quote;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Expr, Path, ReturnType, Token, Type, parse_quote};

use crate::support::description::Heard;
use crate::support::errors::nearest;
use crate::support::tokens::{around, path_name, plain_name};
use crate::surface::names::item_alias;
use crate::surface::{Block, Method, Surface};

/// The type that the user has `given`, or else the one that `blocks` or the `others` declare.
pub fn item_type(
    collection: &Path,
    given: Option<Type>,
    blocks: &[Block],
    others: &[Heard],
) -> syn::Result<Type> {
    let item = given.or_else(|| declared_item(collection, blocks));
    let item = item.or_else(|| others.iter().find_map(|other| foreign_item(collection, other)));
    item.ok_or_else(|| unknown_collection(collection, blocks))
}

fn foreign_item(collection: &Path, Heard { description, module, .. }: &Heard) -> Option<Type> {
    let surface = syn::parse2::<Surface>(description.items.clone()).ok()?;
    let named = path_name(collection);
    surface.blocks.iter().find_map(|block| {
        let mut names = collections(std::slice::from_ref(block)).map(|(it, _)| &it.signature.ident);
        let owner = path_name(&block.owner);
        let name = names.find(|&it| {
            named == plain_name(it) || named == format!("{owner}::{}", plain_name(it))
        })?;
        let alias = item_alias(&description.name, &block.owner, name);
        Some(parse_quote!(super::#module::#alias<'_>))
    })
}

/// The collections of this aspect, each with its marker.
fn collections(blocks: &[Block]) -> impl Iterator<Item = (&Method, &Attribute)> {
    blocks.iter().flat_map(|block| &block.methods).filter_map(|method| {
        Some((method, method.attributes.iter().find(|marker| marker.path().is_ident("coll"))?))
    })
}

fn declared_item(collection: &Path, blocks: &[Block]) -> Option<Type> {
    let name = &collection.segments.last()?.ident;
    let (method, marker) =
        collections(blocks).find(|(method, _)| method.signature.ident == *name)?;
    let ReturnType::Type(_, container) = &method.signature.output else { return None };
    let item = around(quote!(<), container, quote!(as ::core::iter::IntoIterator>::Item));
    let mut item = parse_quote!(#item);
    // What is wrong with that marker is reported where it is read in full.
    let _ = marker.parse_nested_meta(|option| {
        if !option.path.is_ident("item") {
            return skip_value(&option);
        }
        item = option.value()?.parse()?;
        Ok(())
    });
    Some(item)
}

fn unknown_collection(collection: &Path, blocks: &[Block]) -> syn::Error {
    let name = path_name(collection);
    let known = collections(blocks).map(|(method, _)| method.signature.ident.to_string());
    let help = match nearest(&name, known) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "declare it with `#[coll]`; if another aspect does, add the type of its items: `item = Error`".to_owned(),
    };
    syn::Error::new_spanned(
        collection,
        format!("this aspect declares no collection `{name}`\nhelp: {help}"),
    )
}

pub fn skip_value(option: &ParseNestedMeta<'_>) -> syn::Result<()> {
    if option.input.peek(Token![=]) {
        option.value()?.parse::<Expr>()?;
    }
    Ok(())
}
