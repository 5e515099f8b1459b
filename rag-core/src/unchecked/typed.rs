//! A boxed trait object that is turned back into its type without a call.

use std::any::{Any, TypeId};
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::ptr;

/// Shows that `T` is `Send + Sync`, where no bound can say so.
pub struct Shareable<T>(PhantomData<fn(T) -> T>);

impl<T: Send + Sync> Shareable<T> {
    pub(crate) const PROOF: Self = Shareable(PhantomData);
}

/// `D` is a `dyn` type. Threads may share the box, whatever `D` says.
pub struct Typed<D: ?Sized> {
    value: Box<D>,
    type_id: TypeId,
}

// SAFETY: the caller of `new` has promised it.
unsafe impl<D: ?Sized> Send for Typed<D> {}
// SAFETY: as above.
unsafe impl<D: ?Sized> Sync for Typed<D> {}

impl<D: ?Sized> Typed<D> {
    /// # Safety
    /// `value` is a `T`, which is `Send + Sync`, and nothing turns it into another type.
    pub(crate) unsafe fn new<T: Any>(value: Box<D>) -> Self {
        Typed { value, type_id: TypeId::of::<T>() }
    }

    /// Panics if it is no `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn typed<T: Any>(&self) -> &T {
        assert!(self.type_id == TypeId::of::<T>(), "a table keeps its type");
        // SAFETY: it is a `T`.
        unsafe { &*ptr::from_ref(&*self.value).cast() }
    }

    /// Panics if it is no `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn typed_mut<T: Any>(&mut self) -> &mut T {
        assert!(self.type_id == TypeId::of::<T>(), "a table keeps its type");
        // SAFETY: it is a `T`.
        unsafe { &mut *ptr::from_mut(&mut *self.value).cast() }
    }
}

impl<D: ?Sized> Deref for Typed<D> {
    type Target = D;

    fn deref(&self) -> &D {
        &self.value
    }
}

impl<D: ?Sized> DerefMut for Typed<D> {
    fn deref_mut(&mut self) -> &mut D {
        &mut self.value
    }
}
