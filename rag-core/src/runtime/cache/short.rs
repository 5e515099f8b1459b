//! The short ways to a value without arguments.

use super::{Instance, Storage, final_value};
use crate::base::stack;
use crate::deps::entry::{Reads, Share};
use crate::deps::focus::has_seen;
use crate::deps::voucher::Voucher;
use crate::runtime::columns::Kinds;
use crate::runtime::fixpoint;
use crate::runtime::guests::Watch;
use crate::runtime::node::Raw;
use crate::unchecked::cell::Cell;
use crate::unchecked::grid::Found;

impl<C: Cell> Storage<(), C> {
    /// Reads an attribute without arguments, on the node that holds its cell. `compute` does what
    /// the recipe does, but can be inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get<'t>(
        &'static self,
        node: Raw<'t>,
        kinds: Kinds,
        compute: impl for<'any> FnOnce(Instance<'any>) -> C::Value<'any>,
    ) -> C::Read<'t> {
        let (cell, voucher) = match self.columns.find(node, kinds) {
            Found::Quick(cell) => match cell.get() {
                Some(value) => return value,
                None => (cell, None),
            },
            Found::Tagged(cell, tag) => match seen(node, cell, Voucher(tag)) {
                Some(value) => return value,
                None if Voucher(tag).is_blank() => (cell, Some(Voucher(tag))),
                None => return self.get_slowly(node),
            },
            Found::Nothing => return self.get_slowly(node),
        };
        self.miss(node, cell, voucher, compute)
    }

    /// [`get`](Self::get), where a miss is rare.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get_shared<'t>(&'static self, node: Raw<'t>, kinds: Kinds) -> C::Read<'t> {
        let value = match self.columns.find(node, kinds) {
            Found::Quick(cell) => cell.get(),
            Found::Tagged(cell, tag) => seen(node, cell, Voucher(tag)),
            Found::Nothing => None,
        };
        value.unwrap_or_else(|| self.get_slowly(node))
    }

    /// [`get`](Self::get) for a circular attribute.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get_circular<'t>(&'static self, node: Raw<'t>, kinds: Kinds) -> C::Read<'t> {
        match self.columns.quick(node, kinds) {
            Some(cell) => cell.get().unwrap_or_else(|| self.miss_circular(node, cell)),
            None => self.get_slowly(node),
        }
    }

    /// The long way, with short cuts for later nodes and tracked trees.
    #[cold]
    #[inline(never)]
    pub(crate) fn get_slowly<'t>(&'static self, node: Raw<'t>) -> C::Read<'t> {
        let store = node.store();
        let value = match &store.tracker {
            _ if store.observer().is_some() => None,
            None => self.columns.existing(node).and_then(C::get),
            Some(tracker) => self.columns.tagged(store, node.id).and_then(|(cell, tag)| {
                let voucher = Voucher(tag);
                if let Some(value) = final_value(tracker, node, cell, voucher) {
                    return Some(value);
                }
                (voucher.is_blank() && !self.declaration.circular).then(|| {
                    let recipe = self.cache(store).recipe;
                    self.miss(node, cell, Some(voucher), |of| recipe.compute(of, &()))
                })
            }),
        };
        value.unwrap_or_else(|| self.fetch(node, ()))
    }

    /// A tracked tree has a `voucher`, which was blank.
    #[inline(never)]
    fn miss<'t>(
        &'static self,
        node: Raw<'t>,
        cell: &'t C,
        voucher: Option<Voucher<'t>>,
        compute: impl for<'any> FnOnce(Instance<'any>) -> C::Value<'any>,
    ) -> C::Read<'t> {
        let store = node.store();
        if !stack::is_direct()
            || store.canceller.is_cancelled()
            || (voucher.is_some()
                && (store.observer().is_some() || !node.is_covered_in(store.kind_bits)))
        {
            return self.fetch(node, ());
        }
        let watch = Watch::begin(C::HOLDS_HANDLES);
        let value = compute(self.instance(node));
        if watch.is_some_and(|watch| watch.has_doubts(&store.guests)) {
            return self.store_doubtful(node, cell, value);
        }
        let share = match voucher.map(Share::claim) {
            Some(None) => return self.store_doubtful(node, cell, value),
            share => share.flatten(),
        };
        // SAFETY: `compute` is generic over the lifetime, and the cell is this tree's.
        let read = unsafe { cell.fill(value) };
        if let Some(share) = share {
            share.vouch();
        }
        read
    }

    /// For a value that may have guests, or whose cell another run has filled.
    #[cold]
    fn store_doubtful<'t>(
        &'static self,
        node: Raw<'t>,
        cell: &'t C,
        value: C::Value<'t>,
    ) -> C::Read<'t> {
        let cache = self.cache(node.store());
        let reads = if node.is_tracked() { Reads::Shared } else { Reads::Untracked };
        cache.store(self.instance(node), cell, cache.searched(node, value), reads)
    }

    #[inline(never)]
    fn miss_circular<'t>(&'static self, node: Raw<'t>, cell: &'t C) -> C::Read<'t> {
        fixpoint::read(self.cache(node.store()), self.instance(node), cell, Reads::Untracked)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn instance<'t>(&'static self, node: Raw<'t>) -> Instance<'t> {
        Instance { declaration: &self.declaration, node, number: node.id.word() }
    }
}

/// The value in a cell of a tracked tree, if the running equation depends on it already.
#[cfg_attr(not(debug_assertions), inline(always))]
fn seen<'t, C: Cell>(node: Raw<'t>, cell: &'t C, voucher: Voucher<'_>) -> Option<C::Read<'t>> {
    if has_seen(&node.store().tracker, voucher) { cell.get() } else { None }
}
