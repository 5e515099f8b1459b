//! Reads `#[rules(attribute = ty, errors = type_errors, bottom = …)]`.

use syn::meta::ParseNestedMeta;
use syn::{Attribute, Expr, Ident, Meta, Path, ReturnType, Token, Type, parse_quote};

use crate::aspect::marker::is_marker;
use crate::aspect::surface::{Block, Method};
use crate::support::errors::{Errors, nearest, suggestion};
use crate::support::tokens::path_name;

const OPTIONS: [&str; 4] = ["attribute", "errors", "bottom", "item"];

#[derive(Default)]
pub struct Options {
    /// What the conclusions define, and `type_of!` reads.
    pub attribute: Option<Ident>,
    /// The collection, and the type of its items.
    pub errors: Option<(Path, Type)>,
    pub bottom: Option<Expr>,
    pub is_valid: bool,
}

impl Options {
    /// `marker` stood on `marked`, which is one of `blocks`.
    pub fn parse(
        marker: &Attribute,
        marked: &Block,
        blocks: &[Block],
        errors: &mut Errors,
    ) -> Self {
        let mut options = Options::default();
        let (mut collection, mut item, mut mistakes) = (None::<Path>, None::<Type>, Vec::new());
        let read = |option: ParseNestedMeta<'_>| {
            let name = path_name(&option.path);
            if !OPTIONS.contains(&name.as_str()) {
                let help = suggestion(&name, &OPTIONS, "options");
                mistakes
                    .push(option.error(format!("`#[rules]` has no option `{name}`\nhelp: {help}")));
            }
            match nearest(&name, OPTIONS) {
                Some("attribute") => options.attribute = Some(option.value()?.parse()?),
                Some("errors") => collection = Some(option.value()?.parse()?),
                Some("bottom") => options.bottom = Some(option.value()?.parse()?),
                Some(_) => item = Some(option.value()?.parse()?),
                None => skip_value(&option)?,
            }
            Ok(())
        };
        if !matches!(marker.meta, Meta::Path(_)) {
            let outcome = marker.parse_nested_meta(read);
            mistakes.extend(outcome.err());
        }
        let concludes = |method: &Method| {
            method.signature.output != ReturnType::Default
                && !method.attributes.iter().any(is_marker)
        };
        let missing = [
            (
                options.attribute.is_none(),
                "`attribute = ty`, the attribute that holds a node's type",
            ),
            (collection.is_none(), "`errors = type_errors`, the collection for the errors"),
            (
                options.bottom.is_none() && marked.methods.iter().any(concludes),
                "`bottom = …`, the type of a node whose rule cannot conclude",
            ),
        ];
        if let Some((_, what)) =
            missing.iter().find(|(is_missing, _)| *is_missing && mistakes.is_empty())
        {
            mistakes.push(syn::Error::new_spanned(
                marker,
                format!("`#[rules]` lacks an option\nhelp: add {what}"),
            ));
        }
        if let Some(collection) = collection {
            match item.or_else(|| declared_item(&collection, blocks)) {
                Some(item) => options.errors = Some((collection, item)),
                None => mistakes.push(unknown_collection(&collection, blocks)),
            }
        }
        options.is_valid = mistakes.is_empty();
        for mistake in mistakes {
            errors.keep::<()>(Err(mistake));
        }
        options
    }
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
    let mut item = parse_quote!(<#container as ::core::iter::IntoIterator>::Item);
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

fn skip_value(option: &ParseNestedMeta<'_>) -> syn::Result<()> {
    if option.input.peek(Token![=]) {
        option.value()?.parse::<Expr>()?;
    }
    Ok(())
}
