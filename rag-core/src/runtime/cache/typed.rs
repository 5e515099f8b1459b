//! The steps of the slow path that need an attribute's types.

use std::any::Any;

use super::arguments::{ArgumentTable, Arguments};
use super::erased::{AnyAttribute, Pending};
use super::foreign::{ForeignWatch, HandleSearch};
use super::{Cache, Instance, Recipe, Storage};
use crate::base::id::Id;
use crate::deps::spread::Change;
use crate::deps::tag::MemoTag;
use crate::runtime::observer::Look;
use crate::runtime::store::Store;
use crate::unchecked::arena::{Arena, Provisional};
use crate::unchecked::cell::{Cell, CellInTree, Value};
use crate::unchecked::family::Erased;

/// An attribute with its recipe. It `IS_KEYED` if it has arguments, and else has `none` for them.
pub(super) struct WithRecipe<K: 'static, C: Cell, const IS_KEYED: bool> {
    pub(super) storage: &'static Storage<K, C>,
    pub(super) recipe: &'static dyn Recipe<K, C>,
    pub(super) none: Option<K>,
}

/// The room for a new value. All of it is of one tree.
pub(super) struct NewValue<'t, K: 'static, C: Cell> {
    instance: Instance<'t>,
    cache: &'t Cache<K, C>,
    arguments: &'t K,
    cell: &'t C,
    value: Option<Value<'t, C>>,
    is_foreign: bool,
}

impl<K: Arguments, C: Cell, const IS_KEYED: bool> WithRecipe<K, C, IS_KEYED> {
    #[inline]
    fn cell<'t>(&self, Instance { node, number, .. }: Instance<'t>) -> &'t C {
        if IS_KEYED {
            &self.storage.table(node.store()).entry(number).cell
        } else {
            self.storage.columns.at(node)
        }
    }

    #[inline]
    fn arguments<'t>(&'t self, Instance { node, number, .. }: Instance<'t>) -> &'t K {
        if IS_KEYED {
            &self.storage.table(node.store()).entry(number).key().1
        } else {
            self.none.as_ref().expect("it has no arguments")
        }
    }

    fn arena<'t>(&self, instance: Instance<'t>) -> &'t Arena<C> {
        &self.storage.cache(instance.node.store()).arena
    }
}

impl<K: Arguments, C: Cell, const IS_KEYED: bool> AnyAttribute for WithRecipe<K, C, IS_KEYED> {
    fn open(&self, store: &Store) {
        let WithRecipe { storage, recipe, .. } = *self;
        store.values.open(&storage.cache, 0, 1, || Cache { recipe, arena: Arena::default() });
        if IS_KEYED {
            store.values.open(&storage.table, 0, 1, ArgumentTable::new);
        }
    }

    fn node_of(&self, store: &Store, number: u32) -> Id {
        if IS_KEYED {
            self.storage.table(store).entry(number).key().0
        } else {
            Id::from_word(number).expect("a node's id")
        }
    }

