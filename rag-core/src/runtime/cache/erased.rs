//! A cached attribute without its types, for those who know an instance only by its name.

use std::any::Any;
use std::iter::StepBy;
use std::ops::Range;

use super::{Cache, Cells, Instance, Recipe, Storage};
use crate::base::id::Id;
use crate::base::stack;
use crate::deps::check::Refresh;
use crate::deps::entry::Reads;
use crate::deps::spread::Change;
use crate::deps::voucher::{Named, Voucher, Vouchers};
use crate::runtime::columns::Kinds;
use crate::runtime::keys::{Arguments, Keys};
use crate::runtime::node::Raw;
use crate::runtime::store::Store;
use crate::runtime::{fixpoint, frames};
use crate::schema::declaration::Declaration;
use crate::unchecked::cell::{Cell, Draft, Keep};
use crate::unchecked::word_cell::SubtreeCell;

/// Values that wait to be dropped until an edit is over, since a `Drop` may use its handles.
pub(crate) type Discarded = Vec<Box<dyn Any>>;

/// A cached attribute of one language, whatever its types.
pub(crate) trait AnyAttribute: Any + Send + Sync {
    fn open(&self, store: &Store);
    fn node_of(&self, store: &Store, number: u32) -> Id;
    /// In a tracked tree. `None` if the cell was never allocated.
    fn voucher<'t>(&self, store: &'t Store, number: u32) -> Option<Voucher<'t>>;
    /// Those of all cells, and perhaps more.
    fn numbers(&self, store: &Store) -> Vec<StepBy<Range<usize>>>;
    /// Reads an instance for the sake of bringing it up to date.
    fn refresh(&self, instance: Instance<'_>);
    /// See [`Refresh::run_again`].
    fn run_ahead(&self, tree: Raw<'_>, number: u32, reads_as_before: &dyn Fn() -> bool) -> bool;
    /// Runs the equation of a fixpoint's member again.
    fn run_again(&self, instance: Instance<'_>, position: u32);
    /// Stores what a fixpoint has found.
    fn settle(&self, instance: Instance<'_>, value: Draft, reads: Reads);
    fn discard(&self, store: &mut Store, number: u32, discarded: &mut Discarded);
    /// Gives up the approximations and the stale values.
    fn discard_kept(&self, store: &mut Store, discarded: &mut Discarded);
}

pub(super) struct Bound<K: 'static, C: Cell> {
    pub(super) storage: &'static Storage<K, C>,
    pub(super) recipe: &'static dyn Recipe<K, C>,
    pub(super) no_arguments: Option<fn() -> K>,
}

impl<K: Arguments, C: Cell> AnyAttribute for Bound<K, C> {
    fn open(&self, store: &Store) {
        let Bound { storage, recipe, no_arguments } = *self;
        store.values.open(&storage.cache, 0, true, 1, || {
            let cells = match no_arguments {
                Some(none) => Cells::ByNode(none()),
                None => Cells::ByKey(Box::new(Keys::new())),
            };
            Cache { storage, recipe, cells, keep: Keep::default() }
        });
    }

    fn node_of(&self, store: &Store, number: u32) -> Id {
        match &self.storage.cache(store).cells {
            Cells::ByNode(_) => Id::from_word(number).expect("a node's id"),
            Cells::ByKey(keys) => keys.key(number).0,
        }
    }

    fn voucher<'t>(&self, store: &'t Store, number: u32) -> Option<Voucher<'t>> {
        store.values.get(&self.storage.cache, 0, 0)?.voucher(store, number)
    }

    fn numbers(&self, store: &Store) -> Vec<StepBy<Range<usize>>> {
        let Storage { declaration, columns, cache } = self.storage;
        let of_kind = |kind: usize| {
            (kind..columns.rows(store, kind) << store.kind_bits).step_by(1 << store.kind_bits)
        };
        match store.values.get(cache, 0, 0).map(|cache| &cache.cells) {
            Some(Cells::ByNode(_)) => declaration.kinds.clone().map(of_kind).collect(),
            Some(Cells::ByKey(keys)) => vec![(0..keys.bound()).step_by(1)],
            None => Vec::new(),
        }
    }

    fn refresh(&self, instance: Instance<'_>) {
        self.storage.cache(instance.node.store()).read(instance);
    }

    fn run_ahead(&self, tree: Raw<'_>, number: u32, reads_as_before: &dyn Fn() -> bool) -> bool {
        let (store, declaration) = (tree.store(), &self.storage.declaration);
        let instance = Instance { declaration, node: tree.to(self.node_of(store, number)), number };
        let cache = self.storage.cache(store);
        if instance.node.is_removed() {
            return false;
        }
        if declaration.circular || !stack::try_direct() {
            tree.refresh((declaration, number));
            return false;
        }
        let (value, cell) = (cache.compute(instance), cache.cell(instance));
        let is_same = value.host.is_none()
            && reads_as_before()
            && matches!(cache.change(instance, cell, value.value()), Change::None);
        if !is_same {
            cache.store(instance, cell, value, Reads::Own);
        }
        is_same
    }

    fn run_again(&self, instance: Instance<'_>, position: u32) {
        fixpoint::run(self.storage.cache(instance.node.store()), instance, position);
    }

    fn settle(&self, instance: Instance<'_>, value: Draft, reads: Reads) {
        let cache = self.storage.cache(instance.node.store());
        cache.settle(instance, cache.cell(instance), value, reads);
    }

    fn discard(&self, store: &mut Store, number: u32, discarded: &mut Discarded) {
        if let [Cache { cells: Cells::ByKey(keys), .. }] =
            store.values.column_mut(&self.storage.cache, 0)
        {
            discarded.extend(keys.remove(number).map(|entry| Box::new(entry) as Box<dyn Any>));
        } else {
            let cell = Id::from_word(number).and_then(|id| self.storage.columns.get_mut(store, id));
            discarded.extend(cell.and_then(C::take));
        }
    }

    fn discard_kept(&self, store: &mut Store, discarded: &mut Discarded) {
        if let [cache] = store.values.column_mut(&self.storage.cache, 0) {
            discarded.extend(cache.keep.empty());
        }
    }
}

