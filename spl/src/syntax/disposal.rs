//! Frees trees that are too deep for Rust's recursive drop.

use crate::ast::{Expr, Global, Program, Stmt, Type};

/// Frees a tree of any depth. Simply dropping a very deep one would overflow the stack.
pub fn dispose(program: Program) {
    program.globals.into_iter().for_each(dispose_global);
}

pub(super) fn dispose_global(global: Global) {
    match global {
        Global::Type { ty, .. } => dispose_type(ty),
        Global::Proc { params, locals, body, .. } => {
            params.into_iter().chain(locals).for_each(|variable| dispose_type(variable.ty));
            dispose_statements(body);
        }
    }
}

pub(super) fn dispose_type(mut ty: Type) {
    while let Type::Array { element, .. } = ty {
        ty = *element;
    }
}

pub(super) fn dispose_statements(mut pending: Vec<Stmt>) {
    let mut expressions = Vec::new();
    while let Some(statement) = pending.pop() {
        match statement {
            Stmt::Skip { .. } => {}
            Stmt::Block { body, .. } => pending.extend(body),
            Stmt::Assign { target, value, .. } => expressions.extend([target, value]),
            Stmt::Call { args, .. } => expressions.extend(args),
            Stmt::If { condition, then, otherwise, .. } => {
                expressions.push(condition);
                pending.push(*then);
                pending.extend(otherwise.map(|otherwise| *otherwise));
            }
            Stmt::While { condition, body, .. } => {
                expressions.push(condition);
                pending.push(*body);
            }
        }
        dispose_expressions(&mut expressions);
    }
}

fn dispose_expressions(pending: &mut Vec<Expr>) {
    while let Some(expression) = pending.pop() {
        match expression {
            Expr::Int { .. } | Expr::Var { .. } => {}
            Expr::Access { array: left, index: right, .. }
            | Expr::Arithmetic { left, right, .. }
            | Expr::Comparison { left, right, .. } => pending.extend([*left, *right]),
            Expr::Negative { operand, .. } => pending.push(*operand),
        }
    }
}
