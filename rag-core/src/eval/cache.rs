//! One attribute's values in one tree, and the long way to each of them.

use std::any::Any;

use super::columns::Columns;
use super::fixpoint;
use super::frames::Frame;
use super::keys::{Key, Keys};
use crate::attributes::declaration::Declaration;
use crate::nodes::Nodes;
use crate::nodes::id::Id;
use crate::stack;
use crate::tracking::{Part, Reads};
use crate::unchecked::cell::Cell;
use crate::unchecked::raw::Raw;
use crate::unchecked::{lend, restore};

/// How the values of one attribute come about.
pub(crate) trait Recipe<K, V>: Sync {
    fn compute(&'static self, instance: Instance, arguments: &K) -> V;

    /// Whether a reader cannot tell the two apart. False is always safe, except on a cycle.
    fn same(&self, one: &V, other: &V) -> bool;

    /// The first approximation of a circular attribute.
    fn start(&self, _node: Raw<'static>, _arguments: &K) -> V {
        unreachable!("only circular attributes have a start value")
    }
}

/// One attribute of one node, for one list of arguments.
#[derive(Clone, Copy)]
pub struct Instance {
    pub(crate) declaration: &'static Declaration,
    pub(crate) node: Raw<'static>,
    /// Tells it from the attribute's other instances: the node's id, or the arguments' number.
    pub(crate) number: u32,
}

/// Values that wait to be dropped until an edit is over.
pub(crate) type Discarded = Vec<Box<dyn Any>>;

/// A cache, whatever its types.
pub(crate) trait AnyCache: Any + Send + Sync {
    fn node_of(&self, number: u32) -> Id;
    /// Reads an instance for the sake of bringing it up to date.
    fn refresh(&'static self, instance: Instance);
    /// Stores what a fixpoint has found.
    fn settle(&'static self, instance: Instance, value: Box<dyn Any>, reads: Reads);
    fn discard(&mut self, nodes: &Nodes, number: u32, discarded: &mut Discarded);
}

pub(crate) struct Cache<K: 'static, C: Cell> {
    pub(super) recipe: &'static dyn Recipe<K, C::Value>,
    cells: Cells<K, C>,
}

enum Cells<K, C> {
    /// For an attribute without arguments, beside the key that stands for none.
    ByNode(Columns<C>, K),
    ByKey(Box<Keys<K, C>>),
}

/// Reads a cached attribute.
#[inline(never)]
pub(crate) fn fetch<K: Key, C: Cell>(
    declaration: &'static Declaration,
    node: Raw<'static>,
    arguments: K,
) -> C::Read {
    let cache: &Cache<K, C> = restore(node.store().cache(declaration));
    let number = match &cache.cells {
        Cells::ByNode(..) => node.id.word(),
        Cells::ByKey(keys) => keys.number(node.id, arguments, node.store().kind_bits),
    };
    #[cfg(feature = "inspect")]
    if node.store().observer.is_some() {
        return cache.read_observed(Instance { declaration, node, number });
    }
    cache.read(Instance { declaration, node, number })
}

/// [`fetch`], for an empty cell of a circular attribute in a tree that is not tracked or observed.
#[inline]
pub(crate) fn fetch_circular<C: Cell>(
    declaration: &'static Declaration,
    node: Raw<'static>,
    cell: &'static C,
) -> C::Read {
    let cache: &Cache<(), C> = restore(node.store().cache(declaration));
    let instance = Instance { declaration, node, number: node.id.word() };
    fixpoint::read(cache, instance, cell, Reads::Untracked)
}

impl<K: Key, C: Cell> Cache<K, C> {
    /// `no_arguments` is present for an attribute that takes none.
    pub(crate) fn new(
        declaration: &Declaration,
        recipe: &'static dyn Recipe<K, C::Value>,
        no_arguments: Option<K>,
    ) -> Self {
        let cells = match no_arguments {
            Some(key) => Cells::ByNode(Columns::new(declaration.kinds.clone()), key),
            None => Cells::ByKey(Box::new(Keys::new())),
        };
        Cache { recipe, cells }
    }

    #[inline]
    pub(super) fn read(&'static self, instance: Instance) -> C::Read {
        let cell = self.cell(instance);
        let Some(tracker) = &instance.node.store().tracker else {
            return cell.get().unwrap_or_else(|| self.evaluate(instance, cell, Reads::Untracked));
        };
        let _turn = tracker.take_turn(instance.node);
        match tracker.look_up(instance) {
            None => cell.get().expect("a current instance has a value"),
            Some(reads) => self.evaluate(instance, cell, reads),
        }
    }

