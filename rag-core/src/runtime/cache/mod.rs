//! One attribute's values in one tree, and the long way to each of them.
//!
//! A value gets into a cell or a draft only from here. It comes from a [`Recipe`], which is generic
//! over the tree's lifetime, and is watched for [guests](super::guests). That is all that a cell's
//! writer has to show.
#![expect(unsafe_code, reason = "to store values")]

mod erased;
mod short;

use std::cell::OnceCell;

use self::erased::Bound;
pub(crate) use self::erased::{AnyAttribute, Discarded};
use super::columns::Columns;
use super::guests::{Home, Watch};
use super::keys::{Arguments, Keys};
use super::linked::Linked;
use super::node::Raw;
use super::observer::{Look, OBSERVABLE, Observer};
use super::store::Store;
use super::{VALUES, fixpoint};
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::stack;
use crate::deps::entry::{Entry, Lookup, Reads};
use crate::deps::focus::has_seen;
use crate::deps::scope::Tracker;
use crate::deps::spread::Change;
use crate::deps::voucher::Voucher;
use crate::nodes::part::Part;
use crate::schema::declaration::Declaration;
use crate::unchecked::cell::{Cell, Draft, Keep};
use crate::unchecked::grid::Key;

/// How the values of one attribute come about.
pub(crate) trait Recipe<K, C: Cell>: Sync {
    fn compute<'t>(&'static self, instance: Instance<'t>, arguments: &K) -> C::Value<'t>;

    /// Whether no reader can tell the new value from the old, after an edit. False is always safe.
    fn is_unchanged<'t>(&self, old: &C::Value<'t>, new: &C::Value<'t>) -> bool;

    /// The same, for a value of which each reader takes only its share.
    fn change<'t>(&self, _of: Raw<'t>, old: &C::Value<'t>, new: &C::Value<'t>) -> Change {
        if self.is_unchanged(old, new) { Change::None } else { Change::Whole }
    }

    /// True only if each handle in the value is of this tree.
    fn is_at_home(&self, _value: &C::Value<'_>, _home: &mut Home) -> bool {
        false
    }

    /// The first approximation of a circular attribute.
    fn start<'t>(&self, _instance: Instance<'t>, _arguments: &K) -> C::Value<'t> {
        unreachable!("only a circular attribute is iterated")
    }

    /// Whether a circular attribute has stopped changing.
    fn is_stable<'t>(&self, _tree: Raw<'t>, _old: &C::Value<'t>, _new: &C::Value<'t>) -> bool {
        unreachable!("only a circular attribute is iterated")
    }

    /// Roughly the memory that a circular attribute's value has on the heap, where that is known.
    fn weight(&self, _value: &C::Value<'_>) -> usize {
        0
    }

    fn show<'t>(&self, _value: &C::Value<'t>, _tree: Raw<'t>, _look: Look<'_>) {}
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
    pub(crate) columns: Columns<C>,
    cache: Key<Cache<K, C>, VALUES>,
}

/// What the long way needs of an attribute in one tree.
pub(super) struct Cache<K: 'static, C: Cell> {
    storage: &'static Storage<K, C>,
    pub(super) recipe: &'static dyn Recipe<K, C>,
    cells: Cells<K, C>,
    pub(super) keep: Keep<C>,
}

enum Cells<K, C> {
    /// For an attribute without arguments: the key that stands for none.
    ByNode(K),
    ByKey(Box<Keys<K, C>>),
}

impl<K, C: Cell> Storage<K, C> {
    pub(crate) const fn new(declaration: Declaration) -> Self {
        let columns = Columns::new(declaration.kinds.end - declaration.kinds.start);
        Storage { declaration, columns, cache: Key::new(1) }
    }
}

impl<K: Arguments, C: Cell> Storage<K, C> {
    /// `no_arguments` is present for an attribute that takes none.
    pub(crate) fn link(
        &'static self,
        linked: &mut Linked,
        recipe: &'static dyn Recipe<K, C>,
        no_arguments: Option<fn() -> K>,
    ) {
        let number = linked.schema.add(&self.declaration).declaration.number();
        linked.admit(&self.cache);
        if no_arguments.is_some() {
            self.columns.link(linked);
            let kinds = &mut linked.schema.cached_on[self.declaration.kinds.clone()];
            kinds.iter_mut().for_each(|cached| cached.push(&self.declaration));
        }
        linked.cached.resize_with(linked.cached.len().max(number + 1), || None);
        linked.cached[number] = Some(Box::new(Bound { storage: self, recipe, no_arguments }));
    }

