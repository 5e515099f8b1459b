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
pub(crate) use self::invalidate::Forgotten;
use crate::attributes::linking::Linked;
use crate::error::{Error, ErrorKind, quietly};
use crate::eval::cache::Instance;
use crate::nodes::id::Id;
use crate::stack;
use crate::unchecked::raw::Raw;
use crate::unchecked::turns::{Turn, Turns};

/// Threads take turns to evaluate, so the graph needs no finer locks.
pub(crate) struct Tracker(Turns<Graph>);

/// A set of the things about a node that can be read, and changed by an edit.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Part(u32);

impl Part {
    /// Its ancestors, which change only when the node is removed and its id used again.
    pub(crate) const PLACE: Part = Part(1 << 31);
    /// Its position in a list.
    pub(crate) const INDEX: Part = Part(1 << 30);

    /// Child fields count first, then data. From the thirtieth on they count as one.
    #[inline]
    pub(crate) fn field(field: usize) -> Part {
        Part(1 << field.min(29))
    }

    /// `count` is at least one.
    #[inline]
    pub(crate) fn first_fields(count: usize) -> Part {
        Part(Part::field(count - 1).0 * 2 - 1)
    }

    #[inline]
    pub(crate) fn and(self, other: Part) -> Part {
        Part(self.0 | other.0)
    }

    #[inline]
    fn meets(self, other: Part) -> bool {
        self.0 & other.0 != 0
    }
}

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
    pub(crate) fn new(language: &'static Linked) -> Tracker {
        Tracker(Turns::new(Graph::new(language)))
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
    pub(crate) fn take_turn(&self, tree: Raw<'static>) -> Option<Turn<'_>> {
        (!self.0.is_mine()).then(|| self.begin_turn(tree))
    }

    #[cold]
    fn begin_turn(&self, tree: Raw<'static>) -> Turn<'_> {
        let turn = self.0.wait();
        self.spread_edits(tree);
        self.graph(|graph| graph.open_reads.clear());
        turn
    }

    /// `None` if the cached value is current.
    #[inline]
    pub(crate) fn look_up(&self, instance: Instance) -> Option<Reads> {
        let (memo, state, start, is_comparing) = self.graph(|graph| {
            let memo = graph.memo_of(instance);
            let state = graph[memo].state;
            if state == State::Current {
                graph.open_reads.push(Edge::to_memo(memo));
            }
            (memo, state, graph.open_reads.len() as u32, graph.is_comparing)
        });
        match state {
            State::Current => None,
            _ if is_comparing => evaluated_in_comparison(instance),
            State::Stale => Some(Reads::Open { memo, start }),
            _ => {
                self.check_inputs(instance.node, memo);
                // What the check has left open belongs to a fixpoint further out.
                let start = self.graph(|graph| graph.open_reads.len() as u32);
                let reads = Reads::Open { memo, start };
                (!self.finished_meanwhile(reads)).then_some(reads)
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
    /// removed node, they differ. It may evaluate nothing, which could free the stale value.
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

    pub(crate) fn member_reads(&self, member: Instance, shared: Reads) -> Reads {
        let Reads::Shared { memo: head, component, .. } = shared else { return shared };
        let memo = self.graph(|graph| graph.memo_of(member));
        Reads::Shared { memo, component, is_head: memo == head }
    }

    /// Leaves a suspect current or stale.
    fn check_inputs(&self, tree: Raw<'static>, memo: Memo) {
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
    fn check_component(&self, tree: Raw<'static>, memo: Memo) {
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
    fn refresh(&self, tree: Raw<'static>, memo: Memo) -> bool {
        let start = self.graph(|graph| graph.open_reads.len());
        match self.instance(tree, memo) {
            Some(instance) => instance.cache().refresh(instance),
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

    /// `None` for a component.
    fn instance(&self, tree: Raw<'static>, memo: Memo) -> Option<Instance> {
        let (declaration, number) = self.graph(|graph| graph.identity(memo))?;
        let node = tree.to(tree.store().cache(declaration).node_of(number));
        Some(Instance { declaration, node, number })
    }

    #[inline(always)]
    fn graph<R>(&self, use_graph: impl FnOnce(&mut Graph) -> R) -> R {
        self.0.with(use_graph).expect("it is this thread's turn")
    }
}

#[cold]
fn evaluated_in_comparison(Instance { declaration, node, .. }: Instance) -> ! {
    let message = "the `==` of an attribute's value cannot evaluate attributes, but it reads:";
    Error::new(ErrorKind::Cycle, message).along(vec![declaration.step(node)]).raise()
}
