//! The short ways to a value, and where they give way to the long one.

use super::erased::Pending;
use super::long::{self, Made, Place};
use super::typed::{ByRecipe, NewValue};
use super::{Instance, Storage};
use crate::base::stack;
use crate::base::sync::{AtomicU32, Ordering};
use crate::deps::entry::{Reads, Share, Vacancy};
use crate::deps::focus::has_seen;
use crate::deps::voucher::Voucher;
use crate::nodes::part::Part;
use crate::runtime::columns::Kinds;
use crate::runtime::fixpoint;
use crate::runtime::guests::Watch;
use crate::runtime::keys::{Arguments, Keys};
use crate::runtime::node::Raw;
use crate::unchecked::cell::{Cell, Draft};
use crate::unchecked::grid::Found;

impl<C: Cell> Storage<(), C> {
    /// Reads an attribute without arguments, on the node that holds its cell. `compute` does what
    /// the recipe does, but can be inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get<'t>(
        &'static self,
        node: Raw<'t>,
        kinds: Kinds,
        compute: impl for<'any> FnOnce(Instance<'any>, &()) -> C::Value<'any>,
    ) -> C::Read<'t> {
        let (cell, voucher) = match self.columns.find(node, kinds) {
            Found::Quick(cell) => match cell.get() {
                Some(value) => return value,
                None => (cell, None),
            },
            Found::Tagged(cell, tag) => match seen(node, cell, Voucher(tag)) {
                Some(value) => return value,
                None => (cell, Some(Voucher(tag))),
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
        match value {
            Some(value) => value,
            None => self.get_slowly(node),
        }
    }

    /// [`get`](Self::get) for a circular attribute.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get_circular<'t>(&'static self, node: Raw<'t>, kinds: Kinds) -> C::Read<'t> {
        let Some(cell) = self.columns.quick(node, kinds) else { return self.get_slowly(node) };
        if let Some(value) = cell.get() {
            return value;
        }
        match fixpoint::peek(&self.declaration, node, kinds.bits) {
            Some(draft) => C::read_draft(&self.cache(node.store()).keep, draft),
            None => self.miss_circular(node, cell),
        }
    }

    /// The body of a circular attribute's [`MemberRun`](fixpoint::MemberRun).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn run_member(
        &'static self,
        node: Raw<'_>,
        position: u32,
        equation: impl for<'any> Fn(Instance<'any>, &()) -> C::Value<'any>,
    ) {
        let (instance, cache) = (self.instance(node), self.cache(node.store()));
        let mut room =
            NewValue { equation, instance, cache, arguments: &(), cell: None, value: None };
        fixpoint::run(&mut room, position);
    }

    /// The long way, with a short cut for later nodes.
    #[cold]
    #[inline(never)]
    pub(crate) fn get_slowly<'t>(&'static self, node: Raw<'t>) -> C::Read<'t> {
        let store = node.store();
        loop {
            if node.is_tracked() {
                if let Some((cell, tag)) = self.columns.tagged(store, node.id) {
                    return self.read_long(node, cell, Some(Voucher(tag)));
                }
            } else if let Some(cell) = self.columns.existing(node) {
                return match cell.get() {
                    Some(value) if store.observer().is_none() => value,
                    _ => self.read_long(node, cell, None),
                };
            }
            store.language.cached(&self.declaration);
            self.columns.open(node);
        }
    }

    /// Says that all which the running equation will read of this table is one `key`.
    pub(crate) fn announce_key(&self, node: Raw<'_>, key: Part) {
        if let Some(tracker) = &node.store().tracker
            && let Some((_, tag)) = self.columns.tagged(node.store(), node.id)
        {
            tracker.note_key(Voucher(tag), key);
        }
    }

    /// A tracked tree has a `voucher`.
    #[inline(never)]
    fn miss<'t>(
        &'static self,
        node: Raw<'t>,
        cell: &'t C,
        voucher: Option<Voucher<'t>>,
        compute: impl for<'any> FnOnce(Instance<'any>, &()) -> C::Value<'any>,
    ) -> C::Read<'t> {
        let store = node.store();
        let vacancy = voucher.and_then(|voucher| vacancy_for_this_run(node, voucher));
        if voucher.is_some() != vacancy.is_some()
            || !stack::is_direct()
            || store.canceller.is_cancelled()
        {
            return self.read_long(node, cell, voucher);
        }
        let watch = Watch::begin(C::HOLDS_HANDLES);
        let value = compute(self.instance(node), &());
        if Watch::has_doubts(watch, &store.guests) {
            return self.store_slowly(self.instance(node), &(), cell, value, true);
        }
        let Some(vacancy) = vacancy else {
            // SAFETY: `compute` is generic over the lifetime, and the cell is this tree's.
            return unsafe { cell.fill(value) };
        };
        let Some(share) = Share::claim(vacancy, C::IS_WORD) else {
            return self.store_slowly(self.instance(node), &(), cell, value, false);
        };
        // SAFETY: as above.
        let read = unsafe { cell.fill_alone(value) };
        share.vouch();
        read
    }

    #[cold]
    #[inline(never)]
    fn read_long<'t>(
        &'static self,
        node: Raw<'t>,
        cell: &'t C,
        voucher: Option<Voucher<'t>>,
    ) -> C::Read<'t> {
        self.result(node, cell, long::read(self.instance(node), voucher))
    }

    #[inline(never)]
    fn miss_circular<'t>(&'static self, node: Raw<'t>, cell: &'t C) -> C::Read<'t> {
        let run = self.cache(node.store()).recipe.member_run();
        self.result(node, cell, fixpoint::read(&self.instance(node), run, Reads::Untracked))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn instance<'t>(&'static self, node: Raw<'t>) -> Instance<'t> {
        Instance { declaration: &self.declaration, node, number: node.id.word() }
    }
}

