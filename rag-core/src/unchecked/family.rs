//! Values that hold handles, and how they are stored without their lifetime.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ptr;

/// A type of value, for each lifetime of a tree.
///
/// # Safety
/// `At<'t>` is `Send + Sync` and covariant in `'t`, and holds nothing of that lifetime but handles.
/// As bounds, those would turn one mistake of a user's into many errors.
pub unsafe trait Family: 'static {
    type At<'t>: 't;
    /// Whether the type has the lifetime at all.
    const HOLDS_HANDLES: bool;
}

/// The family of a type without a lifetime.
pub struct Plain<T>(PhantomData<T>);

// SAFETY: `T` is `Send + Sync`, and has no lifetime.
unsafe impl<T: Send + Sync + 'static> Family for Plain<T> {
    type At<'t> = T;
    const HOLDS_HANDLES: bool = false;
}

/// A value that may go to another thread, since it is of a family.
#[cfg(feature = "rayon")]
pub(crate) struct Sendable<'t, V: Family>(pub(crate) V::At<'t>);

// SAFETY: a family's values are `Send`.
#[cfg(feature = "rayon")]
unsafe impl<V: Family> Send for Sendable<'_, V> {}

/// A value whose lifetime is forgotten, so that the tree which its handles borrow can own it.
#[repr(transparent)]
pub struct Erased<V: Family>(V::At<'static>);

// SAFETY: a family's values are `Send`.
unsafe impl<V: Family> Send for Erased<V> {}
// SAFETY: a family's values are `Sync`.
unsafe impl<V: Family> Sync for Erased<V> {}

impl<V: Family> Erased<V> {
    /// # Safety
    /// Whenever the result is read or dropped, the tree of each handle in it exists, and is not
    /// uniquely borrowed.
    #[inline]
    pub(crate) unsafe fn new(value: V::At<'_>) -> Self {
        let value = ManuallyDrop::new(value);
        // SAFETY: the two types differ in a lifetime alone.
        unsafe { ptr::from_ref(&value).cast::<Self>().read() }
    }

    #[inline]
    pub(super) fn get(&self) -> &V::At<'_> {
        // SAFETY: a family is covariant, so its lifetime may be shortened.
        unsafe { &*ptr::from_ref(self).cast() }
    }

    /// A copy of the value, for as long as `owner` is borrowed.
    #[inline]
    pub(super) fn copied<'a, Owner>(&self, _owner: &'a Owner) -> V::At<'a>
    where
        V::At<'a>: Copy,
    {
        // SAFETY: a family is covariant, so its lifetime may be shortened.
        unsafe { *ptr::from_ref(self).cast() }
    }
}
