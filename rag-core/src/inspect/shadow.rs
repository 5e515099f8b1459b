//! A tree's nodes with empty caches of their own, on which evaluation is recorded from the start.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use super::panics::contained;
use super::record::Record;
use super::recorder::{Log, Recorder};
use super::reflection::{Mirror, twin};
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::options::Options;
use crate::base::stack::Windows;
use crate::base::sync::{Mutex, lock};
use crate::nodes::Nodes;
use crate::runtime::boundary::step_out;
use crate::runtime::cache::Instance;
use crate::runtime::computed::Computed;
use crate::runtime::node::Raw;
use crate::runtime::store::Store;
use crate::schema::declaration::{Declaration, Role};
use crate::unchecked::owner::Owner;

/// Unless the user has set a limit. Recorded calls take much more memory than plain ones.
const DEPTH_LIMIT: usize = 20_000;

pub(super) struct Shadow<'t> {
    owner: Owner<Store>,
    original: PhantomData<Raw<'t>>,
}

/// What a shadow's recorder needs of the tree that is shadowed.
pub(super) struct Original {
    pub(super) nodes: Arc<Nodes>,
    computed: Arc<Mutex<Computed>>,
    pub(super) as_built: bool,
    is_tracked: bool,
}

/// What has come of reading something in a shadow.
pub(super) struct Answer {
    pub(super) step: usize,
    pub(super) error: Option<Error>,
}

impl Answer {
    pub(super) fn is_endless(&self) -> bool {
        use ErrorKind::{Divergence, TooDeep, TooManySteps};
        matches!(self.error.as_ref().map(Error::kind), Some(Divergence | TooDeep | TooManySteps))
    }
}

impl<'t> Shadow<'t> {
    pub(super) fn of(tree: Raw<'t>, node_limit: usize) -> Shadow<'t> {
        let original = tree.store();
        let Options { round_limit, nesting_limit, rewrite_limit, depth_limit, .. } =
            original.options;
        let options = Options { round_limit, nesting_limit, rewrite_limit, ..Options::new() }
            .depth_limit(depth_limit.unwrap_or(DEPTH_LIMIT + 16 * original.nodes.size()));
        let nodes = Arc::clone(original.nodes.shared());
        let as_built = original.as_built;
        let computed = Arc::clone(&original.computed);
        let is_tracked = tree.is_tracked();
        let shadowed = Original { nodes: Arc::clone(&nodes), computed, as_built, is_tracked };
        let recorder = Box::new(Recorder::new(shadowed, node_limit));
        let mut store = Store::new(twin(original.language), nodes, options, Some(recorder));
        store.serial = original.serial;
        store.as_built = as_built;
        store.inputs = Arc::clone(&original.inputs);
        Shadow { owner: Owner::new(store), original: PhantomData }
    }

    pub(super) fn node(&self, id: Id) -> Raw<'_> {
        Raw::new(&self.owner, id)
    }

    pub(super) fn recorder(&self) -> &Recorder {
        Recorder::of(self.owner.get()).expect("a shadow records")
    }

    /// The attribute takes no arguments.
    pub(super) fn ask(&self, mirror: &Mirror, node: Id) -> Answer {
        let node = self.node(node);
        let ask = mirror.ask.expect("no arguments");
        self.answer(mirror.declaration, node, || ask(node, &mut |_| ()))
    }

    /// `read` reads this attribute of this node.
    pub(super) fn answer(
        &self,
        declaration: &Declaration,
        node: Raw<'_>,
        read: impl FnOnce(),
    ) -> Answer {
        let (result, steps) = self.record(read);
        // The search for an heir may read translations, and a subtree's value may be rewritten.
        let step = if declaration.role == Role::Inherited { steps.last() } else { steps.first() };
        let step = step.copied().unwrap_or_else(|| {
            let failure = Record { failed: true, ..Record::of(declaration, node) };
            self.recorder().log().records.add(failure)
        });
        Answer { step, error: result.err() }
    }

    /// Also returns the steps of `read`.
    pub(super) fn record<R>(&self, read: impl FnOnce() -> R) -> (Result<R, Error>, Vec<usize>) {
        self.recorder().log().taken = 0;
        step_out(|| {
            // Each call then has a frame, so a cycle is found before it has gone round many times.
            Windows::SHUT.install();
            self.recorder().apart(|| contained(read))
        })
    }

    pub(super) fn into_log(self) -> Log {
        std::mem::take(&mut self.recorder().log())
    }
}

impl Recorder {
    pub(super) fn of(store: &Store) -> Option<&Recorder> {
        (store.observer()? as &dyn Any).downcast_ref()
    }

    /// The original tree's equal of a subtree that the shadow has made, so that computed nodes are
    /// the same in both. The original tree frees what the shadow has made.
    pub(super) fn shared_with_original(&self, instance: Instance<'_>, step: u32, new: Id) -> Id {
        let Original { nodes, computed, as_built, is_tracked } = &self.original;
        let maker = instance.maker(step);
        let has_arguments = instance.declaration.has_arguments;
        // Data without `PartialEq` is never equal, but then no fixpoint or edit has made another.
        let is_the_one =
            !has_arguments && (*as_built || !is_tracked) && !nodes.same_subtree(new, new);
        // The two trees number arguments differently, so any instance's subtree may be the one.
        let mut made = lock(computed).made_like(maker);
        made.retain(|made| self.log().twins.get(made).is_none_or(|&of| of == instance.number));
        let twin = made.into_iter().find(|&made| is_the_one || nodes.same_subtree(made, new));
        lock(computed).take_over(nodes, (!has_arguments).then_some(maker), new);
        self.log().twins.insert(twin.unwrap_or(new), instance.number);
        twin.unwrap_or(new)
    }
}
