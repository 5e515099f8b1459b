//! The steps of the long way that need an attribute's types.

use std::any::Any;

use super::erased::{AnyAttribute, Pending};
use super::{Cache, Instance, Recipe, Storage};
use crate::base::id::Id;
use crate::deps::spread::Change;
use crate::deps::voucher::Voucher;
use crate::runtime::guests::{Home, Watch};
use crate::runtime::keys::{Arguments, Keys};
use crate::runtime::observer::Look;
use crate::runtime::store::Store;
use crate::unchecked::arena::{Draft, Keep};
use crate::unchecked::cell::{Cell, CellInTree, Value};
use crate::unchecked::family::Erased;

/// An attribute with its recipe. It `IS_KEYED` if it has arguments, and else has `none` for them.
pub(super) struct Bound<K: 'static, C: Cell, const IS_KEYED: bool> {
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
    has_guests: bool,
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

    #[inline]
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
        store.values.open(&storage.cache, 0, 1, || Cache { recipe, keep: Keep::default() });
        if IS_KEYED {
            store.values.open(&storage.keys, 0, 1, Keys::new);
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
            self.storage.columns.existing(store, Id::from_word(number)?)?.1?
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

    fn with_pending(&self, instance: Instance<'_>, then: &mut dyn FnMut(&mut dyn Pending)) {
        let cache = self.storage.cache(instance.node.store());
        then(&mut NewValue::new(instance, cache, self.arguments(instance), self.cell(instance)));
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
        let target = unsafe { CellInTree::new(self.cell(instance), self.keep(instance)) };
        C::settle(target, value, overwrites);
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

impl<'t, K, C: Cell> NewValue<'t, K, C> {
    #[inline]
    pub(super) fn new(
        instance: Instance<'t>,
        cache: &'t Cache<K, C>,
        arguments: &'t K,
        cell: &'t C,
    ) -> Self {
        NewValue { instance, cache, arguments, cell, value: None, has_guests: false }
    }

    /// Takes what a recipe has made. `may_have_guests` is what a [`Watch`] says of its making.
    #[inline]
    pub(super) fn set(&mut self, value: Value<'t, C>, may_have_guests: bool) {
        self.has_guests = may_have_guests
            && !self.cache.recipe.is_at_home(&value, &mut Home::of(self.instance.node));
        self.value = Some(value);
    }

    #[inline]
    fn make(&mut self, recipe: impl FnOnce(Instance<'t>, &K) -> Value<'t, C>) {
        let watch = Watch::begin(C::HOLDS_HANDLES);
        let value = recipe(self.instance, self.arguments);
        self.set(value, Watch::has_doubts(watch, &self.instance.node.store().guests));
    }

    #[inline]
    fn value(&self) -> &Value<'t, C> {
        self.value.as_ref().expect("it has been made")
    }

    #[inline]
    fn take(&mut self) -> Erased<C::Family> {
        let value = self.value.take().expect("it has been made");
        // SAFETY: the value goes to the instance's tree. If it has handles of another, `draft` has it
        // dropped ahead of whatever may own that one.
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

    fn has_guests(&self) -> bool {
        self.has_guests
    }

    fn has_free_drafts(&self) -> bool {
        C::HAS_FREE_DRAFTS
    }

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

    fn fill(&mut self) {
        assert!(!self.has_guests, "a value with guests is stored as a draft");
        self.cell.fill(self.take());
    }

    fn draft(&mut self) -> Draft {
        let keep = &self.cache.keep;
        let draft = keep.draft(self.take());
        if self.has_guests {
            let Instance { declaration, node, .. } = self.instance;
            // SAFETY: a store gives up its lodgers only together with all its cells and keeps.
            node.store().guests.admit(declaration, unsafe { keep.lodge(draft) });
        }
        draft
    }
}
