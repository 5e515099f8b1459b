//! One attribute's values in one tree, and the long way to each of them.
//!
//! A value gets into a cell or a draft only from here. It comes from a [`Recipe`], which is generic
//! over the tree's lifetime, and is watched for [guests](super::guests). That is all that a cell's
//! writer has to show.
#![expect(unsafe_code, reason = "to store values")]

use std::any::Any;
use std::cell::OnceCell;

use super::columns::{Columns, Kinds};
use super::guests::{Home, Watch};
use super::keys::{Arguments, Keys};
use super::linked::Linked;
use super::node::Raw;
use super::observer::{Look, OBSERVABLE, Observer};
use super::store::Store;
use super::{VALUES, fixpoint, frames};
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::stack;
use crate::deps::check::Refresh;
use crate::deps::entry::{Entry, Lookup, Reads};
use crate::deps::focus::has_seen;
use crate::deps::spread::Change;
use crate::deps::voucher::Named;
use crate::nodes::part::Part;
use crate::schema::declaration::Declaration;
use crate::unchecked::cell::{Cell, Draft, Keep};
use crate::unchecked::grid::Key;
use crate::unchecked::word_cell::SubtreeCell;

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

/// Values that wait to be dropped until an edit is over, since a `Drop` may use its handles.
pub(crate) type Discarded = Vec<Box<dyn Any>>;

/// A cached attribute of one language, whatever its types.
pub(crate) trait AnyAttribute: Any + Send + Sync {
    fn open(&self, store: &Store);
    fn node_of(&self, store: &Store, number: u32) -> Id;
    /// Reads an instance for the sake of bringing it up to date.
    fn refresh(&self, instance: Instance<'_>);
    /// Runs the equation of a fixpoint's member again.
    fn run_again(&self, instance: Instance<'_>, position: u32);
    /// Stores what a fixpoint has found.
    fn settle(&self, instance: Instance<'_>, value: Draft, reads: Reads);
    fn discard(&self, store: &mut Store, number: u32, discarded: &mut Discarded);
    /// Gives up the approximations and the stale values.
    fn discard_kept(&self, store: &mut Store, discarded: &mut Discarded);
}

struct Bound<K: 'static, C: Cell> {
    storage: &'static Storage<K, C>,
    recipe: &'static dyn Recipe<K, C>,
    no_arguments: Option<fn() -> K>,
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
        cache.read(instance)
    }

    #[inline(always)]
    pub(super) fn cache<'t>(&self, store: &'t Store) -> &'t Cache<K, C> {
        store.values.get(&self.cache, 0, 0).unwrap_or_else(|| self.open_cache(store))
    }

    #[cold]
    fn open_cache<'t>(&self, store: &'t Store) -> &'t Cache<K, C> {
        store.language.cached(&self.declaration).open(store);
        store.values.get(&self.cache, 0, 0).expect("just opened")
    }
}

