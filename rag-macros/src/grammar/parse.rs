//! Reads the items of an `#[ast]` module, and takes our markers off them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::spanned::Spanned;
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{Attribute, Fields, Generics, Ident, Item, ItemEnum, Member, Visibility};

use super::model::{Field, Grammar, Kind, NodeType};
use super::numbers::check_count;
use super::shape::Names;
use crate::support::cfg::is_off;
use crate::support::errors::Errors;
use crate::support::lints::{Allowed, allows};
use crate::support::tokens::{plain_name, take_marker, widen};

/// The parts of a struct or an enum, seen alike.
struct Definition<'a> {
    attributes: &'a mut Vec<Attribute>,
    visibility: &'a mut Visibility,
    name: &'a Ident,
    generics: &'a Generics,
    is_enum: bool,
    forms: Vec<Form<'a>>,
}

struct Form<'a> {
    variant: Option<(&'a Ident, &'a [Attribute])>,
    fields: &'a mut Fields,
}

pub fn is_marker(attribute: &Attribute) -> bool {
    ["data", "group", "root", "span"].iter().any(|name| attribute.path().is_ident(name))
}

/// The items that later macros need, without their docs and derives.
pub fn outline(items: &[Item]) -> TokenStream {
    struct Strip;
    impl VisitMut for Strip {
        fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
            attributes.retain(|attribute| is_marker(attribute) || attribute.path().is_ident("cfg"));
        }
    }
    let types =
        items.iter().filter(|item| matches!(item, Item::Struct(_) | Item::Enum(_) | Item::Type(_)));
    let stripped = types.cloned().map(|mut item| {
        Strip.visit_item_mut(&mut item);
        item
    });
    quote!(#(#stripped)*)
}

/// Generated code repeats the names and types of these items, which rustc lints as written.
pub fn allowed(items: &[Item]) -> Allowed {
    let types = items.iter().filter(|item| matches!(item, Item::Struct(_) | Item::Enum(_)));
    Allowed::within(|gather| types.for_each(|item| gather.visit_item(item)))
}

/// `None` after an error that leaves nothing to generate.
pub fn grammar(module: &Ident, items: &mut Vec<Item>, errors: &mut Errors) -> Option<Grammar> {
    let groups = take_groups(items);
    let aliases = items.iter().filter_map(|item| match item {
        Item::Type(alias) if !is_off(&alias.attrs) => Some(alias.clone()),
        _ => None,
    });
    let mut names =
        Names { module, node_types: Vec::new(), aliases: aliases.collect(), own_type: None };
    let (mut nodes, mut data) = (Vec::new(), Vec::new());
    for definition in items.iter_mut().filter_map(definition) {
        if take_marker(definition.attributes, "data") {
            widen(definition.visibility);
            data.push(definition);
        } else if errors.keep(check_node_type(&definition)).is_some() {
            names.node_types.push(definition.name.clone());
            nodes.push(definition);
        }
    }
    if nodes.is_empty() {
        errors.add(module, "this module has no nodes\nhelp: define the AST's structs and enums in it, the root first");
        return None;
    }
    data.iter().for_each(|definition| check_data_type(definition, &names, errors));
    let any = if names.node_types.iter().any(|name| name == "Node") {
        format_ident!("AnyNode")
    } else {
        format_ident!("Node")
    };
    if let Some(name) =
        names.node_types.iter().find(|name| **name == any || *name == "node" || *name == "variant")
    {
        errors.add(
            name,
            format!("the handles need the name `{name}`\nhelp: give this type another name"),
        );
        return None;
    }
    let mut grammar = Grammar {
        module: module.clone(),
        types: Vec::new(),
        kinds: Vec::new(),
        root: root(&mut nodes, errors),
        groups: Vec::new(),
        data_types: data.iter().map(|data| data.name.clone()).collect(),
        any,
        is_public: nodes.iter().all(|node| matches!(node.visibility, Visibility::Public(_))),
    };
    for (index, node) in nodes.into_iter().enumerate() {
        names.own_type = Some(index);
        add_node_type(&mut grammar, node, &names, errors);
    }
    errors.keep(check_count(grammar.kinds.len(), "structs and variants", module))?;
    errors.keep(check_count(grammar.edge_count(), "child fields", module))?;
    grammar.groups = groups.iter().filter_map(|group| grammar.group(group, errors)).collect();
    Some(grammar)
}

fn take_groups(items: &mut Vec<Item>) -> Vec<ItemEnum> {
    let is_group = |item: &mut Item| matches!(item, Item::Enum(item) if item.attrs.iter().any(|attribute| attribute.path().is_ident("group")));
    let groups = items.extract_if(.., is_group).filter_map(|item| match item {
        Item::Enum(group) if !is_off(&group.attrs) => Some(group),
        _ => None,
    });
    groups.collect()
}

