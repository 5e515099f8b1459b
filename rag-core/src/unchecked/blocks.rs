//! Short cuts to the records that a shared value holds.

use std::marker::PhantomData;
use std::mem::offset_of;
use std::ops::Deref;
use std::ptr;
use std::sync::Arc;

use super::records::{Record, Records, Row};
use crate::base::id::Id;

/// Some [`Records`], whatever their rows are.
pub struct Block<'a, H> {
    first: *const u8,
    /// All before this one are there.
    quick_len: u32,
    len: u32,
    stride: usize,
    slots_offset: u32,
    slot_count: u32,
    records: PhantomData<&'a H>,
}

/// What holds several blocks.
pub(crate) trait Tables {
    type Header: 'static;
    type Layout: 'static;

    /// Tells which types of row the blocks have.
    fn layout(&self) -> &'static Self::Layout;
    fn blocks(&self) -> impl Iterator<Item = Block<'_, Self::Header>>;
}

/// A shared `T`, with short cuts to its blocks. They are gone from [`get_mut`](Blocks::get_mut)
/// until [`refresh`](Blocks::refresh).
pub(crate) struct Blocks<T: Tables> {
    /// They borrow from `tables`.
    blocks: Box<[Block<'static, T::Header>]>,
    /// Null while there are no short cuts.
    layout: *const T::Layout,
    tables: Arc<T>,
    is_quick: bool,
}

// SAFETY: it stands for an `Arc<T>` and for references into that.
unsafe impl<T: Tables<Header: Sync> + Send + Sync> Send for Blocks<T> {}
// SAFETY: as above.
unsafe impl<T: Tables<Header: Sync> + Send + Sync> Sync for Blocks<T> {}

impl<'a, H> Block<'a, H> {
    pub(crate) fn of<const N: usize, D>(records: &'a Records<H, N, D>) -> Self {
        let narrow = |count: usize| u32::try_from(count).expect("it is numbered in 32 bits");
        Block {
            first: records.records.as_ptr().cast(),
            quick_len: narrow(records.len().min(records.first_taken)),
            len: narrow(records.len()),
            stride: size_of::<Record<H, N, D>>(),
            slots_offset: narrow(offset_of!(Record<H, N, D>, row)),
            slot_count: narrow(N),
            records: PhantomData,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn len(&self) -> usize {
        self.len as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn head(&self, index: usize) -> Option<(&'a H, &'a [Id])> {
        if index >= self.len() {
            return None;
        }
        // SAFETY: the record is in bounds. It starts with its header, and if that is there then so
        // is its row, which starts with the slots.
        unsafe {
            let record = self.first.add(index * self.stride);
            let header = (*record.cast::<Option<H>>()).as_ref()?;
            let slots = record.add(self.slots_offset as usize).cast();
            Some((header, std::slice::from_raw_parts(slots, self.slot_count as usize)))
        }
    }
}

impl<T: Tables> Blocks<T> {
    /// Unless `is_quick`, no row is quick.
    pub(crate) fn new(tables: Arc<T>, is_quick: bool) -> Self {
        let mut blocks = Blocks { blocks: Box::default(), layout: ptr::null(), tables, is_quick };
        blocks.refresh();
        blocks
    }

    pub(crate) fn refresh(&mut self) {
        let lasting = |block: Block<'_, T::Header>| Block {
            quick_len: if self.is_quick { block.quick_len } else { 0 },
            records: PhantomData,
            first: block.first,
            len: block.len,
            stride: block.stride,
            slots_offset: block.slots_offset,
            slot_count: block.slot_count,
        };
        self.blocks = self.tables.blocks().map(lasting).collect();
        self.layout = self.tables.layout();
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn shared(&self) -> &Arc<T> {
        &self.tables
    }

    /// Panics if the tables are shared.
    pub(crate) fn get_mut(&mut self) -> &mut T {
        (self.blocks, self.layout) = (Box::default(), ptr::null());
        Arc::get_mut(&mut self.tables).expect("nothing shares the nodes during an edit")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn block(&self, block: usize) -> Option<&Block<'_, T::Header>> {
        self.blocks.get(block)
    }

    /// Finds a row that is not quick too, if `admits` its header.
    ///
    /// # Safety
    /// In all tables of this `layout`, the block exists and has rows of this type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) unsafe fn quick_row<const N: usize, D>(
        &self,
        layout: &'static T::Layout,
        block: usize,
        index: usize,
        admits: impl FnOnce(&T::Header) -> bool,
    ) -> Option<&Row<N, D>> {
        if !ptr::eq(self.layout, layout) {
            return None;
        }
        // SAFETY: by the caller's promise. A row is there below `quick_len`, or if its header is.
        unsafe {
            let block = self.blocks.get_unchecked(block);
            let record = block.first.cast::<Record<T::Header, N, D>>().wrapping_add(index);
            if index >= block.quick_len as usize {
                std::hint::cold_path();
                if index >= block.len() || !(*record).header.as_ref().is_some_and(admits) {
                    return None;
                }
            }
            Some((*record).row.assume_init_ref())
        }
    }
}

impl<T: Tables> Deref for Blocks<T> {
    type Target = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &T {
        &self.tables
    }
}
