//! Operands: what names, literals and parentheses denote.

#[rag_core::aspect(super::ast, super::package_rules, super::scope_rules)]
pub mod operand_rules {
    use super::super::roles::Role;
    use crate::prelude::*;

    impl Object {
        /// What its name denotes.
        #[syn]
        fn meaning(self) -> Operand<'_>;
    }

    impl Import {
        fn meaning(self) -> Operand<'_> {
            Operand::Package
        }
    }

    impl Predeclared {
        fn meaning(self) -> Operand<'_> {
            match self.entity() {
                Entity::Type(basic) => Operand::Type(self.root().basic(basic).clone()),
                Entity::Function(builtin) => Operand::Builtin(builtin),
                Entity::Truth(truth) => {
                    Operand::Constant(Basic::UntypedBool.into(), Constant::Bool(truth))
                }
                Entity::Nil => Operand::plain(Basic::UntypedNil),
                Entity::Iota => Operand::Constant(Basic::UntypedInt.into(), 0.into()),
            }
        }
    }

    impl Project {
        #[syn(uncached)]
        fn basic(self, basic: Basic) -> &Type<'_> {
            &self.basic_types()[basic as usize]
        }
    }

    impl Expr {
        /// `None` unless it is a single value. Its role says whether that is a mistake.
        #[syn(uncached)]
        fn value(self) -> Option<Value<'_>> {
            match self.operand() {
                Operand::Constant(ty, constant) => {
                    Some(Value { constant: Some(constant), ..Value::new(self, ty) })
                }
                Operand::Value(ty, mode) => Some(Value { mode: *mode, ..Value::new(self, ty) }),
                _ => None,
            }
        }

        /// What can be assigned: a value, or a generic function.
        #[syn(uncached)]
        fn source(self) -> Option<Value<'_>> {
            let Operand::GenericFunction(function, _) = self.operand() else { return self.value() };
            Some(Value { mode: Mode::Generic, ..Value::new(self, function.signature()) })
        }

        /// `None` unless it is a type.
        #[syn(uncached)]
        fn denoted(self) -> Option<&Type<'_>> {
            if let Operand::Type(ty) = self.operand() { Some(ty) } else { None }
        }

        #[syn(uncached)]
        fn denoted_or_bottom(self) -> Type<'_> {
            self.denoted().cloned().unwrap_or(Type::bottom())
        }

        #[syn(uncached)]
        fn unparenthesized(self) -> Expr {
            if let Expr::Paren(it) = self { it.inner().unparenthesized() } else { self }
        }

        #[syn(uncached)]
        fn is_blank(self) -> bool {
            matches!(self.unparenthesized(), Expr::Name(it) if it.name() == "_")
        }
    }

    #[rules(attribute = operand, errors = errors, item = Error<'_>, bottom = Operand::Invalid, fused)]
    impl Expr {
        #[syn]
        fn operand(self) -> Operand<'_>;

        fn bad(self: Expr::Bad) -> Operand<'_> {
            Operand::Invalid
        }

        fn literal(self: Expr::Literal, kind: Basic, constant: &Constant) -> Operand<'_> {
            Operand::Constant(self.root().basic(kind).clone(), constant.clone())
        }

        fn parentheses(self: Expr::Paren, inner: Expr) -> Operand<'_> {
            let is_inferred = matches!(self.role(), Role::Callee | Role::Source { .. });
            if let Operand::GenericFunction(function, None) = type_of!(inner) {
                premise!(
                    !is_inferred,
                    error!(self, "in parentheses, `{}` needs type arguments", function.name())
                );
            }
            inner.operand().clone()
        }

        fn function_literal(self: Expr::Closure, func: Func) -> Operand<'_> {
            Operand::plain(func.ty().clone())
        }

        fn operand_name(self: Bare, name: Name) -> Operand<'_> {
            premise!(
                name != "_" || matches!(self.role(), Role::Target | Role::Field),
                error!(self, "`_` has no value and is no type")
            );
            match self.decl()? {
                Object::Predeclared(it) if it.entity() == Entity::Iota => {
                    let Some(iota) = premise!(
                        self.current_iota(),
                        error!(self, "`iota` stands outside a constant declaration")
                    );
                    Operand::Constant(Basic::UntypedInt.into(), u64::from(iota).into())
                }
                Object::Ident(it) if it.is_switch_symbol() => {
                    self.clause_declaring(it)?.symbol_meaning().clone()
                }
                object => object.meaning().clone(),
            }
        }
    }
}
