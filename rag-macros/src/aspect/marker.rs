//! Reads the marker that says what a function is: `#[syn]`, `#[eq(child)]` and the others.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Ident, Meta, Path, Token, Type, bracketed};

use super::model::{AttributeKind, Caching, Children, Contribution, Declaration, Role};
use crate::grammar::model::{Grammar, NodeType, Shape};
use crate::grammar::owner::{Owner, find_owner};
use crate::support::errors::suggestion;
use crate::support::reading::{bare, wrapped};
use crate::support::tokens::path_name;
use crate::surface::markers::{MARKERS, synonym};

pub struct Markers<'a> {
    pub grammar: &'a Grammar,
    pub owners: &'a [Owner],
}

impl Markers<'_> {
    pub fn role(&self, marker: &Attribute, result: &Type) -> syn::Result<Role> {
        let has_arguments = !matches!(marker.meta, Meta::Path(_));
        let children = || has_arguments.then(|| marker.parse_args_with(children)).transpose();
        let kind = match path_name(marker.path()).as_str() {
            "eq" => return Ok(Role::Equation { children: children()?, refines: false }),
            "refine" => return Ok(Role::Equation { children: children()?, refines: true }),
            "rewrite" => {
                marker.meta.require_path_only()?;
                return Ok(Role::Rewrite { always_applies: self.is_one_node(result) });
            }
            "contributes" if has_arguments => {
                return marker.parse_args_with(|input: ParseStream<'_>| self.contribution(input));
            }
            "contributes" => {
                return Err(syn::Error::new_spanned(
                    marker,
                    "name the collection: `#[contributes(errors)]`",
                ));
            }
            "syn" => AttributeKind::Synthesized,
            "inh" => AttributeKind::Inherited { broadcast: true },
            "coll" => AttributeKind::Collection { root: None, item: None },
            "subtree" => AttributeKind::Subtree {
                shape: self.subtree_shape(result)?,
                contributes: false,
                forwards: false,
            },
            other => {
                let message = format!(
                    "there is no marker `{other}`\nhelp: {}",
                    synonym(other).map_or_else(
                        || suggestion(other, &MARKERS, "markers"),
                        |ours| format!("write `#[{ours}]`")
                    )
                );
                return Err(syn::Error::new_spanned(marker.path(), message));
            }
        };
        let mut declaration = Declaration {
            kind,
            caching: Caching::Always,
            circular: false,
            by_key: None,
            start: None,
            has_cycle_value: false,
            cycle: None,
        };
        if has_arguments {
            marker.parse_nested_meta(|option| self.option(&mut declaration, &option))?;
        }
        check_cycle_options(&declaration, marker)?;
        Ok(Role::Declaration(Box::new(declaration)))
    }

    fn option(
        &self,
        declaration: &mut Declaration,
        option: &ParseNestedMeta<'_>,
    ) -> syn::Result<()> {
        let allowed: &[&str] = match declaration.kind {
            AttributeKind::Synthesized => {
                &["uncached", "cheap", "circular", "on_cycle", "cycle", "by_key"]
            }
            AttributeKind::Inherited { .. } => {
                &["uncached", "cheap", "circular", "on_cycle", "cycle", "no_broadcast"]
            }
            AttributeKind::Collection { .. } => &["root", "item", "circular"],
            AttributeKind::Subtree { .. } => &["contributes", "forwards"],
        };
        let name = path_name(&option.path);
        if !allowed.contains(&name.as_str()) {
            let kind = declaration.kind.describe();
            let help = suggestion(&name, allowed, "options");
            return Err(option.error(format!("{kind} has no option `{name}`\nhelp: {help}")));
        }
        match (name.as_str(), &mut declaration.kind) {
            ("uncached", _) => declaration.caching = Caching::Never,
            ("cheap", _) => declaration.caching = Caching::Cheap,
            ("by_key", _) => declaration.by_key = Some(option.path.span()),
            ("no_broadcast", AttributeKind::Inherited { broadcast }) => *broadcast = false,
            ("contributes", AttributeKind::Subtree { contributes, .. }) => *contributes = true,
            ("forwards", AttributeKind::Subtree { forwards, .. }) => *forwards = true,
            ("root", AttributeKind::Collection { root, .. }) => {
                *root = Some(find_owner(self.owners, &option.value()?.parse()?)?.clone())
            }
            ("item", AttributeKind::Collection { item, .. }) => {
                *item = Some(option.value()?.parse()?)
            }
            ("cycle", _) => declaration.cycle = Some(option.value()?.parse()?),
            ("on_cycle", _) => {
                if !option.input.peek(Token![=]) {
                    return Err(option.error("say what the attribute is on a cycle\nhelp: write `on_cycle = None`, or whatever stands for an error"));
                }
                declaration.has_cycle_value = true;
                declaration.start = Some(option.value()?.parse::<Expr>()?.into_token_stream());
            }
            (_, kind) => {
                declaration.circular = true;
                if option.input.peek(Token![=]) {
                    declaration.start = Some(option.value()?.parse::<Expr>()?.into_token_stream());
                } else if !matches!(kind, AttributeKind::Collection { .. }) {
                    return Err(option.error("a circular attribute needs a start value\nhelp: write `circular = false`, or whatever is the least value"));
                }
            }
        }
        Ok(())
    }

    /// `errors`, `Program::errors`, or `Decl::uses, to = self.declaration()`.
    fn contribution(&self, input: ParseStream<'_>) -> syn::Result<Role> {
        let mut owner: Path = input.parse()?;
        let collection = owner.segments.pop().expect("a path has a segment").into_value().ident;
        owner.segments.pop_punct();
        let on = (!owner.segments.is_empty())
            .then(|| find_owner(self.owners, &owner).cloned())
            .transpose()?;
        let mut targets = None;
        if input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            let option: Ident = input.parse()?;
            if option != "to" {
                let message = format!(
                    "a contribution has no option `{option}`\nhelp: `to = …` names its targets; to make it conditional, return an `Option`"
                );
                return Err(syn::Error::new_spanned(option, message));
            }
            input.parse::<Token![=]>()?;
            targets = Some(input.parse::<TokenStream>()?);
            if on.is_none() {
                return Err(syn::Error::new_spanned(
                    &collection,
                    format!(
                        "with `to`, also name the node type that has the collection: `Type::{collection}`"
                    ),
                ));
            }
        }
        Ok(Role::Contribution(Contribution { collection, on, targets }))
    }

    /// Whether the type is a plain node or a handle, with no `Option` around it.
    fn is_one_node(&self, ty: &Type) -> bool {
        let is_handle =
            matches!(bare(ty), Type::Path(ty) if find_owner(self.owners, &ty.path).is_ok());
        is_handle || matches!(self.plain_shape(ty), Some(Shape::Node(_)))
    }

    fn subtree_shape(&self, result: &Type) -> syn::Result<Shape> {
        let shape = self.plain_shape(result);
        if let Some(NodeType { name, extends: Some(whole), .. }) =
            shape.as_ref().map(|it| &self.grammar.types[it.node_type()])
        {
            let whole = &self.grammar.types[*whole].name;
            let message = format!(
                "`{name}` extends `{whole}`, and only that can be a child\nhelp: return `{whole}`, by `into()`"
            );
            return Err(syn::Error::new_spanned(result, message));
        }
        shape.ok_or_else(|| {
            let module = &self.grammar.modules[0].name;
            let written = result.to_token_stream().to_string();
            let mut names = self.grammar.types.iter().map(|node_type| &node_type.name);
            let example = names.find(|name| written.split(' ').any(|word| **name == word));
            let example = example.unwrap_or(&self.grammar.types[self.grammar.root].name);
            let message = format!(
                "a higher-order attribute returns plain nodes, or an `Option` or `Vec` of them\n\
                help: name the plain type through its module, as in `{module}::{example}`; a bare name is the handle"
            );
            syn::Error::new_spanned(result, message)
        })
    }

    fn plain_shape(&self, ty: &Type) -> Option<Shape> {
        if let Some(inner) = wrapped(ty, "Option") {
            let inner =
                self.plain_shape(inner).filter(|inner| !matches!(inner, Shape::Optional(_)))?;
            return Some(Shape::Optional(Box::new(inner)));
        }
        if let Some(inner) = wrapped(ty, "Vec") {
            return Some(Shape::List(Box::new(self.plain_shape(inner)?)));
        }
        if let Some(inner) = wrapped(ty, "Box") {
            return self.plain_shape(inner);
        }
        let Type::Path(syn::TypePath { path, .. }) = bare(ty) else { return None };
        let name = &path.segments.last().filter(|_| path.segments.len() > 1)?.ident;
        let mut types = self.grammar.visible_types().into_iter();
        types.find(|&node_type| self.grammar.types[node_type].name == *name).map(Shape::Node)
    }
}

