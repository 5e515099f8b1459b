//! The abstract syntax of SPL.

/// The tree that the parser builds.
#[rag_core::ast(regions(Global))]
pub mod ast {
    use crate::{Name, Span};

    /// A whole source file.
    #[derive(Clone, Debug)]
    pub struct Program {
        /// The types and procedures, as written.
        pub globals: Vec<Global>,
        /// The whole text.
        #[span]
        pub span: Span,
    }

    /// A declaration at the top level.
    #[derive(Clone, Debug)]
    #[allow(missing_docs, reason = "each variant's syntax names its fields")]
    pub enum Global {
        /// `type name = ty;`
        Type {
            name: Name,
            ty: Type,
            #[span]
            span: Span,
            #[span]
            name_span: Span,
        },
        /// `proc name(params) { locals body }`
        Proc {
            name: Name,
            params: Vec<Variable>,
            locals: Vec<Variable>,
            body: Vec<Stmt>,
            #[span]
            span: Span,
            #[span]
            name_span: Span,
        },
    }

    /// A parameter or a local variable: `ref name: ty`, `val name: ty` or `var name: ty;`.
    #[derive(Clone, Debug)]
    #[allow(missing_docs, reason = "the syntax names the fields")]
    pub struct Variable {
        pub mode: Mode,
        pub name: Name,
        pub ty: Type,
        #[span]
        pub span: Span,
        #[span]
        pub name_span: Span,
    }

    /// A type expression, and also a type: the analysis needs no other form.
    #[derive(Clone, Debug)]
    #[allow(missing_docs, reason = "each variant's syntax names its fields")]
    pub enum Type {
        /// `name`
        Named {
            name: Name,
            #[span]
            span: Span,
        },
        /// `array [length] of element`
        Array {
            length: u32,
            element: Box<Type>,
            #[span]
            span: Span,
        },
        /// What the predefined name `int` stands for.
        Int,
        /// The type of a comparison. It has no name.
        Bool,
        /// The type of whatever is in error.
        Bottom,
    }

    /// A statement.
    #[derive(Clone, Debug)]
    #[allow(missing_docs, reason = "each variant's syntax names its fields")]
    pub enum Stmt {
        /// `;`
        Skip {
            #[span]
            span: Span,
        },
        /// `{ body }`
        Block {
            body: Vec<Stmt>,
            #[span]
            span: Span,
        },
        /// `target := value;`
        Assign {
            target: Expr,
            value: Expr,
            #[span]
            span: Span,
        },
        /// `name(args);`
        Call {
            name: Name,
            args: Vec<Expr>,
            #[span]
            span: Span,
        },
        /// `if (condition) then else otherwise`
        If {
            condition: Expr,
            then: Box<Stmt>,
            otherwise: Option<Box<Stmt>>,
            #[span]
            span: Span,
        },
        /// `while (condition) body`
        While {
            condition: Expr,
            body: Box<Stmt>,
            #[span]
            span: Span,
        },
    }

    /// An expression.
    #[derive(Clone, Debug)]
    #[allow(missing_docs, reason = "each variant's syntax names its fields")]
    pub enum Expr {
        /// A number or a character.
        Int {
            value: i32,
            #[span]
            span: Span,
        },
        /// `name`
        Var {
            name: Name,
            #[span]
            span: Span,
        },
        /// `array[index]`
        Access {
            array: Box<Expr>,
            index: Box<Expr>,
            #[span]
            span: Span,
        },
        /// `left op right`, giving an `int`.
        Arithmetic {
            op: Operator,
            left: Box<Expr>,
            right: Box<Expr>,
            #[span]
            span: Span,
        },
        /// `left op right`, giving a truth value.
        Comparison {
            op: Relation,
            left: Box<Expr>,
            right: Box<Expr>,
            #[span]
            span: Span,
        },
        /// `-operand`
        Negative {
            operand: Box<Expr>,
            #[span]
            span: Span,
        },
    }

    /// Whatever declares a name.
    #[group]
    pub enum Decl {
        Type(Global::Type),
        Proc(Global::Proc),
        Variable,
    }

    /// The expressions with two operands.
    #[group]
    pub enum Binary {
        Arithmetic(Expr::Arithmetic),
        Comparison(Expr::Comparison),
    }

    /// How a variable is declared.
    #[data]
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum Mode {
        /// A parameter that holds a copy of its argument.
        Val,
        /// A parameter that stands for the caller's variable.
        Ref,
        /// A local variable.
        Var,
    }

    /// `+`, `-`, `*` and `/`.
    #[data]
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[allow(missing_docs, reason = "the names say it")]
    pub enum Operator {
        Add,
        Sub,
        Mul,
        Div,
    }

    /// `=`, `#`, `<`, `<=`, `>` and `>=`.
    #[data]
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[allow(missing_docs, reason = "the names say it")]
    pub enum Relation {
        Eq,
        Ne,
        Lt,
        Le,
        Gt,
        Ge,
    }
}