    /// The long way, which handles every case.
    #[inline(never)]
    pub(crate) fn fetch<'t>(&'static self, node: Raw<'t>, arguments: K) -> C::Read<'t> {
        let (store, cache) = (node.store(), self.cache(node.store()));
        let number = match &cache.cells {
            Cells::ByNode(_) => node.id.word(),
            Cells::ByKey(keys) => keys.number(node.id, arguments, store.kind_bits),
        };
        let instance = Instance { declaration: &self.declaration, node, number };
        if OBSERVABLE && let Some(observer) = store.observer() {
            return cache.read_observed(observer, instance);
        }
        if let (Some(tracker), Cells::ByKey(keys)) = (&store.tracker, &cache.cells)
            && let Some((cell, tag)) = keys.tagged(number)
            && let Some(value) = final_value(tracker, node, cell, Voucher(tag))
        {
            return value;
        }
        cache.read(instance)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn cache<'t>(&self, store: &'t Store) -> &'t Cache<K, C> {
        store.values.get(&self.cache, 0, 0).unwrap_or_else(|| self.open_cache(store))
    }

    #[cold]
    fn open_cache<'t>(&self, store: &'t Store) -> &'t Cache<K, C> {
        store.language.cached(&self.declaration).open(store);
        store.values.get(&self.cache, 0, 0).expect("just opened")
    }
}

/// The value in a cell of a tracked tree, if it is easy to see that it holds. The running equation
/// then depends on it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn final_value<'t, C: Cell>(
    tracker: &Tracker,
    node: Raw<'t>,
    cell: &'t C,
    voucher: Voucher<'_>,
) -> Option<C::Read<'t>> {
    let leans = || node.is_covered_in(node.store().kind_bits);
    let holds = has_seen(&node.store().tracker, voucher) || tracker.note_quickly(voucher, leans);
    if holds { cell.get() } else { None }
}

/// What a recipe has returned, for the tree that it is about to be stored in.
pub(super) struct Made<'t, C: Cell> {
    value: C::Value<'t>,
    /// That tree, if the value has guests.
    host: Option<&'t Store>,
}

impl<'t, C: Cell> Made<'t, C> {
    #[inline]
    pub(super) fn value(&self) -> &C::Value<'t> {
        &self.value
    }
}

/// An `instance`, a `cell` and a [`Made`] are always of the tree that this cache is in.
impl<K: Arguments, C: Cell> Cache<K, C> {
    #[inline]
    fn read<'t>(&'t self, instance: Instance<'t>) -> C::Read<'t> {
        let cell = self.cell(instance);
        if !instance.node.is_tracked() {
            return cell.get().unwrap_or_else(|| self.evaluate(instance, cell, Reads::Untracked));
        }
        let entry = self.entry(instance);
        let (reads, scope) = match entry.look_up(&instance.node, instance.declaration.may_share()) {
            Lookup::Current => return cell.get().expect("a final instance has a value"),
            Lookup::Shared => (Reads::Shared, None),
            Lookup::Own(scope) => (Reads::Own, Some(scope)),
            Lookup::InComparison => evaluated_in_comparison(instance),
        };
        let value = self.evaluate(instance, cell, reads);
        if let Some(scope) = scope {
            entry.leave(scope);
        }
        value
    }

