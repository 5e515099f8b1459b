//! Simple statements: expressions, sends and assignments. And `go` and `defer`.

#[rag_core::aspect(super::ast, super::package_rules, super::operand_rules)]
pub mod assignment_rules {
    use super::super::operators::{binary, channel_element};
    use crate::prelude::*;

    impl Expr {
        /// Whether it calls a function, or a built-in one that has an effect.
        #[syn(uncached)]
        fn is_effective_call(self) -> bool {
            let Expr::Call(call) = self else { return false };
            call.callee().denoted().is_none() && call.builtin().is_none_or(Builtin::has_effect)
        }
    }

    /// A target is addressable, or an element of a map.
    fn check_target(target: Value<'_>) -> Checked<'_> {
        ensure!(
            matches!(target.mode, Mode::Variable | Mode::MapElement),
            target.at,
            "cannot assign to {target}, which is no variable"
        );
        Ok(())
    }

    /// The blank identifier takes any value that has a default type.
    pub fn assign<'t>(target: Expr<'t>, value: Value<'t>) -> Checked<'t> {
        match target.value() {
            Some(target) => check_target(target).and_then(|()| value.assign_to(target.ty)),
            None if target.is_blank() => value.default_type().map(drop),
            None => Ok(()),
        }
    }

    #[rules(operand, fused)]
    impl Stmt {
        /// Only calls and receives can stand alone.
        fn expression_statement(self: Stmt::Expr, expr: Expr) {
            let has_effect = expr.unparenthesized().is_effective_call() || expr.is_receive();
            premise!(
                has_effect || expr.operand().is_bottom(),
                error!(expr, "this expression is not used")
            );
        }

        fn go_or_defer(self: Stmt::Launch, call: Expr) {
            premise!(
                call.is_effective_call() || call.operand().is_bottom(),
                error!(call, "this must call a function, and stand in no parentheses")
            );
        }

        fn send(self: Stmt::Send, channel: Expr, element: Expr) {
            let x = channel.value()?;
            let Some(ty) =
                premise!(channel_element(x, Direction::Send), error!(self, "cannot send to {x}"));
            premise!(element.value()?.assign_to(&ty));
        }

        fn increment(self: Stmt::Step, target: Expr) {
            let x = target.value()?;
            if premise!(x.ty.is(Class::NUMERIC), error!(target, "{x} is no number")) {
                premise!(check_target(x));
            }
        }

        fn assignment_operation(self: Stmt::Update, target: Expr, op: Operator, change: Expr) {
            let x = target.value()?;
            if premise!(check_target(x)) {
                premise!(binary(x, op, change.value()?));
            }
        }

        fn assignment(self: Stmt::Assign, targets: _, values: _) {
            let values = Values::for_variables(values, targets.len())?;
            if premise!(
                values.len() == targets.len(),
                mismatch(self.into(), targets.len(), "variable", values.len())
            ) {
                for (index, value) in values.iter() {
                    premise!(assign(targets.get(index)?, value));
                }
            }
        }
    }
}