fn definition(item: &mut Item) -> Option<Definition<'_>> {
    let (attributes, visibility, name, generics, is_enum, forms) = match item {
        Item::Struct(item) => (
            &mut item.attrs,
            &mut item.vis,
            &item.ident,
            &item.generics,
            false,
            vec![Form { variant: None, fields: &mut item.fields }],
        ),
        Item::Enum(item) => {
            let variants = item.variants.iter_mut().filter(|variant| !is_off(&variant.attrs));
            let forms = variants.map(|variant| Form {
                variant: Some((&variant.ident, &variant.attrs)),
                fields: &mut variant.fields,
            });
            (&mut item.attrs, &mut item.vis, &item.ident, &item.generics, true, forms.collect())
        }
        _ => return None,
    };
    (!is_off(attributes)).then_some(Definition {
        attributes,
        visibility,
        name,
        generics,
        is_enum,
        forms,
    })
}

/// A node type is concrete, and has a value.
fn check_node_type(Definition { name, generics, forms, .. }: &Definition<'_>) -> syn::Result<()> {
    if !generics.params.is_empty() {
        let message = "a node type cannot have generic or lifetime parameters, since the tree owns its nodes\n\
            help: use concrete, owned types, or mark it `#[data]` if it holds no nodes";
        return Err(syn::Error::new_spanned(generics, message));
    }
    if forms.is_empty() {
        return Err(syn::Error::new_spanned(name, "a node type needs at least one variant"));
    }
    Ok(())
}

/// Nodes inside data would never be part of the tree.
fn check_data_type(data: &Definition<'_>, names: &Names<'_>, errors: &mut Errors) {
    let fields = data.forms.iter().flat_map(|form| form.fields.iter());
    for field in fields.filter(|field| !is_off(&field.attrs)) {
        if let Some(node) = names.mentioned(&field.ty) {
            errors.add(&field.ty, format!("`{}` is marked `#[data]`, but holds `{node}` nodes\nhelp: remove `#[data]` to make it a node", data.name));
        }
    }
}

/// The one marked `#[root]`, or else the first.
fn root(nodes: &mut [Definition<'_>], errors: &mut Errors) -> usize {
    let marked: Vec<usize> =
        (0..nodes.len()).filter(|&index| take_marker(nodes[index].attributes, "root")).collect();
    for &other in marked.iter().skip(1) {
        errors.add(
            nodes[other].name,
            format!("`{}` is the root already\nhelp: keep one `#[root]`", nodes[marked[0]].name),
        );
    }
    marked.first().copied().unwrap_or(0)
}

fn add_node_type(
    grammar: &mut Grammar,
    node: Definition<'_>,
    names: &Names<'_>,
    errors: &mut Errors,
) {
    widen(node.visibility);
    // rustc lints a field's name at the level of its type, and would ignore this on the field.
    let mut written = node.forms.iter().flat_map(|form| form.fields.iter());
    if written.any(|field| allows(&field.attrs, "non_snake_case")) {
        node.attributes.push(syn::parse_quote!(#[allow(non_snake_case)]));
    }
    let first = grammar.kind_count();
    for form in node.forms {
        let mut fields = fields(form.fields, node.name, names, errors);
        fields.sort_by_key(|field| field.shape.is_none());
        let name = plain_name(node.name);
        grammar.kinds.push(Kind {
            number: grammar.kind_count(),
            name: form
                .variant
                .map_or(name.clone(), |(variant, _)| format!("{name}::{}", plain_name(variant))),
            node_type: grammar.types.len(),
            variant: form.variant.map(|(variant, _)| variant.clone()),
            docs: form.variant.map_or(node.attributes.as_slice(), |(_, docs)| docs).to_vec(),
            fields,
            first_edge: grammar.edge_count(),
            is_region: false,
        });
    }
    let kinds = first..grammar.kind_count();
    grammar.types.push(NodeType {
        name: node.name.clone(),
        docs: node.attributes.clone(),
        is_enum: node.is_enum,
        kinds,
    });
}

fn fields(
    fields: &mut Fields,
    own_type: &Ident,
    names: &Names<'_>,
    errors: &mut Errors,
) -> Vec<Field> {
    let field = |(index, field): (usize, &mut syn::Field)| {
        let shape = errors.keep(names.shape(&field.ty)).flatten();
        let is_span = take_marker(&mut field.attrs, "span");
        if is_span && shape.is_some() {
            errors.add(&field.ty, "a `#[span]` field is data, not a child");
        }
        let mut ty = field.ty.clone();
        NameSelf(own_type).visit_type_mut(&mut ty);
        Field {
            member: field.ident.clone().map_or_else(|| Member::from(index), Member::Named),
            name: field
                .ident
                .clone()
                .unwrap_or_else(|| format_ident!("field{index}", span = field.ty.span())),
            docs: field.attrs.clone(),
            ty,
            shape,
            is_span,
        }
    };
    fields.iter_mut().filter(|field| !is_off(&field.attrs)).enumerate().map(field).collect()
}

/// The field's type is repeated where `Self` is a handle.
struct NameSelf<'a>(&'a Ident);

impl VisitMut for NameSelf<'_> {
    fn visit_ident_mut(&mut self, ident: &mut Ident) {
        if ident == "Self" {
            *ident = self.0.clone();
        }
    }
}
