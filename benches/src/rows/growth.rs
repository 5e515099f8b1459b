//! What ten times the input costs, to build and to analyse.

use spl::ast::Program;
use spl::language::Tree;

use super::sample::parse;
use crate::harness::{Meter, Row, Side, Target};
use crate::{findings, programs};

pub(super) fn rows() -> Vec<Row> {
    let shapes: [(&str, Shape, usize); 3] = [
        ("wide", |procedures| programs::generate(procedures, 1), 2_000),
        ("deep", deep, 20_000),
        ("one-scope", one_scope, 20_000),
    ];
    let mut rows = Vec::new();
    for (measure, side, limit) in
        [("time", time as fn(String) -> Side, 13.0), ("memory", memory, 11.0)]
    {
        rows.extend(shapes.map(|(name, shape, size)| {
            let (large, small) = (move || side(shape(10 * size)), move || side(shape(size)));
            Row::new(format!("tenfold/{name}/{measure}"), large, "a tenth of the input", small)
                .target(Target::AtMost(limit))
        }));
    }
    rows
}

/// Writes a valid program of the given size.
type Shape = fn(usize) -> String;

/// Loops within loops, with uses of a variable at each level.
fn deep(levels: usize) -> String {
    let (opening, closing) = ("while (x < 9) { x := x + 1;\n".repeat(levels), "}".repeat(levels));
    format!("proc main() {{ var x: int;\n{opening}{closing} }}")
}

/// One procedure that declares and uses all the variables.
fn one_scope(variables: usize) -> String {
    let locals: String = (0..variables).map(|n| format!("var x{n}: int;\n")).collect();
    let body: String = (0..variables).map(|n| format!("x{n} := x{} + 1;\n", n / 2)).collect();
    format!("proc main() {{\n{locals}{body}}}")
}

fn time(text: String) -> Side {
    Box::new(move |meter: &mut Meter| {
        let program = parse(&text);
        meter.time(|| analysed(program));
    })
}

fn memory(text: String) -> Side {
    // The names are interned by this first parse, and are no part of a tree.
    spl::dispose(parse(&text));
    Box::new(move |meter: &mut Meter| drop(meter.bytes_each(1, || analysed(parse(&text)))))
}

fn analysed(program: Program) -> Tree {
    let tree = Tree::new(program);
    assert_eq!(findings::of_tree(&tree), []);
    tree
}
