//! Finds the innermost list whose items hold all that an edit has changed.

use std::collections::BTreeSet;
use std::ops::Range;

use rag_core::{Handle, Unwrap};
use tree_sitter::Node;

use super::grammar::Grammar;
use super::list::List;
use super::placing::{Place, Placer, inside_leaf};
use super::symbols::Symbols;

/// `nodes` take the place of the `items` of a list.
pub struct Splice<'a, G: Grammar> {
    /// `None` if only comments and layout have changed.
    pub list: Option<List<G>>,
    pub items: Range<usize>,
    pub nodes: Vec<Node<'a>>,
}

/// A child in tree-sitter's tree that is a token or has a field in ours.
struct Child<'a> {
    node: Node<'a>,
    kind: u16,
    /// `None` for punctuation.
    field: Option<u16>,
}

/// One node in our tree, and in tree-sitter's before and after the edit.
#[derive(Clone, Copy)]
struct Trio<'a, Ours> {
    ours: Ours,
    old: Node<'a>,
    new: Node<'a>,
}

/// All three trees have the offsets of the new text, in which the bytes `changed` hold all
/// differences. The splice covers all syntax errors too.
pub fn find<'a, G: Grammar>(
    symbols: &Symbols,
    ours: G::Node<'_>,
    [old, new]: [Node<'a>; 2],
    changed: &Range<usize>,
) -> Option<Splice<'a, G>> {
    let mut path = vec![Trio { ours, old, new }];
    if !old.has_error() && !new.has_error() {
        while let Some(child) = child_around::<G>(symbols, path[path.len() - 1], changed) {
            path.push(child);
        }
    }
    let mut next = path.pop();
    let mut innermost = None;
    while let Some(trio) = next
        && let Some(level) = Level::new(symbols, trio, changed)
    {
        innermost = level.splice(trio.ours).or(innermost);
        next = level.only_child::<G>(trio.ours);
    }
    let splice = |trio: &Trio<'a, _>| Level::new(symbols, *trio, changed)?.splice(trio.ours);
    innermost.or_else(|| path.iter().rev().find_map(splice))
}

/// The child that has all changes well inside it, found without a look at its siblings.
fn child_around<'a, 't, G: Grammar>(
    symbols: &Symbols,
    parent: Trio<'a, G::Node<'t>>,
    changed: &Range<usize>,
) -> Option<Trio<'a, G::Node<'t>>> {
    let child = |parent: Node<'a>| {
        let mut cursor = parent.walk();
        cursor.goto_first_child_for_byte(changed.start)?;
        Some(cursor.node())
    };
    let old = child(parent.old)?;
    let new = child(parent.new)?;
    let is_around = new.start_byte() < changed.start && changed.end < new.end_byte();
    is_around.then(|| counterpart::<G>(symbols, parent.ours, old, new))?
}

/// Finds our node for a child that the edit has left of its kind and in its place.
fn counterpart<'a, 't, G: Grammar>(
    symbols: &Symbols,
    parent: G::Node<'t>,
    old: Node<'a>,
    new: Node<'a>,
) -> Option<Trio<'a, G::Node<'t>>> {
    let kind = symbols.kind(new);
    let range = new.byte_range();
    let is_same = kind == symbols.kind(old) && range == old.byte_range();
    if !is_same || symbols.slots(kind).is_empty() {
        return None;
    }
    let children = Vec::from_iter(parent.children());
    let span = |it: G::Node<'t>| it.unwrapped().source_range();
    // Only a guess, since fields need not be in the order of the text.
    let guess = children.partition_point(|&it| span(it).is_some_and(|it| it.start < range.start));
    // A span that ends at the edit has not grown, and so its node is not found.
    let mut all = children[guess..].iter().chain(&children[..guess]);
    let ours = all.find(|&&it| span(it).as_ref() == Some(&range))?.unwrapped();
    // A stray lies in a syntax error of its own span.
    (ours.kind() != "SyntaxError").then_some(Trio { ours, old, new })
}

/// One node's children before and after the edit, and those of each that differ.
struct Level<'l, 'a> {
    symbols: &'l Symbols,
    before: Vec<Child<'a>>,
    after: Vec<Child<'a>>,
    removed: Range<usize>,
    added: Range<usize>,
}

