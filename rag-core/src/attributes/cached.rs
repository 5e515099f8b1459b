//! Synthesized, inherited and higher-order attributes whose values are kept.

use std::hash::Hash;

use super::attribute::{Attribute, Declared};
use super::equations::{Dispatch, Equations, Signature};
use crate::deps::spread::Change;
use crate::nodes::mask::Mask;
use crate::runtime::cache::arguments::Arguments;
use crate::runtime::cache::columns::Kinds;
use crate::runtime::cache::foreign::HandleSearch;
use crate::runtime::cache::{Instance, Recipe, Storage};
use crate::runtime::fixpoint::cycles::CycleNodes;
use crate::runtime::linked::Linked;
use crate::runtime::navigation::climb::Climb;
use crate::runtime::node::Raw;
use crate::runtime::observer::Look;
use crate::schema::declaration::{Declaration, Role};
use crate::unchecked::cell::{Cell, Value};

/// `F` is the function pointer type of its equations, and `K` its stored arguments.
pub type Cached<F, K, C, const HAS_ARGUMENTS: bool> = Attribute<F, Values<K, C, HAS_ARGUMENTS>>;

pub struct Values<K: 'static, C: Cell, const HAS_ARGUMENTS: bool> {
    storage: Storage<K, C>,
    functions: Functions<K, C>,
}

/// What the macros make for one attribute's types.
pub struct Functions<K, C: Cell> {
    /// Calls the equation, and puts its result in the form that the cell holds.
    pub compute: Compute<K, C>,
    pub of_type: ValueFunctions<C>,
    /// Present for a table that is looked up by key. It gives `None` for "too many".
    pub changed_keys: Option<ChangedKeys<C>>,
    /// Present for such a lookup.
    pub announce: Option<fn(Raw<'_>, &K)>,
    pub circular: Option<Circular<K, C>>,
    /// Present if the attribute takes no arguments.
    pub no_arguments: Option<fn() -> K>,
}

/// Those that all attributes of one type can share.
pub struct ValueFunctions<C: Cell> {
    pub is_unchanged: Compare<C>,
    pub is_local: fn(&Value<'_, C>, &mut HandleSearch) -> bool,
    /// Present if trees can be inspected.
    pub show: Option<for<'t> fn(&Value<'t, C>, Raw<'t>, Look<'_>)>,
}

pub struct Circular<K, C: Cell> {
    pub start: Compute<K, C>,
    pub is_stable: Compare<C>,
    pub weight: fn(&Value<'_, C>) -> usize,
}

type Compute<K, C> = for<'t> fn(Instance<'t>, &K) -> Value<'t, C>;
type ChangedKeys<C> = for<'t> fn(&Value<'t, C>, &Value<'t, C>) -> Option<Vec<Mask>>;
type Compare<C> = for<'t> fn(&Value<'t, C>, &Value<'t, C>) -> bool;

impl<F, K, C: Cell, const HAS_ARGUMENTS: bool> Cached<F, K, C, HAS_ARGUMENTS> {
    pub const fn cached(declaration: Declaration, functions: Functions<K, C>) -> Self {
        let heirs = Climb::new(declaration.kinds.end);
        let rest = Values { storage: Storage::new(declaration), functions };
        Attribute { equations: Dispatch::new(), heirs, rest }
    }
}

impl<F: Signature, K: Arguments, C: Cell, const HAS_ARGUMENTS: bool>
    Cached<F, K, C, HAS_ARGUMENTS>
{
    pub fn link<'a>(&'static self, linked: &'a mut Linked) -> Equations<'a, F> {
        let Values { storage, functions } = &self.rest;
        if HAS_ARGUMENTS {
            storage.link_keyed(linked, functions);
        } else {
            storage.link(linked, functions, functions.no_arguments.expect("it takes none")());
        }
        self.link_equations(linked)
    }

    /// `surveyed` holds the owners' kinds and the subtree's type, if its nodes contribute.
    pub fn link_subtree<'a>(
        &'static self,
        linked: &'a mut Linked,
        first_edge: u16,
        surveyed: Option<(&[u16], usize)>,
    ) -> Equations<'a, F> {
        linked.schema.add(self.declaration()).first_edge = first_edge;
        if let Some((owners, node_type)) = surveyed {
            linked.schema.survey(self.declaration(), owners, node_type);
        }
        self.link(linked)
    }

    /// Reads an attribute that has arguments.
    #[inline]
    pub fn read<'t, const KIND_BITS: u32>(
        &'static self,
        node: Raw<'t>,
        arguments: K,
    ) -> C::Read<'t> {
        self.rest.storage.get_keyed(self.node_of_cell::<KIND_BITS>(node), arguments)
    }

    /// Reads an attribute that has arguments, and gives its cycle.
    pub fn cycle_keyed<const KIND_BITS: u32>(
        &'static self,
        node: Raw<'_>,
        arguments: K,
    ) -> Option<CycleNodes> {
        self.rest.storage.cycle_keyed(self.node_of_cell::<KIND_BITS>(node), arguments)
    }

    /// The node on which this one's value is kept.
    #[inline]
    fn node_of_cell<'t, const KIND_BITS: u32>(&'static self, node: Raw<'t>) -> Raw<'t> {
        let is_inherited = self.declaration().role == Role::Inherited;
        if is_inherited { node.to(self.heir::<KIND_BITS>(node).id) } else { node }
    }
}

