//! What may stand where: a value, a type, a package or the results of a call.

/// What its place asks of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Value,
    /// It is assigned, so it may be a generic function. If it `is_alone` it may have several
    /// results.
    Source {
        is_alone: bool,
    },
    /// It is assigned to, and may be blank.
    Target,
    Type,
    /// A type, which may be any interface or a union.
    Constraint,
    TypeOrValue,
    TypeOrNil,
    Indexed,
    Callee,
    /// It stands before a dot.
    Selected,
    /// It stands alone, which its statement judges.
    Statement,
    /// The key of a struct literal.
    Field,
    /// What would decide its role is in error.
    Unknown,
}

#[rag_core::aspect(super::ast, super::package_rules, super::operand_rules)]
pub mod role_rules {
    use super::Role;
    use crate::prelude::*;

    impl Expr {
        #[inh(uncached)]
        fn role(self) -> Role;

        /// Why what it denotes does not suit its role.
        #[syn(uncached)]
        fn misfit(self) -> Option<String> {
            use Role::*;
            let role = self.role();
            let is_for_a_type = matches!(role, Type | Constraint | TypeOrNil);
            Some(match (self.operand(), role) {
                (Operand::Invalid, _) | (_, Statement | Unknown) => return None,
                (Operand::Package, Selected) | (Operand::Builtin(_), Callee) => return None,
                (Operand::GenericType(_), Indexed) => return None,
                (Operand::GenericFunction(..), Indexed | Callee | Source { .. }) => return None,
                (Operand::Results(types), Source { is_alone: true }) if !types.is_empty() => {
                    return None;
                }
                (Operand::Type(_), Constraint) => return None,
                (Operand::Type(ty), Type | TypeOrNil | TypeOrValue | Callee | Selected) => {
                    (ty.is_interface() && !ty.type_set().is_basic())
                        .then(|| format!("`{ty}` can only be a constraint"))?
                }
                (Operand::Type(ty), Indexed) => format!("the type `{ty}` is not generic"),
                (Operand::Type(ty), _) => format!("`{ty}` is a type, and no value"),
                (Operand::Package, _) => "a package needs a selector".into(),
                (Operand::Builtin(builtin), _) => {
                    format!("`{}` can only be called", builtin.name())
                }
                (Operand::GenericType(decl), _) => {
                    format!("`{}` needs type arguments", decl.name())
                }
                (Operand::GenericFunction(decl, _), _) => {
                    format!("`{}` needs type arguments", decl.name())
                }
                (Operand::Results(types), _) => {
                    format!("this call has {} results, where one is needed", types.len())
                }
                _ => {
                    let value = is_for_a_type
                        .then(|| self.value())?
                        .filter(|it| role != TypeOrNil || !it.is_nil())?;
                    format!("{value} is no type")
                }
            })
        }

