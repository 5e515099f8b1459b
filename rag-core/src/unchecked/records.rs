//! A list of records whose first parts can be read without knowing the rest.

use std::mem::MaybeUninit;

use crate::base::id::Id;

/// `N` ids and some data.
#[repr(C)]
pub struct Row<const N: usize, D> {
    pub slots: [Id; N],
    pub data: D,
}

/// A header and a row, or neither. Unlike an `Option`, it has a known layout.
#[repr(C)]
pub(super) struct Record<H, const N: usize, D> {
    pub(super) header: Option<H>,
    /// Is there while the header is.
    pub(super) row: MaybeUninit<Row<N, D>>,
}

pub(crate) struct Records<H, const N: usize, D> {
    pub(super) records: Vec<Record<H, N, D>>,
    /// None before this one has been taken.
    pub(super) first_taken: usize,
}

impl<H, const N: usize, D> Default for Records<H, N, D> {
    fn default() -> Self {
        Records { records: Vec::new(), first_taken: usize::MAX }
    }
}

impl<H, const N: usize, D> Records<H, N, D> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, header: H, row: Row<N, D>) {
        self.records.push(Record { header: Some(header), row: MaybeUninit::new(row) });
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Option<(&H, &Row<N, D>)> {
        let Record { header, row } = self.records.get(index)?;
        // SAFETY: the header is there.
        Some((header.as_ref()?, unsafe { row.assume_init_ref() }))
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, index: usize) -> Option<(&mut H, &mut Row<N, D>)> {
        let Record { header, row } = self.records.get_mut(index)?;
        // SAFETY: the header is there.
        Some((header.as_mut()?, unsafe { row.assume_init_mut() }))
    }

    pub(crate) fn take(&mut self, index: usize) -> Option<(H, Row<N, D>)> {
        let Record { header, row } = self.records.get_mut(index)?;
        self.first_taken = self.first_taken.min(index);
        // SAFETY: the header was there, and now says that the row is gone.
        Some((header.take()?, unsafe { row.assume_init_read() }))
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.records.shrink_to_fit();
    }
}

impl<H, const N: usize, D> Drop for Record<H, N, D> {
    fn drop(&mut self) {
        if self.header.is_some() {
            // SAFETY: the header is there.
            unsafe { self.row.assume_init_drop() };
        }
    }
}
