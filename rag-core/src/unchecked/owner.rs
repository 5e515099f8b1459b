//! A box whose contents may point at the box.

use std::marker::PhantomData;
use std::ptr::NonNull;
use std::sync::Arc;

use super::address::Address;

/// Owns a `T` at a fixed address. As the `T` shares itself, it crosses threads as an `Arc<T>` does.
pub(crate) struct Owner<T: SelfReferential>(Address<T>, PhantomData<Arc<T>>);

/// A `&'t T`. It is kept as a pointer, so that a copy inside the `T` stays good after the owner
/// has lent a `&mut T`.
pub(crate) struct Lent<'t, T>(Address<T>, PhantomData<&'t T>);

/// What may hold pointers to itself.
pub(crate) trait SelfReferential {
    /// Takes out all that may use such a pointer when it is dropped. `None` if there is nothing.
    fn take_borrowers(&mut self) -> Option<impl Sized + use<Self>>;
}

impl<T: SelfReferential> Owner<T> {
    pub(crate) fn new(value: T) -> Self {
        Owner(Address(NonNull::from(Box::leak(Box::new(value)))), PhantomData)
    }

    #[inline]
    pub(crate) fn lend(&self) -> Lent<'_, T> {
        Lent(self.0, PhantomData)
    }

    #[inline]
    pub(crate) fn get(&self) -> &T {
        self.lend().get()
    }

    /// Drops all that may point at the value.
    pub(crate) fn drop_borrowers(&mut self) {
        const ROUNDS: usize = 16;
        // What is dropped may read the value, and so make new borrowers, even for ever.
        if (0..ROUNDS).all(|_| self.get_mut().take_borrowers().is_some()) {
            std::mem::forget(self.get_mut().take_borrowers());
        }
    }

    pub(crate) fn get_mut(&mut self) -> &mut T {
        // SAFETY: `&mut self` ends every loan.
        unsafe { self.0.0.as_mut() }
    }
}

impl<T: SelfReferential> Drop for Owner<T> {
    fn drop(&mut self) {
        self.drop_borrowers();
        // SAFETY: the pointer came from a box, and no loan is left.
        drop(unsafe { Box::from_raw(self.0.0.as_ptr()) });
    }
}

impl<'t, T> Lent<'t, T> {
    #[inline]
    pub(crate) fn get(self) -> &'t T {
        // SAFETY: the owner is borrowed for `'t`.
        unsafe { self.0.0.as_ref() }
    }

    #[inline]
    pub(crate) fn address(self) -> usize {
        self.0.0.addr().get()
    }
}

impl<T> Clone for Lent<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Lent<'_, T> {}
