//! Level 0 of Oberon-0: modules, constants, types, variables and assignments.

/// The syntax. Later levels may add to four enums.
#[rag_core::ast(open(Decl, Type, Stmt, Expr))]
#[allow(missing_docs, reason = "it reads as the grammar does")]
pub mod ast {
    pub type Span = std::ops::Range<usize>;

    pub struct Program {
        pub module: Module,
    }

    pub struct Module {
        pub def: Def,
        pub block: Block,
        pub end: Use,
    }

    pub struct Block {
        pub decls: Vec<Decl>,
        pub stmts: Vec<Stmt>,
    }

    pub struct Def {
        pub name: String,
        #[span]
        pub span: Span,
    }

    pub struct Use {
        pub name: String,
        #[span]
        pub span: Span,
    }

    pub enum Decl {
        Const { def: Def, value: Expr },
        Type { def: Def, of: Type },
        Var { defs: Vec<Def>, of: Type },
    }

    pub enum Type {
        Named {
            id: Use,
            #[span]
            span: Span,
        },
        Integer,
        Boolean,
        Unknown,
    }

    pub enum Stmt {
        Assign { target: Expr, value: Expr },
    }

    pub enum Expr {
        Int {
            literal: i32,
            #[span]
            span: Span,
        },
        Bool {
            literal: bool,
        },
        Name {
            id: Use,
            #[span]
            span: Span,
        },
        Neg {
            operand: Box<Expr>,
            #[span]
            span: Span,
        },
        Not {
            operand: Box<Expr>,
            #[span]
            span: Span,
        },
        Binary {
            op: Op,
            left: Box<Expr>,
            right: Box<Expr>,
            #[span]
            span: Span,
        },
    }

    #[data]
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Op {
        Add,
        Sub,
        Mul,
        Div,
        Mod,
        And,
        Or,
        Eq,
        Ne,
        Lt,
        Le,
        Gt,
        Ge,
    }

    impl From<&str> for Def {
        /// A predefined name, which stands nowhere in the text.
        fn from(name: &str) -> Def {
            Def { name: name.into(), span: 0..0 }
        }
    }
}

/// What each name means.
#[rag_core::aspect(ast)]
pub mod names {
    #[binders(name: String, open)]
    #[duplicate(errors, self.error(&format!("`{}` is declared twice", self.declared_name())))]
    pub enum Binder {
        Def,
    }

    #[uses(Binder)]
    #[undefined(errors, self.error(&format!("unknown name `{}`", self.used_name())))]
    pub enum Mention {
        Use,
    }

    #[scopes(Binder)]
    pub enum Scope {
        #[binds(predefined)]
        Program,
        #[binds(def)]
        Module,
        #[binds(decls)]
        #[in_order(decls)]
        Block,
    }

    impl Node {
        #[syn(uncached)]
        fn error(self, message: &str) -> (Node, String) {
            (self, message.into())
        }
    }

    impl Program {
        #[coll]
        fn errors(self) -> Vec<(Node, String)>;

        #[subtree]
        fn predefined(self) -> Vec<ast::Decl> {
            use ast::{Decl::*, Expr::Bool, Type::*};
            vec![
                Type { def: "INTEGER".into(), of: Integer },
                Type { def: "BOOLEAN".into(), of: Boolean },
                Const { def: "TRUE".into(), value: Bool { literal: true } },
                Const { def: "FALSE".into(), value: Bool { literal: false } },
            ]
        }
    }

    impl Decl {
        fn binders(self) -> Vec<Binder> {
            self.children().filter_map(|child| child.cast()).collect()
        }

        #[syn]
        fn is_variable(self) -> bool {
            matches!(self, Decl::Var(_))
        }
    }

    impl Use {
        /// The node that declares this name, unless it is unknown or declared twice.
        #[syn]
        fn meaning(self) -> Option<Node> {
            self.decl().filter(|it| it.duplicate_of().is_none())?.parent()
        }
    }

    impl Module {
        #[contributes(errors)]
        fn ends_with_its_name(self) -> Option<(Node, String)> {
            let name = self.def().name();
            let end = self.end();
            (end.name() != name).then(|| end.error(&format!("expected `{name}`, the module")))
        }
    }

    impl Expr {
        #[syn]
        fn is_assignable(self) -> bool {
            let Expr::Name(name) = self else { return false };
            name.id().meaning().is_none_or(|it| it.cast().is_some_and(Decl::is_variable))
        }
    }
}

/// Constant expressions, and where one is needed.
#[rag_core::aspect(ast, names)]
pub mod constants {
    impl Expr {
        #[inh]
        fn in_constant(self) -> bool {
            false
        }

        #[syn]
        fn is_constant(self) -> bool {
            match self {
                Expr::Int(_) | Expr::Bool(_) => true,
                Expr::Name(name) => {
                    name.id().meaning().is_none_or(|it| it.cast::<Decl::Const>().is_some())
                }
                Expr::Neg(_) | Expr::Not(_) | Expr::Binary(_) => {
                    self.children().filter_map(|it| it.cast()).all(Expr::is_constant)
                }
                _ => false,
            }
        }

