//! The record of running equations, kept only in a fixpoint or a deep recursion.
//!
//! Cells carry no "in progress" mark, so threads never wait for each other or mistake each other's
//! work for a cycle. A cycle simply recurses until it is deep, and is then found here.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hasher};

use super::cache::Instance;
use super::fixpoint::Fixpoints;
use crate::attributes::declaration::Declaration;
use crate::error::{Error, ErrorKind, Step};
use crate::stack::{self, Window};
use crate::sync::thread_local;
use crate::unchecked::lend;
use crate::unchecked::raw::Raw;

/// The position of no approximation at all.
pub(super) const EXACT: u32 = u32::MAX;
/// Uncached calls are hashed only from this depth on.
const HASHING_DEPTH: usize = 256;
/// Below this depth the limit is not even looked at.
const ALWAYS_ALLOWED_DEPTH: usize = 1 << 10;

/// What this thread is evaluating.
#[derive(Default)]
pub(super) struct Evaluation {
    calls: Vec<Call>,
    /// The window to restore once the last call has ended.
    window: Option<Window>,
    pub(super) fixpoints: Fixpoints,
}

#[derive(Clone, Copy)]
struct Call {
    declaration: &'static Declaration,
    node: Raw<'static>,
    /// Tells the arguments apart. Zero if they were not looked at.
    arguments: u64,
    /// The first call since the last circular one: only repeats from there on are errors.
    run_start: u32,
}

thread_local! {
    static EVALUATION: RefCell<Evaluation> = RefCell::default();
}

#[inline(always)]
pub(super) fn with<R>(use_state: impl FnOnce(&mut Evaluation) -> R) -> R {
    // Only the address is taken in there, as `LocalKey::with` is not reliably inlined.
    use_state(&mut EVALUATION.with(lend).borrow_mut())
}

/// One running equation. Dropping it ends the call, on a panic too.
pub(crate) struct Frame {
    /// The caller's lowest approximation so far.
    outer_low: u32,
}

impl Frame {
    #[inline]
    pub(crate) fn open(instance: Instance) -> Frame {
        Frame::push(instance.declaration, instance.node, u64::from(instance.number) + 1)
    }

    pub(crate) fn open_uncached(
        declaration: &'static Declaration,
        node: Raw<'static>,
        hash_arguments: &dyn Fn(&mut DefaultHasher),
    ) -> Frame {
        let mut arguments = 0;
        if with(|evaluation| evaluation.calls.len()) >= HASHING_DEPTH {
            let mut hasher = DefaultHasher::new();
            hash_arguments(&mut hasher);
            arguments = hasher.finish().max(1);
        }
        Frame::push(declaration, node, arguments)
    }

    /// Ends the call, and says whether its value rests on no approximation.
    pub(crate) fn close(self) -> bool {
        with(|evaluation| evaluation.fixpoints.low == EXACT)
    }

    fn push(declaration: &'static Declaration, node: Raw<'static>, arguments: u64) -> Frame {
        let (frame, depth, repeat) = with(|evaluation| {
            let depth = evaluation.calls.len();
            if depth == 0 {
                evaluation.window = Some(stack::shut_direct());
            }
            let run_start = evaluation.calls.last().map_or(0, |call| call.run_start);
            let call = Call { declaration, node, arguments, run_start };
            let repeat = evaluation.earlier_twin(call);
            evaluation.calls.push(call);
            let outer_low = std::mem::replace(&mut evaluation.fixpoints.low, EXACT);
            (Frame { outer_low }, depth, repeat)
        });
        if let Some(start) = repeat {
            cycle(with(|evaluation| evaluation.calls[start..depth].to_vec())).raise();
        }
        if depth >= ALWAYS_ALLOWED_DEPTH && depth.is_multiple_of(ALWAYS_ALLOWED_DEPTH) {
            check_depth(declaration, node, depth);
        }
        frame
    }
}

impl Drop for Frame {
    #[inline]
    fn drop(&mut self) {
        let was_last = with(|evaluation| {
            evaluation.calls.pop();
            evaluation.fixpoints.low = evaluation.fixpoints.low.min(self.outer_low);
            evaluation.calls.is_empty()
        });
        if was_last {
            drop(with(Evaluation::finish));
        }
    }
}

impl Evaluation {
    /// From here on the last call has an approximation, so its callers may be entered again.
    #[inline]
    pub(super) fn make_circular(&mut self) {
        let depth = self.calls.len();
        self.calls[depth - 1].run_start = depth as u32;
    }

    /// Brent's method: each call is compared with one earlier call, at a power of two.
    fn earlier_twin(&self, call: Call) -> Option<usize> {
        let run_start = call.run_start as usize;
        let run = self.calls.len().checked_sub(run_start)?;
        let index = run_start + (1 << run.checked_ilog2()?) - 1;
        let earlier = &self.calls[index];
        let same = call.arguments != 0
            && earlier.arguments == call.arguments
            && earlier.node == call.node
            && std::ptr::eq(earlier.declaration, call.declaration);
        same.then_some(index)
    }

    /// Returns what must be dropped outside the borrow of this state.
    #[cold]
    fn finish(&mut self) -> impl Sized + use<> {
        if let Some(window) = self.window.take() {
            stack::restore_direct(window);
        }
        self.calls.shrink_to(ALWAYS_ALLOWED_DEPTH);
        self.fixpoints.clear()
    }
}

#[cold]
fn cycle(mut calls: Vec<Call>) -> Error {
    // The same cycle reads the same, wherever it was entered.
    let rank = |call: &Call| {
        (call.node.original().header().order, call.node.id.word(), call.declaration.name)
    };
    let first = (0..calls.len()).min_by_key(|&index| rank(&calls[index])).unwrap_or(0);
    calls.rotate_left(first);
    let mut path: Vec<Step> = calls.iter().map(|call| call.declaration.step(call.node)).collect();
    // A collection's survey runs in parts, under one name.
    path.dedup();
    if calls.iter().all(|call| call.declaration.is_rewrite()) {
        let message = "these rewrites each wait for the next, without end:";
        return Error::new(ErrorKind::EndlessRewrite, message).along(path);
    }
    let message = "attribute cycle: each of these reads the next, and the last reads the first \
        (if a fixpoint is meant, declare one of them `circular`):";
    Error::new(ErrorKind::Cycle, message).along(path)
}

#[cold]
fn check_depth(declaration: &'static Declaration, node: Raw<'static>, depth: usize) {
    let store = node.store();
    let limit = store.options.depth_limit.unwrap_or_else(|| (1 << 20) + 16 * store.nodes.size());
    if depth > limit {
        let message = format!(
            "attributes call each other more than {limit} deep (if that is meant, raise `Options::depth_limit`), last in:"
        );
        Error::new(ErrorKind::TooDeep, message).along(vec![declaration.step(node)]).raise();
    }
}
