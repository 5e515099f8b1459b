//! The types that a grammar gets.

use std::collections::{BTreeMap, BTreeSet};

use super::node_types::Symbol;

/// A kind is known by its index in [`Model::kinds`].
pub type Kinds = BTreeSet<usize>;

pub struct Model {
    /// All that a tree may hold, the unnamed tokens first.
    pub kinds: Vec<Symbol>,
    /// The variants of `Token`, by kind.
    pub tokens: Vec<String>,
    /// The grammar's field names. A field's number is its index plus 1.
    pub field_names: Vec<String>,
    /// By kind. An unnamed token has one only if it may stand in a node's place.
    pub structs: BTreeMap<usize, Struct>,
    pub enums: Vec<Enum>,
    pub root: usize,
    /// The kinds that `node-types.json` lists among the children of any kind.
    pub children: Kinds,
    /// Those of `Generator::leaves` and `Generator::extras`.
    pub leaves: Kinds,
    pub extras: Kinds,
    pub has_text_order: bool,
}

pub struct Struct {
    pub name: String,
    pub is_region: bool,
    /// Empty for a leaf.
    pub fields: Vec<Field>,
}

pub struct Field {
    pub name: String,
    /// That of a field of the grammar, or `ITEMS` or `EXTRAS`.
    pub number: u16,
    /// What may stand in it. Its type may hold more, if other fields share that.
    pub kinds: Kinds,
    pub count: Count,
    pub content: Content,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    One,
    Optional,
    Many,
}

#[derive(Clone, Copy)]
pub enum Content {
    Token,
    Struct(usize),
    /// An index in [`Model::enums`].
    Enum(usize),
}

/// Each variant wraps the struct of its name.
pub struct Enum {
    pub name: String,
    pub about: String,
    pub members: Kinds,
}

impl Model {
    pub fn type_name(&self, content: Content) -> &str {
        match content {
            Content::Token => "Token",
            Content::Struct(kind) => &self.structs[&kind].name,
            Content::Enum(index) => &self.enums[index].name,
        }
    }

    pub fn named_kinds(&self) -> Kinds {
        (self.tokens.len()..self.kinds.len()).collect()
    }

    /// For each struct that has a finite value, the height of its lowest.
    pub fn heights(&self) -> BTreeMap<usize, usize> {
        let mut heights = BTreeMap::new();
        for height in 0..self.structs.len() {
            let is_known = |field: &Field| {
                field.count != Count::One
                    || matches!(field.content, Content::Token)
                    || field.kinds.iter().any(|kind| heights.contains_key(kind))
            };
            let next = self.structs.iter().filter(|(kind, it)| {
                !heights.contains_key(*kind) && it.fields.iter().all(is_known)
            });
            let next: Vec<usize> = next.map(|(&kind, _)| kind).collect();
            if next.is_empty() {
                break;
            }
            heights.extend(next.into_iter().map(|kind| (kind, height)));
        }
        heights
    }
}
