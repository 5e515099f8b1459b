//! Where each read of a cached attribute starts: the hit, the miss, and the hand-over to the
//! [slow path](super::slow) for all that is unusual.

use super::arguments::{ArgumentTable, Arguments};
use super::columns::Kinds;
use super::foreign::ForeignWatch;
use super::slow::{self, ErasedInstance};
use super::typed::NewValue;
use super::{Instance, Storage};
use crate::base::stack;
use crate::deps::active::has_seen;
use crate::deps::instance::{Claim, Recording, Vacancy};
use crate::deps::tag::MemoTag;
use crate::nodes::mask::Mask;
use crate::runtime::fixpoint::cycles::{CycleNodes, cycle_of};
use crate::runtime::node::Raw;
use crate::unchecked::arena::Provisional;
use crate::unchecked::cell::{Cell, Value};
use crate::unchecked::family::Erased;
use crate::unchecked::grid::Found;

impl<C: Cell> Storage<(), C> {
    /// Reads an attribute that has no arguments and is not circular, on the node that holds its
    /// cell. `compute` does what the recipe does, and is passed so that an untracked miss inlines it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get<'t>(
        &'static self,
        node: Raw<'t>,
        kinds: Kinds,
        compute: impl for<'any> FnOnce(Instance<'any>, &()) -> Value<'any, C>,
    ) -> C::Read<'t> {
        match self.columns.find(node, kinds) {
            Found::Plain(cell) => match cell.get() {
                Some(value) => value,
                None => self.plain_miss(node, cell, compute),
            },
            Found::Tagged(cell, tag) => match seen(node, cell, MemoTag(tag)) {
                Some(value) => value,
                None => self.tagged_miss(node, cell, MemoTag(tag)),
            },
            Found::Nothing => self.get_slowly(node),
        }
    }

    /// Reads an attribute without arguments on any node of any tree, circular or not.
    #[inline(never)]
    pub(crate) fn get_slowly<'t>(&'static self, node: Raw<'t>) -> C::Read<'t> {
        let store = node.store();
        loop {
            if let Some((cell, tag)) = self.columns.existing(store, node.id) {
                return match cell.get() {
                    Some(value) if store.reads_quickly() => value,
                    _ => self.read_slowly(node, node.id.word(), cell, tag.map(MemoTag)),
                };
            }
            // This fails if the attribute is not in the tree's language.
            store.language.cached(&self.declaration);
            self.columns.open(node);
        }
    }

    /// Reads an attribute without arguments, and gives its cycle.
    pub(crate) fn cycle(&'static self, node: Raw<'_>) -> Option<CycleNodes> {
        self.get_slowly(node);
        cycle_of(self.instance(node))
    }

    /// Says that all which the running equation will read of this table is one `key`.
    pub(crate) fn announce_key(&self, node: Raw<'_>, key: Mask) {
        if let Some(tracker) = &node.store().tracker
            && let Some((_, Some(tag))) = self.columns.existing(node.store(), node.id)
        {
            tracker.note_key(MemoTag(tag), key);
        }
    }

    #[inline(never)]
    fn plain_miss<'t>(
        &'static self,
        node: Raw<'t>,
        cell: &'t C,
        compute: impl for<'any> FnOnce(Instance<'any>, &()) -> Value<'any, C>,
    ) -> C::Read<'t> {
        self.miss(node, cell, None, compute)
    }

    #[inline(never)]
    fn tagged_miss<'t>(&'static self, node: Raw<'t>, cell: &'t C, tag: MemoTag<'t>) -> C::Read<'t> {
        self.miss(node, cell, Some(tag), |instance, none| self.compute(instance, none))
    }

    /// Calls the equation and stores its value, if nobody need be told of that. In a tracked tree
    /// that takes a node of the running equation's region, whose group the value then joins.
    #[inline]
    fn miss<'t>(
        &'static self,
        node: Raw<'t>,
        cell: &'t C,
        tag: Option<MemoTag<'t>>,
        compute: impl for<'any> FnOnce(Instance<'any>, &()) -> Value<'any, C>,
    ) -> C::Read<'t> {
        let instance = self.instance(node);
        let store = node.store();
        let vacancy = tag.and_then(|tag| vacancy_for_this_run(node, tag));
        if tag.is_some() != vacancy.is_some()
            || !stack::is_direct()
            || store.canceller.is_cancelled()
        {
            return self.read_slowly(node, instance.number, cell, tag);
        }
        let watch = ForeignWatch::begin(C::HOLDS_HANDLES);
        let value = compute(instance, &());
        let may_be_foreign = ForeignWatch::has_doubts(watch, &store.foreign);
        let claim = match vacancy {
            Some(vacancy) if !may_be_foreign => Claim::new(vacancy, C::IS_WORD),
            _ => None,
        };
        if may_be_foreign || vacancy.is_some() != claim.is_some() {
            return self.store_slowly(instance, cell, value, may_be_foreign);
        }
        // SAFETY: the value goes to a cell of the only tree whose handles `compute` could get.
        let value = unsafe { Erased::new(value) };
        let Some(claim) = claim else { return cell.fill(value) };
        let read = cell.fill_alone(value);
        claim.finish();
        read
    }

    /// For a value that may have foreign handles, or whose cell is not empty.
    #[cold]
    fn store_slowly<'t>(
        &self,
        instance: Instance<'t>,
        cell: &'t C,
        value: Value<'t, C>,
        may_be_foreign: bool,
    ) -> C::Read<'t> {
        let node = instance.node;
        let mut new = NewValue::new(instance, self.cache(node.store()), &(), cell);
        new.set(value, may_be_foreign);
        let recording = if node.is_tracked() { Recording::InGroup } else { Recording::Untracked };
        ErasedInstance::of(instance).store(&mut new, recording);
        self.result(node, cell, None)
    }

    #[inline]
    fn instance<'t>(&'static self, node: Raw<'t>) -> Instance<'t> {
        Instance { declaration: &self.declaration, node, number: node.id.word() }
    }
}