impl<K: Arguments, C: Cell> Storage<K, C> {
    /// Reads an attribute with arguments.
    #[inline(never)]
    pub(crate) fn get_keyed<'t>(&'static self, node: Raw<'t>, arguments: K) -> C::Read<'t> {
        let keys = self.keys(node.store());
        self.get_numbered(node, keys, keys.number(node.id, arguments, node.store().kind_bits))
    }

    /// The same for arguments that are read often. `last` keeps their number, which saves a search.
    pub(crate) fn get_again<'t>(
        &'static self,
        node: Raw<'t>,
        arguments: &K,
        last: &AtomicU32,
    ) -> C::Read<'t>
    where
        K: Clone,
    {
        let (keys, mut number) = (self.keys(node.store()), last.load(Ordering::Relaxed));
        if !keys.is_number_of(number, node.id, arguments) {
            number = keys.number(node.id, arguments.clone(), node.store().kind_bits);
            last.store(number, Ordering::Relaxed);
        }
        self.get_numbered(node, keys, number)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get_numbered<'t>(
        &'static self,
        node: Raw<'t>,
        keys: &'t Keys<K, C>,
        number: u32,
    ) -> C::Read<'t> {
        let store = node.store();
        let instance = Instance { declaration: &self.declaration, node, number };
        let entry = keys.entry(number);
        if store.reads_quickly() {
            if let Some(value) = entry.cell.get() {
                return value;
            }
            if !self.declaration.circular && stack::is_direct() && !store.canceller.is_cancelled() {
                let (watch, arguments) = (Watch::begin(C::HOLDS_HANDLES), &entry.key().1);
                let value = self.cache(store).recipe.compute(instance, arguments);
                if Watch::has_doubts(watch, &store.guests) {
                    return self.store_slowly(instance, arguments, &entry.cell, value, true);
                }
                // SAFETY: a recipe has made it for the tree that owns the cell.
                return unsafe { entry.cell.fill(value) };
            }
        }
        let voucher = node.is_tracked().then_some(Voucher(&entry.tag));
        self.result(node, &entry.cell, long::read(instance, voucher))
    }

    /// What the long way has found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn result<'t>(
        &self,
        node: Raw<'t>,
        cell: &'t C,
        draft: Option<Draft>,
    ) -> C::Read<'t> {
        match draft {
            Some(draft) => C::read_draft(&self.cache(node.store()).keep, draft),
            None => cell.get().expect("a final instance has a value"),
        }
    }

    /// For a value that may have guests, or whose cell is not empty.
    #[cold]
    fn store_slowly<'t>(
        &self,
        instance: Instance<'t>,
        arguments: &'t K,
        cell: &'t C,
        value: C::Value<'t>,
        may_have_guests: bool,
    ) -> C::Read<'t> {
        let (node, cache) = (instance.node, self.cache(instance.node.store()));
        let mut value = NewValue {
            equation: ByRecipe,
            instance,
            cache,
            arguments,
            cell: Some(cell),
            value: Some(value),
        };
        let reads = if node.is_tracked() { Reads::Shared } else { Reads::Untracked };
        Place::of(instance).store(Made::searched_if(may_have_guests, value.erased()), reads);
        self.result(node, cell, None)
    }
}

/// Present if a value of a tracked tree is to be computed as a part of the innermost run.
#[cfg_attr(not(debug_assertions), inline(always))]
fn vacancy_for_this_run<'t>(node: Raw<'t>, voucher: Voucher<'t>) -> Option<Vacancy<'t>> {
    let store = node.store();
    let vacancy = store.tracker.as_ref()?.vacancy(voucher)?;
    (store.observer().is_none() && node.is_covered_in(store.kind_bits)).then_some(vacancy)
}

/// The value in a cell of a tracked tree, if the running equation depends on it already.
#[cfg_attr(not(debug_assertions), inline(always))]
fn seen<'t, C: Cell>(node: Raw<'t>, cell: &'t C, voucher: Voucher<'_>) -> Option<C::Read<'t>> {
    if has_seen(&node.store().tracker, voucher) { cell.get() } else { None }
}
