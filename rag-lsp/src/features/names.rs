//! Where names stand in the text, and what each means.

use std::ops::Range;

use super::view::{Cursor, View};
use crate::failure::Answer;
use crate::hooks::first;
use crate::node::{Node, Served, gaps};
use crate::text::mentions;

/// A name in the text.
pub struct Occurrence<'t, L: Served> {
    pub node: Node<'t, L>,
    pub name: String,
    pub range: Range<usize>,
    pub is_declaration: bool,
    /// For a declaration, itself.
    pub decl: Option<Node<'t, L>>,
}

impl<'t, L: Served> View<'t, L> {
    /// The names that a file uses or declares, in order.
    pub fn occurrences(&self, file: usize) -> Answer<Vec<Occurrence<'t, L>>> {
        let mut all = Vec::new();
        self.walk(file, |node, children| {
            all.extend(self.used(file, node, children));
            all.extend(self.declared(file, node, children));
        })?;
        // A rewrite may have copied a name.
        all.sort_by_key(|it| (it.range.start, it.is_declaration));
        all.dedup_by_key(|it| (it.range.start, it.is_declaration));
        Ok(all)
    }

    pub fn declared(
        &self,
        file: usize,
        node: Node<'t, L>,
        children: &[Node<'t, L>],
    ) -> Option<Occurrence<'t, L>> {
        let name = self.hooks.declared_name(node)?;
        let range = self.name_range(file, node, children, &name)?;
        Some(Occurrence { node, name, range, is_declaration: true, decl: Some(node) })
    }

    /// The file and the range of a declaration's name, if that stands in a text.
    pub fn name_of(&self, decl: Node<'t, L>) -> Option<(usize, Range<usize>)> {
        let file = self.file_of(decl)?;
        Some((file, self.declared(file, decl, &decl.children(self.in_tree(file)))?.range))
    }

    fn used(
        &self,
        file: usize,
        node: Node<'t, L>,
        children: &[Node<'t, L>],
    ) -> Option<Occurrence<'t, L>> {
        let (hook, name) = self.hooks.uses.iter().find_map(|it| Some((it, (it.name)(node)?)))?;
        let range = self.name_range(file, node, children, &name)?;
        Some(Occurrence { node, name, range, is_declaration: false, decl: (hook.decl)(node) })
    }

    fn name_range(
        &self,
        file: usize,
        node: Node<'t, L>,
        children: &[Node<'t, L>],
        name: &str,
    ) -> Option<Range<usize>> {
        // A parser that recovers may make a node whose name is yet to be typed.
        if name.trim().is_empty() {
            return None;
        }
        let text = self.in_tree(file);
        let range = first(&self.hooks.name_ranges, node).or_else(|| {
            let gaps = gaps(node.range().unwrap_or_default(), children);
            let own = gaps.into_iter().find_map(|gap| mentions(text, gap, name).next());
            own.or_else(|| {
                Node::ranges(children).into_iter().find(|it| text.get(it.clone()) == Some(name))
            })
        });
        range.filter(|range| text.get(range.clone()).is_some_and(|name| !name.is_empty()))
    }
}

impl<'t, L: Served> Cursor<'_, 't, L> {
    /// The name in which the cursor is, or else the one that it ends. A use comes first.
    pub fn occurrence(self) -> Option<Occurrence<'t, L>> {
        let Cursor { view, file, offset } = self;
        let top = view.top(file)?;
        [offset, offset.saturating_sub(1)].into_iter().find_map(|byte| {
            top.at(byte)?.and_ancestors().find_map(|node| {
                let children = node.children(view.in_tree(file));
                let is_here = |it: &Occurrence<'t, L>| it.range.contains(&byte);
                let used = view.used(file, node, &children).filter(is_here);
                used.or_else(|| view.declared(file, node, &children).filter(is_here))
            })
        })
    }

    /// The declarations that are visible here. Of several with one name, the first is meant.
    pub fn visible(self) -> Vec<Node<'t, L>> {
        let used = self.occurrence().filter(|it| !it.is_declaration).map(|it| it.node);
        let Some(node) = used.or_else(|| self.innermost()) else { return Vec::new() };
        self.view.hooks.visible.iter().flat_map(|visible| visible(node, self.offset)).collect()
    }
}