impl<K: Arguments, C: Cell> Storage<K, C> {
    /// Reads an attribute with arguments. To find their number takes a hash and a lock.
    #[inline(never)]
    pub(crate) fn get_keyed<'t>(&'static self, node: Raw<'t>, arguments: K) -> C::Read<'t> {
        let table = self.table(node.store());
        self.get_numbered(node, table, table.number(node.id, arguments, node.store().kind_bits))
    }

    /// Reads an attribute with arguments, and gives its cycle.
    pub(crate) fn cycle_keyed(&'static self, node: Raw<'_>, arguments: K) -> Option<CycleNodes> {
        let table = self.table(node.store());
        let number = table.number(node.id, arguments, node.store().kind_bits);
        self.get_numbered(node, table, number);
        cycle_of(Instance { declaration: &self.declaration, node, number })
    }

    #[inline]
    fn get_numbered<'t>(
        &'static self,
        node: Raw<'t>,
        table: &'t ArgumentTable<K, C>,
        number: u32,
    ) -> C::Read<'t> {
        let store = node.store();
        let entry = table.entry(number);
        match entry.cell.get() {
            Some(value) if store.reads_quickly() => value,
            _ => self.read_slowly(node, number, &entry.cell, Some(MemoTag(&entry.tag))),
        }
    }

    /// Runs the recipe.
    #[inline]
    pub(crate) fn compute<'t>(&self, instance: Instance<'t>, arguments: &K) -> Value<'t, C> {
        self.cache(instance.node.store()).recipe.compute(instance, arguments)
    }

    /// Unlike an [`Instance`], the parts of one are passed in registers.
    #[cold]
    #[inline(never)]
    fn read_slowly<'t>(
        &'static self,
        node: Raw<'t>,
        number: u32,
        cell: &'t C,
        tag: Option<MemoTag<'t>>,
    ) -> C::Read<'t> {
        let instance = Instance { declaration: &self.declaration, node, number };
        self.result(node, cell, slow::read(instance, tag))
    }

    /// What the slow path has found: a provisional value, or else what is in the cell.
    #[inline]
    pub(super) fn result<'t>(
        &self,
        node: Raw<'t>,
        cell: &'t C,
        provisional: Option<Provisional>,
    ) -> C::Read<'t> {
        match provisional {
            Some(provisional) => C::read_provisional(&self.cache(node.store()).arena, provisional),
            None => cell.get().expect("a final instance has a value"),
        }
    }
}

/// Present if a value of a tracked tree is to be computed as a part of the innermost run.
#[inline]
fn vacancy_for_this_run<'t>(node: Raw<'t>, tag: MemoTag<'t>) -> Option<Vacancy<'t>> {
    let store = node.store();
    let vacancy = store.tracker.as_ref()?.vacancy(tag)?;
    (store.observer().is_none() && node.is_covered_in(store.kind_bits)).then_some(vacancy)
}

/// The value in a cell of a tracked tree, if the running equation depends on it already.
#[cfg_attr(not(debug_assertions), inline(always))]
fn seen<'t, C: Cell>(node: Raw<'t>, cell: &'t C, tag: MemoTag<'_>) -> Option<C::Read<'t>> {
    if has_seen(&node.store().tracker, tag) { cell.get() } else { None }
}
