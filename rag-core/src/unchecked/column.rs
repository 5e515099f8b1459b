//! An array that has forgotten the type of its elements, so that what holds it is compiled once.

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::ptr;

use crate::base::sync::AtomicU32;

/// A word beside an element, which starts as zero.
pub(crate) type Tag = AtomicU32;

/// Owns its elements, which never move. Their tags, if any, lie before them in reverse order.
pub(super) struct Column {
    pub(super) start: *mut (),
    pub(super) len: usize,
    /// Of the elements and the tags, and the offset of the former.
    layout: (Layout, usize),
    drop_elements: unsafe fn(*mut (), usize),
}

// SAFETY: each holder of a column lets it cross threads only if its elements may.
unsafe impl Send for Column {}

impl Column {
    /// A panic in `make` leaks the elements before it.
    pub(super) fn of<T>(len: usize, has_tags: bool, mut make: impl FnMut() -> T) -> Column {
        let mut column = Column::allocate(Layout::new::<T>(), len, has_tags);
        for row in 0..len {
            // SAFETY: there is room for `len` of them.
            unsafe { column.start.cast::<T>().add(row).write(make()) };
        }
        column.drop_elements = drop_elements::<T>;
        column
    }

    /// Its elements are yet to be written.
    fn allocate(element: Layout, len: usize, has_tags: bool) -> Column {
        let tags = if has_tags { len } else { 0 };
        let layout = || {
            let all = Layout::from_size_align(element.size().checked_mul(len)?, element.align());
            Layout::array::<Tag>(tags.max(1)).ok()?.extend(all.ok()?).ok()
        };
        let (layout, offset) = layout().expect("a column fits the memory");
        // SAFETY: the layout is not empty, and has room for the tags. The offset is aligned for
        // them too, since it follows them and one alignment divides the other.
        let start = unsafe {
            let memory = alloc(layout);
            if memory.is_null() {
                handle_alloc_error(layout);
            }
            let start = memory.add(offset);
            (0..tags).for_each(|row| start.cast::<Tag>().sub(row + 1).write(Tag::new(0)));
            start.cast()
        };
        Column { start, len, layout: (layout, offset), drop_elements: drop_elements::<()> }
    }
}

impl Drop for Column {
    fn drop(&mut self) {
        let (layout, offset) = self.layout;
        // SAFETY: the function is that for the elements, once all are written.
        unsafe {
            (self.drop_elements)(self.start, self.len);
            dealloc(self.start.cast::<u8>().sub(offset), layout);
        }
    }
}

/// # Safety
/// There are `len` of this type, which nobody uses afterwards.
unsafe fn drop_elements<T>(start: *mut (), len: usize) {
    // SAFETY: by the caller's promise.
    unsafe { ptr::drop_in_place(ptr::slice_from_raw_parts_mut(start.cast::<T>(), len)) };
}
