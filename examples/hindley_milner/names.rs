//! What each name means.

#[rag_core::aspect(super::syntax::ast)]
pub mod scoping {
    #[binders(name: String)]
    pub enum Decl {
        #[duplicate(errors, (self.into(), format!("`{}` is defined twice", self.name())))]
        Definition,
        Primitive,
        Parameter,
        Binding,
    }

    #[uses(Decl)]
    pub enum Use {
        Var(Term::Var),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(definitions, primitives)]
        Program,
        #[binds(parameter in body)]
        Lambda(Term::Lambda),
        #[binds(binding in body)]
        Let(Term::Let),
        #[binds(binding)]
        LetRec(Term::LetRec),
    }

    impl Program {
        /// Each mistake, with its node.
        #[coll]
        fn errors(self) -> Vec<(Node, String)>;

        #[subtree]
        fn primitives(self) -> Vec<ast::Primitive> {
            vec![
                ast::Primitive::First { name: "fst".into() },
                ast::Primitive::Second { name: "snd".into() },
                ast::Primitive::Cons { name: "cons".into() },
                ast::Primitive::Head { name: "head".into() },
                ast::Primitive::Tail { name: "tail".into() },
                ast::Primitive::Null { name: "null".into() },
            ]
        }
    }
}
