//! Type analysis, after the paper's section 3. A rule's conclusion is an equation for `ty`, and
//! each of its premises is a contribution to `type_errors`.

/// The type of each expression, and what is ill-typed.
#[rag_core::aspect(crate::ast, super::names::name_analysis)]
pub mod type_analysis {
    use crate::{Code, Code::*, Error, Name, require};

    impl Program {
        /// The type of numbers.
        #[subtree]
        fn int(self) -> ast::Type {
            ast::Type::Int
        }

        /// The type of comparisons.
        #[subtree]
        fn bool(self) -> ast::Type {
            ast::Type::Bool
        }

        /// The type of whatever is in error.
        #[subtree]
        fn bottom(self) -> ast::Type {
            ast::Type::Bottom
        }

        /// One error for each premise that does not hold.
        #[coll]
        fn type_errors(self) -> Vec<Error<'_>>;

        #[contributes(type_errors)]
        fn has_main(self) -> Option<Error<'_>> {
            match self.lookup_in_scope(Name::new("main")) {
                Some(Decl::Proc(it)) => require(it.params().is_empty(), MainHasParameters, it),
                Some(other) => Some(Error::new(MainNotAProcedure, other)),
                None => Some(Error::new(MainMissing, self)),
            }
        }
    }

    impl Type {
        /// Whether this is the bottom type. So is a name that no rewrite has resolved.
        #[syn]
        fn is_bottom(self) -> bool {
            matches!(self, Type::Bottom(_) | Type::Named(_))
        }

        /// Each `array` is a type of its own, and the bottom type equals all.
        #[syn(uncached)]
        fn is_equal_to(self, other: Type) -> bool {
            let are_ints = matches!((self, other), (Type::Int(_), Type::Int(_)));
            are_ints || self == other || self.is_bottom() || other.is_bottom()
        }

        /// SPL has no proper subtypes.
        #[syn(uncached)]
        fn is_subtype_of(self, other: Type) -> bool {
            self.is_equal_to(other)
        }

        /// The type declaration that this type is written in terms of.
        #[syn]
        fn base(self) -> Option<Global::Type> {
            match self {
                Type::Named(named) => named.decl()?.cast(),
                Type::Array(array) => array.as_written().element.base(),
                _ => None,
            }
        }
    }

    impl Type::Named {
        /// (Type Substitution): a synonym is the very type that it names.
        #[rewrite]
        fn substitution(self) -> Option<Type> {
            self.base().filter(|synonym| !synonym.is_cyclic()).map(|synonym| synonym.ty())
        }

        #[contributes(type_errors)]
        fn names_a_type(self) -> Option<Error<'_>> {
            require(matches!(self.decl()?, Decl::Type(_)), NotAType, self)
        }
    }

    impl Global::Type {
        /// The type declarations that have this one as their base.
        #[coll]
        fn derived(self) -> Vec<Global::Type>;

        #[contributes(Global::Type::derived, to = self.as_written().ty.base())]
        fn derives(self) -> Self {
            self
        }

        /// The last of its bases, which is written in terms of no other. A cycle has none.
        #[syn(on_cycle = None, cycle = cycle_of_bases)]
        fn last_base(self) -> Option<Global::Type> {
            self.as_written().ty.base().map_or(Some(self), |base| base.last_base())
        }

        /// Whether it is defined by itself.
        #[syn]
        fn is_cyclic(self) -> bool {
            self.cycle_of_bases().next().is_some()
        }

        #[contributes(type_errors)]
        fn is_well_founded(self) -> Option<Error<'_>> {
            require(!self.is_cyclic(), CyclicType, self)
        }
    }

    impl Variable {
        #[contributes(type_errors)]
        fn is_no_array_by_value(self) -> Option<Error<'_>> {
            let is_copied = self.mode() == Mode::Val && matches!(self.ty(), Type::Array(_));
            require(!is_copied, ArrayByValue, self)
        }
    }

    impl Expr {
        /// The conclusions of the rules, in the paper's order.
        #[syn(uncached)]
        fn ty(self) -> Type {
            match self {
                Expr::Int(_) | Expr::Arithmetic(_) | Expr::Negative(_) => self.root().int(),
                Expr::Comparison(_) => self.root().bool(),
                Expr::Var(var) => match var.decl() {
                    Some(Decl::Variable(variable)) => variable.ty(),
                    _ => self.root().bottom(),
                },
                Expr::Access(access) => match access.array_type() {
                    Type::Array(array) => array.element(),
                    _ => self.root().bottom(),
                },
            }
        }

        /// The premise that this expression is of type `expected`, with its error.
        #[syn(uncached)]
        fn must_be(self, expected: Type, code: Code) -> Option<Error<'_>> {
            require(self.ty().is_subtype_of(expected), code, self)
        }
    }

    // (Arithmetic) and (Comparison)
    #[contributes(type_errors)]
    impl Binary {
        fn left_is_int(self) -> Option<Error<'_>> {
            self.left().must_be(self.root().int(), OperandType)
        }

        fn right_is_int(self) -> Option<Error<'_>> {
            self.right().must_be(self.root().int(), OperandType)
        }
    }

    // (Negative)
    #[contributes(type_errors)]
    impl Expr::Negative {
        fn operand_is_int(self) -> Option<Error<'_>> {
            self.operand().must_be(self.root().int(), NegationType)
        }
    }

    // (Variable)
    #[contributes(type_errors)]
    impl Expr::Var {
        fn names_a_variable(self) -> Option<Error<'_>> {
            require(matches!(self.decl()?, Decl::Variable(_)), NotAVariable, self)
        }
    }

    // (Array Access)
    #[contributes(type_errors)]
    impl Expr::Access {
        /// The only place where `ty` reads `ty`, and so the only one that needs a cache.
        #[syn]
        fn array_type(self) -> Type {
            self.array().ty()
        }

        fn indexes_an_array(self) -> Option<Error<'_>> {
            let ty = self.array_type();
            require(matches!(ty, Type::Array(_)) || ty.is_bottom(), NotAnArray, self.array())
        }

        fn index_is_int(self) -> Option<Error<'_>> {
            self.index().must_be(self.root().int(), IndexType)
        }
    }

    // The paper leaves the rules for statements out.
    #[contributes(type_errors)]
    impl Stmt {
        fn condition_is_bool(self) -> Option<Error<'_>> {
            match self {
                Stmt::If(stmt) => stmt.condition().must_be(self.root().bool(), IfCondition),
                Stmt::While(stmt) => stmt.condition().must_be(self.root().bool(), WhileCondition),
                _ => None,
            }
        }
    }

    #[contributes(type_errors)]
    impl Stmt::Assign {
        fn sides_are_int(self) -> Option<Error<'_>> {
            let int = self.root().int();
            self.target().must_be(int, AssignmentType).or(self.value().must_be(int, AssignmentType))
        }
    }

    #[contributes(type_errors)]
    impl Stmt::Call {
        fn fits_a_procedure(self) -> Option<Error<'_>> {
            let Decl::Proc(it) = self.decl()? else { return Some(Error::new(NotAProcedure, self)) };
            require(it.params().len() == self.args().len(), ArgumentCount, self)
        }

        /// Each argument with its parameter, if the two lists match.
        #[syn(uncached)]
        fn passed(self) -> Vec<(Expr, Variable)> {
            let Some(Decl::Proc(callee)) = self.decl() else { return Vec::new() };
            let fits = callee.params().len() == self.args().len();
            self.args().iter().zip(callee.params()).filter(|_| fits).collect()
        }

        fn arguments_have_their_types(self) -> impl Iterator<Item = Error<'_>> {
            self.passed().into_iter().flat_map(|(arg, param)| arg.must_be(param.ty(), ArgumentType))
        }

        fn references_are_variables(self) -> impl Iterator<Item = Error<'_>> {
            let by_ref = self.passed().into_iter().filter(|(_, param)| param.mode() == Mode::Ref);
            let is_place = |arg| matches!(arg, Expr::Var(_) | Expr::Access(_));
            by_ref.flat_map(move |(arg, _)| require(is_place(arg), ArgumentNotAVariable, arg))
        }
    }
}
