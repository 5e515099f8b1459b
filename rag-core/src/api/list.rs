//! A `Vec` of children, as a handle's accessor gives it.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use crate::api::glue::convert::{CopyItem, View};
use crate::base::id::Id;
use crate::runtime::node::Raw;

/// A list of children. `T` is a handle, or an `Option` or `List` of them.
#[derive(Clone, Copy)]
pub struct List<'t, T> {
    tree: Raw<'t>,
    items: &'t [Id],
    rewrite: bool,
    item: PhantomData<T>,
}

/// Iterates over a [`List`].
#[derive(Clone, Debug)]
pub struct ListIter<'t, T: View<'t>>(List<'t, T>);

impl<'t, T: View<'t>> List<'t, T> {
    /// The number of items.
    #[must_use]
    pub fn len(self) -> usize {
        self.items.len()
    }

    /// Whether there are none.
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.items.is_empty()
    }

    /// The item at `index`.
    #[must_use]
    #[inline]
    pub fn get(self, index: usize) -> Option<T> {
        Some(T::view(self.tree.to(*self.items.get(index)?), self.rewrite))
    }

    /// The first item.
    #[must_use]
    pub fn first(self) -> Option<T> {
        self.get(0)
    }

    /// The last item.
    #[must_use]
    pub fn last(self) -> Option<T> {
        self.get(self.len().checked_sub(1)?)
    }

    /// The items in order.
    #[must_use]
    pub fn iter(self) -> ListIter<'t, T> {
        ListIter(self)
    }

    /// A plain copy of each item, as [`AstHandle::to_ast`](crate::AstHandle::to_ast) makes it.
    #[must_use]
    pub fn to_ast(self) -> Vec<T::Plain>
    where
        T: CopyItem<'t>,
    {
        self.iter().map(T::copied).collect()
    }

    pub(super) fn as_written(self) -> Self {
        List { rewrite: false, ..self }
    }
}

impl<'t, T: View<'t> + CopyItem<'t>> CopyItem<'t> for List<'t, T> {
    type Plain = Vec<T::Plain>;

    fn copied(self) -> Self::Plain {
        self.to_ast()
    }
}

impl<'t, T: View<'t>> View<'t> for List<'t, T> {
    #[inline]
    fn view(slot: Raw<'t>, rewrite: bool) -> Self {
        List { tree: slot, items: slot.store().nodes.list(slot.id), rewrite, item: PhantomData }
    }
}

impl<'t, T: View<'t>> IntoIterator for List<'t, T> {
    type Item = T;
    type IntoIter = ListIter<'t, T>;

    fn into_iter(self) -> ListIter<'t, T> {
        self.iter()
    }
}

impl<'t, T: View<'t>> fmt::Debug for List<'t, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(*self).finish()
    }
}

impl<'t, T: View<'t>> Iterator for ListIter<'t, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.nth(0)
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<T> {
        let item = self.0.get(skipped);
        self.0.items = self.0.items.get(skipped.saturating_add(1)..).unwrap_or(&[]);
        item
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl<'t, T: View<'t>> DoubleEndedIterator for ListIter<'t, T> {
    fn next_back(&mut self) -> Option<T> {
        let item = self.0.last()?;
        self.0.items = &self.0.items[..self.0.len() - 1];
        Some(item)
    }
}

impl<'t, T: View<'t>> ExactSizeIterator for ListIter<'t, T> {}

impl<'t, T: View<'t>> FusedIterator for ListIter<'t, T> {}
