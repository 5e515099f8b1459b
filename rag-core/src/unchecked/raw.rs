//! The address of a tree, as its owner and its handles hold it.

use std::marker::PhantomData;
use std::ptr::NonNull;

use crate::nodes::id::Id;
use crate::store::Store;

/// A pointer and not a reference, because handles in the caches outlive edits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Address(NonNull<Store>);

// SAFETY: it stands for `&Store`, or in `Owner` for `Box<Store>`, and `Store` is `Send + Sync`.
unsafe impl Send for Address {}
// SAFETY: as above.
unsafe impl Sync for Address {}

const _: fn() = || {
    fn shareable<T: Send + Sync>() {}
    shareable::<Store>();
};

/// A node of any kind: what every handle is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Raw<'t> {
    address: Address,
    pub(crate) id: Id,
    tree: PhantomData<&'t ()>,
}

/// A [`Raw`] in 12 bytes, so that an enum of them takes 16.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Slim<'t> {
    address: Address,
    id: Id,
    tree: PhantomData<&'t ()>,
}

impl<'t> Raw<'t> {
    #[inline]
    pub(crate) fn store(self) -> &'t Store {
        // SAFETY: fact 4. A handle outside the caches borrows the tree for `'t`, and one inside
        // is reached only through such a borrow.
        unsafe { self.address.0.as_ref() }
    }

    /// Another node of the same tree.
    #[inline]
    pub(crate) fn to(self, id: Id) -> Raw<'t> {
        Raw { id, ..self }
    }

    #[inline]
    pub(crate) fn shares_tree_with(self, other: Raw<'_>) -> bool {
        self.address == other.address
    }

    /// See fact 2.
    #[inline]
    pub(crate) fn forever(self) -> Raw<'static> {
        Raw { address: self.address, id: self.id, tree: PhantomData }
    }

    #[inline]
    pub fn slim(self) -> Slim<'t> {
        Slim { address: self.address, id: self.id, tree: PhantomData }
    }
}

impl<'t> Slim<'t> {
    #[inline]
    pub fn raw(self) -> Raw<'t> {
        Raw { address: self.address, id: self.id, tree: PhantomData }
    }
}

/// A box whose contents the handles in it may point at.
pub(crate) struct Owner(Address);

impl Owner {
    pub(crate) fn new(store: Store) -> Owner {
        Owner(Address(NonNull::from(Box::leak(Box::new(store)))))
    }

    #[inline]
    pub(crate) fn node(&self, id: Id) -> Raw<'_> {
        Raw { address: self.0, id, tree: PhantomData }
    }

    #[inline]
    pub(crate) fn store(&self) -> &Store {
        self.node(Id::NONE).store()
    }

    /// The caller drops no cached value while it holds this: a `Drop` may use its handles.
    pub(crate) fn store_mut(&mut self) -> &mut Store {
        // SAFETY: `&mut self` ends every borrow of the store.
        unsafe { self.0.0.as_mut() }
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        // A value's `Drop` may read the tree, and so cache more values.
        while !self.store_mut().take_caches().is_empty() {}
        // SAFETY: the pointer came from a box, and no handle is left.
        drop(unsafe { Box::from_raw(self.0.0.as_ptr()) });
    }
}
