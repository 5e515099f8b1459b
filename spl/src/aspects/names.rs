//! Name analysis, after the paper's section 2. No symbol table is built: a use refers to the node
//! that declares it.

/// Which declaration each name means.
#[rag_core::aspect(crate::ast)]
pub mod name_analysis {
    use crate::{Code, Error, Name, predefined, require};

    /// Where a name occurs free.
    #[group]
    pub enum Use {
        Type(Type::Named),
        Call(Stmt::Call),
        Var(Expr::Var),
    }

    /// The constructs whose `fv` equation subtracts binders.
    #[group]
    pub enum Scope {
        Program,
        Proc(Global::Proc),
    }

    impl Node {
        /// The declaration that `name` means here.
        #[inh(uncached)]
        fn lookup(self, name: Name) -> Option<Decl>;
    }

    impl Scope {
        /// All that the scope declares, in order, duplicates included.
        #[syn(uncached)]
        fn declarations(self) -> Vec<Decl>;

        /// The declarations by name. Of several, the first wins.
        #[syn]
        fn bindings(self) -> rustc_hash::FxHashMap<Name, Decl> {
            self.declarations().into_iter().rev().map(|decl| (decl.name(), decl)).collect()
        }

        /// The declaration of `name` in this very scope.
        #[syn(cheap, by_key)]
        fn lookup_in_scope(self, name: Name) -> Option<Decl> {
            self.bindings().get(&name).copied()
        }
    }

    impl Program {
        /// `int` and the library's procedures.
        #[subtree]
        fn predefined(self) -> Vec<ast::Global> {
            predefined::declarations()
        }

        fn declarations(self) -> Vec<Decl> {
            self.predefined().iter().chain(self.globals()).map(Decl::from).collect()
        }

        #[eq(_)]
        fn lookup(self, name: Name) -> Option<Decl> {
            self.lookup_in_scope(name)
        }

        /// The undefined and the duplicate names.
        #[coll]
        fn name_errors(self) -> Vec<Error<'_>>;
    }

    impl Global::Proc {
        fn declarations(self) -> Vec<Decl> {
            self.params().iter().chain(self.locals()).map(Decl::from).collect()
        }

        /// Locals bind names in the statements only, so `var t: t;` is fine.
        #[eq(body)]
        fn lookup(self, name: Name) -> Option<Decl> {
            self.lookup_in_scope(name).or_else(|| self.lookup(name))
        }
    }

    impl Use {
        /// The declaration that this use refers to.
        #[syn]
        fn decl(self) -> Option<Decl> {
            self.lookup(self.name())
        }

        /// A program has no free names.
        #[contributes(name_errors)]
        fn is_declared(self) -> Option<Error<'_>> {
            require(self.decl().is_some(), Code::UndefinedName, self)
        }
    }

    impl Decl {
        /// A scope binds no name twice.
        #[contributes(name_errors)]
        fn is_unique(self) -> Option<Error<'_>> {
            let first = self.parent()?.cast::<Scope>()?.lookup_in_scope(self.name());
            require(first == Some(self), Code::DuplicateDeclaration, self)
        }
    }
}
