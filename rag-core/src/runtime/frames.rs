//! The record of running equations, kept only in a fixpoint or a deep recursion.
//!
//! Cells carry no "in progress" mark, so threads never wait for each other or mistake each other's
//! work for a cycle. A cycle simply recurses until it is deep, and is then found here.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hasher};
use std::mem::ManuallyDrop;

use super::cache::Instance;
use super::fixpoint::members::Members;
use super::node::Raw;
use crate::base::error::{Error, ErrorKind, Step};
use crate::base::id::Id;
use crate::base::stack::{self, Windows};
use crate::base::sync::{lock, thread_local};
use crate::schema::declaration::Declaration;
use crate::unchecked::local;

/// Uncached calls are hashed only from this depth on.
const HASHING_DEPTH: usize = 64;
/// The limit on the depth is looked at once in so many calls.
const DEPTH_STEP: usize = 1 << 10;

/// What this thread is evaluating. It has no allocation while that is nothing.
pub(crate) struct Evaluation {
    /// The running calls of attributes that are not circular.
    calls: Vec<Call>,
    /// The first call since the last circular one: only repeats from there on are errors.
    fresh_from: u32,
    /// How many frames are open.
    depth: usize,
    steps_out: usize,
    /// The windows to restore once the last frame has ended.
    windows: Windows,
    pub(super) is_explained: bool,
    pub(super) members: Members,
}

#[derive(Clone, Copy)]
struct Call {
    declaration: &'static Declaration,
    tree: usize,
    node: Id,
    /// Tells the arguments apart. Zero if they were not looked at.
    arguments: u64,
    /// Whether equal `arguments` mean equal arguments, which a user's `Hash` does not promise.
    is_certain: bool,
    /// For Brent's method: how many certain calls there were since `fresh_from`, and the last of
    /// them whose count was a power of two.
    certain_calls: u32,
    checkpoint: u32,
}

thread_local! {
    // Without a destructor, it can be used by those of other thread-locals.
    static EVALUATION: ManuallyDrop<RefCell<Evaluation>> =
        const { ManuallyDrop::new(RefCell::new(Evaluation::new())) };
}

/// No code of the user's may run in `use_state`.
#[inline]
pub(super) fn with<R>(use_state: impl FnOnce(&mut Evaluation) -> R) -> R {
    local::with(&EVALUATION, |evaluation| use_state(&mut evaluation.borrow_mut()))
}

/// Gives the thread a fresh evaluation until it is dropped.
pub(super) struct SteppedOut(Evaluation, Windows);

impl SteppedOut {
    /// Also says how many of these there are now.
    pub(super) fn begin() -> (SteppedOut, usize) {
        let outer = with(|evaluation| {
            let steps_out = evaluation.steps_out + 1;
            std::mem::replace(evaluation, Evaluation { steps_out, ..Evaluation::new() })
        });
        let steps_out = outer.steps_out + 1;
        (SteppedOut(outer, Windows::UNSET.install()), steps_out)
    }
}

impl Drop for SteppedOut {
    fn drop(&mut self) {
        with(|evaluation| std::mem::swap(evaluation, &mut self.0));
        self.1.install();
    }
}

/// Whether the calls that are running go far past the window in which none is recorded.
#[inline]
pub(crate) fn is_deep() -> bool {
    const DEEP: usize = 64;
    !stack::is_direct_uncached() && with(|evaluation| evaluation.depth > DEEP)
}

/// Runs a read that no equation has asked for. It may repeat a running call without being a cycle.
pub(super) fn aside<R>(read: impl FnOnce() -> R) -> R {
    struct Return(u32);
    impl Drop for Return {
        fn drop(&mut self) {
            with(|evaluation| evaluation.fresh_from = self.0);
        }
    }
    let _return = Return(with(Evaluation::start_afresh));
    read()
}

/// One running equation. Dropping it ends the call, on a panic too.
pub(crate) struct Frame<'t> {
    node: Raw<'t>,
    /// Of a circular attribute, which has no [`Call`]: the caller's `fresh_from`.
    outer_fresh_from: Option<u32>,
}

impl<'t> Frame<'t> {
    pub(super) fn open(Instance { declaration, node, number }: Instance<'t>) -> Self {
        Frame::push(declaration, node, u64::from(number) + 1, true)
    }

    pub(crate) fn open_uncached(
        declaration: &'static Declaration,
        node: Raw<'t>,
        hash_arguments: &dyn Fn(&mut DefaultHasher),
        is_certain: bool,
    ) -> Self {
        node.store().canceller.check();
        if with(|evaluation| evaluation.calls.len()) < HASHING_DEPTH {
            return Frame::push(declaration, node, 0, false);
        }
        let mut hasher = DefaultHasher::new();
        hash_arguments(&mut hasher);
        Frame::push(declaration, node, hasher.finish().max(1), is_certain)
    }

    /// From here on the callers may be entered again, since there is an approximation. `begin` is
    /// run on the way.
    #[inline]
    pub(super) fn open_circular<R>(
        Instance { declaration, node, .. }: Instance<'t>,
        begin: impl FnOnce(&mut Evaluation) -> R,
    ) -> (Self, R) {
        let (fresh_from, depth, begun) = with(|evaluation| {
            let depth = evaluation.enter(node);
            (evaluation.start_afresh(), depth, begin(evaluation))
        });
        let frame = Frame { node, outer_fresh_from: Some(fresh_from) };
        if depth.is_multiple_of(DEPTH_STEP) {
            check_depth(declaration, node, depth);
        }
        (frame, begun)
    }

