//! What flows along the graph. Each procedure solves its own sets. Recursion makes what is known of
//! its `ref` parameters circular.

/// Which variables are live, and which may be unset, at each statement.
#[rag_core::aspect(crate::language, super::control_flow::graph)]
pub mod flow {
    use fixedbitset::FixedBitSet;
    use petgraph::{algo::kosaraju_scc, graph::DiGraph};
    use rag_core::flow::Facts;
    use rustc_hash::FxHashSet;

    /// Each statement holds sets with a bit for each variable.
    pub(crate) const MOST_VARIABLES: usize = 1000;
    /// Each loop around another costs the fixpoints one more round.
    pub(crate) const DEEPEST_LOOP: usize = 100;
    /// So may each `ref` parameter of procedures that call one another.
    pub(crate) const MOST_RECURSIVE_REFS: usize = 250;

    /// Why a variable, or an element of it, is named.
    #[derive(Clone, Copy, Debug, PartialEq, rag_core::Value)]
    pub enum Purpose<'t> {
        /// Its value is needed.
        Read,
        /// It is the left side of `:=`.
        Assigned,
        /// It is the argument for this `ref` parameter.
        Lent(Variable<'t>),
    }

    impl Expr {
        /// An expression is read, unless its statement says otherwise.
        #[inh]
        fn purpose(self) -> Purpose {
            Purpose::Read
        }
    }

    impl Stmt::Assign {
        #[eq(target)]
        fn purpose(self) -> Purpose {
            Purpose::Assigned
        }
    }

    impl Stmt::Call {
        #[contributes(callees)]
        fn calls(self) -> Option<Global::Proc> {
            self.callee()
        }

        #[eq(args[i])]
        fn purpose(self) -> Purpose {
            match self.passed_to(i) {
                Some(param) if param.mode() == Mode::Ref => Purpose::Lent(param),
                _ => Purpose::Read,
            }
        }

        /// The parameter that the argument at `index` is for.
        #[syn(uncached)]
        fn passed_to(self, index: usize) -> Option<Variable> {
            self.decl()?.cast::<Global::Proc>()?.params().get(index)
        }
    }

    impl Expr::Access {
        /// An index is read, whatever happens to the element.
        #[eq(index)]
        fn purpose(self) -> Purpose {
            Purpose::Read
        }
    }

