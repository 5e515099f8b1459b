//! A small language with each kind of attribute that takes memory of its own.

#[rag_core::ast(regions(Def))]
pub mod ast {
    #[derive(Clone)]
    pub struct Program {
        pub items: Vec<Def>,
        pub extra: Option<Term>,
    }

    #[derive(Clone)]
    pub struct Def {
        pub name: u32,
        pub body: Term,
    }

    /// All but a number come to exactly one variable.
    #[derive(Clone)]
    pub enum Term {
        Num { number: u32 },
        Var { name: u32 },
        Sugar { name: u32 },
        Macro { name: u32 },
    }
}

#[rag_core::aspect(ast)]
mod attributes {
    impl Program {
        #[coll]
        fn undefined(self) -> Vec<String>;

        #[syn]
        fn find(self, name: u32) -> Option<Def> {
            self.items().iter().find(|def| def.name() == name)
        }

        /// Like a lookup that passes through so many scopes.
        #[syn]
        fn find_after(self, scopes: u32, name: u32) -> Option<Def> {
            if scopes == 0 { self.find(name) } else { self.find_after(scopes - 1, name) }
        }

        #[eq(_)]
        fn lookup(self, name: u32) -> Option<Def> {
            self.find(name)
        }

        #[eq(_)]
        fn first_name(self) -> u32 {
            self.items().get(0).map_or(0, |def| def.name())
        }
    }

    impl Def {
        #[coll]
        fn uses(self) -> Vec<Term::Var>;
    }

    impl Term {
        #[inh]
        fn lookup(self, name: u32) -> Option<Def>;
        #[inh]
        fn first_name(self) -> u32;

        #[syn(circular = 0)]
        fn value(self) -> u32 {
            0
        }

        /// An argument that is a node.
        #[syn]
        fn value_of(self, def: Def) -> u32 {
            def.body().value().max(def.name())
        }
    }

    impl Term::Num {
        fn value(self) -> u32 {
            self.number()
        }
    }

    impl Term::Var {
        #[syn]
        fn decl(self) -> Option<Def> {
            self.lookup(self.name())
        }

        fn value(self) -> u32 {
            self.decl().map_or(0, |def| self.value_of(def))
        }

        #[contributes(Def::uses, to = self.decl())]
        fn is_a_use(self) -> Term::Var {
            self
        }

        #[contributes(undefined)]
        fn is_undefined(self) -> Option<String> {
            self.decl().is_none().then(|| self.name().to_string())
        }
    }

    impl Term::Sugar {
        /// Its result changes with edits elsewhere.
        #[rewrite]
        fn expand(self) -> Option<ast::Term> {
            let name = self.lookup(self.name()).map_or(self.first_name(), |def| def.name());
            Some(ast::Term::Macro { name })
        }
    }

    impl Term::Macro {
        #[subtree(contributes)]
        fn expansion(self) -> Vec<ast::Term> {
            vec![ast::Term::Var { name: self.name() }, ast::Term::Num { number: self.first_name() }]
        }

        #[subtree]
        fn literal(self, number: u32) -> ast::Term {
            ast::Term::Num { number }
        }

        fn value(self) -> u32 {
            let largest = self.expansion().iter().map(|term| term.value()).max();
            self.literal(largest.unwrap_or(0)).value()
        }
    }
}

rag_core::language!(pub mod language = ast + attributes);
