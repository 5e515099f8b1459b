//! Remembers what each cached value has read, so that an edit runs again only what it affects.
//!
//! An edit marks the readers of the changed field as stale. The next read marks all that depends
//! on those as suspect. A suspect checks its inputs in the order it read them, and runs again only
//! if one of them has really changed.

mod edge;
pub(crate) mod graph;
mod invalidate;
mod spread;

use self::edge::Edge;
use self::graph::{Graph, Memo, State};
pub(crate) use self::invalidate::Named;
use crate::base::cancel::Canceller;
use crate::base::error::quietly;
use crate::base::id::Id;
use crate::base::stack;
use crate::nodes::part::Part;
use crate::schema::Schema;
use crate::schema::declaration::Declaration;
use crate::unchecked::turns::{Turn, Turns};

/// A tree, as the graph knows it. An instance is named by its attribute and a number.
pub(crate) trait Refresh {
    /// Reads an instance for the sake of bringing it up to date.
    fn refresh(&self, declaration: &'static Declaration, number: u32);
    fn is_removed(&self, declaration: &'static Declaration, number: u32) -> bool;
    fn canceller(&self) -> &Canceller;
}

/// What a reader is to do.
pub(crate) enum Lookup {
    /// Take the cached value.
    Current,
    /// Run the equation.
    Missing(Reads),
    /// Fail: the reader is a user's `==`, which looks at a stale value.
    InComparison,
}

/// Threads take turns to evaluate, so the graph needs no finer locks.
pub(crate) struct Tracker(Turns<Graph>);

/// Where the dependencies of a value that is being computed are.
#[derive(Clone, Copy)]
pub(crate) enum Reads {
    Untracked,
    /// On the graph's list of open reads, from `start` on.
    Open {
        memo: Memo,
        start: u32,
    },
    /// Shared by all members of a fixpoint's component. The caller has read the head alone.
    Shared {
        memo: Memo,
        component: Memo,
        is_head: bool,
    },
}

impl Tracker {
    pub(crate) fn new(language: &'static Schema) -> Tracker {
        Tracker(Turns::new(Graph::new(language)))
    }

    pub(crate) fn forget_all(&mut self) {
        let graph = self.graph_mut();
        let evaluations = graph.evaluations;
        *graph = Graph::new(graph.language);
        graph.evaluations = evaluations;
    }

    pub(crate) fn graph_mut(&mut self) -> &mut Graph {
        self.0.get_mut()
    }

    pub(crate) fn evaluations(&self) -> u64 {
        let _turn = (!self.0.is_mine()).then(|| self.0.wait());
        self.graph(|graph| graph.evaluations)
    }

    /// Does nothing outside an equation.
    #[inline]
    pub(crate) fn note_node(&self, node: Id, part: Part) {
        self.0.with(|graph| graph.open_reads.push(Edge::to_node(node, part)));
    }

    /// Notes the read if this thread is evaluating and the value is current, and says so.
    #[inline(always)]
    pub(crate) fn note_if_current(&self, slot: usize, row: usize) -> bool {
        let note = |graph: &mut Graph| {
            let memo = Memo(*graph.memos.get(slot)?.get(row)?);
            let is_current = graph.records.get(memo.0 as usize)?.state == State::Current;
            is_current.then(|| graph.open_reads.push(Edge::to_memo(memo)))
        };
        self.0.with(note).flatten().is_some()
    }

    /// `None` if it is this thread's turn already.
    #[inline]
    pub(crate) fn take_turn(&self, tree: &dyn Refresh) -> Option<Turn<'_>> {
        (!self.0.is_mine()).then(|| self.begin_turn(tree))
    }

    #[cold]
    fn begin_turn(&self, tree: &dyn Refresh) -> Turn<'_> {
        let turn = self.0.wait();
        self.spread_edits(tree);
        self.graph(|graph| graph.open_reads.clear());
        turn
    }

    /// Whether an instance is known to be current, with nothing run again.
    pub(crate) fn is_current(&self, declaration: &Declaration, number: u32) -> bool {
        self.graph(|graph| {
            let memo = graph.existing_memo(declaration, number);
            memo.is_some_and(|memo| graph[memo].state == State::Current)
        })
    }

    #[inline]
    pub(crate) fn look_up(
        &self,
        tree: &dyn Refresh,
        declaration: &Declaration,
        number: u32,
    ) -> Lookup {
        let (memo, state, start, is_comparing) = self.graph(|graph| {
            let memo = graph.memo_of(declaration, number);
            let state = graph[memo].state;
            if state == State::Current {
                graph.open_reads.push(Edge::to_memo(memo));
            }
            (memo, state, graph.open_reads.len() as u32, graph.is_comparing)
        });
        match state {
            State::Current => Lookup::Current,
            _ if is_comparing => Lookup::InComparison,
            State::Stale => Lookup::Missing(Reads::Open { memo, start }),
            _ => {
                self.check_inputs(tree, memo);
                // What the check has left open belongs to a fixpoint further out.
                let start = self.graph(|graph| graph.open_reads.len() as u32);
                let reads = Reads::Open { memo, start };
                if self.finished_meanwhile(reads) {
                    Lookup::Current
                } else {
                    Lookup::Missing(reads)
                }
            }
        }
    }

