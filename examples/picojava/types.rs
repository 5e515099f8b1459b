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
        #[syn(uncached)]
        fn is_subtype_of(self, other: Item) -> bool {
            let Item::Class(class) = self else { return self == other };
            let depth = other.cast::<Item::Class>().and_then(|other| other.depth());
            class.depth().is_none()
                || depth.and_then(|depth| class.ancestor(depth)).is_some_and(|it| it == other)
        }
    }

    impl Item::Class {
        #[syn(uncached)]
        fn superclass(self) -> Option<Item::Class> {
            self.base().filter(|_| self.body().is_well_founded())?.known()?.cast()
        }

        /// How many ancestors it has, unless its ancestry is in error.
        #[syn]
        fn depth(self) -> Option<usize> {
            if self.base().is_none() { Some(0) } else { Some(self.superclass()?.depth()? + 1) }
        }

        /// The class of that depth that this is or descends from.
        #[syn(uncached)]
        fn ancestor(self, depth: usize) -> Option<Item::Class> {
            if self.depth()? == depth {
                return Some(self);
            }
            let far = self.shortcut().filter(|far| far.depth() >= Some(depth));
            far.or(self.superclass())?.ancestor(depth)
        }

        /// The ancestor whose depth is its own without the lowest bit. So `ancestor` takes few
        /// steps in a chain of any length.
        #[syn]
        fn shortcut(self) -> Option<Item::Class> {
            let depth = self.depth()?;
            self.superclass()?.ancestor(depth & (depth - 1))
        }
    }

    impl Item::Variable {
        /// The type that it is declared with, unless that name is in error.
        #[syn(uncached)]
        fn declared_type(self) -> Option<Item> {
            self.type_name().known().filter(|ty| !matches!(ty, Decl::Variable(_)))?.cast()
        }
    }

    impl Decl {
        /// Its name, cut short, since any number of messages may repeat it.
        #[syn(uncached)]
        fn brief(self) -> String {
            let name = self.name();
            if name.len() > 100 { format!("{name:.100}...") } else { name.clone() }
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
            let expected = expected.cast::<Decl>()?;
            let found = self.ty().cast::<Decl>()?;
            Some((
                self.into(),
                format!("expected `{}`, found `{}`", expected.brief(), found.brief()),
            ))
        }
    }
}
