//! Level 2 of Oberon-0: `FOR` and `CASE`. They are checked as written, and forward to level 1.

/// The syntax.
#[rag_core::ast(extends(oberon_l1::ast))]
#[allow(missing_docs, reason = "it reads as the grammar does")]
pub mod ast {
    #[extends(Stmt)]
    pub struct For {
        pub counter: Expr,
        pub from: Expr,
        pub to: Expr,
        pub step: Option<Expr>,
        pub body: Vec<Stmt>,
    }

    #[extends(Stmt)]
    pub struct Case {
        pub subject: Expr,
        pub clauses: Vec<Clause>,
        pub otherwise: Vec<Stmt>,
    }

    pub struct Clause {
        pub labels: Vec<Label>,
        pub body: Vec<Stmt>,
    }

    pub struct Label {
        pub low: Expr,
        pub high: Option<Expr>,
    }
}

/// The types of counters, bounds and labels, and which of them are constant.
#[rag_core::aspect(ast, oberon_l1::language)]
pub mod counting {
    #[group]
    pub enum OverIntegers {
        For,
        Case,
        Label,
    }

    #[rules(ty)]
    impl OverIntegers {
        fn integers(self) {
            for part in self.children().filter_map(|it| it.cast::<Expr>()) {
                has_type!(part, self.integer(), part.is_no(self.integer()));
            }
        }

        fn counting(self: For, counter: Expr) {
            premise!(counter.is_assignable(), counter.error("expected a variable"));
        }
    }

    impl For {
        #[eq(step)]
        fn in_constant(self) -> bool {
            true
        }
    }

    impl Label {
        #[eq(_)]
        fn in_constant(self) -> bool {
            true
        }
    }
}

/// What the two statements mean. No expression has an effect, so one may stand in several places.
#[rag_core::aspect(ast, oberon_l1::language)]
pub mod translations {
    use rag_core::share;

    fn binary(op: Op, left: ast::Expr, right: ast::Expr) -> ast::Expr {
        ast::Expr::Binary { op, left: left.into(), right: right.into(), span: 0..0 }
    }

    impl For {
        /// `counter := from; WHILE counter <= to DO body; counter := counter + step END`, with `>=`
        /// for a negative step. An `IF TRUE` makes one statement of the two.
        #[subtree(forwards)]
        fn translation(self) -> ast::Stmt {
            let counter = || share(self.counter());
            let assign = |value| ast::Stmt::Assign { target: counter(), value };
            let step = share(self.step()).unwrap_or(ast::Expr::Int { literal: 1, span: 0..0 });
            let descends = self.step().and_then(Expr::number).is_some_and(|step| step < 0);
            let condition =
                binary(if descends { Op::Ge } else { Op::Le }, counter(), share(self.to()));
            let mut body = share(self.body());
            body.push(assign(binary(Op::Add, counter(), step)));
            let repetition = ast::While { arm: ast::Arm { condition, body } };
            let body = vec![assign(share(self.from())), repetition.into()];
            let always = ast::Arm { condition: ast::Expr::Bool { literal: true }, body };
            ast::If { arms: vec![always], otherwise: Vec::new() }.into()
        }
    }

    impl Case {
        /// An `IF` with an arm for each clause.
        #[subtree(forwards)]
        fn translation(self) -> ast::Stmt {
            let compare = |op, bound: Expr<'_>| binary(op, share(self.subject()), share(bound));
            let test = |label: Label<'_>| match label.high() {
                None => compare(Op::Eq, label.low()),
                Some(high) => binary(Op::And, compare(Op::Ge, label.low()), compare(Op::Le, high)),
            };
            let arm = |clause: Clause<'_>| {
                let tests = clause.labels().iter().map(test);
                let condition = tests.reduce(|one, other| binary(Op::Or, one, other))?;
                Some(ast::Arm { condition, body: share(clause.body()) })
            };
            let arms = self.clauses().iter().filter_map(arm).collect();
            ast::If { arms, otherwise: share(self.otherwise()) }.into()
        }
    }
}

/// For a back end that wants a tree of level 1. The checker's language is without it.
#[rag_core::aspect(ast, translations)]
pub mod desugaring {
    impl For {
        #[rewrite]
        fn desugar(self) -> Stmt {
            self.translation()
        }
    }

    impl Case {
        #[rewrite]
        fn desugar(self) -> Stmt {
            self.translation()
        }
    }
}

rag_core::language! {
    /// Levels 0 to 2.
    pub mod language = oberon_l1::language + ast + counting + translations;
}