    /// Whether the value is current by now. If so, the caller has read it.
    #[inline]
    pub(crate) fn finished_meanwhile(&self, reads: Reads) -> bool {
        let Reads::Open { memo, start } = reads else { return false };
        self.graph(|graph| {
            let current = graph[memo].state == State::Current;
            if current {
                graph.open_reads.truncate(start as usize);
                graph.open_reads.push(Edge::to_memo(memo));
            }
            current
        })
    }

    /// Runs a user's `==` on a stale value and its successor. If it fails, as it does on reading a
    /// removed node, they differ. It may evaluate nothing: the new value is not yet in its place.
    #[inline]
    pub(crate) fn compare(&self, same: impl FnOnce() -> bool) -> bool {
        let start = self.graph(|graph| {
            graph.is_comparing = true;
            graph.open_reads.len()
        });
        let same = quietly(same);
        self.graph(|graph| {
            graph.is_comparing = false;
            graph.open_reads.truncate(start);
        });
        same.unwrap_or(false)
    }

    #[inline]
    pub(crate) fn finish(&self, reads: Reads, changed: bool) {
        self.graph(|graph| {
            let (memo, start, read_by_caller) = match reads {
                Reads::Untracked => return,
                Reads::Open { memo, start } => (memo, start as usize, true),
                Reads::Shared { memo, component, is_head } => {
                    graph.open_reads.push(Edge::to_memo(component));
                    (memo, graph.open_reads.len() - 1, is_head)
                }
            };
            if changed {
                graph.value_changed(memo);
            }
            graph.evaluations += 1;
            graph.close(memo, start);
            if read_by_caller {
                graph.open_reads.push(Edge::to_memo(memo));
            }
        });
    }

    /// Moves all that a component has read to a memo of its own, which keeps the graph acyclic.
    pub(crate) fn share_reads(&self, head: Reads) -> Reads {
        let Reads::Open { memo, start } = head else { return head };
        self.graph(|graph| {
            let component = graph.new_component();
            graph.close(component, start as usize);
            Reads::Shared { memo, component, is_head: true }
        })
    }

    pub(crate) fn member_reads(
        &self,
        declaration: &Declaration,
        number: u32,
        shared: Reads,
    ) -> Reads {
        let Reads::Shared { memo: head, component, .. } = shared else { return shared };
        let memo = self.graph(|graph| graph.memo_of(declaration, number));
        Reads::Shared { memo, component, is_head: memo == head }
    }

    /// Leaves a suspect current or stale.
    fn check_inputs(&self, tree: &dyn Refresh, memo: Memo) {
        let mut next = 0;
        // One that is being checked further out is now needed by its own input.
        self.graph(|graph| match graph[memo].state {
            State::Suspect => graph[memo].state = State::Checking,
            State::Checking => graph.make_stale(memo),
            _ => {}
        });
        while let Some(input) = self.graph(|graph| graph.next_doubtful_input(memo, &mut next)) {
            if !stack::deep(|| self.refresh(tree, input)) {
                self.graph(|graph| {
                    if graph[memo].state == State::Checking {
                        graph.make_stale(memo);
                    }
                });
            }
        }
    }

    /// A component's inputs are in the order of its old head, which the member that asks may no
    /// longer read. So an error here proves nothing, and only makes the members run again.
    fn check_component(&self, tree: &dyn Refresh, memo: Memo) {
        // Only the outermost check catches, or each of a chain would run into the error again.
        if self.graph(|graph| std::mem::replace(&mut graph.is_checking_component, true)) {
            return self.check_inputs(tree, memo);
        }
        let failed = !cfg!(panic = "unwind") || quietly(|| self.check_inputs(tree, memo)).is_err();
        self.graph(|graph| {
            graph.is_checking_component = false;
            if failed && graph[memo].state != State::Current {
                graph.make_stale(memo);
            }
        });
    }

    /// Tries to make a memo current, and says whether it is. In a running fixpoint it may not be.
    fn refresh(&self, tree: &dyn Refresh, memo: Memo) -> bool {
        let start = self.graph(|graph| graph.open_reads.len());
        match self.graph(|graph| graph.identity(memo)) {
            Some((declaration, number)) => tree.refresh(declaration, number),
            None => self.check_component(tree, memo),
        }
        self.graph(|graph| {
            let current = graph[memo].state == State::Current;
            if current {
                graph.open_reads.truncate(start);
            }
            current
        })
    }

    #[inline(always)]
    fn graph<R>(&self, use_graph: impl FnOnce(&mut Graph) -> R) -> R {
        self.0.with(use_graph).expect("it is this thread's turn")
    }
}
