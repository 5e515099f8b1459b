//! Type analysis. A type is its declaration, and whatever is in error has none, so that one
//! mistake gives one message.

#[rag_core::aspect(crate::syntax::ast, crate::names::name_analysis)]
pub mod type_analysis {
    impl Decl {
        /// A type is a subtype of itself and of all that its superclass is a subtype of; if its
        /// ancestry is in error, of any type.
        #[syn]
        fn is_subtype_of(self, other: Decl) -> bool {
            match self {
                _ if self == other => true,
                Decl::Class(class) if !class.is_well_founded() => true,
                Decl::Class(class) => class.base().is_some_and(|base| match base.decl() {
                    Some(superclass @ Decl::Class(_)) => superclass.is_subtype_of(other),
                    _ => true,
                }),
                _ => false,
            }
        }
    }

    impl Access {
        /// The name of a variable has the type that the variable is declared with.
        #[syn]
        fn ty(self) -> Option<Decl> {
            let Decl::Variable(variable) = self.decl()? else { return None };
            variable.type_name().decl().filter(|ty| !matches!(ty, Decl::Variable(_)))
        }

        /// No part of a type's name is a variable.
        #[contributes(errors)]
        fn names_a_type(self) -> Option<(Node, String)> {
            let is_wrong = self.is_type_name() && matches!(self.decl()?, Decl::Variable(_));
            is_wrong.then(|| (self.into(), format!("`{}` is not a type", self.name())))
        }

        /// The error, if this names something other than a variable.
        #[syn(uncached)]
        fn must_be_variable(self) -> Option<(Node, String)> {
            let is_wrong = !matches!(self.decl()?, Decl::Variable(_));
            is_wrong.then(|| (self.into(), format!("`{}` is not a variable", self.name())))
        }
    }

    impl Expr {
        /// A literal is a `boolean`, and a name has its variable's type.
        #[syn]
        fn ty(self) -> Option<Decl> {
            match self {
                Expr::Literal(_) => self.root().boolean().cast(),
                Expr::Read(read) => read.access().ty(),
            }
        }

        /// The error, if this expression's type is no subtype of `expected`.
        #[syn(uncached)]
        fn must_be(self, expected: Decl) -> Option<(Node, String)> {
            let found = self.ty().filter(|ty| !ty.is_subtype_of(expected))?;
            Some((self.into(), format!("expected `{}`, found `{}`", expected.name(), found.name())))
        }
    }

    impl Expr::Read {
        /// Only a variable has a value.
        #[contributes(errors)]
        fn reads_a_variable(self) -> Option<(Node, String)> {
            self.access().must_be_variable()
        }
    }

    impl Item::Assign {
        /// The target is a variable, and the value's type is a subtype of the target's.
        #[contributes(errors)]
        fn sides_fit(self) -> Option<(Node, String)> {
            self.target().must_be_variable().or_else(|| self.value().must_be(self.target().ty()?))
        }
    }

    impl Item::While {
        /// A condition is a `boolean`.
        #[contributes(errors)]
        fn condition_is_boolean(self) -> Option<(Node, String)> {
            self.condition().must_be(self.root().boolean().cast()?)
        }
    }

    impl Item::Class {
        /// A primitive type has no subclasses.
        #[contributes(errors)]
        fn extends_a_class(self) -> Option<(Node, String)> {
            let base = self.base()?;
            let is_wrong = matches!(base.decl()?, Decl::Primitive(_));
            is_wrong.then(|| (base.into(), format!("`{}` is not a class", base.name())))
        }
    }
}
