//! A language with open enums and an open name space, and one extension of it.

/// Procedures of statements.
#[engine::ast(open(Stmt, Expr), regions(Proc))]
#[allow(missing_docs)]
pub mod ast {
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Program {
        pub procs: Vec<Proc>,
    }

    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Proc {
        pub body: Vec<Stmt>,
    }

    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub enum Stmt {
        Let { name: char, value: Expr },
        Print(Expr),
        Loop { body: Vec<Stmt> },
        Break,
    }

    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub enum Expr {
        Number(i64),
        Var {
            name: char,
            #[span]
            span: std::ops::Range<usize>,
        },
        Add {
            left: Box<Expr>,
            right: Box<Expr>,
        },
    }

    #[data]
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Ty {
        Number,
        Truth,
        Bottom,
    }

    impl Ty {
        #[must_use]
        pub fn is_bottom(self) -> bool {
            self == Ty::Bottom
        }

        #[must_use]
        pub fn is_subtype_of(self, other: Ty) -> bool {
            self == other
        }
    }
}

/// Variables.
#[engine::aspect(ast)]
pub mod names {
    #[binders(name: char, open)]
    #[duplicate(errors, format!("{} twice", self.declared_name()))]
    pub enum Decl {
        Let(Stmt::Let),
    }

    #[uses(Decl)]
    #[undefined(errors, format!("no {}", self.used_name()))]
    pub enum Use {
        Var(Expr::Var),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(body)]
        #[in_order(body)]
        Proc,
    }

    impl Program {
        #[coll]
        fn errors(self) -> Vec<String>;
    }
}

/// All else.
#[engine::aspect(ast, names)]
pub mod meanings {
    #[group]
    pub enum Code {
        Stmt,
        Expr,
    }

    impl Code {
        #[syn]
        fn text(self) -> String;

        #[inh]
        fn loops(self) -> usize {
            0
        }
    }

    impl Stmt::Let {
        fn text(self) -> String {
            format!("{}={};", self.name(), self.value().text())
        }
    }

    impl Stmt::Print {
        fn text(self) -> String {
            format!("{};", self.field0().text())
        }
    }

    impl Stmt::Loop {
        fn text(self) -> String {
            format!(
                "loop {{{}}}",
                self.body().iter().map(|it| it.text().as_str()).collect::<String>()
            )
        }

        #[eq(body)]
        fn loops(self) -> usize {
            self.loops() + 1
        }
    }

    impl Stmt::Break {
        fn text(self) -> String {
            "break;".into()
        }

        #[contributes(errors)]
        fn is_in_loop(self) -> Option<String> {
            (self.loops() == 0).then(|| "stray break".into())
        }
    }

    impl Expr::Number {
        fn text(self) -> String {
            self.field0().to_string()
        }
    }

    impl Expr::Var {
        fn text(self) -> String {
            self.name().into()
        }
    }

    impl Expr::Add {
        fn text(self) -> String {
            format!("({}+{})", self.left().text(), self.right().text())
        }
    }

    #[rules(attribute = ty, errors = errors, item = String, bottom = Ty::Bottom)]
    impl Expr {
        #[syn]
        fn ty(self) -> Ty {
            Ty::Number
        }

        fn variable(self: Expr::Var) -> Ty {
            self.decl()?.cast::<Stmt::Let>().map_or(Ty::Number, |it| it.value().ty())
        }

        fn sum(self: Expr::Add, left: _, right: _) -> Ty {
            has_type!(left, Ty::Number, format!("{} is no number", left.text()));
            has_type!(right, Ty::Number, format!("{} is no number", right.text()));
            Ty::Number
        }
    }
}

engine::language! {
    /// Without extensions.
    pub mod base = ast + names + meanings;
}

/// Truth values.
#[engine::ast(extends(ast))]
#[allow(missing_docs)]
pub mod truths {
    #[extends(Expr)]
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub enum Test {
        True,
        Not(Expr),
    }
}

/// What they mean, and an attribute of which other extensions know nothing.
#[engine::aspect(truths, base)]
pub mod testing {
    impl Test {
        fn text(self) -> String {
            match self {
                Test::True(_) => "true".into(),
                Test::Not(not) => format!("!{}", not.field0().text()),
            }
        }
    }

    #[rules(ty)]
    impl Test {
        fn truth(self) -> Ty {
            Ty::Truth
        }

        fn negation(self: Test::Not, field0: _) {
            has_type!(field0, Ty::Truth, format!("{} is no truth", field0.text()));
        }
    }

    impl Stmt {
        #[syn]
        fn is_loop(self) -> bool {
            matches!(self, Stmt::Loop(_))
        }
    }
}

engine::language! {
    /// With truth values.
    pub mod logical = base + truths + testing;
}
