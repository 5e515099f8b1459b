//! In place of a parser.

use rag_core::Options;
use rag_renamed::open::truths::Test;

use crate::sugar::ast::*;

pub fn both_modes() -> [Options; 2] {
    [Options::new(), Options::new().tracking(true)]
}

pub fn program<const N: usize>(body: [Stmt; N]) -> Program {
    Program { procs: vec![Proc { body: body.into() }] }
}

pub fn assign(name: char, value: Expr) -> Stmt {
    Stmt::Let { name, value }
}

pub fn print(value: Expr) -> Stmt {
    Stmt::Print(value)
}

pub fn each<const N: usize>(name: char, limit: Expr, body: [Stmt; N]) -> Stmt {
    Each { name, limit, body: body.into() }.into()
}

pub fn repeat<const N: usize>(body: [Stmt; N]) -> Stmt {
    Stmt::Loop { body: body.into() }
}

pub fn once<const N: usize>(body: [Stmt; N]) -> Stmt {
    Sugar::Once { body: body.into() }.into()
}

pub fn nested<const N: usize>(body: [Stmt; N]) -> Stmt {
    Sugar::Nested { body: body.into() }.into()
}

pub fn parted<const N: usize>(parts: [Stmt; N], note: Option<Stmt>) -> Stmt {
    Sugar::Parted { parts: parts.map(|stmt| Part { body: vec![stmt] }).into(), note }.into()
}

pub fn forever<const N: usize>(body: [Stmt; N]) -> Stmt {
    Forever(body.into()).into()
}

pub fn stop() -> Stmt {
    Stmt::Break
}

pub fn number(value: i64) -> Expr {
    Expr::Number(value)
}

pub fn var(name: char) -> Expr {
    Expr::Var { name, span: 0..0 }
}

pub fn add(left: Expr, right: Expr) -> Expr {
    Expr::Add { left: left.into(), right: right.into() }
}

pub fn truth() -> Expr {
    Test::True.into()
}

pub fn not(operand: Expr) -> Expr {
    Test::Not(operand).into()
}

pub fn twice(operand: Expr) -> Expr {
    Twice(operand).into()
}

pub fn parens(inner: Expr) -> Expr {
    Parens(inner).into()
}

/// The first node of a type, in preorder.
pub fn first<'t, H: rag_core::Handle<'t, Node = crate::sugar::both::Node<'t>>>(
    root: crate::sugar::both::Program<'t>,
) -> H {
    use rag_core::Handle;
    root.descendants().find_map(|node| node.cast()).unwrap()
}
