//! Errors about an expression of the wrong type.

use super::places::pointing_at;
use super::wording::{quoted, value_of};
use super::{Subject, Words};
use crate::ast::{Operator, Relation};
use crate::language::*;

pub(super) fn assignment(subject: Subject, side: Expr<'_>) -> Words<'_> {
    let assignment = side.parent().and_then(|parent| parent.cast::<variant::Stmt::Assign<'_>>());
    if assignment.is_some_and(|assignment| assignment.value() == side) {
        return not_an_int(subject, "the right side of `:=`", side);
    }
    let message = format!("the left side of `:=` must be an `int`, but is {}", value_of(side.ty()));
    with_declaration(subject.says(message), side).with_help("assign the elements one by one")
}

pub(super) fn condition<'t>(subject: Subject, statement: &str, condition: Expr<'t>) -> Words<'t> {
    let found = value_of(condition.ty());
    let message = format!("the condition of {statement} must be a comparison, but is {found}");
    let words = with_declaration(subject.says(message), condition);
    match condition.ty() {
        Type::Int(_) => words.with_help("add `# 0` to test that it is not zero"),
        _ => words,
    }
}

pub(super) fn operand(subject: Subject, operand: Expr<'_>) -> Option<Words<'_>> {
    let operation = operand.parent()?.cast()?;
    let words = not_an_int(subject, &format!("an operand of `{}`", sign(operation)?), operand);
    Some(match (operation, operand) {
        (Expr::Comparison(_), Expr::Comparison(_)) => {
            words.with_help("comparisons cannot be chained: give each an `if` of its own")
        }
        _ => words,
    })
}

pub(super) fn not_an_int<'t>(subject: Subject, role: &str, expr: Expr<'t>) -> Words<'t> {
    let message = format!("{role} must be an `int`, but is {}", value_of(expr.ty()));
    with_way_to_int(with_declaration(subject.says(message), expr), expr)
}

pub(super) fn not_an_array(subject: Subject, expr: Expr<'_>) -> Words<'_> {
    let what = match expr {
        Expr::Var(var) => quoted(var.name()),
        _ => "this element".to_owned(),
    };
    let message = format!("only an array can be indexed, but {what} is {}", value_of(expr.ty()));
    with_declaration(subject.says(message), expr)
}

/// Says how to get an `int` out of `expr`, which is none.
pub(super) fn with_way_to_int<'t>(words: Words<'t>, expr: Expr<'t>) -> Words<'t> {
    match expr.ty() {
        Type::Array(_) => words.with_help("choose an element with an index, such as `[0]`"),
        _ => words.with_note("a comparison can only be the condition of an `if` or a `while`"),
    }
}

/// Shows where `expr` gets its type from, if it is a variable.
fn with_declaration<'t>(words: Words<'t>, expr: Expr<'t>) -> Words<'t> {
    match expr.cast::<Use<'_>>().and_then(|usage| usage.decl()) {
        Some(decl) => pointing_at(words, decl, "declared here"),
        None => words,
    }
}

fn sign(operation: Expr<'_>) -> Option<&'static str> {
    Some(match operation {
        Expr::Negative(_) => "-",
        Expr::Arithmetic(arithmetic) => match arithmetic.op() {
            Operator::Add => "+",
            Operator::Sub => "-",
            Operator::Mul => "*",
            Operator::Div => "/",
        },
        Expr::Comparison(comparison) => match comparison.op() {
            Relation::Eq => "=",
            Relation::Ne => "#",
            Relation::Lt => "<",
            Relation::Le => "<=",
            Relation::Gt => ">",
            Relation::Ge => ">=",
        },
        _ => return None,
    })
}
