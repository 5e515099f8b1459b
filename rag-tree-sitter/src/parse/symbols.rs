//! From the numbers of a loaded grammar to those of the generated module.

use std::collections::HashMap;

use tree_sitter::{Language, Node, TreeCursor};

use super::error::Error;
use super::grammar::{Grammar, Kind};

/// An error node, or a kind that `node-types.json` does not list.
pub const UNKNOWN: u16 = u16::MAX;

#[derive(Debug)]
pub struct Symbols {
    known: &'static [Kind],
    kinds: Vec<u16>,
    fields: Vec<u16>,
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
        let mut required = numbered.filter(|(_, kind)| !kind.fields.is_empty());
        if let Some((_, lost)) = required.find(|(number, _)| !kinds.contains(number)) {
            return Err(Error::OtherGrammar(format!("the parser has no `{}`", lost.name)));
        }
        let mut fields = vec![0; language.field_count() + 1];
        for (number, name) in (1..).zip(G::FIELDS) {
            let id = language.field_id_for_name(name);
            let id =
                id.ok_or_else(|| Error::OtherGrammar(format!("the parser has no field `{name}`")))?;
            fields[usize::from(id.get())] = number;
        }
        Ok(Symbols { known: G::KINDS, kinds, fields })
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

    /// Whether the kind's struct has children, and with them a list of syntax errors.
    pub fn has_children(&self, kind: u16) -> bool {
        self.info(kind).is_some_and(|kind| !kind.fields.is_empty())
    }

    /// The field of `parent`'s struct in which the cursor stands, or 0.
    #[inline]
    pub fn field(&self, parent: u16, cursor: &TreeCursor<'_>) -> u16 {
        match self.info(parent).map_or(&[][..], |parent| parent.fields) {
            [] | [0] => 0,
            // A supertype may give its members fields that no struct lists.
            own => {
                let field = cursor.field_id().map_or(0, |id| self.fields[usize::from(id.get())]);
                if own.contains(&field) { field } else { 0 }
            }
        }
    }
}