fn check_cycle_options(declaration: &Declaration, marker: &Attribute) -> syn::Result<()> {
    let Declaration { circular, has_cycle_value, caching, cycle, .. } = declaration;
    let is_cached = *caching == Caching::Always;
    let message = if *circular && *has_cycle_value {
        "a cycle has either a fixpoint or a value of its own\nhelp: remove `circular` or `on_cycle`"
    } else if *circular && !is_cached {
        "a circular attribute is always cached\nhelp: remove `uncached` or `cheap`"
    } else if *has_cycle_value && !is_cached {
        "an attribute with `on_cycle` is always cached\nhelp: remove `uncached` or `cheap`"
    } else if cycle.is_some() && !has_cycle_value {
        "`cycle` names the members of a cycle that has a value\nhelp: add `on_cycle = …`"
    } else {
        return Ok(());
    };
    Err(syn::Error::new_spanned(marker, message))
}

/// `_`, `left, right`, or `items[index]`.
fn children(input: ParseStream<'_>) -> syn::Result<Children> {
    let mut children = Children { names: Vec::new(), index: None };
    if input.parse::<Option<Token![_]>>()?.is_some() {
        return Ok(children);
    }
    loop {
        let usage = |error: syn::Error| {
            syn::Error::new(
                error.span(),
                "expected a child: `#[eq(left, right)]`, `#[eq(items[index])]`, or `#[eq(_)]` for all",
            )
        };
        children.names.push(input.call(Ident::parse_any).map_err(usage)?);
        if input.peek(syn::token::Bracket) {
            let index;
            bracketed!(index in input);
            children.index = Some(index.parse()?);
        }
        if input.parse::<Option<Token![,]>>()?.is_none() || input.is_empty() {
            return Ok(children);
        }
    }
}