    fn tag<'t>(&self, store: &'t Store, number: u32) -> Option<MemoTag<'t>> {
        Some(MemoTag(if IS_KEYED {
            &store.values.get(&self.storage.table, 0, 0)?.issued(number)?.tag
        } else {
            self.storage.columns.existing(store, Id::from_word(number)?)?.1?
        }))
    }

    fn bound(&self, store: &Store, kind: usize) -> usize {
        if IS_KEYED {
            store.values.get(&self.storage.table, 0, 0).map_or(0, ArgumentTable::bound)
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

    fn with_pending(&self, instance: Instance<'_>, then: &mut dyn FnMut(&mut dyn Pending)) {
        let cache = self.storage.cache(instance.node.store());
        then(&mut NewValue::new(instance, cache, self.arguments(instance), self.cell(instance)));
    }

    fn change(&self, instance: Instance<'_>, new: Provisional) -> Change {
        let node = instance.node;
        let new = C::read_provisional(self.arena(instance), new);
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

    fn settle(&self, instance: Instance<'_>, value: Provisional, overwrites: bool) {
        // SAFETY: the tree owns both, and only an edit empties the arena.
        let target = unsafe { CellInTree::new(self.cell(instance), self.arena(instance)) };
        C::settle(target, value, overwrites);
    }

    fn show(&self, instance: Instance<'_>, value: Option<Provisional>, look: Look<'_>) {
        let value = self.storage.result(instance.node, self.cell(instance), value);
        self.recipe.show(C::value(&value), instance.node, look);
    }

    fn discard(&self, store: &mut Store, number: u32) -> Option<Box<dyn Any>> {
        if IS_KEYED {
            let table = store.values.column_mut(&self.storage.table, 0).first_mut()?;
            Some(Box::new(table.remove(number)?))
        } else {
            self.storage.columns.get_mut(store, Id::from_word(number)?)?.take()
        }
    }

    fn discard_kept(&self, store: &mut Store) -> Option<Box<dyn Any>> {
        store.values.column_mut(&self.storage.cache, 0).first_mut()?.arena.empty()
    }
}

impl<'t, K, C: Cell> NewValue<'t, K, C> {
    #[inline]
    pub(super) fn new(
        instance: Instance<'t>,
        cache: &'t Cache<K, C>,
        arguments: &'t K,
        cell: &'t C,
    ) -> Self {
        NewValue { instance, cache, arguments, cell, value: None, is_foreign: false }
    }

    /// Takes what a recipe has made. `may_be_foreign` is what a [`ForeignWatch`] says of its making.
    #[inline]
    pub(super) fn set(&mut self, value: Value<'t, C>, may_be_foreign: bool) {
        self.is_foreign = may_be_foreign
            && !self.cache.recipe.is_local(&value, &mut HandleSearch::of(self.instance.node));
        self.value = Some(value);
    }

    #[inline]
    fn make(&mut self, recipe: impl FnOnce(Instance<'t>, &K) -> Value<'t, C>) {
        let watch = ForeignWatch::begin(C::HOLDS_HANDLES);
        let value = recipe(self.instance, self.arguments);
        self.set(value, ForeignWatch::has_doubts(watch, &self.instance.node.store().foreign));
    }

    #[inline]
    fn value(&self) -> &Value<'t, C> {
        self.value.as_ref().expect("it has been made")
    }

    #[inline]
    fn take(&mut self) -> Erased<C::Family> {
        let value = self.value.take().expect("it has been made");
        // SAFETY: the value goes to the instance's tree. If it has handles of another,
        // `make_provisional` has it dropped ahead of whatever may own that one.
        unsafe { Erased::new(value) }
    }
}

impl<K, C: Cell> Pending for NewValue<'_, K, C> {
    fn compute(&mut self) {
        let recipe = self.cache.recipe;
        self.make(|instance, arguments| recipe.compute(instance, arguments));
    }

    fn start(&mut self) {
        let recipe = self.cache.recipe;
        self.make(|instance, arguments| recipe.start(instance, arguments));
    }

    fn is_foreign(&self) -> bool {
        self.is_foreign
    }

    fn is_small(&self) -> bool {
        C::IS_SMALL
    }

    fn is_stable(&self, old: Provisional) -> bool {
        let old = C::read_provisional(&self.cache.arena, old);
        self.cache.recipe.is_stable(self.instance.node, C::value(&old), self.value())
    }

    fn weight(&self) -> usize {
        self.cache.recipe.weight(self.value())
    }

    fn show(&self, look: Look<'_>) {
        self.cache.recipe.show(self.value(), self.instance.node, look);
    }

    fn fill(&mut self) {
        assert!(!self.is_foreign, "a value with foreign handles is made provisional first");
        self.cell.fill(self.take());
    }

    fn make_provisional(&mut self) -> Provisional {
        let arena = &self.cache.arena;
        let provisional = arena.make_provisional(self.take());
        if self.is_foreign {
            let Instance { declaration, node, .. } = self.instance;
            // SAFETY: a store gives up its early drops only together with all its cells and arenas.
            node.store().foreign.admit(declaration, unsafe { arena.drop_early(provisional) });
        }
        provisional
    }
}
