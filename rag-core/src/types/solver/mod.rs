//! Runs the inference rules of one unit, or of one group of units that need each other.
//!
//! A rule is an uncached attribute that takes the solver. The solver lives inside one equation, so
//! nothing outside sees it change.

mod groups;
mod units;
mod waits;

use std::cell::RefCell;
use std::hash::{Hash, Hasher};

pub use self::groups::{Groups, Membership};
pub use self::units::{Details, Rules};
use self::waits::Waits;
use super::cells::Level;
pub use super::cells::Term;
use super::mismatch::{Cause, Mismatch};
use super::table::{Serial, Table};
use super::ty::{Shape, Type};
use crate::api::glue::convert::AsRaw;
use crate::api::handle::Handle;
use crate::api::numbering::Numbering;
use crate::base::id::Id;
use crate::base::stack::deep;
use crate::runtime::node::Raw;

/// `N` is the handle for any node, `T` the shape of types, and `E` an error.
pub struct Solver<'t, N, T, E> {
    rules: Rules<'t, N, T, E>,
    /// Any of its nodes.
    tree: Raw<'t>,
    serial: Serial,
    /// It is never borrowed while a rule runs.
    state: RefCell<State<'t, N, T, E>>,
}

struct State<'t, N, T, E> {
    table: Table<T>,
    /// The group's members come first.
    visits: Vec<Visit>,
    numbers: Numbering,
    /// The visit whose rule is running.
    current: usize,
    waits: Waits<'t, N, T, E>,
    /// Each with the number of its member.
    errors: Vec<(u32, E)>,
    /// For a proof: the rule, the node and the type of each constraint that has succeeded.
    constraints: Vec<(N, N, Term)>,
    /// Whether a limit has been reported.
    is_spent: bool,
}

/// What the solver knows of one node.
struct Visit {
    node: Id,
    /// Its type, once its rule has concluded or something has asked for it.
    term: Option<Term>,
    level: Level,
    member: u32,
    progress: Progress,
    is_forwarded: bool,
    /// If its rule generalises, how many waits there had been when it began to.
    earlier_waits: Option<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Unstarted,
    Running,
    Concluded,
}

/// What a rule may give as a type.
#[diagnostic::on_unimplemented(
    message = "expected a type, found `{Self}`",
    note = "give a `{T}` or a `Type<{T}>`"
)]
pub trait IntoType<T>: Sized {
    fn split(self) -> Result<T, Type<T>>;
}

impl<T: Shape> IntoType<T> for T {
    #[inline]
    fn split(self) -> Result<T, Type<T>> {
        Ok(self)
    }
}

impl<T: Shape> IntoType<T> for Type<T> {
    #[inline]
    fn split(self) -> Result<T, Type<T>> {
        Err(self)
    }
}

impl<T: Shape> IntoType<T> for &Type<T> {
    #[inline]
    fn split(self) -> Result<T, Type<T>> {
        Err(self.clone())
    }
}

/// The steps of a rule.
impl<'t, N: Handle<'t, Node = N>, T: Shape, E> Solver<'t, N, T, E> {
    #[inline]
    pub fn fresh(&self) -> Type<T> {
        let mut state = self.state.borrow_mut();
        let level = state.level();
        self.serial.live(state.table.cells.variable(level))
    }

    /// The node's type, with fresh variables for the generic ones.
    #[inline]
    pub fn type_of(&self, node: impl Handle<'t, Node = N>) -> Type<T> {
        self.serial.live(self.term_of(node.raw()))
    }

    /// If `node` is not the one whose rule was called, it is that one's translation. It then gets a
    /// visit of its own, and answers for the children too.
    #[inline]
    pub fn forward_to(&self, node: impl Handle<'t, Node = N>) -> Option<Term> {
        let mut state = self.state.borrow_mut();
        let current = state.current;
        let visit = &mut state.visits[current];
        if visit.node == node.raw().id {
            return None;
        }
        visit.is_forwarded = true;
        drop(state);
        Some(self.term_of(node.raw()))
    }

    /// Runs the node's rule, unless that has begun or is another unit's.
    pub fn infer(&self, node: impl Handle<'t, Node = N>) {
        self.visit(node.raw());
    }

    #[inline]
    pub fn term(&self, ty: impl IntoType<T>) -> Term {
        match ty.split() {
            Err(ty) if let Some(term) = self.serial.term(&ty) => term,
            other => self.import(other),
        }
    }

    fn import(&self, ty: Result<T, Type<T>>) -> Term {
        let mut state = self.state.borrow_mut();
        let level = state.level();
        let term = match ty {
            Ok(shape) => state.table.import_shape(shape, level),
            Err(ty) => state.table.import(&ty, level),
        };
        drop(state);
        term.unwrap_or_else(|cause| self.give_up(cause))
    }

    /// The conclusion of the rule that this one refines, as a type.
    pub fn live(&self, conclusion: Option<Term>) -> Type<T> {
        conclusion.map_or(Type::bottom(), |term| self.serial.live(term))
    }

    pub fn so_far(&self, term: Term) -> Type<T> {
        self.state.borrow_mut().table.export(term)
    }

    pub fn has_type(&self, node: impl Handle<'t, Node = N>, expected: Term) -> Option<Blame<N, T>> {
        self.demand(node.raw(), expected, self.term_of(node.raw()))
    }

    pub fn unify(&self, found: Term, expected: Term) -> Option<Blame<N, T>> {
        self.demand(self.node(), expected, found)
    }

    /// Reports a mismatch, if there is one, with the error that the options give.
    #[inline]
    pub fn blame(&self, blame: Option<Blame<N, T>>) {
        if let Some(blame) = blame {
            self.report((self.rules.mismatch)(blame.0, blame.1));
        }
    }

    pub fn blame_with(&self, blame: Option<Blame<N, T>>, error: impl FnOnce(Mismatch<T>) -> E) {
        if let Some(blame) = blame {
            self.report(error(blame.1));
        }
    }

    pub fn report(&self, error: E) {
        let mut state = self.state.borrow_mut();
        let member = state.visits[state.current].member;
        state.errors.push((member, error));
    }

    /// Gives the rest of the running rule a level of its own, which is generalised at its end.
    pub fn generalize(&self) {
        let state = &mut *self.state.borrow_mut();
        let visit = &mut state.visits[state.current];
        if visit.earlier_waits.is_none() {
            visit.earlier_waits = Some(state.waits.count());
            visit.level = state.table.cells.open_level();
        }
    }
}

