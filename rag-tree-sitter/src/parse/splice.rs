//! Finds the innermost list whose items hold all that an edit has changed.

use std::collections::BTreeSet;
use std::ops::Range;

use rag_core::{Handle, Language};
use tree_sitter::Node;

use super::grammar::Grammar;
use super::list::List;
use super::symbols::Symbols;

/// `nodes` take the place of the `items` of a list.
pub struct Splice<'a, G: Grammar, L> {
    /// `None` if only comments and layout have changed.
    pub list: Option<List<G, L>>,
    pub items: Range<usize>,
    pub nodes: Vec<Node<'a>>,
}

/// A child in tree-sitter's tree that is no comment.
#[derive(PartialEq)]
struct Child {
    kind: u16,
    field: u16,
    range: Range<usize>,
}

/// Goes down our tree and both of tree-sitter's together. None of them has a syntax error, and all
/// have the offsets of the new text, in which the bytes `changed` hold all differences.
pub fn find<'a, G: Grammar, L: Language>(
    symbols: &Symbols,
    mut ours: G::Node<'_>,
    [mut old, mut new]: [Node<'a>; 2],
    changed: &Range<usize>,
) -> Option<Splice<'a, G, L>> {
    let mut innermost = None;
    loop {
        let ((before, old_nodes), (after, new_nodes)) =
            (children(symbols, old), children(symbols, new));
        let is_kept = |(old, new): &(&Child, &Child)| {
            old == new && (new.range.end < changed.start || changed.end < new.range.start)
        };
        let start = before.iter().zip(&after).take_while(is_kept).count();
        let kept = before[start..]
            .iter()
            .rev()
            .zip(after[start..].iter().rev())
            .take_while(is_kept)
            .count();
        let (removed, added) = (start..before.len() - kept, start..after.len() - kept);
        if removed.is_empty() && added.is_empty() {
            return Some(Splice { list: None, items: 0..0, nodes: Vec::new() });
        }
        let level = Level { symbols, before: &before, after: &after, removed, added };
        innermost = level.splice(ours, &new_nodes).or(innermost);
        let Some(child) = level.only_child::<G>(ours) else { return innermost };
        (ours, old, new) = (child, old_nodes[start], new_nodes[start]);
    }
}

/// One node's children before and after the edit, and those of each that differ.
struct Level<'l> {
    symbols: &'l Symbols,
    before: &'l [Child],
    after: &'l [Child],
    removed: Range<usize>,
    added: Range<usize>,
}

impl Level<'_> {
    /// If all that differs is items of one list, and the punctuation between them.
    fn splice<'a, G: Grammar, L: Language>(
        &self,
        ours: G::Node<'_>,
        nodes: &[Node<'a>],
    ) -> Option<Splice<'a, G, L>> {
        let is_token = |child: &&Child| self.symbols.is_token(child.kind);
        let mut differing =
            self.before[self.removed.clone()].iter().chain(&self.after[self.added.clone()]);
        let field = differing.clone().find(|child| !is_token(child))?.field;
        let list = G::list::<L>(ours, field)?;
        let is_item = |child: &Child| child.field == field && (list.admits)(child.kind);
        // Outside all fields, a token may yet be an item of another list, as the member of a supertype.
        let others = (field != 0).then(|| G::list::<L>(ours, 0)).flatten();
        let is_punctuation = |child: &Child| {
            is_token(&child)
                && child.field == 0
                && !others.as_ref().is_some_and(|it| (it.admits)(child.kind))
        };
        let tokens =
            |all: &[Child]| BTreeSet::from_iter(all.iter().filter(is_token).map(|it| it.kind));
        if !differing.all(|child| is_item(child) || is_punctuation(child))
            || tokens(self.before) != tokens(self.after)
        {
            return None;
        }
        let items_before =
            |end: usize| self.before[..end].iter().filter(|child| is_item(child)).count();
        let items = items_before(self.removed.start)..items_before(self.removed.end);
        let nodes = self
            .added
            .clone()
            .filter(|&index| is_item(&self.after[index]))
            .map(|index| nodes[index]);
        Some(Splice { items, nodes: nodes.collect(), list: Some(list) })
    }

    /// Our node for the one child that differs, if the difference is all inside it.
    fn only_child<'t, G: Grammar>(&self, ours: G::Node<'t>) -> Option<G::Node<'t>> {
        let ([old], [new]) = (&self.before[self.removed.clone()], &self.after[self.added.clone()])
        else {
            return None;
        };
        if old != new || self.symbols.info(new.kind)?.fields.is_empty() {
            return None;
        }
        // A span that ends at the edit has not grown, and so its node is not found.
        ours.children()
            .map(G::unwrap)
            .find(|child| child.source_range().as_ref() == Some(&new.range))
    }
}

fn children<'a>(symbols: &Symbols, parent: Node<'a>) -> (Vec<Child>, Vec<Node<'a>>) {
    let (mut cursor, mut all) = (parent.walk(), (Vec::new(), Vec::new()));
    let (parent, mut is_at_child) = (symbols.kind(parent), cursor.goto_first_child());
    while is_at_child {
        let node = cursor.node();
        if !node.is_extra() {
            let (kind, field) = (symbols.kind(node), symbols.field(parent, &cursor));
            all.extend([(Child { kind, field, range: node.byte_range() }, node)]);
        }
        is_at_child = cursor.goto_next_sibling();
    }
    all
}
