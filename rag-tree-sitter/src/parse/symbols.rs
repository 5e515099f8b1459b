//! From the numbers of a loaded grammar to those of the generated module.

use std::collections::HashMap;

use tree_sitter::{Language, Node, TreeCursor};

use super::error::Error;
use super::grammar::{Grammar, Kind, Slot};
use crate::numbers::ITEMS;

/// An error node, or a kind or a field that `node-types.json` does not list.
pub const UNKNOWN: u16 = u16::MAX;

#[derive(Debug)]
pub struct Symbols {
    known: &'static [Kind],
    kinds: Vec<u16>,
    /// Our number of each field by tree-sitter's, and the other way round.
    fields: Vec<u16>,
    field_ids: Vec<u16>,
}

impl Symbols {
    pub fn new<G: Grammar>(language: &Language) -> Result<Symbols, Error> {
        let numbered = (0_u16..).zip(G::KINDS);
        let numbers: HashMap<(&str, bool), u16> =
            numbered.clone().map(|(number, kind)| ((kind.name, kind.is_named), number)).collect();
        let number = |id| {
            let name =
                language.node_kind_for_id(id).filter(|_| language.node_kind_is_visible(id))?;
            numbers.get(&(name, language.node_kind_is_named(id))).copied()
        };
        let ids = (0..u16::MAX).take(language.node_kind_count());
        let kinds: Vec<u16> = ids.map(|id| number(id).unwrap_or(UNKNOWN)).collect();
        // A leaf may be listed that the parser never makes, such as an unused external token.
        let mut required = numbered.filter(|(_, kind)| !kind.slots.is_empty());
        if let Some((_, lost)) = required.find(|(number, _)| !kinds.contains(number)) {
            return Err(Error::OtherGrammar(format!("the parser has no `{}`", lost.name)));
        }
        let mut fields = vec![UNKNOWN; language.field_count() + 1];
        let mut field_ids = vec![0];
        for (number, name) in (1..).zip(G::FIELDS) {
            let id = language.field_id_for_name(name);
            let id =
                id.ok_or_else(|| Error::OtherGrammar(format!("the parser has no field `{name}`")))?;
            fields[usize::from(id.get())] = number;
            field_ids.push(id.get());
        }
        Ok(Symbols { known: G::KINDS, kinds, fields, field_ids })
    }

    #[inline]
    pub fn kind(&self, node: Node<'_>) -> u16 {
        self.kinds.get(usize::from(node.kind_id())).copied().unwrap_or(UNKNOWN)
    }

    #[inline]
    pub fn info(&self, kind: u16) -> Option<&'static Kind> {
        self.known.get(usize::from(kind))
    }

    #[inline]
    pub fn is_token(&self, kind: u16) -> bool {
        self.info(kind).is_some_and(|kind| !kind.is_named)
    }

    pub fn is_named(&self, kind: u16) -> bool {
        self.info(kind).is_some_and(|kind| kind.is_named)
    }

    /// Empty unless the kind's struct has children, and with them a list of syntax errors.
    #[inline]
    pub fn slots(&self, kind: u16) -> &'static [Slot] {
        self.info(kind).map_or(&[], |kind| kind.slots)
    }

    /// The innermost field in which the cursor stands. One that no struct has is `UNKNOWN`.
    #[inline]
    pub fn field(&self, cursor: &TreeCursor<'_>) -> u16 {
        cursor.field_id().map_or(ITEMS, |id| self.fields[usize::from(id.get())])
    }

    pub fn first_in<'a>(&self, parent: Node<'a>, field: u16) -> Option<Node<'a>> {
        parent.child_by_field_id(self.field_ids[usize::from(field)])
    }
}