impl<'t> Raw<'t> {
    /// The instance of this number, in this node's tree.
    fn instance(self, declaration: &'static Declaration, number: u32) -> Instance<'t> {
        let node = self.store().language.cached(declaration).node_of(self.store(), number);
        Instance { declaration, node: self.to(node), number }
    }

    /// Reads a higher-order attribute without arguments.
    pub(crate) fn subtree_of(self, declaration: &Declaration) -> Id {
        let attribute: &dyn Any = self.store().language.cached(declaration);
        let bound = attribute.downcast_ref::<Bound<(), SubtreeCell>>().expect("it makes nodes");
        bound.storage.get_shared(self, Kinds { bits: self.store().kind_bits, is_single: false })
    }
}

impl Vouchers for Store {
    fn of(&self, (declaration, number): Named) -> Option<Voucher<'_>> {
        self.language.cached(declaration).voucher(self, number)
    }

    fn each(&self, visit: &mut dyn FnMut(Named, Voucher<'_>)) {
        for (definition, cached) in
            self.language.schema.attributes.iter().zip(&self.language.cached)
        {
            let (Some(definition), Some(cached)) = (definition, cached) else { continue };
            for number in cached.numbers(self).into_iter().flatten().map(|number| number as u32) {
                if let Some(voucher) = cached.voucher(self, number).filter(|one| !one.is_blank()) {
                    visit((definition.declaration, number), voucher);
                }
            }
        }
    }
}

impl Refresh for Raw<'_> {
    fn refresh(&self, (declaration, number): Named) {
        let instance = self.instance(declaration, number);
        frames::aside(|| instance.attribute().refresh(instance));
    }

    fn is_removed(&self, (declaration, number): Named) -> bool {
        self.instance(declaration, number).node.is_removed()
    }

    fn run_again(&self, (declaration, number): Named, reads_as_before: &dyn Fn() -> bool) -> bool {
        self.store().language.cached(declaration).run_ahead(*self, number, reads_as_before)
    }

    fn canceller(&self) -> &crate::base::cancel::Canceller {
        &self.store().canceller
    }
}
