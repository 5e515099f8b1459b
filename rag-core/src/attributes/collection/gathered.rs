//! The shapes in which a collection's items are cached on the way to its containers.
#![expect(unsafe_code, reason = "to make families of them")]

use std::marker::PhantomData;

use rustc_hash::FxHashMap;

use super::chunks::Chunks;
use super::sublists::Sublist;
use crate::base::id::Id;
use crate::unchecked::family::Family;

pub(super) struct ItemList<I>(PhantomData<I>);
#[cfg(feature = "rayon")]
pub(super) struct SentList<I>(PhantomData<I>);
pub(super) struct ItemsByTarget<I>(PhantomData<I>);
pub(super) struct ItemsInChunks<I>(PhantomData<I>);
/// The contributions below one node, short of the list elements that have parts of their own.
pub(super) struct Pieces<I>(PhantomData<I>);

pub(super) struct ByTarget<T>(FxHashMap<Id, Vec<T>>);

/// Compares the items for one target.
pub(super) type Agree<'a, T> = &'a dyn Fn(&[T], &[T]) -> bool;

pub(super) enum Piece<T> {
    Item(Id, T),
    /// An element whose part is not empty.
    Element(Id),
    /// A sublist of a list of this node.
    Sublist(Id, Sublist),
}

/// Each type must be a covariant container of the family `I` and of plain data.
macro_rules! families {
    ($($family:ident<$t:lifetime> = $container:ty;)*) => {$(
        // SAFETY: such a container has all that `Family` demands, since `I` does.
        unsafe impl<I: Family> Family for $family<I> {
            type At<$t> = $container;
            const HOLDS_HANDLES: bool = I::HOLDS_HANDLES;
        }
    )*};
}

families! {
    ItemList<'t> = Vec<I::At<'t>>;
    ItemsByTarget<'t> = ByTarget<I::At<'t>>;
    ItemsInChunks<'t> = Chunks<I::At<'t>>;
    Pieces<'t> = Box<[Piece<I::At<'t>>]>;
}

#[cfg(feature = "rayon")]
families!(SentList<'t> = Vec<super::sink::Sent<I::At<'t>>>;);

impl<T> Piece<T> {
    pub(super) fn item(&self) -> Option<&T> {
        match self {
            Piece::Item(_, item) => Some(item),
            Piece::Element(_) | Piece::Sublist(..) => None,
        }
    }
}

impl<T> Default for ByTarget<T> {
    fn default() -> Self {
        ByTarget(FxHashMap::default())
    }
}

impl<T> ByTarget<T> {
    pub(super) fn add(&mut self, target: Id, item: T) {
        self.0.entry(target).or_default().push(item);
    }

    pub(super) fn of(&self, target: Id) -> &[T] {
        self.0.get(&target).map_or(&[], Vec::as_slice)
    }

    pub(super) fn targets(&self) -> impl ExactSizeIterator<Item = Id> {
        self.0.keys().copied()
    }

    pub(super) fn items(&self) -> impl Iterator<Item = &T> {
        self.0.values().flatten()
    }

    /// Whether the items for each target do.
    pub(super) fn agrees_with(&self, other: &Self, agree: Agree<'_, T>) -> bool {
        self.differences(other, agree).next().is_none()
    }

    /// The targets whose items do not agree.
    pub(super) fn differences<'a>(
        &'a self,
        other: &'a Self,
        agree: Agree<'a, T>,
    ) -> impl Iterator<Item = Id> {
        let only_there = other.0.keys().filter(|target| !self.0.contains_key(target));
        let all = self.0.keys().chain(only_there).copied();
        all.filter(move |&target| !agree(self.of(target), other.of(target)))
    }

    pub(super) fn weight(&self) -> usize {
        self.0.values().map(|items| size_of_val(&items[..])).sum()
    }
}
