//! Reads `#[rules(attribute = ty, errors = type_errors, bottom = …)]`, and `#[rules(ty)]`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, Ident, Meta, Path, ReturnType, Token, Type};

use super::inference::Units;
use super::is_rule;
use crate::locality::likely_item;
use crate::patterns::collections::{item_type, skip_value};
use crate::patterns::{Earlier, offered};
use crate::support::editor::is_editor;
use crate::support::errors::{Errors, nearest, suggestion};
use crate::support::tokens::{path_name, plain_name, respan};
use crate::surface::{Block, Method};

/// The first four cannot be the attribute in `#[rules(ty)]`.
const OPTIONS: [&str; 10] = [
    "attribute",
    "errors",
    "bottom",
    "item",
    "expected",
    "fused",
    "infer",
    "unit",
    "needs",
    "mismatch",
];

#[derive(Default)]
pub struct Options {
    /// What the conclusions define, and `type_of!` reads.
    pub attribute: Option<Ident>,
    /// The collection, and the type of its items.
    pub errors: Option<(Path, Type)>,
    pub bottom: Option<Expr>,
    pub expected: Option<Expected>,
    /// The shape of the types that are inferred.
    pub shape: Option<Type>,
    pub units: Option<Units>,
    /// Whether a rule's premises are one function.
    pub is_fused: bool,
    pub is_valid: bool,
}

/// `expected = name: Ty`, the inherited attribute that `expect!` defines.
pub struct Expected {
    pub name: Ident,
    pub ty: Type,
    /// Whether earlier rules have declared it.
    pub is_declared: bool,
}

/// The options that one marker gives.
#[derive(Default)]
struct Given {
    attribute: Option<Ident>,
    collection: Option<Path>,
    item: Option<Type>,
    bottom: Option<Expr>,
    expected: Option<Expected>,
    is_fused: bool,
    shape: Option<Type>,
    unit: Option<Path>,
    needs: Option<Expr>,
    mismatch: Option<Expr>,
}

/// In `#[rules(ty)]`, the attribute whose earlier rules have the options.
pub fn continued(marker: &Attribute) -> Option<Ident> {
    let first = |input: ParseStream<'_>| {
        let name: Ident = input.parse()?;
        let is_bare = input.is_empty() || input.peek(Token![,]);
        input.parse::<TokenStream>().map(|_| is_bare.then_some(name))
    };
    marker.parse_args_with(first).ok()?.filter(|name| OPTIONS[..4].iter().all(|it| name != it))
}

pub fn attribute_of(marker: &Attribute) -> Option<Ident> {
    Given::read(marker, &mut Vec::new()).attribute
}

