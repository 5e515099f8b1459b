//! Reads the items of an `#[ast]` module, and takes our markers off them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{Attribute, Fields, Generics, Ident, Item, ItemEnum, Member, Visibility};

use super::model::{Field, Grammar, Kind, Module, NodeType};
use super::numbers::check_count;
use super::shape::Names;
use crate::support::cfg::is_off;
use crate::support::description::{Description, all, this_package};
use crate::support::errors::{Errors, suggestion};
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
pub fn outline(items: &[Item], is_extension: bool) -> TokenStream {
    struct Strip(bool);
    impl VisitMut for Strip {
        fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
            let is_kept =
                |name: &syn::Path| name.is_ident("cfg") || (self.0 && name.is_ident("extends"));
            attributes.retain(|attribute| is_marker(attribute) || is_kept(attribute.path()));
        }
    }
    let types =
        items.iter().filter(|item| matches!(item, Item::Struct(_) | Item::Enum(_) | Item::Type(_)));
    let stripped = types.cloned().map(|mut item| {
        Strip(is_extension).visit_item_mut(&mut item);
        item
    });
    quote!(#(#stripped)*)
}

/// Generated code repeats the names and types of these items, which rustc lints as written.
pub fn allowed(items: &[Item]) -> Allowed {
    let types = items.iter().filter(|item| matches!(item, Item::Struct(_) | Item::Enum(_)));
    Allowed::within(|gather| types.for_each(|item| gather.visit_item(item)))
}

impl Grammar {
    /// Leaves the view at what this module sees. `None` after an error that leaves nothing to
    /// generate.
    pub(super) fn add_module(
        &mut self,
        description: &Description,
        items: &mut Vec<Item>,
        errors: &mut Errors,
    ) -> Option<()> {
        let module = &description.name;
        self.view = self.modules_among(&description.sees);
        let groups = take_groups(items);
        let aliases = aliases(items);
        let public_aliases = aliases.iter().filter(|alias| is_public(&alias.vis));
        let mut public_names: Vec<Ident> =
            public_aliases.map(|alias| alias.ident.clone()).collect();
        let mut nodes = Vec::new();
        let mut data = Vec::new();
        for definition in items.iter_mut().filter_map(definition) {
            if take_marker(definition.attributes, "data") {
                public_names
                    .extend(is_public(definition.visibility).then(|| definition.name.clone()));
                widen(definition.visibility);
                data.push(definition);
            } else if errors.keep(check_node_type(&definition)).is_some() {
                nodes.push(definition);
            }
        }
        if nodes.is_empty() {
            errors.add(module, "this module has no nodes\nhelp: define the AST's structs and enums in it, the root first");
            return None;
        }
        let mut names = self.names(module, &nodes, &data, &aliases);
        data.iter().for_each(|definition| check_data_type(definition, &names, errors));
        if self.modules.is_empty() && nodes.iter().any(|node| node.name == "Node") {
            self.any = format_ident!("AnyNode");
        }
        errors.keep(self.check_names(&nodes))?;
        self.find_root(&mut nodes, errors);
        let first_type = self.types.len();
        let first_kind = self.kind_count();
        let is_public = nodes.iter().all(|node| is_public(node.visibility));
        let extended: Vec<_> =
            nodes.iter_mut().map(|node| self.extended_by(node, errors)).collect();
        for (node, extends) in nodes.into_iter().zip(extended) {
            names.own_type = Some(self.types.len());
            add_node_type(self, node, extends, &names, errors);
        }
        self.view.push(self.modules.len());
        self.modules.push(Module {
            name: module.clone(),
            seen: description.seen(),
            hidden: description.ast_module(),
            is_public,
            is_local: description.package == this_package(),
            has_open_enum: description.is_open_ast(),
            types: first_type..self.types.len(),
            kinds: first_kind..self.kind_count(),
            groups: Vec::new(),
            data_types: data.iter().map(|data| data.name.clone()).collect(),
            public_names,
            aliases,
        });
        for name in errors.keep(all.parse2(description.offers.clone()))? {
            let opened = self.open(&name);
            errors.keep(opened);
        }
        errors.keep(self.check_fields())?;
        if description.sees.is_empty() {
            errors.keep(check_count(self.kinds.len(), "structs and variants", module))?;
            errors.keep(check_count(self.edge_count(), "child fields", module))?;
        }
        let groups = groups.iter().filter_map(|group| self.group(group, errors)).collect();
        self.modules.last_mut().expect("pushed above").groups = groups;
        Some(())
    }

    /// A module's own data and aliases hide the names of those that it extends.
    fn names<'a>(
        &self,
        module: &'a Ident,
        nodes: &[Definition<'_>],
        data: &[Definition<'_>],
        aliases: &[syn::ItemType],
    ) -> Names<'a> {
        let own = nodes.iter().map(|node| node.name.clone()).zip(self.types.len()..);
        let is_free = |name: &Ident| nodes.iter().chain(data).all(|own| own.name != name);
        let earlier = self.visible_types().into_iter().map(|at| (self.types[at].name.clone(), at));
        let earlier_aliases = self.view.iter().flat_map(|&module| &self.modules[module].aliases);
        let earlier_aliases = earlier_aliases.filter(|it| is_public(&it.vis) && is_free(&it.ident));
        Names {
            module,
            node_types: own.chain(earlier.filter(|(name, _)| is_free(name))).collect(),
            aliases: aliases.iter().chain(earlier_aliases).cloned().collect(),
            own_type: None,
        }
    }

