//! The steps of the long way that need an attribute's types.

use std::any::Any;

use super::erased::{AnyAttribute, Pending};
use super::{Cache, Instance, Recipe, Storage};
use crate::base::id::Id;
use crate::deps::spread::Change;
use crate::deps::voucher::Voucher;
use crate::runtime::fixpoint::MemberRun;
use crate::runtime::guests::{Guests, Home};
use crate::runtime::keys::{Arguments, Keys};
use crate::runtime::observer::Look;
use crate::runtime::store::Store;
use crate::unchecked::cell::{Cell, Draft, Keep};

/// An attribute with its recipe. It `IS_KEYED` if it has arguments, and else has `none` for them.
pub(super) struct Bound<K: 'static, C: Cell, const IS_KEYED: bool> {
    pub(super) storage: &'static Storage<K, C>,
    pub(super) recipe: &'static dyn Recipe<K, C>,
    pub(super) none: Option<K>,
}

/// All of it is of one tree.
pub(super) struct NewValue<'t, K: 'static, C: Cell, Equation = ByRecipe> {
    pub(super) equation: Equation,
    pub(super) instance: Instance<'t>,
    pub(super) cache: &'t Cache<K, C>,
    pub(super) arguments: &'t K,
    /// A fixpoint's member needs none.
    pub(super) cell: Option<&'t C>,
    pub(super) value: Option<C::Value<'t>>,
}

/// The recipe's `compute`, or a function that does the same but can be inlined.
pub(super) trait Computes<K, C: Cell> {
    fn compute<'t>(
        &self,
        recipe: &'static dyn Recipe<K, C>,
        of: Instance<'t>,
        arguments: &K,
    ) -> C::Value<'t>;
}

pub(super) struct ByRecipe;

impl<K, C: Cell> Computes<K, C> for ByRecipe {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compute<'t>(
        &self,
        recipe: &'static dyn Recipe<K, C>,
        of: Instance<'t>,
        arguments: &K,
    ) -> C::Value<'t> {
        recipe.compute(of, arguments)
    }
}

impl<K, C: Cell, F: for<'t> Fn(Instance<'t>, &K) -> C::Value<'t>> Computes<K, C> for F {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compute<'t>(
        &self,
        _: &'static dyn Recipe<K, C>,
        of: Instance<'t>,
        arguments: &K,
    ) -> C::Value<'t> {
        self(of, arguments)
    }
}

impl<K: Arguments, C: Cell, const IS_KEYED: bool> Bound<K, C, IS_KEYED> {
    #[inline]
    fn cell<'t>(&self, Instance { node, number, .. }: Instance<'t>) -> &'t C {
        if IS_KEYED {
            &self.storage.keys(node.store()).entry(number).cell
        } else {
            self.storage.columns.at(node)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn arguments<'t>(&'t self, Instance { node, number, .. }: Instance<'t>) -> &'t K {
        if IS_KEYED {
            &self.storage.keys(node.store()).entry(number).key().1
        } else {
            self.none.as_ref().expect("it has no arguments")
        }
    }

    fn keep<'t>(&self, instance: Instance<'t>) -> &'t Keep<C> {
        &self.storage.cache(instance.node.store()).keep
    }
}

impl<K: Arguments, C: Cell, const IS_KEYED: bool> AnyAttribute for Bound<K, C, IS_KEYED> {
    fn open(&self, store: &Store) {
        let Bound { storage, recipe, .. } = *self;
        store.values.open(&storage.cache, 0, true, 1, || Cache { recipe, keep: Keep::default() });
        if IS_KEYED {
            store.values.open(&storage.keys, 0, true, 1, Keys::new);
        }
    }

    fn node_of(&self, store: &Store, number: u32) -> Id {
        if IS_KEYED {
            self.storage.keys(store).entry(number).key().0
        } else {
            Id::from_word(number).expect("a node's id")
        }
    }

