//! Where names stand in the text, and what each means.

use std::ops::Range;
use std::path::PathBuf;

use super::view::{Cursor, EVERYWHERE, View};
use crate::failure::Answer;
use crate::hooks::first;
use crate::node::{Node, gaps};
use crate::project::file::File;
use crate::project::files::Rooted;
use crate::text::mentions;

/// A name in the text.
pub struct Occurrence<'t> {
    pub node: Node<'t>,
    pub name: String,
    pub range: Range<usize>,
    pub is_declaration: bool,
    /// For a declaration, what its uses mean: itself, unless it is an alias or is merged.
    pub decl: Option<Node<'t>>,
}

impl Occurrence<'_> {
    /// As the text has it, which may differ from the name.
    pub fn spelling<'a>(&self, file: &'a File) -> &'a str {
        &file.in_tree()[self.range.clone()]
    }
}

impl<'t> View<'t> {
    /// The names that a file uses or declares, in order: at least those `within` a range.
    pub fn occurrences(
        &self,
        file: &Rooted<'t>,
        within: &Range<usize>,
    ) -> Answer<Vec<Occurrence<'t>>> {
        let mut all = Vec::new();
        self.walk(file, within, |node, children| {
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
        file: &Rooted<'t>,
        node: Node<'t>,
        children: &[Node<'t>],
    ) -> Option<Occurrence<'t>> {
        let name = self.hooks.declared_name(node)?;
        let range = self.name_range(file, node, children, &name)?;
        let decl = Some(self.hooks.target(node));
        Some(Occurrence { node, name, range, is_declaration: true, decl })
    }

    /// The declaration with which a name is renamed. It stops at an alias that gives another name.
    pub fn namesake(&self, occurrence: &Occurrence<'t>) -> Option<Node<'t>> {
        let written = match occurrence.is_declaration {
            true => occurrence.node,
            false => self.hooks.written(occurrence.node).or(occurrence.decl)?,
        };
        Some(self.hooks.namesake(written))
    }

    /// The file and the range of a declaration's name, if that stands in a text.
    pub fn name_of(&self, decl: Node<'t>) -> Option<(Rooted<'t>, Range<usize>)> {
        let file = self.files.around(decl)?;
        let range = self.declared(&file, decl, &decl.children(file.in_tree()))?.range;
        Some((file, range))
    }

    /// The file and the range outside which nothing can use a declaration, if the language says so.
    pub fn scope_of_local(&self, decl: Node<'t>) -> Option<(Rooted<'t>, Range<usize>)> {
        let around = self.hooks.locals.iter().find_map(|hook| hook(decl))?;
        Some((self.files.around(around)?, around.range().unwrap_or(EVERYWHERE)))
    }

    /// The files that have the words of any of these names, in order.
    pub fn files_mentioning(&self, names: &[&str]) -> Answer<Vec<PathBuf>> {
        let paths = self.files.mentioning(names, || self.interrupt.check().is_ok());
        self.interrupt.check().map(|()| paths)
    }

    fn used(
        &self,
        file: &Rooted<'t>,
        node: Node<'t>,
        children: &[Node<'t>],
    ) -> Option<Occurrence<'t>> {
        let (hook, name) = self.hooks.uses.iter().find_map(|it| Some((it, (it.name)(node)?)))?;
        let range = self.name_range(file, node, children, &name)?;
        Some(Occurrence { node, name, range, is_declaration: false, decl: (hook.decl)(node) })
    }

    fn name_range(
        &self,
        file: &Rooted<'t>,
        node: Node<'t>,
        children: &[Node<'t>],
        name: &str,
    ) -> Option<Range<usize>> {
        // A parser that recovers may make a node whose name is yet to be typed.
        if name.trim().is_empty() {
            return None;
        }
        let text = file.in_tree();
        let search = |children: &[Node<'t>]| {
            let gaps = gaps(node.range().unwrap_or_default(), children);
            let own = gaps.into_iter().find_map(|gap| mentions(text, gap, name).next());
            own.or_else(|| {
                Node::ranges(children).into_iter().find(|it| text.get(it.clone()) == Some(name))
            })
        };
        // A variant may only wrap the struct that has the name.
        let in_wrapped = || match children {
            [only] if only.range() == node.range() => search(&only.children(text)),
            _ => None,
        };
        let range =
            first(&self.hooks.name_ranges, node).or_else(|| search(children)).or_else(in_wrapped);
        range.filter(|range| text.get(range.clone()).is_some_and(|name| !name.is_empty()))
    }
}

impl<'t> Cursor<'_, 't> {
    /// The name in which the cursor is, or else the one that it ends. A use comes first.
    pub fn occurrence(self) -> Option<Occurrence<'t>> {
        let Cursor { view, file, offset } = self;
        let top = file.top?;
        [offset, offset.saturating_sub(1)].into_iter().find_map(|byte| {
            top.at(byte)?.and_ancestors().find_map(|node| {
                let children = node.children(file.in_tree());
                let is_here = |it: &Occurrence<'t>| it.range.contains(&byte);
                let used = view.used(file, node, &children).filter(is_here);
                used.or_else(|| view.declared(file, node, &children).filter(is_here))
            })
        })
    }

    /// The declarations that are visible here. Of several with one name, the first is meant.
    pub fn visible(self) -> Vec<Node<'t>> {
        let used = self.occurrence().filter(|it| !it.is_declaration).map(|it| it.node);
        let Some(node) = used.or_else(|| self.innermost()) else { return Vec::new() };
        self.view.hooks.visible.iter().flat_map(|visible| visible(node, self.offset)).collect()
    }
}
