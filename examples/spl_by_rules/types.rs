//! SPL's type rules: the premises, each with its error, and then the conclusion.

#[rag_core::aspect(spl::ast, super::names::name_rules)]
pub mod type_rules {
    use spl::{Code::*, Error, Name};

    /// An array holds the node of its element type, so each `array` is a type of its own.
    #[derive(Clone, Copy, PartialEq, rag_core::Value)]
    pub enum Ty<'t> {
        Int,
        Bool,
        Array(Type<'t>),
        Bottom,
    }

    impl Ty<'_> {
        fn is_bottom(self) -> bool {
            self == Ty::Bottom
        }

        fn is_subtype_of(self, other: Self) -> bool {
            self == other
        }
    }

    #[rules(attribute = ty, errors = type_errors, bottom = Ty::Bottom)]
    impl Expr {
        #[syn]
        fn ty(self) -> Ty;

        fn int(self: Expr::Int) -> Ty {
            Ty::Int
        }

        fn arithmetic(self: Expr::Arithmetic, left: Expr, right: Expr) -> Ty {
            has_type!(left, Ty::Int, Error::new(OperandType, left));
            has_type!(right, Ty::Int, Error::new(OperandType, right));
            Ty::Int
        }

        fn comparison(self: Expr::Comparison, left: Expr, right: Expr) -> Ty {
            has_type!(left, Ty::Int, Error::new(OperandType, left));
            has_type!(right, Ty::Int, Error::new(OperandType, right));
            Ty::Bool
        }

        fn negative(self: Expr::Negative, operand: Expr) -> Ty {
            has_type!(operand, Ty::Int, Error::new(NegationType, operand));
            Ty::Int
        }

        fn variable(self: Expr::Var) -> Ty {
            let Binder::Variable(variable) = premise!(self.decl()?, Error::new(NotAVariable, self));
            variable.ty().meaning()
        }

        fn array_access(self: Expr::Access, array: Expr, index: Expr) -> Ty {
            let Ty::Array(element) = premise!(type_of!(array), Error::new(NotAnArray, array));
            has_type!(index, Ty::Int, Error::new(IndexType, index));
            element.meaning()
        }
    }

    #[rules(attribute = meaning, errors = type_errors, bottom = Ty::Bottom)]
    impl Type {
        /// The type that this stands for. Only the predefined `int` has no rule.
        #[syn]
        fn meaning(self) -> Ty {
            Ty::Int
        }

        fn array(self: Type::Array, element: Type) -> Ty {
            Ty::Array(element)
        }

        fn type_substitution(self: Type::Named) -> Ty {
            let Binder::Type(synonym) = premise!(self.decl()?, Error::new(NotAType, self));
            if synonym.is_cyclic() { Ty::Bottom } else { synonym.ty().meaning() }
        }
    }

    // Statements and declarations have no type, so their rules have no conclusion.
    #[rules(attribute = ty, errors = type_errors)]
    impl Program {
        #[coll]
        fn type_errors(self) -> Vec<Error<'_>>;

        fn program(self) {
            let main = self.lookup_in_scope(Name::new("main"));
            let Some(main) = premise!(main, Error::new(MainMissing, self));
            let Binder::Proc(main) = premise!(main, Error::new(MainNotAProcedure, main));
            premise!(main.params().is_empty(), Error::new(MainHasParameters, main));
        }

        fn synonym(self: Global::Type) {
            premise!(!self.is_cyclic(), Error::new(CyclicType, self));
        }

        fn parameter(self: Variable, mode: Mode, ty: Type) {
            let is_array = matches!(ty.meaning(), Ty::Array(_));
            premise!(!is_array || mode != Mode::Val, Error::new(ArrayByValue, self));
        }

        fn assignment(self: Stmt::Assign, target: Expr, value: Expr) {
            if has_type!(target, Ty::Int, Error::new(AssignmentType, target)) {
                has_type!(value, Ty::Int, Error::new(AssignmentType, value));
            }
        }

        fn branch(self: Stmt::If, condition: Expr) {
            has_type!(condition, Ty::Bool, Error::new(IfCondition, condition));
        }

        fn repetition(self: Stmt::While, condition: Expr) {
            has_type!(condition, Ty::Bool, Error::new(WhileCondition, condition));
        }

        fn call(self: Stmt::Call, args: _) {
            let Binder::Proc(callee) = premise!(self.decl()?, Error::new(NotAProcedure, self));
            if premise!(args.len() == callee.params().len(), Error::new(ArgumentCount, self)) {
                for (arg, param) in args.iter().zip(callee.params()) {
                    has_type!(arg, param.ty().meaning(), Error::new(ArgumentType, arg));
                    if param.mode() == Mode::Ref {
                        let is_variable = matches!(arg, Expr::Var(_) | Expr::Access(_));
                        premise!(is_variable, Error::new(ArgumentNotAVariable, arg));
                    }
                }
            }
        }
    }

    impl Global::Type {
        /// The synonym that this one is written in terms of.
        #[syn]
        fn base(self) -> Option<Global::Type> {
            self.descendants().find_map(|node| node.cast::<Use>())?.decl()?.cast()
        }

        /// The last of its bases, which is written in terms of no other. A cycle has none.
        #[syn(on_cycle = None, cycle = cycle_of_bases)]
        fn last_base(self) -> Option<Global::Type> {
            self.base().map_or(Some(self), |base| base.last_base())
        }

        #[syn]
        fn is_cyclic(self) -> bool {
            self.cycle_of_bases().next().is_some()
        }
    }
}
