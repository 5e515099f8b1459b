//! Which files and regions hold memory, and which of them have gone longest unused.

use rustc_hash::FxHashMap;

use crate::base::id::Id;
use crate::base::sync::{Mutex, lock, unlocked};
use crate::nodes::Nodes;

/// A *holding* is a loaded file, or outside those a region in which an equation has run. It is
/// known by its top.
pub(crate) struct Budget {
    /// In nodes, as are all sizes.
    limit: usize,
    ledger: Mutex<Ledger>,
}

#[derive(Default)]
struct Ledger {
    uses: u64,
    /// For each file and region that was used since the last edit, the number of its last use.
    recent: FxHashMap<Id, u64>,
    holdings: FxHashMap<Id, Holding>,
    total: usize,
}

struct Holding {
    size: usize,
    last_use: u64,
}

impl Budget {
    pub(crate) fn new(limit: usize) -> Budget {
        Budget { limit, ledger: Mutex::default() }
    }

    /// `top` is that of a file or of a region.
    pub(crate) fn note_use(&self, top: Id) {
        let ledger = &mut *lock(&self.ledger);
        ledger.uses += 1;
        ledger.recent.insert(top, ledger.uses);
    }

    /// For a node that is being removed.
    pub(crate) fn release(&mut self, node: Id) {
        let ledger = unlocked(&mut self.ledger);
        ledger.total -= ledger.holdings.remove(&node).map_or(0, |holding| holding.size);
    }

    /// Each edit asks this before it removes a node, since the recent uses name nodes.
    pub(crate) fn is_exceeded(&self, nodes: &Nodes) -> bool {
        let Ledger { recent, holdings, total, .. } = &mut *lock(&self.ledger);
        for (used, last_use) in std::mem::take(recent) {
            let top = nodes.file_around(used).unwrap_or(used);
            let holding = holdings.entry(top).or_insert_with(|| {
                let size = members(nodes, top).len();
                *total += size;
                Holding { size, last_use }
            });
            holding.last_use = holding.last_use.max(last_use);
        }
        *total > self.limit
    }

    /// Releases the oldest holdings, and gives their tops. It leaves a quarter of the budget free,
    /// or each edit would have to sweep the graph again.
    pub(crate) fn release_oldest(&mut self) -> Vec<Id> {
        let holdings = &unlocked(&mut self.ledger).holdings;
        let mut all = Vec::from_iter(holdings.iter().map(|(&top, it)| (it.last_use, top)));
        all.sort_unstable_by_key(|&(last_use, _)| last_use);
        let mut released = Vec::new();
        for (_, top) in all {
            if unlocked(&mut self.ledger).total <= self.limit - self.limit / 4 {
                break;
            }
            self.release(top);
            released.push(top);
        }
        released
    }
}

/// The nodes of a holding. A region inside a region is a holding of its own.
pub(crate) fn members(nodes: &Nodes, top: Id) -> Vec<Id> {
    let is_file = nodes.is_file(top);
    let mut members = vec![top];
    let mut next = 0;
    while let Some(&node) = members.get(next) {
        for &slot in nodes.slots(node) {
            nodes.each_in_slot(slot, &mut |child| {
                if is_file || !nodes.kind_info(child).is_region {
                    members.push(child);
                }
            });
        }
        next += 1;
    }
    members
}
