//! The abstract syntax of PicoJava.

#[rag_core::ast]
pub mod ast {
    type Span = std::ops::Range<usize>;

    pub struct Program {
        pub block: Block,
    }

    /// The whole text, or the body of a class or a loop.
    pub struct Block {
        pub items: Vec<Item>,
        #[span]
        pub span: Span,
    }

    #[rustfmt::skip]
    pub enum Item {
        /// `class name extends base { body }`
        Class { name: String, base: Option<Access>, body: Block, #[span] span: Span },
        /// `type_name name;`
        Variable { type_name: Access, name: String, #[span] span: Span },
        /// `target = value;`
        Assign { target: Access, value: Expr, #[span] span: Span },
        /// `while (condition) body`
        While { condition: Expr, body: Block, #[span] span: Span },
        /// A type that is no class, and is not in the text.
        Primitive { name: String },
        /// What a name means if that depends on a mistake, and the type of whatever is in error.
        Unknown { name: String },
    }

    #[rustfmt::skip]
    pub enum Expr {
        /// `true` or `false`
        Literal { value: bool, #[span] span: Span },
        /// The value of a variable.
        Read { access: Access, #[span] span: Span },
    }

    #[rustfmt::skip]
    pub enum Access {
        /// `name`
        Simple { name: String, #[span] span: Span },
        /// `qualifier.name`
        Qualified { qualifier: Box<Access>, name: String, #[span] span: Span },
    }
}
