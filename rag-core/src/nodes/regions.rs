//! Which rows each region was built with.

use rustc_hash::FxHashMap;

use crate::base::id::Id;

/// Neighbouring rows of one table.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub(crate) first: Id,
    pub(crate) len: u32,
}

/// Knows the regions that have no other inside.
pub(crate) struct Regions {
    stretches: Vec<Stretch>,
    /// Where in `stretches` those of each start and end.
    bounds: FxHashMap<Id, (u32, u32)>,
    /// While one is being built: where its stretches start.
    open: Option<usize>,
    /// By kind: its last stretch.
    last: Vec<usize>,
}

impl Regions {
    pub(super) fn new(kinds: usize) -> Self {
        let (stretches, bounds) = Default::default();
        Regions { stretches, bounds, open: None, last: vec![0; kinds] }
    }

    pub(crate) fn stretches(&self, region: Id) -> Option<&[Stretch]> {
        let &(start, end) = self.bounds.get(&region)?;
        Some(&self.stretches[start as usize..end as usize])
    }

    pub(super) fn open(&mut self) {
        self.stretches.truncate(self.open.unwrap_or(usize::MAX));
        self.open = Some(self.stretches.len());
    }

    #[inline(never)]
    pub(super) fn add(&mut self, node: Id, kind_bits: u32) {
        let (Some(start), kind) = (self.open, node.kind(kind_bits)) else { return };
        match self.stretches.get_mut(self.last[kind]) {
            Some(last) if self.last[kind] >= start && last.first.kind(kind_bits) == kind => {
                last.len += 1;
            }
            _ => {
                self.last[kind] = self.stretches.len();
                self.stretches.push(Stretch { first: node, len: 1 });
            }
        }
    }

    pub(super) fn close(&mut self, region: Id) {
        if let Some(start) = self.open.take() {
            self.bounds.insert(region, (start as u32, self.stretches.len() as u32));
        }
    }
}
