//! A boxed trait object that is turned back into its type without the call that `Any` takes.

use std::any::{Any, TypeId};
use std::ops::{Deref, DerefMut};
use std::ptr;

/// `D` is a `dyn` type.
pub struct Typed<D: ?Sized> {
    value: Box<D>,
    type_id: TypeId,
}

impl<D: ?Sized> Typed<D> {
    /// # Safety
    /// `value` is a `T`.
    pub(crate) unsafe fn new<T: Any>(value: Box<D>) -> Self {
        Typed { value, type_id: TypeId::of::<T>() }
    }

    /// Panics if it is no `T`.
    #[inline]
    pub(crate) fn typed<T: Any>(&self) -> &T {
        assert!(self.type_id == TypeId::of::<T>(), "a table keeps its type");
        // SAFETY: it is a `T`.
        unsafe { &*ptr::from_ref(&*self.value).cast() }
    }

    /// Panics if it is no `T`.
    #[inline]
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