/// A mismatch, and the node to report it at.
pub type Blame<N, T> = Box<(N, Mismatch<T>)>;

impl<'t, N: Handle<'t, Node = N>, T: Shape, E> Solver<'t, N, T, E> {
    /// Runs the rules of all nodes of these units.
    fn solve(rules: Rules<'t, N, T, E>, members: &[N], is_proved: bool) -> State<'t, N, T, E> {
        /// Most units need no more room than for so many nodes.
        const NODES: usize = 48;
        let tree = members[0].raw();
        let mut state = State {
            table: Table::with_capacity(3 * NODES),
            visits: Vec::with_capacity(NODES),
            numbers: Numbering::with_capacity(NODES, tree.store().kind_bits),
            current: 0,
            waits: Waits::new(),
            errors: Vec::new(),
            constraints: Vec::new(),
            is_spent: false,
        };
        state.table.proof = is_proved.then(Default::default);
        for (member, node) in (0..).zip(members) {
            state.add(tree.own(node.raw()), Level::default(), member);
        }
        let solver = Solver { rules, tree, serial: state.table.serial, state: RefCell::new(state) };
        for member in members {
            solver.visit(member.raw());
        }
        solver.abandon_waits();
        solver.state.into_inner()
    }

    /// The node of the running rule.
    fn node(&self) -> Raw<'t> {
        let state = self.state.borrow();
        self.tree.to(state.visits[state.current].node)
    }

    fn term_of(&self, node: Raw<'t>) -> Term {
        let Some(number) = self.visit(node) else {
            return self.term((self.rules.solved)(N::from_raw(node)));
        };
        let mut state = self.state.borrow_mut();
        let term = state.term_of(number);
        let level = state.level();
        let instance = match state.is_spent {
            true => Ok(state.table.cells.bottom(level)),
            false => state.table.cells.instance(term, level),
        };
        drop(state);
        instance.unwrap_or_else(|cause| self.give_up(cause))
    }

    /// The number of the node's visit, whose rule has at least begun. Another unit's node has none.
    #[inline]
    fn visit(&self, node: Raw<'t>) -> Option<usize> {
        if node.tree() != self.tree.tree() {
            return None;
        }
        let state = self.state.borrow();
        let Some(number) = state.numbers.number(node.id) else {
            drop(state);
            return self.start(node);
        };
        let is_unstarted = state.visits[number].progress == Progress::Unstarted;
        drop(state);
        if is_unstarted {
            self.run(node, number);
        }
        Some(number)
    }

    /// For a node that has no visit yet.
    fn start(&self, node: Raw<'t>) -> Option<usize> {
        if (self.rules.is_unit)(node) {
            return None;
        }
        let parent = node.parent()?;
        let mut state = self.state.borrow_mut();
        let mut outer = state.current;
        // A node belongs to its parent's level, wherever it is first asked for.
        if state.visits[outer].node != parent.id {
            drop(state);
            outer = deep(|| self.visit(parent))?;
            state = self.state.borrow_mut();
            if let Some(number) = state.numbers.number(node.id) {
                return Some(number);
            }
        }
        let Visit { mut level, member, .. } = state.visits[outer];
        // A computed node may be asked for after its parent has been generalised.
        if state.table.cells.is_generic(level) {
            level = state.level();
        }
        let number = state.add(node.id, level, member);
        drop(state);
        self.run(node, number);
        Some(number)
    }

    /// Runs the node's rule, and then those of the children that it has not asked for.
    #[inline]
    fn run(&self, node: Raw<'t>, number: usize) {
        let mut state = self.state.borrow_mut();
        let outer = std::mem::replace(&mut state.current, number);
        state.visits[number].progress = Progress::Running;
        drop(state);
        let conclusion = (self.rules.rule)(node, self);
        let mut state = self.state.borrow_mut();
        let visit = &mut state.visits[number];
        let Visit { term: assumed, is_forwarded, .. } = *visit;
        visit.progress = Progress::Concluded;
        visit.term = assumed.or(conclusion);
        drop(state);
        if let Some(assumed) = assumed {
            self.confirm(assumed, conclusion);
        }
        if !is_forwarded {
            self.visit_children(node);
        }
        let mut state = self.state.borrow_mut();
        state.end_rule(number);
        state.current = outer;
    }

    #[inline]
    fn visit_children(&self, node: Raw<'t>) {
        let nodes = &node.store().nodes;
        let visit = |child| {
            let child = node.to(child).rewritten();
            if self.state.borrow().numbers.number(child.id).is_none() {
                deep(|| self.start(child));
            }
        };
        for &slot in node.child_fields() {
            if nodes.is_list(slot) {
                nodes.each_in_slot(slot, &mut &visit);
            } else if slot != Id::NONE {
                visit(slot);
            }
        }
    }

    /// Holds a conclusion against the variable that has stood for it. A rule that has given up has none.
    fn confirm(&self, assumed: Term, conclusion: Option<Term>) {
        match conclusion {
            Some(conclusion) => self.blame(self.unify(conclusion, assumed)),
            None => self.state.borrow_mut().table.cells.taint(assumed),
        }
    }

    fn demand(&self, node: Raw<'t>, expected: Term, found: Term) -> Option<Blame<N, T>> {
        let mut state = self.state.borrow_mut();
        if state.is_spent {
            return None;
        }
        match state.table.unify(expected, found, None) {
            Ok(()) => {
                if state.table.proof.is_some() {
                    let rule = self.tree.to(state.visits[state.current].node);
                    state.constraints.push((N::from_raw(rule), N::from_raw(node), found));
                }
                let has_woken = !state.table.cells.woken.is_empty();
                drop(state);
                if has_woken {
                    self.resume_waits();
                }
                None
            }
            Err(cause @ (Cause::Shapes | Cause::Infinite)) => {
                let mismatch = state.table.mismatch([expected, found], cause, &[]);
                Some(Box::new((N::from_raw(node), mismatch)))
            }
            Err(limit) => {
                drop(state);
                self.give_up(limit);
                None
            }
        }
    }

    /// Reports the first limit that is reached, and gives the bottom type.
    #[cold]
    fn give_up(&self, limit: Cause) -> Term {
        let was_spent = std::mem::replace(&mut self.state.borrow_mut().is_spent, true);
        if !was_spent {
            self.report((self.rules.mismatch)(N::from_raw(self.node()), Mismatch::at_limit(limit)));
        }
        let mut state = self.state.borrow_mut();
        let level = state.level();
        state.table.cells.bottom(level)
    }
}

