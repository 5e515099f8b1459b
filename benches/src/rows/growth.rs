//! What ten times the input costs, to build and to analyse.

use spl::ast::{Global, Program, Stmt};
use spl::language::Tree;

use super::sample::parse;
use crate::harness::{Meter, Row, Side};
use crate::workloads::desugaring::{desugared, nested_loops};
use crate::workloads::globs;
use crate::{findings, programs};

pub(super) fn rows() -> Vec<Row> {
    let shapes: [(&str, Shape, usize); 3] =
        [("wide", wide, 2_000), ("deep", deep, 20_000), ("one-scope", one_scope, 20_000)];
    let mut rows = Vec::new();
    for (measure, side) in [("time", time as fn(Shape, usize) -> Side), ("memory", memory)] {
        rows.extend(shapes.map(|(name, shape, size)| {
            let large = move || side(shape, 10 * size);
            let small = move || side(shape, size);
            Row::new(format!("tenfold/{name}/{measure}"), large, "a tenth of the input", small)
        }));
    }
    let large = || desugaring(4_000);
    let small = || desugaring(400);
    rows.push(Row::new("tenfold/desugaring/time", large, "a tenth of the input", small));
    let large = || glob_ring(2_000);
    let small = || glob_ring(200);
    rows.push(Row::new("tenfold/globs/time", large, "a tenth of the input", small));
    rows
}

/// Makes a valid program of the given size.
type Shape = fn(usize) -> Program;

fn wide(procedures: usize) -> Program {
    parse(&programs::generate(procedures, 1))
}

/// Loops within loops, with uses of a variable in each. The parser refuses to nest so deep.
fn deep(loops: usize) -> Program {
    let mut program = parse("proc main() { var x: int; while (x < 9) { x := x + 1; } }");
    let Global::Proc { body, .. } = &mut program.globals[0] else { unreachable!("it is `main`") };
    let level = body.remove(0);
    body.push((1..loops).fold(level.clone(), |inner, _| {
        let mut outer = level.clone();
        let Stmt::While { body: block, .. } = &mut outer else { unreachable!("it is a loop") };
        let Stmt::Block { body, .. } = &mut **block else { unreachable!("it has braces") };
        body.push(inner);
        outer
    }));
    program
}

/// One procedure that declares and uses all the variables.
fn one_scope(variables: usize) -> Program {
    let locals: String = (0..variables).map(|n| format!("var x{n}: int;\n")).collect();
    let body: String = (0..variables).map(|n| format!("x{n} := x{} + 1;\n", n / 2)).collect();
    parse(&format!("proc main() {{\n{locals}{body}}}"))
}

fn time(shape: Shape, size: usize) -> Side {
    Box::new(move |meter: &mut Meter| {
        let program = shape(size);
        meter.time(|| analysed(program));
    })
}

fn desugaring(loops: usize) -> Side {
    Box::new(move |meter: &mut Meter| {
        let program = nested_loops(loops);
        meter.time(|| desugared(program, loops));
    })
}

fn glob_ring(modules: usize) -> Side {
    Box::new(move |meter: &mut Meter| {
        let program = globs::ring(modules);
        meter.time(|| globs::analysed(program));
    })
}

fn memory(shape: Shape, size: usize) -> Side {
    // This first program interns the names, which are no part of a tree.
    spl::dispose(shape(size));
    Box::new(move |meter: &mut Meter| drop(meter.bytes_each(1, || analysed(shape(size)))))
}

fn analysed(program: Program) -> Tree {
    let tree = Tree::new(program);
    assert_eq!(findings::of_tree(&tree), []);
    tree
}