impl<'l, 'a> Level<'l, 'a> {
    fn new<Ours>(symbols: &'l Symbols, of: Trio<'a, Ours>, changed: &Range<usize>) -> Option<Self> {
        let before = children(symbols, of.old)?;
        let after = children(symbols, of.new)?;
        let is_kept = |(old, new): &(&Child<'_>, &Child<'_>)| {
            let range = new.node.byte_range();
            (old.kind, old.field, old.node.byte_range()) == (new.kind, new.field, range.clone())
                && (range.end < changed.start || changed.end < range.start)
                && !old.node.has_error()
                && !new.node.has_error()
        };
        let start = before.iter().zip(&after).take_while(is_kept).count();
        let ends = before[start..].iter().rev().zip(after[start..].iter().rev());
        let kept = ends.take_while(is_kept).count();
        let removed = start..before.len() - kept;
        let added = start..after.len() - kept;
        Some(Level { symbols, before, after, removed, added })
    }

    /// If all that differs is items of one list, and the punctuation between them.
    fn splice<G: Grammar>(&self, ours: G::Node<'_>) -> Option<Splice<'a, G>> {
        if self.removed.is_empty() && self.added.is_empty() {
            return Some(Splice { list: None, items: 0..0, nodes: Vec::new() });
        }
        let is_token = |child: &&Child<'_>| self.symbols.is_token(child.kind);
        let mut differing =
            self.before[self.removed.clone()].iter().chain(&self.after[self.added.clone()]);
        let field = differing.clone().find_map(|child| child.field)?;
        let list = G::list(ours, field)?;
        let is_item = |child: &Child<'_>| child.field == Some(field);
        let tokens =
            |all: &[Child<'_>]| BTreeSet::from_iter(all.iter().filter(is_token).map(|it| it.kind));
        if !differing.all(|child| is_item(child) || child.field.is_none())
            || tokens(&self.before) != tokens(&self.after)
        {
            return None;
        }
        let items_before =
            |end: usize| self.before[..end].iter().filter(|child| is_item(child)).count();
        let items = items_before(self.removed.start)..items_before(self.removed.end);
        let nodes =
            self.after[self.added.clone()].iter().filter(|it| is_item(it)).map(|it| it.node);
        Some(Splice { items, nodes: nodes.collect(), list: Some(list) })
    }

    /// The one child that differs, if the difference is all inside it.
    fn only_child<'t, G: Grammar>(&self, ours: G::Node<'t>) -> Option<Trio<'a, G::Node<'t>>> {
        match (&self.before[self.removed.clone()], &self.after[self.added.clone()]) {
            ([old], [new]) if old.field == new.field => {
                counterpart::<G>(self.symbols, ours, old.node, new.node)
            }
            _ => None,
        }
    }
}

/// `None` if the parent has a syntax error of its own, or holds a node that is not its child in
/// tree-sitter's tree. No list of its items has those.
fn children<'a>(symbols: &Symbols, parent: Node<'a>) -> Option<Vec<Child<'a>>> {
    let mut placer = Placer::new(symbols, parent, symbols.slots(symbols.kind(parent)));
    let mut children = Vec::new();
    let mut cursor = parent.walk();
    let mut is_at_child = cursor.goto_first_child();
    while is_at_child {
        let node = cursor.node();
        let kind = symbols.kind(node);
        let place = placer.place(&cursor, node, kind);
        let holds_errors = place != Place::Nowhere && !symbols.slots(kind).is_empty();
        if ((node.has_error() || node.is_error()) && !holds_errors)
            || !inside_leaf(symbols, node, kind, place).is_empty()
        {
            return None;
        }
        match place {
            Place::Field(field) => children.push(Child { node, kind, field: Some(field) }),
            Place::Nowhere if symbols.is_token(kind) && !node.is_extra() => {
                children.push(Child { node, kind, field: None });
            }
            Place::Nowhere => {}
            Place::Stray => return None,
        }
        is_at_child = cursor.goto_next_sibling();
    }
    let is_explained = !parent.has_error() || children.iter().any(|it| it.node.has_error());
    (is_explained && !parent.is_error()).then_some(children)
}
