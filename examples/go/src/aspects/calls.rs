//! Calls and conversions.

#[rag_core::aspect(super::ast, super::package_rules, super::operand_rules)]
pub mod call_rules {
    use super::super::builtins;
    use crate::prelude::*;

    impl Expr {
        /// Whether it receives, or calls a function whose result is not constant.
        #[syn]
        fn has_effects(self) -> bool {
            let is_effect = match self {
                Expr::Call(call) => {
                    call.callee().denoted().is_none()
                        && self.value().is_none_or(|it| it.constant.is_none())
                }
                _ => matches!(self, Expr::Unary(it) if it.op() == Operator::Arrow),
            };
            is_effect
                || self.children().filter_map(|it| it.cast::<Expr>()).any(|it| it.has_effects())
        }
    }

    impl Expr::Call {
        /// The callee's signature, with the type arguments that this call gives it.
        #[syn]
        fn instance(self) -> Checked<'_, Instance<'_>> {
            let Operand::GenericFunction(function, given) = self.callee().operand() else {
                return Ok(Instance::default());
            };
            let args = Values::of(self.args()).filter(|args| args.iter().count() == args.len());
            let Some(args) = args else { return Ok(Instance::default()) };
            check_count(self, function.signature().form(), args)?;
            Inference::for_call(self, *function, *given, args)
        }

        #[syn(uncached)]
        fn builtin(self) -> Option<Builtin> {
            if let Operand::Builtin(builtin) = self.callee().operand() {
                Some(*builtin)
            } else {
                None
            }
        }
    }

    /// There is an argument for each parameter. A variadic one takes any number, or one slice with
    /// `...`.
    fn check_count<'t>(call: Expr::Call<'t>, signature: &Ty<'t>, args: Values<'t>) -> Checked<'t> {
        let Ty::Func(func, params, _) = signature else { return Ok(()) };
        ensure!(
            func.is_variadic() || !call.spreads(),
            call,
            "`...` needs a variadic function, and `{signature}` is none"
        );
        let is_open = func.is_variadic() && !call.spreads();
        let least = params.len() - usize::from(is_open);
        if args.len() < least {
            return Err(
                error!(call, "`{signature}` needs more arguments than {}", args.len()).at_end()
            );
        }
        let first_extra = call.args().get(least).or(call.args().last()).unwrap_or(call.into());
        ensure!(
            is_open || args.len() == least,
            first_extra,
            "`{signature}` takes fewer arguments than {}",
            args.len()
        );
        Ok(())
    }

    /// The type of the callee, with its type arguments if it is generic.
    fn instantiated<'t>(call: Expr::Call<'t>, callee: Value<'t>) -> Checked<'t, &'t Type<'t>> {
        match callee.mode {
            Mode::Generic => call.instance().as_ref().map(|it| &it.signature).map_err(Error::clone),
            _ => Ok(callee.ty),
        }
    }

    #[rules(operand, fused)]
    impl Expr {
        /// The callee is a type, a built-in function or a function. Each argument can be assigned to
        /// its parameter.
        fn call(self: Expr::Call, callee: Expr, args: _, spreads: bool) -> Operand<'_> {
            match type_of!(callee) {
                Operand::Type(ty) => {
                    let only = args.first().filter(|_| args.len() == 1 && !spreads);
                    let Some(only) =
                        premise!(only, error!(self, "a conversion to `{ty}` takes one argument"));
                    premise!(only.value()?.convert_to(ty))
                }
                Operand::Builtin(builtin) => {
                    premise!(builtins::call(self, *builtin))
                }
                _ => {
                    let f = callee.source()?;
                    let ty = premise!(instantiated(self, f));
                    let core = Some(ty.core()).filter(|it| **it != Ty::Invalid)?;
                    let signature @ Ty::Func(_, _, results) =
                        premise!(&*core, error!(self, "{f} cannot be called"));
                    let values = Values::of(args)?;
                    if premise!(check_count(self, signature, values)) {
                        for (index, value) in values.iter() {
                            premise!(value.assign_to(signature.parameter(index, spreads)?));
                        }
                    }
                    if let [result] = &results[..] {
                        Operand::plain(result.clone())
                    } else {
                        Operand::Results(results[..].into())
                    }
                }
            }
        }
    }
}
