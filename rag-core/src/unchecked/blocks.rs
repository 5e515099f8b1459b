//! Short cuts to the records that a shared value holds.

use std::marker::PhantomData;
use std::mem::offset_of;
use std::ops::Deref;
use std::ptr::{self, NonNull};
use std::sync::Arc;

use super::address::Address;
use super::records::{Record, Records, Row};
use crate::base::id::Id;

/// Some [`Records`], whatever their rows are.
pub struct Block<'a, H> {
    first: Address<u8>,
    /// The rows before this one are all there, and their fields may be read with no further test.
    quick_len: u32,
    len: u32,
    stride: u32,
    slots_offset: u16,
    slot_count: u16,
    records: PhantomData<&'a H>,
}

/// What holds several blocks.
pub(crate) trait HasBlocks {
    type Header: 'static;
    type Layout: 'static;

    /// Tells which types of row the blocks have.
    fn layout(&self) -> &'static Self::Layout;
    fn blocks(&self) -> impl Iterator<Item = Block<'_, Self::Header>>;
}

/// A shared `T`, with short cuts to its blocks. They are gone from [`get_mut`](Blocks::get_mut)
/// until [`refresh`](Blocks::refresh).
pub(crate) struct Blocks<T: HasBlocks> {
    /// They borrow from `tables`.
    blocks: Box<[Block<'static, T::Header>]>,
    /// Absent while there are no short cuts.
    layout: Option<&'static T::Layout>,
    tables: Arc<T>,
    is_quick: bool,
}

impl<'a, H> Block<'a, H> {
    /// It serves for rows of any type.
    pub(crate) const EMPTY: Self = Block {
        first: Address(NonNull::dangling()),
        quick_len: 0,
        len: 0,
        stride: 0,
        slots_offset: 0,
        slot_count: 0,
        records: PhantomData,
    };

    pub(crate) fn of<const N: usize, D>(records: &'a Records<H, N, D>) -> Self {
        let narrow = |count: usize| u32::try_from(count).expect("it is numbered in 32 bits");
        let short = |count: usize| u16::try_from(count).expect("it is numbered in 16 bits");
        Block {
            first: Address(NonNull::from(&records.records[..]).cast()),
            quick_len: narrow(records.len().min(records.first_taken)),
            len: narrow(records.len()),
            stride: narrow(size_of::<Record<H, N, D>>()),
            slots_offset: short(offset_of!(Record<H, N, D>, row)),
            slot_count: short(N),
            records: PhantomData,
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len as usize
    }

    #[inline]
    pub(crate) fn header_and_slots(&self, index: usize) -> Option<(&'a H, &'a [Id])> {
        if index >= self.len() {
            return None;
        }
        // SAFETY: a record in bounds starts with its header. If that is there then so is its row,
        // which starts with the slots.
        unsafe {
            let record = self.first.0.as_ptr().add(index * self.stride as usize);
            let header = (*record.cast::<Option<H>>()).as_ref()?;
            let slots = record.add(self.slots_offset as usize).cast();
            Some((header, std::slice::from_raw_parts(slots, self.slot_count as usize)))
        }
    }
}

impl<T: HasBlocks> Blocks<T> {
    /// Unless `is_quick`, each row is read only after a test of its header.
    pub(crate) fn new(tables: Arc<T>, is_quick: bool) -> Self {
        let mut blocks = Blocks { blocks: Box::default(), layout: None, tables, is_quick };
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
        self.layout = Some(self.tables.layout());
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn shared(&self) -> &Arc<T> {
        &self.tables
    }

    /// Panics if the tables are shared.
    pub(crate) fn get_mut(&mut self) -> &mut T {
        self.blocks = Box::default();
        self.layout = None;
        Arc::get_mut(&mut self.tables).expect("nothing shares the nodes during an edit")
    }

    #[inline]
    pub(crate) fn block(&self, block: usize) -> Option<&Block<'_, T::Header>> {
        self.blocks.get(block)
    }

    /// A row. One past `quick_len` is found only if `admits` holds for its header.
    ///
    /// # Safety
    ///
    /// In all tables of this `layout`, the block exists, and is empty or has rows of this type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) unsafe fn quick_row<const N: usize, D>(
        &self,
        layout: &'static T::Layout,
        block: usize,
        index: usize,
        admits: impl FnOnce(&T::Header) -> bool,
    ) -> Option<&Row<N, D>> {
        if !ptr::eq(self.layout.map_or(ptr::null(), ptr::from_ref), layout) {
            return None;
        }
        // SAFETY: by the caller's promise. A row is there below `quick_len`, or if its header is.
        unsafe {
            let block = self.blocks.get_unchecked(block);
            let record =
                block.first.0.as_ptr().cast::<Record<T::Header, N, D>>().wrapping_add(index);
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

impl<T: HasBlocks> Deref for Blocks<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.tables
    }
}