    #[inline]
    fn evaluate<'t>(&'t self, instance: Instance<'t>, cell: &'t C, reads: Reads) -> C::Read<'t> {
        if instance.declaration.circular {
            fixpoint::read(self, instance, cell, reads)
        } else if stack::try_direct() {
            self.store(instance, cell, self.compute(instance), reads)
        } else {
            fixpoint::read_plain(self, instance, cell, reads)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn compute<'t>(&'t self, instance: Instance<'t>) -> Made<'t, C> {
        let store = instance.node.store();
        store.canceller.check();
        if instance.declaration.has_arguments {
            // Nothing else would tie this instance to its node, whose row may be used again.
            instance.node.depend_on(Part::PLACE);
        }
        self.watched(instance, || match store.observer() {
            Some(observer) if OBSERVABLE => self.compute_observed(observer, instance),
            _ => self.recipe.compute(instance, self.arguments(instance)),
        })
    }

    pub(super) fn start<'t>(&'t self, instance: Instance<'t>) -> Made<'t, C> {
        self.watched(instance, || self.recipe.start(instance, self.arguments(instance)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn watched<'t>(
        &self,
        Instance { node, .. }: Instance<'t>,
        make: impl FnOnce() -> C::Value<'t>,
    ) -> Made<'t, C> {
        let watch = Watch::begin(C::HOLDS_HANDLES);
        let value = make();
        if watch.is_some_and(|watch| watch.has_doubts(&node.store().guests)) {
            return self.searched(node, value);
        }
        Made { value, host: None }
    }

    #[cold]
    fn searched<'t>(&self, node: Raw<'t>, value: C::Value<'t>) -> Made<'t, C> {
        let has_guests = !self.recipe.is_at_home(&value, &mut Home::of(node));
        Made { value, host: has_guests.then(|| node.store()) }
    }

    #[inline]
    pub(super) fn draft<'t>(&'t self, Made { value, host }: Made<'t, C>) -> Draft {
        // SAFETY: a recipe has made it for the tree that owns the keep, which learns of its guests.
        let draft = unsafe { C::draft(&self.keep, value) };
        if let Some(host) = host {
            // SAFETY: a store gives up its lodgers only together with all its cells and keeps.
            host.guests.admit(unsafe { C::lodge(&self.keep, draft) });
        }
        draft
    }

    #[inline]
    pub(super) fn store<'t>(
        &'t self,
        instance: Instance<'t>,
        cell: &'t C,
        value: Made<'t, C>,
        reads: Reads,
    ) -> C::Read<'t> {
        let is_tracked = instance.node.is_tracked();
        if value.host.is_some() || (is_tracked && cell.get().is_some()) {
            self.settle(instance, cell, self.draft(value), reads);
        } else {
            // SAFETY: a recipe has made it for the tree that owns the cell.
            let fill = || unsafe { cell.fill(value.value) };
            if !is_tracked {
                return fill();
            }
            self.entry(instance).publish(reads, || Change::Whole, || _ = fill());
        }
        cell.get().expect("just stored")
    }

    /// Stores a draft. In a tracked tree it takes the place of a stale value.
    #[inline(never)]
    fn settle_tracked<'t>(
        &'t self,
        instance: Instance<'t>,
        cell: &'t C,
        draft: Draft,
        reads: Reads,
    ) {
        let change = || self.change(instance, cell, C::value(&C::read_draft(&self.keep, draft)));
        // SAFETY: the tree owns both, and only an edit empties the keep.
        let write = || unsafe { cell.settle(&self.keep, draft, true) };
        self.entry(instance).publish(reads, change, write);
    }

    #[inline]
    fn settle<'t>(&'t self, instance: Instance<'t>, cell: &'t C, draft: Draft, reads: Reads) {
        if instance.node.is_tracked() {
            return self.settle_tracked(instance, cell, draft, reads);
        }
        // SAFETY: the tree owns both, and only an edit empties the keep.
        unsafe { cell.settle(&self.keep, draft, false) };
    }

    /// How a new value differs from the stale one in a cell of a tracked tree.
    #[inline]
    fn change<'t>(
        &'t self,
        Instance { node, .. }: Instance<'t>,
        cell: &'t C,
        new: &C::Value<'t>,
    ) -> Change {
        let (Some(tracker), Some(old)) = (&node.store().tracker, cell.get()) else {
            return Change::Whole;
        };
        let mut compare = || self.recipe.change(node, C::value(&old), new);
        if C::IS_WORD {
            compare()
        } else if C::HOLDS_HANDLES && !cfg!(panic = "unwind") {
            // An `==` may read a removed node, and without unwinding that would end the program.
            Change::Whole
        } else {
            tracker.compare(&mut compare)
        }
    }

    /// In a tracked tree, once the cell is allocated.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry<'t>(&'t self, Instance { declaration, node, number }: Instance<'t>) -> Entry<'t> {
        let tracker = node.store().tracker.as_ref().expect("the tree is tracked");
        let voucher = self.voucher(node.store(), number).expect("the cell is allocated");
        tracker.entry((declaration, number), voucher, node.region())
    }

    #[inline]
    fn voucher<'t>(&'t self, store: &'t Store, number: u32) -> Option<Voucher<'t>> {
        let (_, tag) = match &self.cells {
            Cells::ByNode(_) => self.storage.columns.tagged(store, Id::from_word(number)?)?,
            Cells::ByKey(keys) => keys.tagged(number)?,
        };
        Some(Voucher(tag))
    }

    #[inline]
    fn arguments(&self, instance: Instance<'_>) -> &K {
        match &self.cells {
            Cells::ByNode(none) => none,
            Cells::ByKey(keys) => &keys.key(instance.number).1,
        }
    }

    #[inline]
    fn cell<'t>(&'t self, instance: Instance<'t>) -> &'t C {
        match &self.cells {
            Cells::ByNode(_) => self.storage.columns.at(instance.node),
            Cells::ByKey(keys) => keys.cell(instance.number),
        }
    }

    #[cold]
    #[inline(never)]
    fn read_observed<'t>(&'t self, observer: &dyn Observer, instance: Instance<'t>) -> C::Read<'t> {
        let result = OnceCell::new();
        let mut read = || {
            result.get_or_init(|| self.read(instance));
            self.cell(instance).get().is_some()
        };
        let result = || result.get().expect("an observer reads");
        observer.read(instance, &mut read, &|look| {
            self.recipe.show(C::value(result()), instance.node, look);
        });
        *result()
    }

    #[cold]
    #[inline(never)]
    fn compute_observed<'t>(
        &self,
        observer: &dyn Observer,
        instance: Instance<'t>,
    ) -> C::Value<'t> {
        let result = OnceCell::new();
        let mut compute =
            || _ = result.get_or_init(|| self.recipe.compute(instance, self.arguments(instance)));
        observer.compute(instance, &mut compute, &|look| {
            self.recipe.show(result.get().expect("an observer computes"), instance.node, look);
        });
        result.into_inner().expect("an observer computes")
    }
}

impl<'t> Instance<'t> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn node(self) -> Raw<'t> {
        self.node
    }

    #[inline]
    pub(super) fn attribute(self) -> &'static dyn AnyAttribute {
        self.node.store().language.cached(self.declaration)
    }
}

#[cold]
fn evaluated_in_comparison(Instance { declaration, node, .. }: Instance<'_>) -> ! {
    let message = "the `==` of an attribute's value cannot evaluate attributes, but it reads:";
    Error::new(ErrorKind::Cycle, message).along(vec![node.step(declaration)]).raise()
}
