use spl::Name;
use spl::ast::{Expr, Global, Mode, Stmt, Type};

use crate::{covered, in_main};

fn statement(text: &str) -> Stmt {
    match spl::parse(text).unwrap().globals.remove(0) {
        Global::Proc { mut body, .. } => body.remove(0),
        other => panic!("{other:?}"),
    }
}

/// The tree of an expression as text, and the source text of each of its nodes in pre-order.
fn expression(expression: &str) -> (String, Vec<String>) {
    fn walk(node: &Expr, text: &str, spans: &mut Vec<String>) -> String {
        let (head, children, span) = match node {
            Expr::Int { value, span } => (value.to_string(), vec![], span),
            Expr::Var { name, span } => (name.to_string(), vec![], span),
            Expr::Access { array, index, span } => ("At".into(), vec![array, index], span),
            Expr::Arithmetic { op, left, right, span } => {
                (format!("{op:?}"), vec![left, right], span)
            }
            Expr::Comparison { op, left, right, span } => {
                (format!("{op:?}"), vec![left, right], span)
            }
            Expr::Negative { operand, span } => ("Neg".into(), vec![operand], span),
        };
        spans.push(covered(text, *span).to_owned());
        let children: Vec<_> = children.iter().map(|child| walk(child, text, spans)).collect();
        if children.is_empty() { head } else { format!("{head}({})", children.join(" ")) }
    }
    let text = in_main(&format!("x := {expression};"));
    let Stmt::Assign { value, .. } = statement(&text) else { panic!() };
    let mut spans = Vec::new();
    (walk(&value, &text, &mut spans), spans)
}

#[test]
fn operators_bind_by_precedence_and_lean_left() {
    for (text, tree) in [
        ("1 - 2 - 3", "Sub(Sub(1 2) 3)"),
        ("1 + 2 * 3 / 4", "Add(1 Div(Mul(2 3) 4))"),
        ("(1 + 2) * ((3))", "Mul(Add(1 2) 3)"),
        ("-a * --b[1][c]", "Mul(Neg(a) Neg(Neg(At(At(b 1) c))))"),
        ("a=b#c<d<=e>f>=g+1", "Ge(Gt(Le(Lt(Ne(Eq(a b) c) d) e) f) Add(g 1))"),
        ("val + iffy + PROC + _1", "Add(Add(Add(val iffy) PROC) _1)"),
    ] {
        assert_eq!(expression(text).0, tree);
    }
}

#[test]
fn literals_have_their_values() {
    for (text, value) in [
        ("010", 10),
        ("0xfF", 255),
        ("4294967295", -1),
        ("0x80000000", i32::MIN),
        ("000000000000000000007", 7),
        ("'a'", 97),
        ("'''", 39),
        (r"'\'", 92),
        (r"'\n'", 10),
        ("'ä'", 228),
        ("'\u{a0}'", 160),
        ("'\t'", 9),
        ("'😀'", 0x1f600),
    ] {
        assert_eq!(expression(text).0, value.to_string(), "{text}");
    }
}

#[test]
fn spans_cover_the_parentheses_of_operands_only() {
    assert_eq!(
        expression("((a) + (b)) * -(c[ 1 ])").1,
        ["((a) + (b)) * -(c[ 1 ])", "(a) + (b)", "a", "b", "-(c[ 1 ])", "c[ 1 ]", "c", "1"]
    );
}

#[test]
fn else_belongs_to_the_nearest_if() {
    let text = in_main("if (a) while (b) if (c) ; else { f(1, 2); } // done");
    let Stmt::If { then, otherwise: None, span, .. } = statement(&text) else { panic!() };
    assert_eq!(covered(&text, span), "if (a) while (b) if (c) ; else { f(1, 2); }");
    let Stmt::While { body, .. } = *then else { panic!() };
    let Stmt::If { otherwise: Some(otherwise), .. } = *body else { panic!() };
    let Stmt::Block { body, span } = *otherwise else { panic!() };
    assert_eq!(covered(&text, span), "{ f(1, 2); }");
    let [Stmt::Call { name, args, span }] = &body[..] else { panic!() };
    assert_eq!((*name, args.len(), covered(&text, *span)), (Name::new("f"), 2, "f(1, 2);"));
}

#[test]
fn declarations_keep_modes_and_spans() {
    let text = "type T = array ['a'] of int; proc p(a: T, val b: T, val: T, val val: T, ref val: T) { var v: T; } // end";
    let program = spl::parse(text).unwrap();
    assert_eq!(covered(text, program.span), text);
    let [
        Global::Type { ty: Type::Array { length: 97, span: array, .. }, span, name_span, .. },
        Global::Proc { params, locals, .. },
    ] = &program.globals[..]
    else {
        panic!("{program:?}")
    };
    assert_eq!(
        [*span, *name_span, *array].map(|span| covered(text, span)),
        ["type T = array ['a'] of int;", "T", "array ['a'] of int"]
    );
    let variables: Vec<_> = params
        .iter()
        .chain(locals)
        .map(|variable| {
            (variable.mode, covered(text, variable.name_span), covered(text, variable.span))
        })
        .collect();
    assert_eq!(
        variables,
        [
            (Mode::Val, "a", "a: T"),
            (Mode::Val, "b", "val b: T"),
            (Mode::Val, "val", "val: T"),
            (Mode::Val, "val", "val val: T"),
            (Mode::Ref, "val", "ref val: T"),
            (Mode::Var, "v", "var v: T;"),
        ]
    );
}
