//! A node and a tree without the type of their language.

use std::fmt;
use std::ops::Range;
use std::ptr;

use super::{Language, Tree, list_owner};
use crate::api::glue::convert::{AsRaw, FromRaw, Unlock, View};
use crate::api::handle::Handle;
use crate::api::place::Place;
use crate::api::syntax::Syntax;
use crate::base::error::Error;
use crate::base::input::Input;
use crate::edit::edit;
use crate::runtime::node::Raw;
use crate::runtime::store::Store;
use crate::unchecked::owner::Owner;

/// A handle for any node of any language. It has no fields and no attributes, and no cached value
/// may hold it.
///
/// A tool that is generic over the language is compiled again with each change to an equation.
/// One that takes this handle is compiled once.
///
/// ```
/// use rag_core::{ErasedNode, Handle};
///
/// #[rag_core::ast]
/// mod ast {
///     pub struct Poem { pub lines: Vec<Line> }
///     pub struct Line { pub words: usize }
/// }
/// rag_core::language!(mod poems = ast);
/// use poems::*;
///
/// fn last(node: ErasedNode<'_>) -> ErasedNode<'_> {
///     node.descendants().last().unwrap_or(node)
/// }
///
/// fn main() {
///     let tree = Tree::new(ast::Poem { lines: vec![ast::Line { words: 3 }] });
///     let node = last(ErasedNode::of(tree.root())).in_language::<Language>().unwrap();
///     assert_eq!(node.cast::<Line>().unwrap().words(), 3);
/// }
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ErasedNode<'t>(Raw<'t>);

/// A tree of any language, lent for some edits.
///
/// A function that takes a `&mut Tree<L>` is generic over `L`, and so is compiled again with each
/// change to an equation. If it takes this, it is compiled once. Only a large tool need care.
pub struct ErasedTree<'a>(&'a mut Owner<Store>);

impl<'t> ErasedNode<'t> {
    /// The same node.
    pub fn of(handle: impl Handle<'t>) -> Self {
        ErasedNode(handle.raw())
    }

    /// The handle for any node of `L`, if this node's tree has the AST of that language.
    /// Their aspects and extensions may differ.
    #[must_use]
    pub fn in_language<L: Language>(self) -> Option<<L::Root<'t> as Handle<'t>>::Node> {
        let has_its_ast =
            ptr::eq(self.0.store().nodes.grammar.base(), L::linked().schema.grammar.base());
        has_its_ast.then(|| FromRaw::from_raw(self.0))
    }
}

impl<'a> ErasedTree<'a> {
    /// The same tree.
    pub fn of<L>(tree: &'a mut Tree<L>) -> Self {
        ErasedTree(&mut tree.owner)
    }

    /// Does what [`Tree::forget_input`] does.
    ///
    /// # Errors
    /// As for that.
    pub fn forget_input<I: Input>(&mut self, key: I) -> Result<(), Error> {
        if self.0.get().inputs.find(&key)?.is_some() {
            edit(self.0, |editor| editor.replace_input(key, None));
        }
        Ok(())
    }

    /// Does what [`Tree::update_items`] does.
    ///
    /// # Errors
    /// As for that.
    pub fn update_items<T: Syntax>(
        &mut self,
        list: Place<Vec<T>>,
        items: Range<usize>,
        new: Vec<T>,
    ) -> Result<(), Error> {
        let fits = |len| items.start <= items.end && items.end <= len;
        let node = list_owner(self.0, list, format_args!("{items:?}"), fits)?;
        (list.admit)(self.0.get().nodes.grammar, &new)?;
        edit(self.0, |editor| {
            if list.is_data {
                editor.changed_data::<Vec<T>>(node, list.field).splice(items, new);
            } else {
                editor.update_items(node, list.field, items, new);
            }
        });
        Ok(())
    }
}

impl<'t> FromRaw<'t> for ErasedNode<'t> {
    fn unlock(&self, _: Unlock) -> Raw<'t> {
        self.0
    }

    fn from_raw(node: Raw<'t>) -> Self {
        ErasedNode(node)
    }

    fn admits(_: Raw<'t>) -> bool {
        true
    }
}

impl<'t> View<'t> for ErasedNode<'t> {
    fn view(slot: Raw<'t>, rewrite: bool) -> Self {
        ErasedNode(if rewrite { slot.rewritten() } else { slot })
    }
}

impl<'t> Handle<'t> for ErasedNode<'t> {
    type Node = Self;
    type Root = Self;
    type At<'a> = ErasedNode<'a>;
}

impl fmt::Debug for ErasedNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for ErasedTree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErasedTree").finish_non_exhaustive()
    }
}
