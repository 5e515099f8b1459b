//! The terms.

#[rag_core::ast]
pub mod ast {
    type Span = std::ops::Range<usize>;

    pub struct Program {
        pub term: Term,
    }

    /// Literals keep no value, since their types do not depend on it.
    #[rustfmt::skip]
    pub enum Term {
        Int { #[span] span: Span },
        Bool { #[span] span: Span },
        Var { name: String, #[span] span: Span },
        Lambda { name: String, body: Box<Term>, #[span] span: Span },
        Apply { function: Box<Term>, argument: Box<Term>, #[span] span: Span },
        Let { name: String, bound: Box<Term>, body: Box<Term>, #[span] span: Span },
        LetRec { name: String, bound: Box<Term>, body: Box<Term>, #[span] span: Span },
        If { condition: Box<Term>, then: Box<Term>, otherwise: Box<Term>, #[span] span: Span },
        Add { left: Box<Term>, right: Box<Term>, #[span] span: Span },
        Pair { left: Box<Term>, right: Box<Term>, #[span] span: Span },
    }
}
