//! What is legal, but probably a slip. The rules assume a program without errors.

/// Unset variables, needless assignments and unused declarations.
#[rag_core::aspect(crate::language, super::control_flow::graph, super::dataflow::flow)]
pub mod lints {
    use crate::aspects::dataflow::flow::Purpose;
    use crate::{Code, Error, require};

    impl Program {
        /// Each doubtful use or declaration.
        #[coll]
        fn warnings(self) -> Vec<Error<'_>>;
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

        /// The variable, if its procedure has sets to look it up in.
        #[syn(uncached)]
        fn followed(self) -> Option<Variable> {
            self.variable().filter(|variable| variable.procedure().is_tractable())
        }

        /// A local must be set on every path to a read. For an array, which a loop fills that might
        /// not run, one path and one element are enough, and a callee may fill it before it reads.
        #[contributes(warnings)]
        fn is_set_when_read(self) -> Option<Error<'_>> {
            let bit = self.followed().filter(|variable| variable.mode() == Mode::Var)?.bit();
            let stmt = self.statement();
            let is_lent_whole = matches!(self.purpose(),
                Purpose::Lent(param) if matches!(param.ty(), Type::Array(_)));
            let is_set = !stmt.unset_before().contains(bit)
                || self.is_array() && stmt.touched_before().contains(bit)
                || is_lent_whole && self.writes();
            require(is_set || !self.reads(), Code::UnsetVariable, self)
        }

        /// What is assigned must be live afterwards, unless it belongs to the caller.
        #[contributes(warnings)]
        fn is_read_when_assigned(self) -> Option<Error<'_>> {
            let variable = self.followed()?;
            let is_own = self.purpose() == Purpose::Assigned && variable.mode() != Mode::Ref;
            let is_dead = is_own && !self.statement().live_after().contains(variable.bit());
            require(!is_dead, Code::UnreadAssignment, self)
        }
    }

    impl Global {
        /// The calls and variables that name it, but for a procedure's calls of itself.
        #[coll]
        fn users(self) -> Vec<Node>;
    }

    impl Stmt::Call {
        #[contributes(Global::users, to = self.callee().map(Global::from))]
        fn uses_its_callee(self) -> Option<Node> {
            (self.callee()? != self.procedure()).then(|| self.into())
        }
    }

    impl Variable {
        /// A type's name is rewritten away, so it is the variable that tells of it.
        #[contributes(Global::users, to = self.as_written().ty.base().map(Global::from))]
        fn uses_its_type(self) -> Node {
            self.into()
        }
    }

    impl Decl {
        /// A name that starts with `_` is unused on purpose.
        #[contributes(warnings)]
        fn is_used(self) -> Option<Error<'_>> {
            let is_used = match self {
                Decl::Type(it) => !it.users().is_empty() || !it.derived().is_empty(),
                Decl::Proc(it) => !it.users().is_empty() || self.root().entry() == Some(it),
                Decl::Variable(it) => !it.occurrences().is_empty(),
            };
            require(is_used || self.name().spelling().starts_with('_'), Code::Unused, self)
        }
    }

    impl Global::Proc {
        #[contributes(warnings)]
        fn is_followed(self) -> Option<Error<'_>> {
            require(self.is_tractable(), Code::NotAnalysed, self)
        }
    }
}
