//! The terms, and files of definitions.

#[rag_core::ast(regions(Definition))]
pub mod ast {
    type Span = std::ops::Range<usize>;

    /// The definitions see each other, in any order.
    pub struct Program {
        pub definitions: Vec<Definition>,
    }

    pub struct Definition {
        pub name: String,
        pub value: Term,
        #[span]
        pub span: Span,
    }

    /// Literals keep no value, since their types do not depend on it.
    #[rustfmt::skip]
    pub enum Term {
        Int { #[span] span: Span },
        Bool { #[span] span: Span },
        Var { name: String, #[span] span: Span },
        Lambda { parameter: Parameter, body: Box<Term>, #[span] span: Span },
        Apply { function: Box<Term>, argument: Box<Term>, #[span] span: Span },
        Let { binding: Binding, body: Box<Term>, #[span] span: Span },
        LetRec { binding: Binding, body: Box<Term>, #[span] span: Span },
        If { condition: Box<Term>, then: Box<Term>, otherwise: Box<Term>, #[span] span: Span },
        Add { left: Box<Term>, right: Box<Term>, #[span] span: Span },
        Pair { left: Box<Term>, right: Box<Term>, #[span] span: Span },
        List { items: Vec<Term>, #[span] span: Span },
        Record { fields: Vec<Field>, #[span] span: Span },
        Select { record: Box<Term>, label: String, #[span] span: Span },
        /// It stands for a definition's value that has a syntax error.
        Unreadable { #[span] span: Span },
    }

    pub struct Parameter {
        pub name: String,
        #[span]
        pub span: Span,
    }

    /// The `x = 1` of a `let`.
    pub struct Binding {
        pub name: String,
        pub value: Box<Term>,
        #[span]
        pub span: Span,
    }

    pub struct Field {
        pub label: String,
        pub value: Term,
        #[span]
        pub span: Span,
    }

    /// The predefined functions.
    pub enum Primitive {
        First { name: String },
        Second { name: String },
        Cons { name: String },
        Head { name: String },
        Tail { name: String },
        Null { name: String },
    }
}
