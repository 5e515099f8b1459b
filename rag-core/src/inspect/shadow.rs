//! A tree's nodes with empty caches of their own, on which evaluation is recorded from the start.

use std::marker::PhantomData;
use std::sync::Arc;

use super::hooks::Observer;
use super::panics::contained;
use super::record::Record;
use super::recorder::{Log, Recorder};
use super::reflection::Mirror;
use crate::api::options::Options;
use crate::attributes::declaration::Declaration;
use crate::error::{Error, ErrorKind};
use crate::eval::cache::Instance;
use crate::nodes::id::Id;
use crate::stack;
use crate::store::Store;
use crate::sync::lock;
use crate::unchecked::raw::{Owner, Raw};
use crate::unchecked::tables::Block;

/// Unless the user has set a limit. Recorded calls take much more memory than plain ones.
const DEPTH_LIMIT: usize = 20_000;

pub(super) struct Shadow<'t> {
    owner: Owner,
    original: PhantomData<Raw<'t>>,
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
        let recorder = Box::new(Recorder::new(tree.forever(), node_limit));
        let store = Store {
            // As in a tracked tree, each read of a field takes the long way.
            blocks: Block::all(&original.nodes, true),
            observer: Some(Box::new(Observer::Recorder(recorder))),
            serial: original.serial,
            as_built: original.as_built,
            ..Store::new(original.language.observed(), Arc::clone(&original.nodes), options)
        };
        Shadow { owner: Owner::new(store), original: PhantomData }
    }

    pub(super) fn node(&self, id: Id) -> Raw<'static> {
        self.owner.node(id).forever()
    }

    pub(super) fn recorder(&self) -> &Recorder {
        match self.owner.store().observer.as_deref() {
            Some(Observer::Recorder(recorder)) => recorder,
            _ => unreachable!("a shadow records"),
        }
    }

    /// The attribute takes no arguments.
    pub(super) fn ask(&self, mirror: &Mirror, node: Id) -> Answer {
        let (node, ask) = (self.node(node), mirror.ask.expect("no arguments"));
        self.answer(mirror.declaration, node, || ask(node, &mut |_| ()))
    }

    /// `read` reads this attribute of this node.
    pub(super) fn answer(
        &self,
        declaration: &Declaration,
        node: Raw<'static>,
        read: impl FnOnce(),
    ) -> Answer {
        let (result, step) = self.record(read);
        let step = step.unwrap_or_else(|| {
            let failure = Record { failed: true, ..Record::of(declaration, node) };
            self.recorder().log().records.add(failure)
        });
        Answer { step, error: result.err() }
    }

    /// Also returns the first step of `read`.
    pub(super) fn record<R>(&self, read: impl FnOnce() -> R) -> (Result<R, Error>, Option<usize>) {
        self.recorder().log().taken = 0;
        // Each call then has a frame, so a cycle is found before it has gone round many times.
        let window = stack::shut_direct();
        let (result, steps) = self.recorder().apart(|| contained(read));
        stack::restore_direct(window);
        (result, steps.first().copied())
    }

    pub(super) fn into_log(self) -> Log {
        std::mem::take(&mut self.recorder().log())
    }
}

impl Instance {
    /// In a shadow: the original tree's equal of a new subtree, so that computed nodes are the
    /// same in both. The original tree frees what the shadow has made.
    pub(crate) fn shared_with_original(self, step: u32, new: Id) -> Id {
        let Some(Observer::Recorder(recorder)) = self.node.store().observer.as_deref() else {
            return new;
        };
        let original = recorder.original.store();
        let declaration = if self.declaration.is_rewrite() {
            original.language.rewritten
        } else {
            self.declaration
        };
        let instance = Instance { declaration, node: recorder.original.to(self.node.id), ..self };
        let mut computed = lock(&original.computed);
        // The two trees number arguments differently, so any instance's subtree may be the one.
        let is_free =
            |twin: Id| recorder.log().twins.get(&twin).is_none_or(|&number| number == self.number);
        let twin = computed.share(instance, step, new, is_free);
        recorder.log().twins.insert(twin, self.number);
        twin
    }
}