    fn voucher<'t>(&self, store: &'t Store, number: u32) -> Option<Voucher<'t>> {
        Some(Voucher(if IS_KEYED {
            &store.values.get(&self.storage.keys, 0, 0)?.issued(number)?.tag
        } else {
            self.storage.columns.tagged(store, Id::from_word(number)?)?.1
        }))
    }

    fn bound(&self, store: &Store, kind: usize) -> usize {
        if IS_KEYED {
            store.values.get(&self.storage.keys, 0, 0).map_or(0, Keys::bound)
        } else {
            self.storage.columns.rows(store, kind)
        }
    }

    fn is_filled(&self, instance: Instance<'_>) -> bool {
        self.cell(instance).get().is_some()
    }

    fn announce(&self, instance: Instance<'_>) {
        self.recipe.announce(instance.node, self.arguments(instance));
    }

    fn with_pending<'t>(
        &'t self,
        instance: Instance<'t>,
        then: &mut dyn FnMut(&mut dyn Pending<'t>),
    ) {
        let (cache, cell) = (self.storage.cache(instance.node.store()), Some(self.cell(instance)));
        let arguments = self.arguments(instance);
        then(&mut NewValue { equation: ByRecipe, instance, cache, arguments, cell, value: None });
    }

    fn member_run(&self) -> MemberRun {
        self.recipe.member_run()
    }

    fn change(&self, instance: Instance<'_>, new: Draft) -> Change {
        let (node, new) = (instance.node, C::read_draft(self.keep(instance), new));
        let (Some(tracker), Some(old)) = (&node.store().tracker, self.cell(instance).get()) else {
            return Change::Whole;
        };
        let mut compare = || self.recipe.change(node, C::value(&old), C::value(&new));
        if C::IS_WORD {
            compare()
        } else if C::HOLDS_HANDLES && !cfg!(panic = "unwind") {
            // An `==` may read a removed node, and without unwinding that would end the program.
            Change::Whole
        } else {
            tracker.compare(&mut compare)
        }
    }

    fn settle(&self, instance: Instance<'_>, value: Draft, overwrites: bool) {
        // SAFETY: the tree owns both, and only an edit empties the keep.
        unsafe { self.cell(instance).settle(self.keep(instance), value, overwrites) };
    }

    fn show(&self, instance: Instance<'_>, value: Option<Draft>, look: Look<'_>) {
        let value = self.storage.result(instance.node, self.cell(instance), value);
        self.recipe.show(C::value(&value), instance.node, look);
    }

    fn discard(&self, store: &mut Store, number: u32) -> Option<Box<dyn Any>> {
        if IS_KEYED {
            let keys = store.values.column_mut(&self.storage.keys, 0).first_mut()?;
            Some(Box::new(keys.remove(number)?))
        } else {
            self.storage.columns.get_mut(store, Id::from_word(number)?)?.take()
        }
    }

    fn discard_kept(&self, store: &mut Store) -> Option<Box<dyn Any>> {
        store.values.column_mut(&self.storage.cache, 0).first_mut()?.keep.empty()
    }
}

impl<'t, K, C: Cell, Equation> NewValue<'t, K, C, Equation> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&self) -> &C::Value<'t> {
        self.value.as_ref().expect("it has been made")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self) -> C::Value<'t> {
        self.value.take().expect("it has been made")
    }
}

impl<'t, K, C: Cell, Equation: Computes<K, C>> Pending<'t> for NewValue<'t, K, C, Equation> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn instance(&self) -> Instance<'t> {
        self.instance
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn erased(&mut self) -> &mut dyn Pending<'t> {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds_handles(&self) -> bool {
        C::HOLDS_HANDLES
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_free_drafts(&self) -> bool {
        C::HAS_FREE_DRAFTS
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compute(&mut self) {
        self.value = Some(self.equation.compute(self.cache.recipe, self.instance, self.arguments));
    }

    fn start(&mut self) {
        self.value = Some(self.cache.recipe.start(self.instance, self.arguments));
    }

    fn is_at_home(&self, home: &mut Home) -> bool {
        self.cache.recipe.is_at_home(self.value(), home)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_stable(&self, old: Draft) -> bool {
        let old = C::read_draft(&self.cache.keep, old);
        self.cache.recipe.is_stable(self.instance.node, C::value(&old), self.value())
    }

    fn weight(&self) -> usize {
        self.cache.recipe.weight(self.value())
    }

    fn show(&self, look: Look<'_>) {
        self.cache.recipe.show(self.value(), self.instance.node, look);
    }

    unsafe fn fill(&mut self) {
        // SAFETY: a recipe has made it for the tree that owns the cell, and it has no guests.
        unsafe { self.cell.expect("it is no member").fill(self.take()) };
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn draft(&mut self, host: Option<&Guests>) -> Draft {
        let keep = &self.cache.keep;
        // SAFETY: a recipe has made it for the tree that owns the keep, which learns of its guests.
        let draft = unsafe { C::draft(keep, self.take()) };
        if let Some(host) = host {
            // SAFETY: a store gives up its lodgers only together with all its cells and keeps.
            host.admit(unsafe { C::lodge(keep, draft) });
        }
        draft
    }
}