impl<'t, N: Handle<'t>, T: Shape, E> State<'t, N, T, E> {
    #[inline]
    fn level(&self) -> Level {
        self.visits[self.current].level
    }

    #[inline]
    fn add(&mut self, node: Id, level: Level, member: u32) -> usize {
        self.visits.push(Visit {
            node,
            term: None,
            level,
            member,
            progress: Progress::Unstarted,
            is_forwarded: false,
            earlier_waits: None,
        });
        self.table.cells.allow_for_node();
        self.numbers.add(node)
    }

    /// While a rule runs, a variable stands for its conclusion. That is how recursion gets one type.
    #[inline]
    fn term_of(&mut self, number: usize) -> Term {
        let visit = &mut self.visits[number];
        *visit.term.get_or_insert_with(|| match visit.progress {
            Progress::Concluded => self.table.cells.bottom(visit.level),
            _ => self.table.cells.variable(visit.level),
        })
    }

    /// Generalises the level of the running rule, if it has one. A rule in it that still waits may
    /// yet constrain any of its variables, so the level then stays open until an outer one ends.
    #[inline]
    fn end_rule(&mut self, number: usize) {
        let visit = &mut self.visits[number];
        let cells = &mut self.table.cells;
        if visit.earlier_waits.take().is_some_and(|earlier| self.waits.end_since(earlier, cells)) {
            cells.generalize(visit.level);
        }
    }
}

/// The engine hashes the arguments of deep calls to find cycles. A solver runs each rule once, so
/// only its address is needed.
impl<N, T, E> Hash for Solver<'_, N, T, E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

impl<N, T, E> std::fmt::Debug for Solver<'_, N, T, E> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}
