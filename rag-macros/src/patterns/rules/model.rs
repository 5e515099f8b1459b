//! A rule's body.

use std::cell::Cell;

use proc_macro2::{Span, TokenStream};
use syn::{Expr, Ident, Pat};

#[allow(clippy::large_enum_variant, reason = "there are few, and boxes would spoil the patterns")]
pub enum Step {
    Let(Let),
    Premise(Premise),
    /// `for`, `if` or `match`, with the steps of each of its branches.
    Nested(Nesting, Vec<Vec<Step>>),
    /// `previous!();`, which stands for the premises of the rule that is refined.
    Previous(Span),
    Expectation(Expectation),
    Conclusion(Expr),
}

/// `expect!(child, ty);`, or `expect!(child[index], ty);`.
pub struct Expectation {
    pub child: Ident,
    pub index: Option<Ident>,
    pub ty: Expr,
}

/// An abbreviation, or one of the node's fields.
pub struct Let {
    pub pattern: Pat,
    pub value: Expr,
    pub is_parameter: bool,
    pub is_needed: Cell<bool>,
}

pub struct Premise {
    pub claim: Claim,
    /// Without one, the claim matches a `Result`, and the error is its `Err`.
    pub error: Option<Expr>,
    /// Of the macro's name.
    pub span: Span,
}

pub enum Claim {
    Holds(Expr),
    Matches(Pat, Expr),
    /// Two types, and the name of the language's method that compares them.
    Related(Expr, &'static str, Expr),
}

#[allow(clippy::large_enum_variant, reason = "as above")]
pub enum Nesting {
    For(Pat, Expr),
    If(Expr),
    IfPremise(Premise),
    /// The value, and each arm's pattern and guard.
    Match(Expr, Vec<(Pat, Option<Expr>)>),
}

/// The statements that one premise or the conclusion needs, and nothing else.
#[derive(Clone, Default)]
pub struct Slice {
    pub code: TokenStream,
    /// The variables that it reads, and that earlier steps have yet to bind.
    pub needs: super::variables::Variables,
}
