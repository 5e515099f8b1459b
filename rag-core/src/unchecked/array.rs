//! An array that has forgotten the type of its elements.
//!
//! A language has thousands of types of element. What a `Vec` compiles for each would be a fifth of
//! the language's debug build, while all that holds an [`Array`] is compiled once.

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::ptr::{self, NonNull};

use super::address::Address;

/// Owns its elements, which never move. Whoever holds one lets it cross threads only if they may.
pub(super) struct Array {
    start: Address<()>,
    len: usize,
    layout: Layout,
    /// It is called once.
    drop_elements: fn(&mut Array),
}

impl Array {
    /// A panic in `make` leaks the elements before it.
    pub(super) fn of<T>(len: usize, make: impl Fn() -> T) -> Array {
        let mut array = Array::allocate(Layout::new::<T>(), len);
        for index in 0..len {
            // SAFETY: there is room for `len` of them.
            unsafe { array.start().cast::<T>().add(index).write(make()) };
        }
        array.drop_elements = |array| {
            let elements = ptr::slice_from_raw_parts_mut(array.start().cast::<T>(), array.len);
            // SAFETY: all have been written, and the array is being dropped.
            unsafe { ptr::drop_in_place(elements) };
        };
        array
    }

    #[inline]
    pub(super) fn start(&self) -> *mut () {
        self.start.0.as_ptr()
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Its elements are yet to be written.
    fn allocate(element: Layout, len: usize) -> Array {
        let size = element.size().checked_mul(len).map(|size| size.max(1));
        let layout = size.and_then(|size| Layout::from_size_align(size, element.align()).ok());
        let layout = layout.expect("an array fits the memory");
        // SAFETY: the layout is not empty.
        let start = NonNull::new(unsafe { alloc(layout) });
        let start = start.unwrap_or_else(|| handle_alloc_error(layout));
        Array { start: Address(start.cast()), len, layout, drop_elements: |_| {} }
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        (self.drop_elements)(self);
        // SAFETY: it was allocated with this layout.
        unsafe { dealloc(self.start().cast(), self.layout) };
    }
}