    #[inline]
    fn evaluate(&'static self, instance: Instance, cell: &'static C, reads: Reads) -> C::Read {
        if instance.declaration.circular {
            fixpoint::read(self, instance, cell, reads)
        } else if stack::try_direct() {
            self.store(instance, cell, self.compute(instance), reads)
        } else {
            self.evaluate_in_frame(instance, cell, reads)
        }
    }

    #[inline(never)]
    fn evaluate_in_frame(
        &'static self,
        instance: Instance,
        cell: &'static C,
        reads: Reads,
    ) -> C::Read {
        if let Some(approximation) = fixpoint::approximation(instance) {
            return Self::approximate(approximation);
        }
        let frame = Frame::open(instance);
        let value = stack::deep(|| self.compute(instance));
        if frame.close() {
            self.store(instance, cell, value, reads)
        } else {
            Self::approximate(fixpoint::keep_for_round(instance, value))
        }
    }

    pub(super) fn approximate(value: &'static dyn Any) -> C::Read {
        C::read(restore(value))
    }

    #[inline]
    pub(super) fn compute(&'static self, instance: Instance) -> C::Value {
        if instance.declaration.has_arguments {
            // Nothing else would tie this instance to its node, whose row may be used again.
            instance.node.depend_on(Part::PLACE);
        }
        #[cfg(feature = "inspect")]
        if instance.node.store().observer.is_some() {
            return self.compute_observed(instance);
        }
        self.recipe.compute(instance, self.arguments(instance))
    }

    #[inline]
    pub(super) fn store(
        &'static self,
        instance: Instance,
        cell: &'static C,
        value: C::Value,
        reads: Reads,
    ) -> C::Read {
        match &instance.node.store().tracker {
            None => cell.fill(value),
            Some(tracker) => {
                // A fixpoint further in may have finished this very instance.
                if !tracker.finished_meanwhile(reads) {
                    let changed = cell.get().is_some_and(|old| {
                        !tracker.compare(|| self.recipe.same(C::value(&old), &value))
                    });
                    let _stale = cell.renew(value);
                    tracker.finish(reads, changed);
                }
                cell.get().expect("just stored")
            }
        }
    }

    #[inline]
    pub(super) fn arguments(&'static self, instance: Instance) -> &'static K {
        match &self.cells {
            Cells::ByNode(_, none) => none,
            Cells::ByKey(keys) => &keys.key(instance.number).1,
        }
    }

    #[inline]
    pub(super) fn cell(&'static self, instance: Instance) -> &'static C {
        let store = instance.node.store();
        match &self.cells {
            Cells::ByKey(keys) => keys.cell(instance.number),
            Cells::ByNode(columns, _) => columns.at(store, instance.node.id, |column| {
                #[cfg(feature = "inspect")]
                if store.observer.is_some() {
                    return;
                }
                let slot = &store.slots[instance.declaration.slot_of(instance.node.kind())];
                slot.open(column, store.tracker.is_some());
            }),
        }
    }
}

impl<K: Key, C: Cell> AnyCache for Cache<K, C> {
    fn node_of(&self, number: u32) -> Id {
        match &self.cells {
            Cells::ByNode(..) => Id::from_word(number).expect("a node's id"),
            Cells::ByKey(keys) => keys.key(number).0,
        }
    }

    fn refresh(&'static self, instance: Instance) {
        self.read(instance);
    }

    fn settle(&'static self, instance: Instance, value: Box<dyn Any>, reads: Reads) {
        let value = *value.downcast().expect("an instance keeps its type");
        self.store(instance, self.cell(instance), value, reads);
    }

    fn discard(&mut self, nodes: &Nodes, number: u32, discarded: &mut Discarded) {
        let cell = match &mut self.cells {
            Cells::ByKey(keys) => keys.remove(number, nodes.grammar.kind_bits),
            Cells::ByNode(columns, _) => Id::from_word(number).and_then(|id| {
                columns.get_mut(nodes.kind(id), nodes.row(id), nodes.first_rows(nodes.kind(id)))
            }),
        };
        if let Some(value) = cell.and_then(C::take).filter(|_| std::mem::needs_drop::<C::Value>()) {
            discarded.push(Box::new(value));
        }
    }
}

impl Instance {
    pub(crate) fn cache(self) -> &'static dyn AnyCache {
        lend(self.node.store().cache(self.declaration))
    }
}
