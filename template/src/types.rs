//! The type of each expression. A rule has its premises, each with an error, and then its conclusion.

#[rag_core::aspect(syntax::ast, crate::names::names)]
pub mod types {
    use std::fmt;

    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, rag_core::Value)]
    pub enum Ty<'t> {
        Int,
        Bool,
        Record(Item::Record<'t>),
        /// The type of what is in error. It fits everywhere, so one mistake gives one message.
        Unknown,
    }

    impl<'t> Ty<'t> {
        fn is_bottom(self) -> bool {
            self == Ty::Unknown
        }

        fn is_subtype_of(self, other: Self) -> bool {
            self == other
        }

        pub fn record(self) -> Option<Item::Record<'t>> {
            if let Ty::Record(record) = self { Some(record) } else { None }
        }
    }

    #[rules(attribute = ty, errors = errors, item = (Node, String), bottom = Ty::Unknown)]
    impl Expression {
        #[syn]
        fn ty(self) -> Ty;

        fn number(self: Expression::Number) -> Ty {
            Ty::Int
        }

        fn boolean(self: Expression::Boolean) -> Ty {
            Ty::Bool
        }

        fn variable(self: Expression::Variable, name: Identifier) -> Ty {
            let Some(ty) = premise!(self.decl()?.value_ty(), name.is_not("a value"));
            ty
        }

        fn arithmetic(self: Expression::Arithmetic, left: Expression, right: Expression) -> Ty {
            has_type!(left, Ty::Int, left.mismatch(Ty::Int));
            has_type!(right, Ty::Int, right.mismatch(Ty::Int));
            Ty::Int
        }

        fn comparison(self: Expression::Comparison, left: Expression, right: Expression) -> Ty {
            has_type!(left, Ty::Int, left.mismatch(Ty::Int));
            has_type!(right, Ty::Int, right.mismatch(Ty::Int));
            Ty::Bool
        }

        fn conditional(self: Expression::Conditional, condition: _, then: _, otherwise: _) -> Ty {
            has_type!(condition, Ty::Bool, condition.mismatch(Ty::Bool));
            has_type!(otherwise, then.ty(), otherwise.mismatch(then.ty()));
            then.ty()
        }

        fn call(self: Expression::Call, name: Identifier, arguments: _) -> Ty {
            let Some(callee) = premise!(self.decl()?.cast::<Item>(), name.is_not("a function"));
            let inputs = callee.inputs();
            let count = format!("expected {} arguments, found {}", inputs.len(), arguments.len());
            if premise!(arguments.len() == inputs.len(), (self.into(), count)) {
                for (argument, input) in arguments.iter().zip(inputs) {
                    has_type!(argument, input.meaning(), argument.mismatch(input.meaning()));
                }
            }
            callee.output()
        }

        fn selection(self: Expression::Selection, record: Expression) -> Ty {
            let message = format!("`{}` has no fields", record.ty());
            premise!(type_of!(record).record().is_some(), (record.into(), message));
            self.field_decl()?.declared().meaning()
        }

        fn parenthesized(self: Expression::Parenthesized, value: Expression) -> Ty {
            value.ty()
        }

        fn block(self: Expression::Block, result: Expression) -> Ty {
            result.ty()
        }

        fn function(self: Item::Function, returns: Type, body: Expression) {
            has_type!(body, returns.meaning(), body.mismatch(returns.meaning()));
        }
    }

    #[rules(attribute = meaning, errors = errors, item = (Node, String), bottom = Ty::Unknown)]
    impl Type {
        /// The type that is written here.
        #[syn]
        fn meaning(self) -> Ty;

        fn int(self: Type::IntType) -> Ty {
            Ty::Int
        }

        fn bool(self: Type::BoolType) -> Ty {
            Ty::Bool
        }

        fn named(self: Type::NamedType, name: Identifier) -> Ty {
            let Decl::Record(record) = premise!(self.decl()?, name.is_not("a type"));
            Ty::Record(record)
        }
    }

    /// Fields are a name space of their own. It is here, since finding one takes a type.
    #[binders(name: String, prefix = field)]
    #[duplicate(errors, (self.name().into(), format!("`{}` is declared twice", self.name().text())), item = (Node, String))]
    pub enum FieldDecl {
        #[named(self.name().text())]
        Field,
    }

    #[uses(FieldDecl)]
    #[undefined(errors, self.name().is_not(&format!("a field of `{}`", self.record().ty())), item = (Node, String))]
    pub enum FieldUse {
        #[named(self.name().text())]
        #[within(self.record().ty().record())]
        Selection(Expression::Selection),
    }

    #[scopes(FieldDecl)]
    pub enum FieldScope {
        #[binds(fields)]
        Record(Item::Record),
    }

    impl Decl {
        /// The type of a variable. A record or a function is no value.
        #[syn]
        fn value_ty(self) -> Option<Ty> {
            match self {
                Decl::Parameter(parameter) => Some(parameter.declared().meaning()),
                Decl::Let(local) => Some(local.value().ty()),
                Decl::Record(_) | Decl::Function(_) => None,
            }
        }
    }

    impl Item {
        /// What a call takes. That of a record takes its fields, and makes one.
        #[syn]
        fn inputs(self) -> Vec<Type> {
            match self {
                Item::Record(it) => it.fields().iter().map(|it| it.declared()).collect(),
                Item::Function(it) => it.parameters().iter().map(|it| it.declared()).collect(),
            }
        }

        #[syn]
        fn output(self) -> Ty {
            match self {
                Item::Record(record) => Ty::Record(record),
                Item::Function(function) => function.returns().meaning(),
            }
        }
    }

    impl Expression {
        /// The error that this is not of the type `expected`.
        #[syn(uncached)]
        fn mismatch(self, expected: Ty) -> (Node, String) {
            (self.into(), format!("expected `{expected}`, found `{}`", self.ty()))
        }
    }

    impl Identifier {
        /// The error that this names something other than `expected`.
        #[syn(uncached)]
        fn is_not(self, expected: &str) -> (Node, String) {
            (self.into(), format!("`{}` is not {expected}", self.text()))
        }
    }

    impl fmt::Display for Ty<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(match self {
                Ty::Int => "int",
                Ty::Bool => "bool",
                Ty::Record(record) => record.name().text(),
                Ty::Unknown => "?",
            })
        }
    }
}