        #[syn]
        fn number(self) -> Option<i32> {
            match self {
                Expr::Int(int) => Some(int.literal()),
                Expr::Name(name) => name.id().meaning()?.cast::<Decl::Const>()?.value().number(),
                Expr::Neg(neg) => neg.operand().number()?.checked_neg(),
                Expr::Binary(it) => {
                    let left = it.left().number()?;
                    let right = it.right().number()?;
                    match it.op() {
                        Op::Add => left.checked_add(right),
                        Op::Sub => left.checked_sub(right),
                        Op::Mul => left.checked_mul(right),
                        Op::Div => left.checked_div(right),
                        Op::Mod => left.checked_rem(right),
                        _ => None,
                    }
                }
                _ => None,
            }
        }

        #[contributes(errors)]
        fn is_constant_if_needed(self) -> Option<(Node, String)> {
            let is_needed = self.parent()?.cast::<Expr>().is_none() && self.in_constant();
            (is_needed && !self.is_constant()).then(|| self.error("expected a constant"))
        }
    }

    impl Decl::Const {
        #[eq(value)]
        fn in_constant(self) -> bool {
            true
        }
    }

    impl Expr::Binary {
        #[contributes(errors)]
        fn has_a_divisor(self) -> Option<(Node, String)> {
            let divides = matches!(self.op(), Op::Div | Op::Mod) && self.in_constant();
            (divides && self.right().number()? == 0).then(|| self.right().error("division by zero"))
        }
    }
}

/// A type is the `Type` node that introduces it, so later levels can add types.
#[rag_core::aspect(ast, names)]
pub mod types {
    impl Program {
        #[subtree]
        fn unknown(self) -> ast::Type {
            ast::Type::Unknown
        }

        #[syn]
        fn builtin(self, index: usize) -> Type {
            self.predefined().get(index).and_then(Decl::declared_type).expect("it is predefined")
        }
    }

    #[syn(uncached)]
    impl Node {
        fn integer(self) -> Type {
            self.root().builtin(0)
        }

        fn boolean(self) -> Type {
            self.root().builtin(1)
        }
    }

    impl Decl {
        #[syn]
        fn declared_type(self) -> Option<Type> {
            Some(self.children().find_map(|it| it.cast::<Type>())?.resolved())
        }
    }

    #[syn(uncached)]
    impl Type {
        fn is_bottom(self) -> bool {
            matches!(self, Type::Unknown(_))
        }

        fn is_subtype_of(self, other: Type) -> bool {
            self == other
        }

        /// How a message names it.
        fn spelling(self) -> String {
            self.brief().clone()
        }

        /// Its name or its form, cut short, since any number of messages may repeat it.
        #[syn]
        fn brief(self) -> String {
            let decl = self.parent().and_then(|parent| parent.cast::<Decl::Type>());
            let whole = decl.map_or_else(|| self.form(), |decl| decl.def().name().clone());
            if whole.len() > 100 { format!("{whole:.100}...") } else { whole }
        }

        /// How it is written, if it has no name.
        fn form(self) -> String {
            "an unknown type".into()
        }
    }

    #[rules(attribute = resolved, errors = errors, item = (Node, String), bottom = self.root().unknown())]
    impl Type {
        #[syn]
        fn resolved(self) -> Type {
            self
        }

        fn named(self: Type::Named, id: Use) -> Type {
            let Some(decl) =
                premise!(id.meaning()?.cast::<Decl::Type>(), id.error("expected a type"));
            decl.of().resolved()
        }
    }

    #[rules(attribute = ty, errors = errors, item = (Node, String), bottom = self.root().unknown())]
    impl Expr {
        #[syn]
        fn ty(self) -> Type;

        #[syn(uncached)]
        fn is_no(self, expected: Type) -> (Node, String) {
            self.error(&format!("expected {}, found {}", expected.spelling(), self.ty().spelling()))
        }

        fn int(self: Expr::Int) -> Type {
            self.integer()
        }

        fn truth(self: Expr::Bool) -> Type {
            self.boolean()
        }

        fn name(self: Expr::Name, id: Use) -> Type {
            let constant = id.meaning()?.cast::<Decl::Const>();
            if premise!(self.is_assignable() || constant.is_some(), id.error("expected a value")) {
                match constant {
                    Some(constant) => constant.value().ty(),
                    None => id.meaning()?.cast::<Decl>()?.declared_type()?,
                }
            }
        }

        fn negation(self: Expr::Neg, operand: Expr) -> Type {
            has_type!(operand, self.integer(), operand.is_no(self.integer()));
            self.integer()
        }

        fn not(self: Expr::Not, operand: Expr) -> Type {
            has_type!(operand, self.boolean(), operand.is_no(self.boolean()));
            self.boolean()
        }

        fn binary(self: Expr::Binary, op: Op, left: Expr, right: Expr) -> Type {
            let integer = self.integer();
            let boolean = self.boolean();
            let operands = if matches!(op, Op::And | Op::Or) { boolean } else { integer };
            for side in [left, right] {
                has_type!(side, operands, side.is_no(operands));
            }
            match op {
                Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod => integer,
                _ => boolean,
            }
        }

        fn constant(self: Decl::Const, value: Expr) {
            has_type!(value, self.integer(), value.is_no(self.integer()));
        }

        fn assignment(self: Stmt::Assign, target: Expr, value: Expr) {
            premise!(target.is_assignable(), target.error("expected a variable"));
            has_type!(value, target.ty(), value.is_no(target.ty()));
        }
    }
}

rag_core::language! {
    /// Level 0.
    pub mod language = ast + names + constants + types;
}