    fn push(
        declaration: &'static Declaration,
        node: Raw<'t>,
        arguments: u64,
        is_certain: bool,
    ) -> Self {
        let tree = node.tree();
        let id = node.id;
        let call = Call {
            declaration,
            tree,
            node: id,
            arguments,
            is_certain,
            certain_calls: 0,
            checkpoint: 0,
        };
        let (depth, is_repeat) = with(|evaluation| (evaluation.enter(node), evaluation.push(call)));
        let frame = Frame { node, outer_fresh_from: None };
        // The error names each call of the cycle, so one that has had unrecorded calls runs again.
        if is_repeat && !stack::shut_uncached() {
            raise_if_cycle(node);
        }
        if depth.is_multiple_of(DEPTH_STEP) {
            check_depth(declaration, node, depth);
        }
        frame
    }
}

impl Drop for Frame<'_> {
    #[inline]
    fn drop(&mut self) {
        with(|evaluation| {
            match self.outer_fresh_from {
                Some(fresh_from) => evaluation.fresh_from = fresh_from,
                None => drop(evaluation.calls.pop()),
            }
            evaluation.depth -= 1;
            if evaluation.depth == 0 {
                evaluation.finish(self.node);
            }
        });
    }
}

impl Evaluation {
    const fn new() -> Self {
        Evaluation {
            calls: Vec::new(),
            fresh_from: 0,
            depth: 0,
            steps_out: 0,
            windows: Windows::UNSET,
            is_explained: false,
            members: Members::new(),
        }
    }

    /// Returns the new depth.
    #[inline]
    fn enter(&mut self, node: Raw<'_>) -> usize {
        if self.depth == 0 {
            self.begin(node);
        }
        self.depth += 1;
        self.depth
    }

    #[inline(never)]
    fn begin(&mut self, node: Raw<'_>) {
        if let Some(spare) = lock(&node.store().spare_evaluations).pop() {
            *self = Evaluation { steps_out: self.steps_out, ..spare };
        }
        self.windows = Windows::SHUT.install();
        self.is_explained = node.store().is_explained();
        self.members.reset(self.is_explained);
    }

    #[inline(never)]
    fn finish(&mut self, node: Raw<'_>) {
        self.windows.install();
        self.calls.shrink_to(DEPTH_STEP);
        self.members.clear();
        let empty = Evaluation { steps_out: self.steps_out, ..Evaluation::new() };
        lock(&node.store().spare_evaluations).push(std::mem::replace(self, empty));
    }

    #[inline]
    fn start_afresh(&mut self) -> u32 {
        std::mem::replace(&mut self.fresh_from, self.calls.len() as u32)
    }

    /// Says whether the call closes a cycle. By Brent's method, it is compared with one other.
    fn push(&mut self, mut call: Call) -> bool {
        let index = self.calls.len() as u32;
        let mut is_repeat = false;
        if let Some(last) = self.calls.last().filter(|_| index > self.fresh_from) {
            call.certain_calls = last.certain_calls;
            call.checkpoint = last.checkpoint;
        }
        if call.is_certain {
            is_repeat =
                call.certain_calls > 0 && call.repeats(&self.calls[call.checkpoint as usize]);
            call.certain_calls += 1;
            if call.certain_calls.is_power_of_two() {
                call.checkpoint = index;
            }
        }
        self.calls.push(call);
        is_repeat
    }

    /// The calls since the last one was made before, if it was.
    fn last_cycle(&self) -> Option<Vec<Call>> {
        let (last, earlier) = self.calls[self.fresh_from as usize..].split_last()?;
        let start = earlier.iter().rposition(|call| call.repeats(last))?;
        Some(earlier[start..].to_vec())
    }
}

impl Call {
    fn repeats(&self, other: &Call) -> bool {
        (self.arguments, self.node, self.tree) == (other.arguments, other.node, other.tree)
            && self.arguments != 0
            && std::ptr::eq(self.declaration, other.declaration)
    }
}

/// `node` is that of the last call.
#[cold]
fn raise_if_cycle(node: Raw<'_>) {
    let Some(mut calls) = with(|evaluation| evaluation.last_cycle()) else { return };
    // The same cycle reads the same, wherever it was entered.
    let rank = |call: &Call| {
        let order =
            (call.tree == node.tree()).then(|| node.to(call.node).original().header().preorder());
        (order, call.node.word(), call.declaration.name)
    };
    let first = (0..calls.len()).min_by_key(|&index| rank(&calls[index])).unwrap_or(0);
    calls.rotate_left(first);
    let step = |call: &Call| node.step_in(call.tree, call.node, call.declaration);
    let mut path: Vec<Step> = calls.iter().map(step).collect();
    // A collection's survey runs in parts, under one name.
    path.dedup();
    if calls.iter().all(|call| call.declaration.is_rewrite()) {
        let message = "these rewrites each wait for the next, without end:";
        Error::new(ErrorKind::EndlessRewrite, message).along(path).raise();
    }
    let message = "attribute cycle: each of these reads the next, and the last reads the first \
        (if a fixpoint is meant, declare one of them `circular`; if not, give one a value `on_cycle`):";
    Error::new(ErrorKind::Cycle, message).along(path).raise()
}

#[cold]
fn check_depth(declaration: &'static Declaration, node: Raw<'_>, depth: usize) {
    let store = node.store();
    let limit = store.options.depth_limit.unwrap_or_else(|| (1 << 20) + 16 * store.nodes.size());
    if depth > limit {
        // This deep, equal hashes are evidence enough.
        raise_if_cycle(node);
        let message = format!(
            "attributes call each other more than {limit} deep (if that is meant, raise `Options::depth_limit`), last in:"
        );
        Error::new(ErrorKind::TooDeep, message).along(vec![node.step(declaration)]).raise();
    }
}
