//! The places where a node can hold another: child fields and higher-order attributes.

use super::model::Attribute;
use crate::aspect::model::AttributeKind;
use crate::grammar::model::{Field, Grammar, Shape};

#[derive(Clone)]
pub struct Edge {
    pub parent: usize,
    pub name: String,
    pub node_type: usize,
    pub is_list: bool,
}

/// Numbers the edges as the engine does, and tells each higher-order attribute its first.
pub fn number(grammar: &Grammar, attributes: &mut [Attribute<'_>]) -> Vec<Option<Edge>> {
    let mut edges = Vec::new();
    for kind in &grammar.kinds {
        let edge = |(field, shape): (&Field, &Shape)| Edge {
            parent: kind.number,
            name: field.label(),
            node_type: shape.node_type(),
            is_list: shape.has_list(),
        };
        edges.extend(kind.children().map(edge).map(Some));
    }
    for attribute in attributes {
        let AttributeKind::Subtree { shape, .. } = &attribute.declaration.kind else { continue };
        attribute.first_edge = edges.len();
        let owner = &attribute.item.function.owner;
        let edge = |parent: usize| Edge {
            parent,
            name: attribute.name(),
            node_type: shape.node_type(),
            is_list: shape.has_list(),
        };
        let kinds = grammar.room_for(owner).start..owner.span_of_kinds().end;
        edges.extend(kinds.map(|kind| owner.kinds.contains(&kind).then(|| edge(kind))));
    }
    edges
}
