//! The user's AST, numbered as the engine will know it.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Ident, Member, Type};

use super::owner::Group;
use crate::support::tokens::plain_name;

pub struct Grammar {
    pub module: Ident,
    pub types: Vec<NodeType>,
    /// Kind number `n` is at index `n - 1`: the engine keeps zero for lists.
    pub kinds: Vec<Kind>,
    pub root: usize,
    pub groups: Vec<Group>,
    /// The module's types that are marked `#[data]`.
    pub data_types: Vec<Ident>,
    /// The name of the handle for any node.
    pub any: Ident,
    /// Whether all node types are `pub`. The handles are then, too.
    pub is_public: bool,
}

/// A struct or an enum.
pub struct NodeType {
    pub name: Ident,
    pub docs: Vec<Attribute>,
    pub is_enum: bool,
    pub kinds: Range<usize>,
}

/// A struct, or one variant of an enum.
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
    pub fn kind(&self, number: usize) -> &Kind {
        &self.kinds[number - 1]
    }

    /// One more than the last kind's number.
    pub fn kind_count(&self) -> usize {
        self.kinds.len() + 1
    }

    pub fn kind_bits(&self) -> u32 {
        self.kind_count().next_power_of_two().ilog2()
    }

    pub fn edge_count(&self) -> usize {
        self.kinds.last().map_or(0, |last| last.first_edge + last.children().count())
    }

    pub fn visibility(&self) -> TokenStream {
        if self.is_public { quote!(pub) } else { quote!(pub(crate)) }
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
        let is_plain = matches!(shape, Shape::List(item) if matches!(**item, Shape::Node(_)));
        let mut kinds = self.kinds_held(shape).map(|number| self.kind(number));
        is_plain
            && kinds.any(|kind| {
                kind.is_region || self.wrapped_by(kind).is_some_and(|inner| inner.is_region)
            })
    }

    pub fn kinds_held(&self, shape: &Shape) -> Range<usize> {
        self.types[shape.node_type()].kinds.clone()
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

    pub fn has_list(&self) -> bool {
        match self {
            Shape::Node(_) => false,
            Shape::Optional(inner) => inner.has_list(),
            Shape::List(_) => true,
        }
    }
}
