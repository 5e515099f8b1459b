//! The two warnings.

#[rag_core::aspect(spl::language, crate::control_flow::graph, crate::flow::dataflow)]
pub mod lints {
    use crate::flow::dataflow::Purpose;

    impl Program {
        /// Each doubtful use of a variable with what is wrong, in the order of the text.
        #[coll]
        fn warnings(self) -> Vec<(Expr::Var, &'static str)>;
    }

    impl Stmt {
        #[eq(_)]
        fn statement(self) -> Stmt {
            self
        }
    }

    impl Expr::Var {
        /// The innermost statement around this name.
        #[inh(uncached)]
        fn statement(self) -> Stmt;

        /// A local must be set on every path to a read; for an array, which a loop fills that
        /// might not run, one path and one element are enough.
        #[contributes(warnings)]
        fn is_set_when_read(self) -> Option<(Expr::Var, &'static str)> {
            let (variable, stmt) = (self.variable()?, self.statement());
            let is_read = match self.is_array() {
                true => {
                    self.purpose() == Purpose::Read && !stmt.touched_before().contains(&variable)
                }
                false => self.reads(),
            };
            let is_unset = variable.mode() == Mode::Var && stmt.unset_before().contains(&variable);
            (is_read && is_unset).then_some((self, "may be read before it is set"))
        }

        /// What is assigned must be live afterwards, unless it belongs to the caller.
        #[contributes(warnings)]
        fn is_read_when_assigned(self) -> Option<(Expr::Var, &'static str)> {
            let variable = self.variable()?;
            let is_own = self.purpose() == Purpose::Assigned && variable.mode() != Mode::Ref;
            let is_dead = is_own && !self.statement().live_after().contains(&variable);
            is_dead.then_some((self, "is assigned a value that is never read"))
        }
    }
}
