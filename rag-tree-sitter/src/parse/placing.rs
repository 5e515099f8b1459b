//! Decides which field of a struct holds each of tree-sitter's children.

use tree_sitter::{Node, TreeCursor};

use super::grammar::{Kind, Slot};
use super::symbols::Symbols;
use crate::numbers::{EXTRAS, ITEMS};

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Field(u16),
    /// Punctuation, or an extra that nobody has asked for.
    Nowhere,
    /// A named node for which `node-types.json` has no room here.
    Stray,
}

/// Places the children of one node, from first to last.
pub struct Placer<'s, 'a> {
    symbols: &'s Symbols,
    parent: Node<'a>,
    slots: &'static [Slot],
    /// A bit for each slot that has its one node.
    full: u128,
    last_field: u16,
}

impl<'s, 'a> Placer<'s, 'a> {
    #[inline]
    pub fn new(symbols: &'s Symbols, parent: Node<'a>, slots: &'static [Slot]) -> Self {
        Placer { symbols, parent, slots, full: 0, last_field: ITEMS }
    }

    /// `child` is the node under the cursor.
    #[inline]
    pub fn place(&mut self, cursor: &TreeCursor<'a>, child: Node<'a>, kind: u16) -> Place {
        if child.is_extra() {
            return unplaced(self.symbols, child, kind);
        }
        let field = match self.slots {
            [Slot { field: ITEMS, .. }] => ITEMS,
            _ => self.symbols.field(cursor),
        };
        let own = self.open_to(kind).find(|(_, slot)| slot.field == field);
        let found = own.or_else(|| (field != ITEMS).then(|| self.outer_slot(child, kind))?);
        let Some((index, slot)) = found else { return unplaced(self.symbols, child, kind) };
        if !slot.is_list {
            self.full |= bit(index);
        }
        self.last_field = slot.field;
        Place::Field(slot.field)
    }

    #[inline]
    fn open_to(&self, kind: u16) -> impl Iterator<Item = (usize, &'static Slot)> {
        let is_open =
            move |&(index, slot): &(usize, &Slot)| slot.admits(kind) && self.full & bit(index) == 0;
        self.slots.iter().enumerate().filter(is_open)
    }

    /// A cursor gives only the innermost of a child's fields. That may be one of a supertype's
    /// rule, which `node-types.json` does not list for the parent.
    #[cold]
    fn outer_slot(&self, child: Node<'a>, kind: u16) -> Option<(usize, &'static Slot)> {
        let is_first = |slot: &Slot| self.symbols.first_in(self.parent, slot.field) == Some(child);
        // Of an outer field, tree-sitter tells only the first child.
        let is_later = |slot: &Slot| slot.is_list && slot.field == self.last_field;
        let is_items = |slot: &Slot| slot.field == ITEMS;
        let tests: [&dyn Fn(&Slot) -> bool; 4] = [&is_first, &is_later, &is_items, &|_| true];
        tests.into_iter().find_map(|test| self.open_to(kind).find(|(_, slot)| test(slot)))
    }
}

/// The nodes that tree-sitter has inside a token or a leaf, and that our tree must not lose.
#[inline]
pub fn inside_leaf<'a>(
    symbols: &Symbols,
    leaf: Node<'a>,
    kind: u16,
    place: Place,
) -> Vec<(Node<'a>, Place)> {
    let is_left_out = |info: &Kind| info.is_named && place == Place::Nowhere;
    let is_settled = |info: &Kind| !info.slots.is_empty() || info.is_opaque || is_left_out(info);
    if symbols.info(kind).is_some_and(is_settled) || leaf.child_count() == 0 || leaf.has_error() {
        return Vec::new();
    }
    let mut found = Vec::new();
    let mut waiting = vec![leaf];
    while let Some(node) = waiting.pop() {
        let kind = symbols.kind(node);
        if node == leaf || !symbols.is_named(kind) {
            let first = waiting.len();
            waiting.extend(node.children(&mut node.walk()));
            waiting[first..].reverse();
        } else if let place @ (Place::Field(_) | Place::Stray) = unplaced(symbols, node, kind) {
            found.push((node, place));
        }
    }
    found
}

/// The children of a hidden extra are not marked as extras, so their kind must tell.
#[inline]
fn unplaced(symbols: &Symbols, node: Node<'_>, kind: u16) -> Place {
    match symbols.info(kind).filter(|info| info.is_named) {
        Some(info) if info.is_kept_extra => Place::Field(EXTRAS),
        Some(info) if info.has_parent && !node.is_extra() => Place::Stray,
        _ => Place::Nowhere,
    }
}

fn bit(index: usize) -> u128 {
    1_u128.unbounded_shl(index as u32)
}
