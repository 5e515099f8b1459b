//! One attribute's values in one tree.
//!
//! A value gets into a cell only from here. It comes from a [`Recipe`], which is generic over the
//! tree's lifetime, and is watched for [foreign handles](foreign). That is why its lifetime may be
//! erased.
//!
//! What is generic is compiled for each attribute of each language. So only the `fast` path and the
//! small steps in `typed` are, and the `slow` path reaches those through the traits in `erased`.
#![expect(unsafe_code, reason = "to store values")]

pub(crate) mod arguments;
pub(crate) mod columns;
mod erased;
mod fast;
pub(crate) mod foreign;
pub(super) mod slow;
mod typed;

use self::arguments::{ArgumentTable, Arguments};
use self::columns::Columns;
pub(crate) use self::erased::{AnyAttribute, Discarded, Pending};
use self::foreign::HandleSearch;
use self::typed::WithRecipe;
use crate::deps::spread::Change;
use crate::runtime::VALUES;
use crate::runtime::linked::Linked;
use crate::runtime::node::Raw;
use crate::runtime::observer::Look;
use crate::runtime::store::Store;
use crate::schema::declaration::Declaration;
use crate::unchecked::arena::Arena;
use crate::unchecked::cell::{Cell, Value};
use crate::unchecked::grid::ColumnKey;

/// How the values of one attribute come about.
pub(crate) trait Recipe<K, C: Cell>: Sync {
    fn compute<'t>(&'static self, instance: Instance<'t>, arguments: &K) -> Value<'t, C>;

    /// Whether no reader can tell the new value from the old, after an edit. False is always safe.
    fn is_unchanged<'t>(&self, old: &Value<'t, C>, new: &Value<'t, C>) -> bool;

    /// How the new value differs from the old. A table can name the keys that do.
    fn change<'t>(&self, _of: Raw<'t>, old: &Value<'t, C>, new: &Value<'t, C>) -> Change {
        if self.is_unchanged(old, new) { Change::None } else { Change::Whole }
    }

    /// Comes before `compute`, if that is the whole of a tracked run.
    fn announce(&self, _node: Raw<'_>, _arguments: &K) {}

    /// True only if each handle in the value is of this tree.
    fn is_local(&self, _value: &Value<'_, C>, _home: &mut HandleSearch) -> bool {
        false
    }

    /// The first approximation of a circular attribute.
    fn start<'t>(&self, _instance: Instance<'t>, _arguments: &K) -> Value<'t, C> {
        unreachable!("only a circular attribute is iterated")
    }

    /// Whether a circular attribute has stopped changing.
    fn is_stable<'t>(&self, _tree: Raw<'t>, _old: &Value<'t, C>, _new: &Value<'t, C>) -> bool {
        unreachable!("only a circular attribute is iterated")
    }

    /// Roughly the memory that a circular attribute's value has on the heap, where that is known.
    fn weight(&self, _value: &Value<'_, C>) -> usize {
        0
    }

    fn show<'t>(&self, _value: &Value<'t, C>, _tree: Raw<'t>, _look: Look<'_>) {}
}

/// One attribute of one node, for one list of arguments.
#[derive(Clone, Copy)]
pub struct Instance<'t> {
    pub(crate) declaration: &'static Declaration,
    pub(crate) node: Raw<'t>,
    /// Tells it from the attribute's other instances: the node's id, or the arguments' number.
    pub(crate) number: u32,
}

/// A cached attribute, with the keys to its values in any tree.
pub(crate) struct Storage<K: 'static, C: Cell> {
    pub(crate) declaration: Declaration,
    /// For an attribute without arguments.
    pub(crate) columns: Columns<C>,
    /// For one with arguments.
    table: ColumnKey<ArgumentTable<K, C>, VALUES>,
    cache: ColumnKey<Cache<K, C>, VALUES>,
}

/// What an attribute has in one tree, beside its cells.
struct Cache<K: 'static, C: Cell> {
    recipe: &'static dyn Recipe<K, C>,
    arena: Arena<C>,
}

impl<K, C: Cell> Storage<K, C> {
    pub(crate) const fn new(declaration: Declaration) -> Self {
        let columns = Columns::new(declaration.kinds.end - declaration.kinds.start);
        Storage { declaration, columns, table: ColumnKey::new(1), cache: ColumnKey::new(1) }
    }
}

impl<K: Arguments, C: Cell> Storage<K, C> {
    /// For an attribute without arguments, for which `none` stands.
    pub(crate) fn link(
        &'static self,
        linked: &mut Linked,
        recipe: &'static dyn Recipe<K, C>,
        none: K,
    ) {
        linked.admit(&self.cache);
        self.columns.link(linked);
        let bound = WithRecipe::<K, C, false> { storage: self, recipe, none: Some(none) };
        linked.add_cached(&self.declaration, Box::new(bound));
    }

    pub(crate) fn link_keyed(
        &'static self,
        linked: &mut Linked,
        recipe: &'static dyn Recipe<K, C>,
    ) {
        linked.admit(&self.cache);
        linked.admit(&self.table);
        let bound = WithRecipe::<K, C, true> { storage: self, recipe, none: None };
        linked.add_cached(&self.declaration, Box::new(bound));
    }

    #[inline]
    fn cache<'t>(&self, store: &'t Store) -> &'t Cache<K, C> {
        self.opened(store, &self.cache)
    }

    #[inline]
    fn table<'t>(&self, store: &'t Store) -> &'t ArgumentTable<K, C> {
        self.opened(store, &self.table)
    }

    #[inline]
    fn opened<'t, T>(&self, store: &'t Store, key: &ColumnKey<T, VALUES>) -> &'t T {
        loop {
            match store.values.get(key, 0, 0) {
                Some(opened) => return opened,
                None => open(store, &self.declaration),
            }
        }
    }
}

/// Fails if the attribute is not in the tree's language.
#[cold]
fn open(store: &Store, declaration: &Declaration) {
    store.language.cached(declaration).open(store);
}

impl<'t> Instance<'t> {
    #[inline]
    pub fn node(self) -> Raw<'t> {
        self.node
    }

    #[inline]
    pub(super) fn attribute(self) -> &'static dyn AnyAttribute {
        self.node.store().language.cached(self.declaration)
    }
}
