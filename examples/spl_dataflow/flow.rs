//! What flows along the graph. Loops and recursion make the equations circular, so each set starts
//! empty and grows until nothing changes.

#[rag_core::aspect(spl::language, crate::control_flow::graph)]
pub mod dataflow {
    use rustc_hash::FxHashSet;

    /// Why a variable, or an element of it, is named.
    #[derive(Clone, Copy, Debug, PartialEq, rag_core::Value)]
    pub enum Purpose<'t> {
        Read,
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

    impl Variable {
        /// Whether this `ref` parameter may be read while it has the caller's value.
        #[syn]
        fn is_input(self) -> bool {
            self.procedure().entry().live_before().contains(&self)
        }

        /// Whether this `ref` parameter is assigned on each way back to the caller.
        #[syn]
        fn is_output(self) -> bool {
            let procedure = self.procedure();
            procedure.is_library() || !procedure.end().unset_before().contains(&self)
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

        #[contributes(mentions)]
        fn is_mentioned(self) -> Expr::Var {
            self
        }
    }

    impl Stmt {
        /// The variables' names in this statement, but not in the statements inside it.
        #[coll]
        fn mentions(self) -> Vec<Expr::Var>;

        /// A variable is live before a statement that reads it, and stays live backwards until a
        /// statement overwrites it.
        #[syn(circular = FxHashSet::default())]
        fn live_before(self) -> FxHashSet<Variable> {
            let mut live = self.live_after();
            for overwritten in named(self, |var| var.overwrites()) {
                live.remove(&overwritten);
            }
            live.extend(named(self, |var| var.reads()));
            live
        }

        /// A variable is live after a statement if it is live before a successor.
        #[syn(uncached)]
        fn live_after(self) -> FxHashSet<Variable> {
            self.successors().iter().flat_map(|next| next.live_before()).copied().collect()
        }

        /// A variable is unset from the entry on, along each path until it is overwritten.
        #[syn(circular = FxHashSet::default())]
        fn unset_before(self) -> FxHashSet<Variable> {
            let procedure = self.procedure();
            if self == procedure.entry() {
                return procedure.params().iter().chain(procedure.locals()).collect();
            }
            self.predecessors().iter().flat_map(|previous| previous.unset_after()).collect()
        }

        /// What is unset before a statement is unset after it, unless it is overwritten there.
        #[syn(uncached)]
        fn unset_after(self) -> FxHashSet<Variable> {
            let mut unset = self.unset_before().clone();
            for overwritten in named(self, |var| var.overwrites()) {
                unset.remove(&overwritten);
            }
            unset
        }

        /// An array is touched on each path from a statement that assigns to it or lends it.
        #[syn(circular = FxHashSet::default())]
        fn touched_before(self) -> FxHashSet<Variable> {
            let touches = |var: Expr::Var| var.is_array() && var.purpose() != Purpose::Read;
            let mut touched = FxHashSet::default();
            for &previous in self.predecessors() {
                touched.extend(previous.touched_before());
                touched.extend(named(previous, touches));
            }
            touched
        }
    }

    /// The variables whose mentions in `stmt` pass a test.
    fn named<'t>(
        stmt: Stmt<'t>,
        test: impl Fn(Expr::Var<'t>) -> bool,
    ) -> impl Iterator<Item = Variable<'t>> {
        stmt.mentions().iter().filter(move |&&var| test(var)).filter_map(|var| var.variable())
    }
}
