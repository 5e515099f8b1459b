//! Synthesized, inherited and higher-order attributes whose values are kept.

use std::ops::Range;

use super::broadcast::heir;
use super::declaration::{Declaration, Role};
use super::linking::{Equations, Linked};
use crate::eval::cache::{Cache, Instance, Recipe, fetch, fetch_circular};
use crate::eval::keys::Key;
use crate::stack;
use crate::unchecked::cell::Cell;
use crate::unchecked::raw::Raw;

/// `F` is the function pointer type of its equations, and `K` its stored arguments.
pub struct Cached<F, K, C: Cell> {
    pub declaration: Declaration,
    /// Calls an equation, and puts its result in the form that the cell holds.
    pub apply: fn(F, Instance, &K) -> C::Value,
    pub same: fn(&C::Value, &C::Value) -> bool,
    pub start: Option<fn(Raw<'static>, &K) -> C::Value>,
    /// Present if the attribute takes no arguments.
    pub no_arguments: Option<fn() -> K>,
}

impl<F: Copy + 'static, K: Key, C: Cell> Cached<F, K, C> {
    pub fn link<'a>(&'static self, linked: &'a mut Linked) -> Equations<'a, F> {
        let attribute = linked.add(&self.declaration);
        let new_cache =
            || Cache::<K, C>::new(&self.declaration, self, self.no_arguments.map(|key| key()));
        attribute.new_cache = Some(Box::new(move || Box::new(new_cache())));
        Equations::new(attribute)
    }

    /// `surveyed` holds the owners' kinds and the subtree's, if its nodes contribute.
    pub fn link_subtree<'a>(
        &'static self,
        linked: &'a mut Linked,
        first_edge: u16,
        surveyed: Option<(&[u16], Range<usize>)>,
    ) -> Equations<'a, F> {
        if let Some((owners, kinds)) = surveyed {
            linked.survey(&self.declaration, owners, kinds);
        }
        self.link(linked).with_first_edge(first_edge)
    }

    /// Reads an attribute that has arguments or is inherited.
    #[inline]
    pub fn read(&'static self, mut node: Raw<'_>, arguments: K) -> C::Read {
        if self.declaration.role == Role::Inherited {
            #[cfg(feature = "inspect")]
            node.note_asked();
            node = heir(node.store().attribute(&self.declaration), node);
        }
        fetch::<K, C>(&self.declaration, node.forever(), arguments)
    }
}

impl<F: Copy + 'static, C: Cell> Cached<F, (), C> {
    /// Reads a synthesized attribute without arguments. `apply` is the field of that name, passed
    /// as a function item so that it is inlined.
    #[inline(always)]
    pub fn get(
        &'static self,
        node: Raw<'_>,
        kind_bits: u32,
        apply: impl FnOnce(F, Instance, &()) -> C::Value,
    ) -> C::Read {
        let Some(slot) = self.declaration.slot(node, kind_bits) else {
            return self.declaration.read_tracked::<C>(node.forever());
        };
        let Some(cell) = slot.cell::<C>(node.id.row(kind_bits)) else {
            return self.declaration.read_tracked::<C>(node.forever());
        };
        cell.get().unwrap_or_else(|| self.miss(node.forever(), slot, cell, apply))
    }

    /// Reads an inherited attribute without arguments.
    #[inline]
    pub fn get_inherited(&'static self, node: Raw<'_>, kind_bits: u32) -> C::Read {
        let heir = heir(node.store().attribute(&self.declaration), node);
        self.declaration.cell::<C>(heir, kind_bits).and_then(C::get).unwrap_or_else(|| {
            #[cfg(feature = "inspect")]
            node.note_asked();
            fetch::<(), C>(&self.declaration, heir.forever(), ())
        })
    }

    #[inline(never)]
    fn miss(
        &'static self,
        node: Raw<'static>,
        slot: &crate::unchecked::slots::Slot,
        cell: &'static C,
        apply: impl FnOnce(F, Instance, &()) -> C::Value,
    ) -> C::Read {
        let instance = Instance { declaration: &self.declaration, node, number: node.id.word() };
        match slot.equation {
            Some(equation) if stack::is_direct() => {
                cell.fill(apply(equation.typed(), instance, &()))
            }
            None if self.declaration.circular => fetch_circular(&self.declaration, node, cell),
            _ => fetch::<(), C>(&self.declaration, node, ()),
        }
    }
}

impl Declaration {
    /// Reads any cached attribute without arguments, on the node that holds its cell.
    #[inline(always)]
    pub(crate) fn get<C: Cell>(&'static self, node: Raw<'_>, kind_bits: u32) -> C::Read {
        let cached = self.cell::<C>(node, kind_bits).and_then(C::get);
        cached.unwrap_or_else(|| self.read_tracked::<C>(node.forever()))
    }

    /// The long way for an attribute without arguments, with a short cut for what a tracked tree
    /// does most: one equation reading a current value.
    #[inline(never)]
    pub(crate) fn read_tracked<C: Cell>(&'static self, node: Raw<'static>) -> C::Read {
        let store = node.store();
        if let Some(tracker) = &store.tracker {
            let (slot, row) = (self.slot_of(node.kind()), node.id.row(store.kind_bits));
            let cell = store.slots.get(slot).and_then(|slot| slot.tracked_cell::<C>(row));
            if let Some(value) =
                cell.filter(|_| tracker.note_if_current(slot, row)).and_then(C::get)
            {
                return value;
            }
        }
        fetch::<(), C>(self, node, ())
    }
}

impl<F: Copy, K, C: Cell> Recipe<K, C::Value> for Cached<F, K, C> {
    fn compute(&'static self, instance: Instance, arguments: &K) -> C::Value {
        let equation = instance.node.store().attribute(&self.declaration).equation(instance.node);
        (self.apply)(equation.typed(), instance, arguments)
    }

    fn same(&self, one: &C::Value, other: &C::Value) -> bool {
        (self.same)(one, other)
    }

    fn start(&self, node: Raw<'static>, arguments: &K) -> C::Value {
        self.start.expect("a circular attribute has a start value")(node, arguments)
    }
}

impl Instance {
    #[inline(always)]
    pub fn node(self) -> Raw<'static> {
        self.node
    }
}
