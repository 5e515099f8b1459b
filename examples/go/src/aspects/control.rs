//! `if`, `for` and `return`.

#[rag_core::aspect(
    super::ast,
    super::package_rules,
    super::scope_rules,
    super::operand_rules,
    super::value_declarations::value_declaration_rules
)]
pub mod control_rules {
    use super::super::assignments::assignment_rules::assign;
    use crate::prelude::*;

    impl Stmt::Return {
        #[inh(uncached)]
        fn function(self) -> Func;
    }

    impl Func {
        #[eq(body)]
        fn function(self) -> Func {
            self
        }
    }

    impl Stmt::Range {
        /// The types of the values that each iteration gives, if its subject has any.
        #[syn]
        fn iteration(self) -> Option<Vec<Type<'_>>> {
            let x = self.subject().value()?;
            let int = self.root().basic(Basic::Int).clone();
            match &*x.ty.core() {
                Ty::Invalid => Some(vec![Type::bottom(); 2]),
                core if core.is(Class::INTEGER) => {
                    Some(vec![x.default_type().unwrap_or(Type::bottom())])
                }
                core if core.is(Class::STRING) => Some(vec![int, Basic::Rune.into()]),
                Ty::Slice(element) => Some(vec![int, element.clone()]),
                Ty::Map(key, element) => Some(vec![key.clone(), element.clone()]),
                Ty::Chan(Direction::Both | Direction::Receive, element) => {
                    Some(vec![element.clone()])
                }
                // An iterator is a `func(yield func(…) bool)`.
                Ty::Func(_, params, results) if params.len() == 1 && results.is_empty() => {
                    match &*params[0].core() {
                        Ty::Func(_, values, more)
                            if values.len() <= 2
                                && more.len() == 1
                                && more[0].form().is_basic(Basic::Bool) =>
                        {
                            Some(values.clone())
                        }
                        _ => None,
                    }
                }
                core => Some(vec![int, core.array()?.1]),
            }
        }

        #[eq(names[index])]
        fn declared(self) -> Option<Operand<'_>> {
            Some(Operand::new(self.iteration().as_ref()?.get(index)?.clone(), Mode::Variable))
        }
    }

    fn check_condition(x: Value<'_>) -> Checked<'_> {
        ensure!(x.ty.is(Class::BOOLEAN), x.at, "{x} is no condition");
        Ok(())
    }

    #[rules(operand, fused)]
    impl Stmt {
        fn if_statement(self: Stmt::If, condition: Expr) {
            premise!(check_condition(condition.value()?));
        }

        /// The condition is a boolean, and the post statement declares nothing.
        fn for_clause(self: Stmt::For, condition: _, post: _) {
            premise!(check_condition(condition?.value()?));
            premise!(
                post?.declaration().is_none(),
                error!(post?, "the post statement of a loop cannot declare")
            );
        }

        /// It has at most one variable for each value of an iteration.
        fn range_clause(self: Stmt::Range, names: _, targets: _, subject: Expr) {
            let x = subject.value()?;
            let Some(types) = premise!(self.iteration(), error!(subject, "cannot range over {x}"));
            premise!(
                names.len() + targets.len() <= types.len(),
                error!(self, "{x} gives only {} at a time", counted(types.len(), "value"))
            );
            premise!(
                names.is_empty() || names.iter().any(|it| it.name() != "_"),
                error!(self, "`:=` declares no new variable")
            );
            // An untyped count takes the type of the variable that it is assigned to.
            let is_untyped_count = x.ty.untyped_kind().is_some() && x.ty.is(Class::INTEGER);
            let counter = targets.first().and_then(|it| it.value()).filter(|_| is_untyped_count);
            if let Some(counter) = counter {
                premise!(counter.check_integer().and_then(|()| assign(counter.at, x)));
            } else {
                if is_untyped_count {
                    premise!(x.default_type());
                }
                for (target, ty) in targets.iter().zip(types) {
                    premise!(assign(target, Value::new(target, ty)));
                }
            }
        }

        /// It gives a value for each result. Or it gives none, and the results have names that are
        /// in scope.
        fn return_statement(self: Stmt::Return, values: _) {
            let function = self.function();
            let names = function.results().iter().flat_map(|group| group.names());
            if values.is_empty() && names.count() > 0 {
                for result in function.results().iter().flat_map(|group| group.names()) {
                    let found = self.lookup(result.name())?;
                    let is_hidden = found != result && found.duplicate_of() != Some(result.into());
                    premise!(
                        !is_hidden || result.name() == "_",
                        error!(self, "the result `{}` is hidden here", result.name())
                    );
                }
            } else if let Ty::Func(_, _, results) = function.ty().form() {
                let given = Values::of(values)?;
                let at: Node =
                    values.get(results.len()).or(values.last()).map_or(self.into(), Node::from);
                if premise!(
                    given.len() == results.len(),
                    mismatch(at, results.len(), "result", given.len())
                ) {
                    for (index, value) in given.iter() {
                        premise!(value.assign_to(&results[index]));
                    }
                }
            }
        }
    }
}