    impl Program {
        /// The procedures of each recursion that has too many `ref` parameters.
        #[syn]
        fn entangled(self) -> FxHashSet<Global::Proc> {
            let calls = self.procedures().into_iter().flat_map(|caller| {
                let callees = caller.callees().iter();
                callees
                    .filter_map(move |to| Some((caller.position()? as u32, to.position()? as u32)))
            });
            let groups = kosaraju_scc(&DiGraph::<(), ()>::from_edges(calls)).into_iter();
            let groups = groups.map(|group| -> Vec<Global::Proc<'t>> {
                group.iter().filter_map(|at| self.globals().get(at.index())?.cast()).collect()
            });
            let is_entangled = |group: &Vec<Global::Proc<'t>>| {
                let params = group.iter().flat_map(|procedure| procedure.params());
                group.first().is_some_and(|it| group.len() > 1 || it.callees().contains(it))
                    && params.filter(|param| param.mode() == Mode::Ref).count()
                        > MOST_RECURSIVE_REFS
            };
            groups.filter(is_entangled).flatten().collect()
        }
    }

    impl Global::Proc {
        /// The procedure of each of its calls.
        #[coll]
        fn callees(self) -> Vec<Global::Proc>;

        /// Its parameters and locals, in number.
        #[syn(uncached)]
        fn variable_count(self) -> usize {
            self.params().len() + self.locals().len()
        }

        /// Whether its sets can be had in time and memory that grow only with its length.
        #[syn]
        fn is_tractable(self) -> bool {
            let mut statements = self.descendants().filter_map(|node| node.cast::<Stmt>());
            self.variable_count() <= MOST_VARIABLES
                && !self.root().entangled().contains(&self)
                && statements.all(|stmt| stmt.loop_depth() <= DEEPEST_LOOP)
        }

        /// A variable is live before a statement that reads it, and stays live backwards until a
        /// statement overwrites it.
        #[syn(uncached)]
        fn solve_live(self) -> Facts<Stmt, FixedBitSet> {
            let none = self.entry().no_variables();
            self.flow_graph().backwards(none, FixedBitSet::union_with, |stmt, after| {
                let mut live = after.clone();
                named(stmt, |var| var.overwrites()).for_each(|bit| live.remove(bit));
                live.extend(named(stmt, |var| var.reads()));
                live
            })
        }

        /// A variable is unset from the entry on, along each path until it is overwritten.
        #[syn(uncached)]
        fn solve_unset(self) -> Facts<Stmt, FixedBitSet> {
            let none = self.entry().no_variables();
            self.flow_graph().forwards(none, FixedBitSet::union_with, |stmt, before| {
                let mut unset = before.clone();
                if stmt == self.entry() {
                    unset.insert_range(..);
                }
                named(stmt, |var| var.overwrites()).for_each(|bit| unset.remove(bit));
                unset
            })
        }

        /// An array is touched on each path from a statement that may assign to an element.
        #[syn]
        fn touched(self) -> Facts<Stmt, FixedBitSet> {
            let none = self.entry().no_variables();
            self.flow_graph().forwards(none, FixedBitSet::union_with, |stmt, before| {
                let mut touched = before.clone();
                touched.extend(named(stmt, |var| var.is_array() && var.writes()));
                touched
            })
        }

        /// What its callers need to know. Each round of a recursion keeps only this one set.
        #[syn(circular = self.entry().no_variables())]
        fn live_at_entry(self) -> FixedBitSet {
            self.solve_live().before(self.entry()).clone()
        }

        /// The variables that may be unset when it returns.
        #[syn(circular = self.entry().no_variables())]
        fn unset_at_end(self) -> FixedBitSet {
            self.solve_unset().before(self.end()).clone()
        }

        /// The live variables at each statement.
        #[syn]
        fn live(self) -> Facts<Stmt, FixedBitSet> {
            self.solve_live()
        }

        /// The variables that may be unset at each statement.
        #[syn]
        fn unset(self) -> Facts<Stmt, FixedBitSet> {
            self.solve_unset()
        }

        #[eq(params[index])]
        fn bit(self) -> usize {
            index
        }

        #[eq(locals[index])]
        fn bit(self) -> usize {
            self.params().len() + index
        }
    }

    impl Variable {
        /// What stands for it in its procedure's sets.
        #[inh]
        fn bit(self) -> usize;

        /// The places that name it.
        #[coll(root = Global::Proc)]
        fn occurrences(self) -> Vec<Expr::Var>;

        /// Whether this is a parameter of one of the library's procedures, whose bodies say nothing.
        #[syn(uncached)]
        fn is_in_library(self) -> bool {
            self.procedure().position().is_none()
        }

        /// Whether this `ref` parameter may be read while it has the caller's value.
        #[syn]
        fn is_input(self) -> bool {
            let procedure = self.procedure();
            !procedure.is_tractable() || procedure.live_at_entry().contains(self.bit())
        }

        /// Whether this `ref` parameter is assigned on each way back to the caller.
        #[syn]
        fn is_output(self) -> bool {
            let procedure = self.procedure();
            self.is_in_library()
                || procedure.is_tractable() && !procedure.unset_at_end().contains(self.bit())
        }

        /// Whether anything may assign to this `ref` parameter, or to an element of it.
        #[syn(circular = false)]
        fn is_written(self) -> bool {
            self.is_in_library()
                || !self.procedure().is_tractable()
                || self.occurrences().iter().any(|var| var.writes())
        }
    }

    impl Expr::Var {
        /// Whether the variable has elements, which the analysis does not tell apart.
        #[syn(uncached)]
        fn is_array(self) -> bool {
            matches!(self.ty(), Type::Array(_))
        }

        /// Whether the variable's present value may be read here.
        #[syn]
        fn reads(self) -> bool {
            match self.purpose() {
                Purpose::Read => true,
                Purpose::Assigned => false,
                Purpose::Lent(param) => param.is_input(),
            }
        }

        /// Whether the variable, or an element of it, may get a new value here.
        #[syn(uncached)]
        fn writes(self) -> bool {
            match self.purpose() {
                Purpose::Read => false,
                Purpose::Assigned => true,
                Purpose::Lent(param) => param.is_written(),
            }
        }

        /// Whether the variable's whole value is surely replaced here, as an array's never is.
        #[syn]
        fn overwrites(self) -> bool {
            match self.purpose() {
                _ if self.is_array() => false,
                Purpose::Read => false,
                Purpose::Assigned => true,
                Purpose::Lent(param) => param.is_output(),
            }
        }

        #[contributes(Variable::occurrences, to = self.variable())]
        fn occurs(self) -> Expr::Var {
            self
        }

        #[contributes(mentions)]
        fn is_mentioned(self) -> Expr::Var {
            self
        }
    }

    impl Stmt {
        /// The variables' names in this statement, but not in the statements inside it.
        #[coll]
        fn mentions(self) -> Vec<Expr::Var>;

        /// The empty set of its procedure's variables.
        #[syn(uncached)]
        fn no_variables(self) -> FixedBitSet {
            FixedBitSet::with_capacity(self.procedure().variable_count())
        }

        /// The variables whose values may be read from this statement on.
        #[syn(uncached)]
        fn live_before(self) -> &FixedBitSet {
            self.procedure().live().before(self)
        }

        /// The variables whose values may be read after this statement.
        #[syn(uncached)]
        fn live_after(self) -> FixedBitSet {
            self.procedure().live().after(self).clone()
        }

        /// The variables that may have no value yet. At the entry, none has one.
        #[syn(uncached)]
        fn unset_before(self) -> &FixedBitSet {
            let unset = self.procedure().unset();
            if self == self.procedure().entry() { unset.after(self) } else { unset.before(self) }
        }

        /// The variables that may still have no value after this statement.
        #[syn(uncached)]
        fn unset_after(self) -> FixedBitSet {
            self.procedure().unset().after(self).clone()
        }

        /// The arrays of which an element may have been assigned.
        #[syn(uncached)]
        fn touched_before(self) -> &FixedBitSet {
            self.procedure().touched().before(self)
        }
    }

    /// The bits of the variables whose mentions in `stmt` pass a test.
    fn named<'t>(
        stmt: Stmt<'t>,
        test: impl Fn(Expr::Var<'t>) -> bool,
    ) -> impl Iterator<Item = usize> {
        let passing = stmt.mentions().iter().filter(move |&&var| test(var));
        passing.filter_map(|var| Some(var.variable()?.bit()))
    }
}