        #[contributes(errors)]
        fn suits_its_role(self) -> Option<Error<'_>> {
            let misfit = (!matches!(self, Expr::Paren(_))).then(|| self.misfit())??;
            Some(error!(self, "{misfit}"))
        }
    }

    impl Node {
        #[eq(_)]
        fn role(self) -> Role {
            Role::Value
        }
    }

    #[group]
    pub enum TypeHolder {
        Params,
        Fields,
        SliceType(Expr::SliceType),
        MapType(Expr::MapType),
        ChanType(Expr::ChanType),
    }

    impl TypeHolder {
        #[eq(_)]
        fn role(self) -> Role {
            Role::Type
        }
    }

    #[group]
    pub enum ConstraintHolder {
        TypeParams,
        Type(Decl::Type),
        InterfaceType(Expr::InterfaceType),
    }

    impl ConstraintHolder {
        #[eq(_)]
        fn role(self) -> Role {
            Role::Constraint
        }
    }

    #[group]
    pub enum ValueList {
        Values(Decl::Values),
        Assign(Stmt::Assign),
        Return(Stmt::Return),
    }

    impl ValueList {
        #[eq(values)]
        fn role(self) -> Role {
            Role::Source { is_alone: self.values().len() == 1 }
        }
    }

    #[group]
    pub enum Typed {
        Values(Decl::Values),
        Composite(Expr::Composite),
        Assertion(Expr::Assertion),
    }

    impl Typed {
        #[eq(ty)]
        fn role(self) -> Role {
            Role::Type
        }
    }

    #[group]
    pub enum TargetList {
        Assign(Stmt::Assign),
        Range(Stmt::Range),
    }

    impl TargetList {
        #[eq(targets)]
        fn role(self) -> Role {
            Role::Target
        }
    }

    #[group]
    pub enum Alone {
        Expr(Stmt::Expr),
        Launch(Stmt::Launch),
        Receiver,
    }

    impl Alone {
        #[eq(_)]
        fn role(self) -> Role {
            Role::Statement
        }
    }

    #[group]
    pub enum Operation {
        Unary(Expr::Unary),
        Binary(Expr::Binary),
    }

    impl Operation {
        #[eq(_)]
        fn role(self) -> Role {
            if self.is_in_constraint() { Role::Constraint } else { Role::Value }
        }

        #[syn(uncached)]
        fn is_in_constraint(self) -> bool {
            matches!(self.op(), Operator::Or | Operator::Tilde) && self.has_constraint_role()
        }

        /// It is cached, since a chain of `|` hands the role down.
        #[syn]
        fn has_constraint_role(self) -> bool {
            self.role() == Role::Constraint
        }
    }

    impl Expr::Paren {
        #[eq(inner)]
        fn role(self) -> Role {
            self.own_role()
        }

        /// A package and a generic type cannot stand in parentheses.
        #[syn]
        fn own_role(self) -> Role {
            match self.role() {
                Role::Selected => Role::TypeOrValue,
                Role::Indexed => Role::Value,
                role => role,
            }
        }
    }

    impl Expr::Star {
        #[eq(inner)]
        fn role(self) -> Role {
            Role::TypeOrValue
        }
    }

    impl Expr::ArrayType {
        #[eq(element)]
        fn role(self) -> Role {
            Role::Type
        }
    }

    impl Expr::Selector {
        #[eq(base)]
        fn role(self) -> Role {
            Role::Selected
        }
    }

    impl Expr::Keyed {
        #[eq(key)]
        fn role(self) -> Role {
            match self
                .parent()
                .and_then(|it| it.cast::<Expr::Composite>())
                .map(|it| it.structure().form())
            {
                Some(Ty::Struct(..)) => Role::Field,
                Some(Ty::Array(..) | Ty::Slice(_) | Ty::Map(..)) => Role::Value,
                _ => Role::Unknown,
            }
        }
    }

    impl Expr::Index {
        #[eq(base)]
        fn role(self) -> Role {
            Role::Indexed
        }

        #[eq(indices)]
        fn role(self) -> Role {
            match self.base().operand() {
                Operand::GenericType(_) | Operand::GenericFunction(..) => Role::Type,
                Operand::Value(..) | Operand::Constant(..) => Role::Value,
                _ => Role::Statement,
            }
        }
    }

    impl Expr::Call {
        #[eq(callee)]
        fn role(self) -> Role {
            Role::Callee
        }

        #[eq(args[index])]
        fn role(self) -> Role {
            match self.callee().operand() {
                Operand::Builtin(Builtin::Make | Builtin::New) if index == 0 => Role::Type,
                Operand::Builtin(Builtin::Make) | Operand::Type(_) => Role::Value,
                Operand::Invalid => Role::Statement,
                _ => Role::Source { is_alone: self.args().len() == 1 && !self.spreads() },
            }
        }
    }

    impl Clause {
        #[eq(cases)]
        fn role(self) -> Role {
            if self.parent().is_some_and(|it| it.cast::<Stmt::TypeSwitch>().is_some()) {
                Role::TypeOrNil
            } else {
                Role::Value
            }
        }
    }
}