impl<C: Cell> Storage<(), C> {
    /// Reads an attribute without arguments, on the node that holds its cell. `compute` does what
    /// the recipe does, but can be inlined.
    #[inline(always)]
    pub(crate) fn get<'t>(
        &'static self,
        node: Raw<'t>,
        kinds: Kinds,
        compute: impl for<'any> FnOnce(Instance<'any>) -> C::Value<'any>,
    ) -> C::Read<'t> {
        match self.columns.quick(node, kinds) {
            Some(cell) => cell.get().unwrap_or_else(|| self.miss(node, cell, compute)),
            None => self.get_slowly(node),
        }
    }

    /// [`get`](Self::get), where a miss is rare.
    #[inline(always)]
    pub(crate) fn get_shared<'t>(&'static self, node: Raw<'t>, kinds: Kinds) -> C::Read<'t> {
        self.columns.quick(node, kinds).and_then(C::get).unwrap_or_else(|| self.get_slowly(node))
    }

    /// [`get`](Self::get) for a circular attribute.
    #[inline(always)]
    pub(crate) fn get_circular<'t>(&'static self, node: Raw<'t>, kinds: Kinds) -> C::Read<'t> {
        match self.columns.quick(node, kinds) {
            Some(cell) => cell.get().unwrap_or_else(|| self.miss_circular(node, cell)),
            None => self.get_slowly(node),
        }
    }

    /// The long way, with a short cut for what a tracked tree does most: one run reading a value
    /// once more.
    #[cold]
    #[inline(never)]
    pub(crate) fn get_slowly<'t>(&'static self, node: Raw<'t>) -> C::Read<'t> {
        let seen = self.columns.first(node).filter(|&cell| has_seen(cell));
        seen.and_then(C::get).unwrap_or_else(|| self.get_unseen(node))
    }

    #[inline(never)]
    fn get_unseen<'t>(&'static self, node: Raw<'t>) -> C::Read<'t> {
        let (store, instance) = (node.store(), self.instance(node));
        let (Some(tracker), None, Some(cell)) =
            (&store.tracker, store.observer(), self.columns.first(node))
        else {
            return self.fetch(node, ());
        };
        let entry = tracker.entry(instance.name(), node.region());
        if entry.is_new_in_region() && !self.declaration.circular && stack::is_direct() {
            let cache = self.cache(store);
            cache.store_tracked(entry, instance, cell, cache.compute(instance), Reads::Shared);
        } else if !entry.note_if_final() {
            return self.fetch(node, ());
        }
        tracker.note_seen(cell);
        cell.get().expect("a final instance has a value")
    }

    #[inline(never)]
    fn miss<'t>(
        &'static self,
        node: Raw<'t>,
        cell: &'t C,
        compute: impl for<'any> FnOnce(Instance<'any>) -> C::Value<'any>,
    ) -> C::Read<'t> {
        if !stack::is_direct() || node.store().canceller.is_cancelled() {
            return self.fetch(node, ());
        }
        let watch = Watch::begin(C::HOLDS_HANDLES);
        let value = compute(self.instance(node));
        if watch.is_some_and(|watch| watch.has_doubts(&node.store().guests)) {
            return self.store_doubtful(node, cell, value);
        }
        // SAFETY: `compute` is generic over the lifetime, and the cell is this tree's.
        unsafe { cell.fill(value) }
    }

    #[cold]
    fn store_doubtful<'t>(
        &'static self,
        node: Raw<'t>,
        cell: &'t C,
        value: C::Value<'t>,
    ) -> C::Read<'t> {
        let cache = self.cache(node.store());
        cache.store(self.instance(node), cell, cache.searched(node, value), Reads::Untracked)
    }

    #[inline(never)]
    fn miss_circular<'t>(&'static self, node: Raw<'t>, cell: &'t C) -> C::Read<'t> {
        fixpoint::read(self.cache(node.store()), self.instance(node), cell, Reads::Untracked)
    }

    #[inline(always)]
    fn instance<'t>(&'static self, node: Raw<'t>) -> Instance<'t> {
        Instance { declaration: &self.declaration, node, number: node.id.word() }
    }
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
        let Some(entry) = instance.entry() else {
            return cell.get().unwrap_or_else(|| self.evaluate(instance, cell, Reads::Untracked));
        };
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

    #[inline(always)]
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

    #[inline(always)]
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
        match instance.entry() {
            Some(entry) => self.store_tracked(entry, instance, cell, value, reads),
            None if value.host.is_some() => self.settle(instance, cell, self.draft(value), reads),
            // SAFETY: a recipe has made it for the tree that owns the cell.
            None => return unsafe { cell.fill(value.value) },
        }
        cell.get().expect("just stored")
    }

    #[inline(always)]
    fn store_tracked<'t>(
        &'t self,
        entry: Entry<'_>,
        instance: Instance<'t>,
        cell: &'t C,
        value: Made<'t, C>,
        reads: Reads,
    ) {
        if value.host.is_some() || cell.get().is_some() {
            return self.settle(instance, cell, self.draft(value), reads);
        }
        // SAFETY: a recipe has made it for the tree that owns the cell.
        entry.publish(reads, || Change::Whole, || _ = unsafe { cell.fill(value.value) });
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
        let tracker = instance.node.store().tracker.as_ref().expect("the caller has seen it");
        let change = || match cell.get() {
            // An `==` may read a removed node, and without unwinding that would end the program.
            Some(old) if !C::HOLDS_HANDLES || cfg!(panic = "unwind") => {
                let new = C::read_draft(&self.keep, draft);
                tracker.compare(&mut || {
                    self.recipe.change(instance.node, C::value(&old), C::value(&new))
                })
            }
            _ => Change::Whole,
        };
        // SAFETY: the tree owns both, and only an edit empties the keep.
        let write = || unsafe { cell.settle(&self.keep, draft, true) };
        tracker.entry(instance.name(), instance.node.region()).publish(reads, change, write);
    }

    #[inline]
    fn settle<'t>(&'t self, instance: Instance<'t>, cell: &'t C, draft: Draft, reads: Reads) {
        if instance.node.is_tracked() {
            return self.settle_tracked(instance, cell, draft, reads);
        }
        // SAFETY: the tree owns both, and only an edit empties the keep.
        unsafe { cell.settle(&self.keep, draft, false) };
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

impl<K: Arguments, C: Cell> AnyAttribute for Bound<K, C> {
    fn open(&self, store: &Store) {
        let Bound { storage, recipe, no_arguments } = *self;
        store.values.open(&storage.cache, 0, true, || {
            let cells = match no_arguments {
                Some(none) => Cells::ByNode(none()),
                None => Cells::ByKey(Box::new(Keys::new())),
            };
            Box::new([Cache { storage, recipe, cells, keep: Keep::default() }])
        });
    }

    fn node_of(&self, store: &Store, number: u32) -> Id {
        match &self.storage.cache(store).cells {
            Cells::ByNode(_) => Id::from_word(number).expect("a node's id"),
            Cells::ByKey(keys) => keys.key(number).0,
        }
    }

    fn refresh(&self, instance: Instance<'_>) {
        self.storage.cache(instance.node.store()).read(instance);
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

impl<'t> Instance<'t> {
    #[inline(always)]
    pub fn node(self) -> Raw<'t> {
        self.node
    }

    #[inline(always)]
    fn name(self) -> Named {
        (self.declaration, self.number)
    }

    /// `None` in an untracked tree.
    #[inline(always)]
    fn entry(self) -> Option<Entry<'t>> {
        #[inline(never)]
        fn in_tracker<'t>(instance: Instance<'t>) -> Option<Entry<'t>> {
            let tracker = instance.node.store().tracker.as_ref()?;
            Some(tracker.entry(instance.name(), instance.node.region()))
        }
        if self.node.is_tracked() { in_tracker(self) } else { None }
    }

    #[inline]
    pub(super) fn attribute(self) -> &'static dyn AnyAttribute {
        self.node.store().language.cached(self.declaration)
    }
}

impl<'t> Raw<'t> {
    /// The instance of this number, in this node's tree.
    pub(super) fn instance(self, declaration: &'static Declaration, number: u32) -> Instance<'t> {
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

impl Refresh for Raw<'_> {
    fn refresh(&self, (declaration, number): Named) {
        let instance = self.instance(declaration, number);
        frames::aside(|| instance.attribute().refresh(instance));
    }

    fn is_removed(&self, (declaration, number): Named) -> bool {
        self.store().nodes.header(self.instance(declaration, number).node.id).is_none()
    }

    fn canceller(&self) -> &crate::base::cancel::Canceller {
        &self.store().canceller
    }
}

#[cold]
fn evaluated_in_comparison(Instance { declaration, node, .. }: Instance<'_>) -> ! {
    let message = "the `==` of an attribute's value cannot evaluate attributes, but it reads:";
    Error::new(ErrorKind::Cycle, message).along(vec![node.step(declaration)]).raise()
}