impl Options {
    /// `marker` stood on `marked`, which is one of `blocks`.
    pub fn parse(
        marker: &Attribute,
        (marked, blocks): (&Block, &[Block]),
        earlier: Option<Earlier<'_>>,
        errors: &mut Errors,
    ) -> Self {
        let mut mistakes = Vec::new();
        let mut given = Given::read(marker, &mut mistakes);
        let begins_inference = given.shape.is_some();
        if let Some((name, earlier)) = continued(marker).zip(earlier) {
            mistakes.extend(given.take_over(&name, earlier).err());
        }
        mistakes
            .extend(given.stray(begins_inference).map(|it| syn::Error::new_spanned(marker, it)));
        let Given {
            attribute,
            collection,
            item,
            bottom,
            expected,
            is_fused,
            shape,
            unit,
            needs,
            mismatch,
        } = given;
        let concludes =
            |method: &Method| is_rule(method) && method.signature.output != ReturnType::Default;
        let needs_attribute = shape.is_some()
            || marked
                .methods
                .iter()
                .any(|method| concludes(method) || reads_types(method.body.to_token_stream()));
        let missing = [
            (
                attribute.is_none() && needs_attribute,
                "`attribute = ty`, the attribute that holds a node's type",
            ),
            (collection.is_none(), "`errors = type_errors`, the collection for the errors"),
            (
                bottom.is_none() && shape.is_none() && marked.methods.iter().any(concludes),
                "`bottom = …`, the type of a node whose rule cannot conclude",
            ),
            (
                begins_inference && unit.is_none(),
                "`unit = Function`, the node type or group whose types are solved together",
            ),
            (
                begins_inference && mismatch.is_none(),
                "`mismatch = |node, mismatch| …`, the error for two types that do not unify",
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
        let units = unit.zip(mismatch).map(|(unit, mismatch)| Units { unit, needs, mismatch });
        let mut options =
            Options { attribute, bottom, expected, shape, units, is_fused, ..Options::default() };
        if let Some(collection) = collection {
            match item_type(&collection, item, blocks, earlier.map_or(&[], |it| it.others)) {
                Ok(item) if options.shape.is_some() => {
                    options.errors = Some((collection, spelt_out(item)))
                }
                Ok(item) => options.errors = Some((collection, item)),
                Err(mistake) => mistakes.push(mistake),
            }
        }
        options.is_valid = mistakes.is_empty();
        for mistake in mistakes {
            errors.keep::<()>(Err(mistake));
        }
        options
    }

    /// The marker for later rules to take over. They find the type of the items themselves.
    pub fn offer(&self) -> Option<TokenStream> {
        let attribute = self.attribute.as_ref()?;
        let (collection, _) = self.errors.as_ref()?;
        let bottom = self.bottom.iter();
        let expected = self.expected.iter().map(|Expected { name, ty, .. }| quote!(#name: #ty));
        let shape = self.shape.iter();
        let further =
            quote!(#(, bottom = #bottom)* #(, expected = #expected)* #(, infer = #shape)*);
        Some(quote!(#[rules(attribute = #attribute, errors = #collection #further)]))
    }
}

impl Given {
    fn read(marker: &Attribute, mistakes: &mut Vec<syn::Error>) -> Given {
        let mut given = Given { attribute: continued(marker), ..Given::default() };
        let mut is_bare = given.attribute.is_some();
        let read = |option: ParseNestedMeta<'_>| {
            let name = path_name(&option.path);
            if std::mem::take(&mut is_bare) {
                return Ok(());
            }
            if !OPTIONS.contains(&name.as_str()) {
                let help = suggestion(&name, &OPTIONS, "options");
                mistakes
                    .push(option.error(format!("`#[rules]` has no option `{name}`\nhelp: {help}")));
            }
            match nearest(&name, OPTIONS) {
                Some("attribute") => given.attribute = Some(option.value()?.parse()?),
                Some("errors") => given.collection = Some(option.value()?.parse()?),
                Some("bottom") => given.bottom = Some(option.value()?.parse()?),
                Some("expected") => given.expected = Some(option.value()?.parse()?),
                Some("fused") => given.is_fused = true,
                Some("infer") => given.shape = Some(option.value()?.parse()?),
                Some("unit") => given.unit = Some(option.value()?.parse()?),
                Some("needs") => given.needs = Some(option.value()?.parse()?),
                Some("mismatch") => given.mismatch = Some(option.value()?.parse()?),
                Some(_) => given.item = Some(option.value()?.parse()?),
                None => skip_value(&option)?,
            }
            Ok(())
        };
        if !matches!(marker.meta, Meta::Path(_)) {
            let outcome = marker.parse_nested_meta(read);
            mistakes.extend(outcome.err());
        }
        given
    }

    /// What is wrong, if an option does not go with the others.
    fn stray(&self, begins_inference: bool) -> Option<&'static str> {
        if self.is_fused && self.shape.is_some() {
            return Some("a rule that infers is one function already\nhelp: remove `fused`");
        }
        let has_units = self.unit.is_some() || self.needs.is_some() || self.mismatch.is_some();
        if has_units && !begins_inference {
            return Some(
                "`unit`, `needs` and `mismatch` are options of inference\nhelp: give them beside `infer = Ty`, in the first `#[rules]` for the attribute",
            );
        }
        (self.shape.is_some() && (self.bottom.is_some() || self.expected.is_some())).then_some(
            "inference takes neither `bottom` nor `expected`\nhelp: it has a bottom type of its own, and `has_type!` tells a child what is expected",
        )
    }

    /// Fills in what the earlier rules for `attribute` give, as if it stood there.
    fn take_over(&mut self, attribute: &Ident, earlier: Earlier<'_>) -> syn::Result<()> {
        let aspects =
            [earlier.own].into_iter().chain(earlier.others.iter().map(|it| &it.description));
        // An editor would lead from the attribute to all else that stands in its place.
        let at = attribute.span();
        let at = if is_editor() { at.located_at(Span::call_site()) } else { at };
        let markers = aspects.flat_map(|aspect| offered(aspect, "rules")).map(|marker| {
            let marker = respan(quote!(#marker), at);
            Given::read(&syn::parse_quote!(#marker), &mut Vec::new())
        });
        let (meant, others): (Vec<Given>, _) =
            markers.partition(|it| it.attribute == self.attribute);
        if meant.is_empty() {
            let names = others.iter().flat_map(|it| &it.attribute).map(plain_name);
            let names = Vec::from_iter(std::collections::BTreeSet::from_iter(names));
            let help = match attribute == "fused" {
                true => "put the option `fused` after the others".to_owned(),
                false => suggestion(&plain_name(attribute), &names, "attributes with rules"),
            };
            let message =
                format!("no aspect that this one reads has rules for `{attribute}`\nhelp: {help}");
            return Err(syn::Error::new_spanned(attribute, message));
        }
        for Given { collection, bottom, expected, shape, .. } in meant {
            self.collection = self.collection.take().or(collection);
            self.bottom = self.bottom.take().or(bottom);
            self.shape = self.shape.take().or(shape);
            let expected = expected.map(|it| Expected { is_declared: true, ..it });
            self.expected = self.expected.take().or(expected);
        }
        Ok(())
    }
}

impl Parse for Expected {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let name = input.parse()?;
        if input.parse::<Option<Token![:]>>()?.is_none() {
            let message = "the attribute lacks its type\nhelp: write `expected = expected: Ty`";
            return Err(syn::Error::new_spanned(name, message));
        }
        Ok(Expected { name, ty: input.parse()?, is_declared: false })
    }
}

/// A solution caches its errors, and a cached type cannot be `<Vec<Error> as IntoIterator>::Item`.
fn spelt_out(item: Type) -> Type {
    match &item {
        Type::Path(syn::TypePath { qself: Some(of), .. }) => likely_item(&of.ty).unwrap_or(item),
        _ => item,
    }
}

/// Whether a rule's body has a step that reads the type of a node.
fn reads_types(body: proc_macro2::TokenStream) -> bool {
    body.into_iter().any(|token| match token {
        proc_macro2::TokenTree::Ident(name) => name == "type_of" || name == "has_type",
        proc_macro2::TokenTree::Group(group) => reads_types(group.stream()),
        _ => false,
    })
}
