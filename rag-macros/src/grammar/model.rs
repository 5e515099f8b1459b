//! The user's AST, numbered as the engine will know it.

use std::borrow::Cow;
use std::ops::Range;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Attribute, Ident, ItemType, Member, Type};

use super::owner::Group;
use crate::support::description::Seen;
use crate::support::tokens::plain_name;

/// The least number of kinds that an open AST has room for.
const ROOM: usize = 256;

/// An AST with some of its extensions. Only the AST's own numbers hold in every language.
#[derive(Clone)]
pub struct Grammar {
    /// The AST comes first, and each extension after those that it builds on.
    pub modules: Vec<Module>,
    /// The modules whose names count. Of two equal names the first does.
    pub view: Vec<usize>,
    pub types: Vec<NodeType>,
    /// Kind number `n` is at index `n - 1`: the engine keeps zero for lists.
    pub kinds: Vec<Kind>,
    pub root: usize,
    /// The name of the handle for any node.
    pub any: Ident,
    /// Only the AST's own expansion knows this.
    pub has_text_order: bool,
}

/// One `#[ast]` module.
#[derive(Clone)]
pub struct Module {
    pub name: Ident,
    pub seen: Seen,
    /// The name by which generated code reaches it.
    pub hidden: Ident,
    /// Whether all its node types are `pub`. The handles are then, too.
    pub is_public: bool,
    /// Whether it is of the package that is being compiled.
    pub is_local: bool,
    pub has_open_enum: bool,
    pub types: Range<usize>,
    pub kinds: Range<usize>,
    pub groups: Vec<Group>,
    /// Its types that are marked `#[data]`.
    pub data_types: Vec<Ident>,
    /// Those of them and of its aliases that are `pub`.
    pub public_names: Vec<Ident>,
    pub aliases: Vec<ItemType>,
}

/// A struct or an enum.
#[derive(Clone)]
pub struct NodeType {
    pub name: Ident,
    pub docs: Vec<Attribute>,
    pub module: usize,
    pub is_enum: bool,
    pub is_open: bool,
    /// The open enum that its kinds are variants of.
    pub extends: Option<usize>,
    pub kinds: Range<usize>,
    /// The kinds of the types that extend it.
    pub added: Vec<usize>,
}

/// A struct, or one variant of an enum.
#[derive(Clone)]
pub struct Kind {
    pub number: usize,
    pub name: String,
    pub node_type: usize,
    pub variant: Option<Ident>,
    pub docs: Vec<Attribute>,
    /// The children come first.
    pub fields: Vec<Field>,
    pub first_edge: usize,
    /// Only `#[ast]` knows this: a description leaves its options out.
    pub is_region: bool,
}

#[derive(Clone)]
pub struct Field {
    pub member: Member,
    /// The accessor's name.
    pub name: Ident,
    pub docs: Vec<Attribute>,
    pub ty: Type,
    /// `None` for data.
    pub shape: Option<Shape>,
    pub is_span: bool,
}

/// How a field holds nodes. Boxes leave no trace.
#[derive(Clone, PartialEq)]
pub enum Shape {
    Node(usize),
    Optional(Box<Shape>),
    List(Box<Shape>),
}

impl Grammar {
    pub(super) fn new() -> Grammar {
        let (modules, view, types, kinds) = Default::default();
        Grammar {
            modules,
            view,
            types,
            kinds,
            root: 0,
            any: format_ident!("Node"),
            has_text_order: false,
        }
    }

