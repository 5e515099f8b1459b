//! Outlines tree-sitter's tree: each named node, and each token that `node-types.json` lists.

use std::collections::{BTreeMap, BTreeSet};

use rag_tree_sitter::tree_sitter::Node;
use serde_json::Value;

use super::{Outline, plain};

/// Each with whether it is named.
type Kinds = BTreeSet<(String, bool)>;

pub struct NodeTypes {
    /// By named kind and field, which is empty for the items. Supertypes are resolved.
    listed: BTreeMap<String, BTreeMap<String, Kinds>>,
    /// All that is listed anywhere.
    children: Kinds,
}

impl NodeTypes {
    pub fn new(text: &str) -> NodeTypes {
        let entries: Vec<Value> = serde_json::from_str(text).unwrap();
        let mut listed = BTreeMap::new();
        for entry in entries.iter().filter(|entry| entry["named"] == true) {
            let fields = entry["fields"].as_object().into_iter().flatten();
            let fields = fields.map(|(name, field)| (name.clone(), field));
            let all = fields.chain(entry.get("children").map(|items| (String::new(), items)));
            let all = all.map(|(name, field)| (name, resolve(&field["types"], &entries)));
            listed.insert(entry["type"].as_str().unwrap().to_owned(), BTreeMap::from_iter(all));
        }
        let children = listed.values().flat_map(BTreeMap::values).flatten().cloned().collect();
        NodeTypes { listed, children }
    }

    pub(super) fn outline(&self, field: &str, node: Node<'_>) -> Outline {
        let mut outline = Outline {
            field: plain(field),
            kind: if node.is_named() { plain(node.kind()) } else { format!("{:?}", node.kind()) },
            span: node.byte_range(),
            tokens: Vec::new(),
            children: Vec::new(),
        };
        if self.is_leaf(node) {
            return outline;
        }
        for (index, child) in (0..).zip(node.children(&mut node.walk())) {
            let innermost = node.field_name_for_child(index).unwrap_or_default();
            match self.field(node, child, innermost) {
                _ if self.is_extra(child) => outline.children.push(self.outline("extras", child)),
                Some((field, kinds)) if kinds.iter().any(|&(_, is_named)| is_named) => {
                    outline.children.push(self.outline(field, child));
                }
                Some((field, _)) => outline.tokens.push((plain(field), child.kind().to_owned())),
                None if child.is_named() => outline.children.push(self.outline("", child)),
                None => {}
            }
            if !child.is_named() && !child.is_extra() {
                outline.tokens.push((String::new(), child.kind().to_owned()));
            }
            if self.is_leaf(child) {
                outline.children.extend(named(child).map(|extra| self.outline("extras", extra)));
            }
        }
        outline
    }

    /// The field that lists the child: its innermost, or else one that lies around that.
    fn field(
        &self,
        parent: Node<'_>,
        child: Node<'_>,
        innermost: &str,
    ) -> Option<(&String, &Kinds)> {
        let fields = self.listed.get(parent.kind())?.iter();
        let fields = fields.filter(|(_, kinds)| kinds.contains(&kind(child)));
        let own = fields.clone().find(|(name, _)| *name == innermost);
        if own.is_some() || innermost.is_empty() {
            return own;
        }
        // It is the field that has started last.
        let start = |name| parent.child_by_field_name(name).map(|first| first.start_byte());
        let started = fields.filter(|(name, _)| start(*name) <= Some(child.start_byte()));
        started.max_by_key(|(name, _)| start(*name))
    }

    /// The children of a hidden extra have no mark.
    fn is_extra(&self, node: Node<'_>) -> bool {
        node.is_named() && (node.is_extra() || !self.children.contains(&kind(node)))
    }

    /// Whether it has its text in our tree, and leaves its extras to its parent.
    fn is_leaf(&self, node: Node<'_>) -> bool {
        let has_no_fields = self.listed.get(node.kind()).is_some_and(BTreeMap::is_empty);
        (has_no_fields || !node.is_named()) && named(node).all(|child| self.is_extra(child))
    }
}

fn resolve(types: &Value, entries: &[Value]) -> Kinds {
    let under = |symbol: &Value| {
        let is_it = |it: &&Value| it["type"] == symbol["type"] && it["named"] == symbol["named"];
        match entries.iter().filter(is_it).find_map(|entry| entry.get("subtypes")) {
            Some(subtypes) => resolve(subtypes, entries),
            None => [(symbol["type"].as_str().unwrap().to_owned(), symbol["named"] == true)].into(),
        }
    };
    types.as_array().unwrap().iter().flat_map(under).collect()
}

fn kind(node: Node<'_>) -> (String, bool) {
    (node.kind().to_owned(), node.is_named())
}

fn named(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    Vec::from_iter(node.named_children(&mut node.walk())).into_iter()
}
