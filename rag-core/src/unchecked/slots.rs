//! What a read needs of one attribute on one kind of node, with the types erased.

use std::mem::{size_of, transmute_copy};
use std::ptr::NonNull;

use super::cell::Cell;
use crate::sync::{AtomicPtr, AtomicU32, Ordering};

/// An equation of any signature.
#[derive(Clone, Copy)]
pub(crate) struct ErasedFn(unsafe fn());

impl ErasedFn {
    /// `F` is the function pointer type in the attribute's declaration.
    pub(crate) fn new<F: Copy>(function: F) -> ErasedFn {
        const { assert!(size_of::<F>() == size_of::<ErasedFn>()) };
        // SAFETY: one function pointer becomes another, which is not called.
        ErasedFn(unsafe { transmute_copy(&function) })
    }

    #[inline]
    pub(crate) fn typed<F: Copy>(self) -> F {
        const { assert!(size_of::<F>() == size_of::<ErasedFn>()) };
        // SAFETY: fact 1.
        unsafe { transmute_copy(&self.0) }
    }
}

/// A short cut to a column of cells and to the equation that fills them. Where either is absent,
/// the read takes the long way, which handles every case.
pub(crate) struct Slot {
    cells: AtomicPtr<()>,
    len: AtomicU32,
    /// In place of `len` in a tracked tree, whose cells may hold stale values.
    tracked_len: AtomicU32,
    pub(crate) equation: Option<ErasedFn>,
}

impl Slot {
    pub(crate) fn new(equation: Option<ErasedFn>) -> Slot {
        Slot {
            cells: AtomicPtr::new(std::ptr::null_mut()),
            len: AtomicU32::new(0),
            tracked_len: AtomicU32::new(0),
            equation,
        }
    }

    /// Every caller for one slot passes the same column, until the slot is replaced in an edit.
    pub(crate) fn open<C: Cell>(&self, column: &[C], tracked: bool) {
        self.cells.store(column.as_ptr().cast_mut().cast(), Ordering::Relaxed);
        let len = if tracked { &self.tracked_len } else { &self.len };
        len.store(column.len() as u32, Ordering::Release);
    }

    #[inline]
    pub(crate) fn cell<C: Cell>(&self, row: usize) -> Option<&'static C> {
        self.cell_within(&self.len, row)
    }

    /// Only the tracker knows whether its value is current.
    #[inline]
    pub(crate) fn tracked_cell<C: Cell>(&self, row: usize) -> Option<&'static C> {
        self.cell_within(&self.tracked_len, row)
    }

    #[inline]
    fn cell_within<C: Cell>(&self, len: &AtomicU32, row: usize) -> Option<&'static C> {
        if row >= len.load(Ordering::Acquire) as usize {
            return None;
        }
        let cells = self.cells.load(Ordering::Relaxed).cast::<C>();
        // SAFETY: facts 1, 2 and 4. The length was stored after the address.
        Some(unsafe { NonNull::new_unchecked(cells).add(row).as_ref() })
    }
}
