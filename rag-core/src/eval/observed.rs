//! The way to a cached value in a tree that is profiled or explained.

use super::cache::{Cache, Instance};
use super::keys::Key;
use crate::inspect::hooks::{Computing, Reading};
use crate::unchecked::cell::Cell;

impl<K: Key, C: Cell> Cache<K, C> {
    #[cold]
    #[inline(never)]
    pub(super) fn read_observed(&'static self, instance: Instance) -> C::Read {
        let reading = Reading::begin(instance);
        let read = self.read(instance);
        reading.end(C::value(&read), &|| self.cell(instance).get().is_some());
        read
    }

    #[cold]
    #[inline(never)]
    pub(super) fn compute_observed(&'static self, instance: Instance) -> C::Value {
        let computing = Computing::begin(instance);
        let value = self.recipe.compute(instance, self.arguments(instance));
        computing.end(&value);
        value
    }
}
