//! Level 1 of Oberon-0: `IF` and `WHILE`.

/// The syntax.
#[rag_core::ast(extends(oberon_l0::ast))]
#[allow(missing_docs, reason = "it reads as the grammar does")]
pub mod ast {
    #[extends(Stmt)]
    pub struct If {
        pub arms: Vec<Arm>,
        pub otherwise: Vec<Stmt>,
    }

    #[extends(Stmt)]
    pub struct While {
        pub arm: Arm,
    }

    pub struct Arm {
        pub condition: Expr,
        pub body: Vec<Stmt>,
    }
}

/// The type of a condition.
#[rag_core::aspect(ast, oberon_l0::language)]
pub mod conditions {
    #[rules(ty)]
    impl Arm {
        fn guard(self, condition: Expr) {
            has_type!(condition, self.boolean(), condition.is_no(self.boolean()));
        }
    }
}

rag_core::language! {
    /// Levels 0 and 1.
    pub mod language = oberon_l0::language + ast + conditions;
}
