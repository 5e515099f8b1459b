//! Terminating statements.

#[rag_core::aspect(super::ast, super::package_rules, super::operand_rules)]
pub mod termination_rules {
    use rag_core::List;

    use crate::prelude::*;

    fn ends_terminating(body: List<'_, Stmt<'_>>) -> bool {
        body.last().is_some_and(|last| last.is_terminating())
    }

    impl Stmt {
        /// Whether the statement after it cannot be reached from it.
        #[syn(uncached)]
        fn is_terminating(self) -> bool {
            let all_end = |clauses: List<Clause>| {
                clauses.iter().all(|it| ends_terminating(it.body())) && !self.has_break()
            };
            let is_complete = |clauses: List<Clause>| {
                clauses.iter().any(|it| it.is_default()) && all_end(clauses)
            };
            match self {
                Stmt::Return(_) => true,
                Stmt::Jump(it) => matches!(it.jump(), Jump::Goto | Jump::Fallthrough),
                Stmt::Expr(it) => {
                    let call = it.expr().unparenthesized().cast::<Expr::Call>();
                    call.is_some_and(|call| call.builtin() == Some(Builtin::Panic))
                }
                Stmt::Block(it) => ends_terminating(it.body()),
                Stmt::Labeled(it) => it.inner().is_terminating(),
                Stmt::If(it) => {
                    it.otherwise().is_some_and(|it| it.is_terminating())
                        && it.then().is_terminating()
                }
                Stmt::For(it) => it.condition().is_none() && !self.has_break(),
                Stmt::Switch(it) => is_complete(it.clauses()),
                Stmt::TypeSwitch(it) => is_complete(it.clauses()),
                Stmt::Select(it) => all_end(it.clauses()),
                _ => false,
            }
        }

        #[syn(uncached)]
        fn has_break(self) -> bool {
            self.jumps().iter().any(|it| it.jump() == Jump::Break)
        }
    }

    #[rules(operand)]
    impl Func {
        /// The body of a function with results ends in a terminating statement.
        fn function_body(self, has_body: bool, results: _, body: _) {
            premise!(
                !has_body || results.is_empty() || ends_terminating(body),
                error!(self, "a `return` is missing").at_end()
            );
        }
    }
}