    /// With only the names of these modules. An empty list says nothing.
    pub fn seen_by(&self, sees: &[Seen]) -> Cow<'_, Grammar> {
        let view = self.modules_among(sees);
        match view.is_empty() || view == self.view {
            true => Cow::Borrowed(self),
            false => Cow::Owned(Grammar { view, ..self.clone() }),
        }
    }

    pub fn modules_among(&self, sees: &[Seen]) -> Vec<usize> {
        let find = |seen: &Seen| self.modules.iter().position(|it| it.seen.serial == seen.serial);
        sees.iter().filter_map(find).collect()
    }

    /// The types that can be named.
    pub fn visible_types(&self) -> Vec<usize> {
        let mut names = std::collections::HashSet::new();
        let all = self.view.iter().flat_map(|&module| self.modules[module].types.clone());
        all.filter(|&node_type| names.insert(&self.types[node_type].name)).collect()
    }

    /// The last module, which in `#[ast]` is the one that is being expanded.
    pub fn own(&self) -> &Module {
        self.modules.last().expect("a grammar has an AST")
    }

    pub fn module_of(&self, kind: &Kind) -> &Module {
        &self.modules[self.types[kind.node_type].module]
    }

    /// Its number within its extension, if it is of one.
    pub fn added_number(&self, kind: &Kind) -> Option<usize> {
        let module = self.types[kind.node_type].module;
        (module > 0).then(|| kind.number - self.modules[module].kinds.start)
    }

    /// The type that fields hold it as.
    pub fn whole(&self, kind: usize) -> usize {
        let node_type = self.kind(kind).node_type;
        self.types[node_type].extends.unwrap_or(node_type)
    }

    pub fn is_open(&self) -> bool {
        self.modules[0].has_open_enum
    }

    /// One more than the greatest number that a kind may have in any language.
    pub fn room(&self) -> usize {
        let own = self.modules[0].kinds.end;
        if self.is_open() { (2 * own).next_power_of_two().clamp(ROOM, 1 << u16::BITS) } else { own }
    }

    pub fn kind(&self, number: usize) -> &Kind {
        &self.kinds[number - 1]
    }

    /// One more than the last kind's number.
    pub fn kind_count(&self) -> usize {
        self.kinds.len() + 1
    }

    pub fn kind_bits(&self) -> u32 {
        self.room().next_power_of_two().ilog2()
    }

    pub fn edge_count(&self) -> usize {
        self.kinds.last().map_or(0, |last| last.first_edge + last.children().count())
    }

    pub fn visibility(&self) -> TokenStream {
        if self.view.iter().all(|&module| self.modules[module].is_public) {
            quote!(pub)
        } else {
            quote!(pub(crate))
        }
    }

    /// The struct that is a tuple variant's only field.
    pub fn wrapped_by(&self, kind: &Kind) -> Option<&Kind> {
        let [Field { member: Member::Unnamed(_), shape: Some(Shape::Node(held)), .. }] =
            kind.fields[..]
        else {
            return None;
        };
        let held = &self.types[held];
        (kind.variant.is_some() && !held.is_enum).then(|| self.kind(held.kinds.start))
    }

    /// Whether a field is a plain list, some of whose items may be regions or wrap one.
    pub fn lists_regions(&self, shape: &Shape) -> bool {
        let mut kinds = self.kinds_of(shape.node_type()).map(|number| self.kind(number));
        shape.is_plain_list()
            && kinds.any(|kind| {
                kind.is_region || self.wrapped_by(kind).is_some_and(|inner| inner.is_region)
            })
    }

    /// Its own kinds, and those that extend it.
    pub fn kinds_of(&self, node_type: usize) -> impl Iterator<Item = usize> + Clone {
        let NodeType { kinds, added, .. } = &self.types[node_type];
        kinds.clone().chain(added.iter().copied())
    }

    /// What the engine calls a type: the number of its first kind.
    pub fn type_number(&self, node_type: usize) -> usize {
        self.types[node_type].kinds.start
    }
}

impl Kind {
    pub fn children(&self) -> impl Iterator<Item = (&Field, &Shape)> {
        self.fields.iter().filter_map(|field| Some((field, field.shape.as_ref()?)))
    }

    pub fn data(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.shape.is_none())
    }
}

impl Field {
    pub fn label(&self) -> String {
        plain_name(&self.name)
    }

    pub fn deprecation(&self) -> Option<&Attribute> {
        self.docs.iter().find(|attribute| attribute.path().is_ident("deprecated"))
    }
}

impl Shape {
    pub fn node_type(&self) -> usize {
        match self {
            Shape::Node(node_type) => *node_type,
            Shape::Optional(inner) | Shape::List(inner) => inner.node_type(),
        }
    }

    pub fn is_plain_list(&self) -> bool {
        matches!(self, Shape::List(item) if matches!(**item, Shape::Node(_)))
    }

    pub fn has_list(&self) -> bool {
        match self {
            Shape::Node(_) => false,
            Shape::Optional(inner) => inner.has_list(),
            Shape::List(_) => true,
        }
    }
}