/// The reads of an attribute without arguments.
impl<F: Signature, C: Cell> Cached<F, (), C, false> {
    /// `compute` is the function of that name, passed as an item so that it is inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get<'t>(
        &'static self,
        node: Raw<'t>,
        kinds: Kinds,
        compute: impl for<'any> FnOnce(Instance<'any>, &()) -> Value<'any, C>,
    ) -> C::Read<'t> {
        self.rest.storage.get(node, kinds, compute)
    }

    #[inline]
    pub fn get_circular<'t, const KIND_BITS: u32>(&'static self, node: Raw<'t>) -> C::Read<'t> {
        self.rest.storage.get_slowly(self.node_of_cell::<KIND_BITS>(node))
    }

    /// Reads the attribute, and gives its cycle.
    pub fn cycle<const KIND_BITS: u32>(&'static self, node: Raw<'_>) -> Option<CycleNodes> {
        self.rest.storage.cycle(self.node_of_cell::<KIND_BITS>(node))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get_inherited<'t, const KIND_BITS: u32>(
        &'static self,
        node: Raw<'t>,
        compute: impl for<'any> FnOnce(Instance<'any>, &()) -> Value<'any, C>,
    ) -> C::Read<'t> {
        let heir = node.to(self.heir::<KIND_BITS>(node).id);
        self.get(heir, Kinds { bits: KIND_BITS, is_single: false }, compute)
    }

    /// Says that all which the running equation will read of this table is one `key`.
    pub fn announce_key(&self, node: Raw<'_>, key: &impl Hash) {
        self.rest.storage.announce_key(node, Mask::key(key));
    }
}

impl<K: 'static, C: Cell, const HAS_ARGUMENTS: bool> Declared for Values<K, C, HAS_ARGUMENTS> {
    #[inline]
    fn declaration(&self) -> &Declaration {
        &self.storage.declaration
    }
}

impl<K, C: Cell> Functions<K, C> {
    #[inline]
    fn circular(&self) -> &Circular<K, C> {
        self.circular.as_ref().expect("only a circular attribute is iterated")
    }
}

impl<K, C: Cell> Recipe<K, C> for Functions<K, C> {
    fn compute<'t>(&'static self, instance: Instance<'t>, arguments: &K) -> Value<'t, C> {
        (self.compute)(instance, arguments)
    }

    fn is_unchanged<'t>(&self, old: &Value<'t, C>, new: &Value<'t, C>) -> bool {
        (self.of_type.is_unchanged)(old, new)
    }

    fn change<'t>(&self, _: Raw<'t>, old: &Value<'t, C>, new: &Value<'t, C>) -> Change {
        let keys = match self.changed_keys {
            Some(changed_keys) => changed_keys(old, new),
            None => None,
        };
        Change::of_table(keys, &|| (self.of_type.is_unchanged)(old, new))
    }

    fn announce(&self, node: Raw<'_>, arguments: &K) {
        if let Some(announce) = self.announce {
            announce(node, arguments);
        }
    }

    fn is_local(&self, value: &Value<'_, C>, search: &mut HandleSearch) -> bool {
        (self.of_type.is_local)(value, search)
    }

    fn start<'t>(&self, instance: Instance<'t>, arguments: &K) -> Value<'t, C> {
        (self.circular().start)(instance, arguments)
    }

    fn is_stable<'t>(&self, _: Raw<'t>, old: &Value<'t, C>, new: &Value<'t, C>) -> bool {
        (self.circular().is_stable)(old, new)
    }

    fn weight(&self, value: &Value<'_, C>) -> usize {
        (self.circular().weight)(value)
    }

    fn show<'t>(&self, value: &Value<'t, C>, tree: Raw<'t>, look: Look<'_>) {
        if let Some(show) = self.of_type.show {
            show(value, tree, look);
        }
    }
}
