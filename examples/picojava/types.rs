//! Type analysis, as inference rules. A type is the item that declares it.

#[rag_core::aspect(crate::syntax::ast, crate::names::name_analysis)]
pub mod type_analysis {
    #[rules(attribute = ty, errors = errors, item = (Node, String), bottom = self.root().unknown())]
    impl Expr {
        #[syn]
        fn ty(self) -> Item;

        fn literal(self: Expr::Literal) -> Item {
            self.root().boolean()
        }

        fn read(self: Expr::Read, access: Access) -> Item {
            let Decl::Variable(variable) = premise!(access.known()?, access.is_not("a variable"));
            variable.declared_type()?
        }

        fn assignment(self: Item::Assign, target: Access, value: Expr) {
            let Decl::Variable(variable) = premise!(target.known()?, target.is_not("a variable"));
            let expected = variable.declared_type()?;
            has_type!(value, expected, value.mismatch(expected)?);
        }

        fn repetition(self: Item::While, condition: Expr) {
            let boolean = self.root().boolean();
            has_type!(condition, boolean, condition.mismatch(boolean)?);
        }

        fn class(self: Item::Class) {
            let base = self.base()?;
            premise!(!matches!(base.known()?, Decl::Primitive(_)), base.is_not("a class"));
        }

        fn type_name(self: Access) {
            if self.is_type_name() {
                premise!(!matches!(self.known()?, Decl::Variable(_)), self.is_not("a type"));
            }
        }
    }

    impl Item {
        #[syn(uncached)]
        fn is_bottom(self) -> bool {
            matches!(self, Item::Unknown(_))
        }

        /// A type is a subtype of itself and of all that its superclass is a subtype of; if its
        /// ancestry is in error, of any type.
        #[syn]
        fn is_subtype_of(self, other: Item) -> bool {
            match self {
                _ if self == other => true,
                Item::Class(class) if !class.body().is_well_founded() => true,
                Item::Class(class) => class.base().is_some_and(|base| match base.known() {
                    Some(Decl::Class(superclass)) => superclass.is_subtype_of(other),
                    _ => true,
                }),
                _ => false,
            }
        }
    }

    impl Item::Variable {
        /// The type that it is declared with, unless that name is in error.
        #[syn(uncached)]
        fn declared_type(self) -> Option<Item> {
            self.type_name().known().filter(|ty| !matches!(ty, Decl::Variable(_)))?.cast()
        }
    }

    impl Access {
        /// The error that this names something other than `expected`.
        #[syn(uncached)]
        fn is_not(self, expected: &str) -> (Node, String) {
            (self.into(), format!("`{}` is not {expected}", self.name()))
        }
    }

    impl Expr {
        /// The error that this is not of the type `expected`. Only a declared type has a name.
        #[syn(uncached)]
        fn mismatch(self, expected: Item) -> Option<(Node, String)> {
            let (expected, found) = (expected.cast::<Decl>()?, self.ty().cast::<Decl>()?);
            Some((self.into(), format!("expected `{}`, found `{}`", expected.name(), found.name())))
        }
    }
}
