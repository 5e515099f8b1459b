//! Scopes and type rules, under the same lints and in the same edition.

/// Bindings and lists.
#[engine::ast]
pub mod ast {
    /// The root.
    #[derive(Debug)]
    pub struct Program {
        /// Each sees those before it.
        pub bindings: Vec<Binding>,
    }

    /// Gives a value a name.
    #[derive(Debug)]
    pub struct Binding {
        /// The name.
        pub name: String,
        /// The value.
        pub value: Expr,
    }

    /// A value.
    #[derive(Debug)]
    pub enum Expr {
        /// A number.
        Zero,
        /// The value of a binding.
        Var {
            /// Its name.
            name: String,
        },
        /// The first of some numbers.
        First {
            /// The numbers.
            items: Vec<Expr>,
        },
    }
}

/// Names and types.
#[engine::aspect(ast)]
pub mod analysis {
    /// What declares a name.
    #[binders(name: String)]
    #[duplicate(errors, "duplicate")]
    pub enum Decl {
        Binding,
    }

    /// What uses one.
    #[uses(Decl)]
    #[undefined(errors, "undefined")]
    pub enum Use {
        Var(Expr::Var),
    }

    /// What binds them.
    #[scopes(Decl)]
    pub enum Scope {
        #[binds(bindings)]
        #[in_order(bindings)]
        Program,
    }

    /// The type of a value.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Ty {
        /// That of numbers.
        Int,
        /// That of whatever is in error.
        Bottom,
    }

    impl Ty {
        fn is_bottom(self) -> bool {
            self == Ty::Bottom
        }

        fn is_subtype_of(self, other: Ty) -> bool {
            self == other
        }
    }

    impl Program {
        /// All that is wrong.
        #[coll]
        fn errors(self) -> Vec<&'static str>;
    }

    #[rules(attribute = ty, errors = errors, bottom = Ty::Bottom)]
    impl Expr {
        /// The type of this value.
        #[syn]
        fn ty(self) -> Ty;

        fn zero(self: Expr::Zero) -> Ty {
            Ty::Int
        }

        fn var(self: Expr::Var) -> Ty {
            self.decl().map_or(Ty::Bottom, |decl| decl.value().ty())
        }

        fn first(self: Expr::First, items: _) -> Ty {
            let Some(first) = premise!(items.first(), "empty");
            for item in items {
                has_type!(item, Ty::Int, "no number");
            }
            type_of!(first)
        }
    }
}

engine::language!(pub mod checked = ast + analysis);