    fn check_names(&self, nodes: &[Definition<'_>]) -> syn::Result<()> {
        let earlier = self.visible_types();
        for &Definition { name, .. } in nodes {
            let namesake = earlier.iter().map(|&at| &self.types[at]).find(|it| it.name == *name);
            let message = match namesake {
                _ if *name == self.any || name == "node" || name == "variant" => {
                    format!("the handles need the name `{name}`\nhelp: give this type another name")
                }
                Some(NodeType { is_open: true, .. }) => format!(
                    "`{name}` is a node type already\nhelp: to add variants to it, give this type another name and mark it `#[extends({name})]`"
                ),
                Some(_) => {
                    format!("`{name}` is a node type already\nhelp: give this type another name")
                }
                None => continue,
            };
            return Err(syn::Error::new_spanned(name, message));
        }
        Ok(())
    }

    /// The one marked `#[root]`, or else the AST's first.
    fn find_root(&mut self, nodes: &mut [Definition<'_>], errors: &mut Errors) {
        let mut root = self.types.get(self.root).map(|root| root.name.clone());
        for (index, node) in nodes.iter_mut().enumerate() {
            match (take_marker(node.attributes, "root"), &root) {
                (false, _) => {}
                (true, None) => (self.root, root) = (index, Some(node.name.clone())),
                (true, Some(root)) => errors.add(
                    node.name,
                    format!("`{root}` is the root already\nhelp: keep one `#[root]`"),
                ),
            }
        }
    }

    /// Takes `#[extends(Enum)]` off a type of an extension.
    fn extended_by(&self, node: &mut Definition<'_>, errors: &mut Errors) -> Option<usize> {
        self.modules.first()?;
        let marker = node.attributes.iter().position(|it| it.path().is_ident("extends"))?;
        let name: Ident = errors.keep(node.attributes.remove(marker).parse_args())?;
        let (open, closed): (Vec<usize>, _) =
            self.visible_types().into_iter().partition(|&at| self.types[at].is_open);
        let is_named = |at: &usize| self.types[*at].name == name;
        let found = open.iter().copied().find(is_named);
        if found.is_none() {
            let names: Vec<String> =
                open.iter().map(|&at| plain_name(&self.types[at].name)).collect();
            let help = match closed.iter().any(is_named) {
                true => format!("its module must say `#[ast(open({name}))]`"),
                false => suggestion(&plain_name(&name), &names, "open enums"),
            };
            errors.add(
                &name,
                format!(
                    "`{name}` is no open enum of the modules that this one extends\nhelp: {help}"
                ),
            );
        }
        found
    }

    fn open(&mut self, name: &Ident) -> syn::Result<()> {
        let fail = |message: String| Err(syn::Error::new_spanned(name, message));
        let enums = self.own().types.clone().filter(|&at| self.types[at].is_enum);
        let enums: Vec<usize> = enums.filter(|&at| self.types[at].extends.is_none()).collect();
        let Some(&found) = enums.iter().find(|&&at| self.types[at].name == *name) else {
            let names: Vec<String> =
                enums.iter().map(|&at| plain_name(&self.types[at].name)).collect();
            let help = suggestion(&plain_name(name), &names, "enums of nodes");
            return fail(format!("this module has no enum `{name}` to open\nhelp: {help}"));
        };
        let mut variants =
            self.types[found].kinds.clone().flat_map(|kind| &self.kind(kind).variant);
        if variants.any(|variant| variant == "Extension") {
            return fail(format!(
                "an open enum gains the variant `Extension`, which `{name}` has already\nhelp: give that another name"
            ));
        }
        self.types[found].is_open = true;
        Ok(())
    }

    /// A rewrite or an edit may put any of an enum's kinds in the place of another.
    fn check_fields(&self) -> syn::Result<()> {
        let fields = self.own().kinds.clone().flat_map(|kind| self.kind(kind).children());
        for (field, shape) in fields {
            let NodeType { name, extends: Some(whole), .. } = &self.types[shape.node_type()] else {
                continue;
            };
            let whole = &self.types[*whole].name;
            let message = format!(
                "`{name}` extends `{whole}`, and only that can be a child\nhelp: write `{whole}`"
            );
            return Err(syn::Error::new_spanned(&field.ty, message));
        }
        Ok(())
    }
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn aliases(items: &[Item]) -> Vec<syn::ItemType> {
    let aliases = items.iter().filter_map(|item| match item {
        Item::Type(alias) if !is_off(&alias.attrs) => Some(alias.clone()),
        _ => None,
    });
    aliases.collect()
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

fn add_node_type(
    grammar: &mut Grammar,
    node: Definition<'_>,
    extends: Option<usize>,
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
    if let Some(whole) = extends {
        grammar.types[whole].added.extend(kinds.clone());
    }
    grammar.types.push(NodeType {
        name: node.name.clone(),
        docs: node.attributes.clone(),
        module: grammar.modules.len(),
        is_enum: node.is_enum,
        is_open: false,
        extends,
        kinds,
        added: Vec::new(),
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
