//! Both targets against the interpreter.

use std::collections::BTreeSet;
use std::ops::Range;

use spl::language::*;

use crate::generator::{EDGES, Shape, program};
use crate::interpreter::interpret;
use crate::targets::{assert_both_give, valid_tree};

const SAFE: Shape = Shape { statements: 12, expression_depth: 3, risk: u32::MAX };

/// Gives the ways in which the programs ended.
fn compare(seeds: Range<u64>, shape: Shape) -> BTreeSet<Option<String>> {
    let compare_one = |seed| {
        let text = program(seed, shape);
        let expected = interpret(&text);
        assert_both_give(&text, &expected);
        expected.fault
    };
    seeds.map(compare_one).collect()
}

#[test]
fn random_programs_print_the_same() {
    assert_eq!(compare(0..25, SAFE), [None].into());
}

#[test]
fn random_programs_fault_at_the_same_point() {
    let endings = compare(100..130, Shape { risk: 60, ..SAFE });
    assert!(endings.contains(&Some("division by zero".into())));
    assert!(endings.contains(&Some("index out of bounds".into())));
}

#[test]
fn deep_expressions_spill() {
    let shape = Shape { expression_depth: 40, ..SAFE };
    assert!(valid_tree(&program(200, shape)).root().eco32().contains("ldw $22"));
    assert_eq!(compare(200..210, shape), [None].into());
}

#[test]
fn a_procedure_may_outrun_the_reach_of_a_branch() {
    let shape = Shape { statements: 1500, ..SAFE };
    let tree = valid_tree(&program(300, shape));
    let mut procedures = tree.root().eco32().split("\n\n");
    assert!(procedures.any(|text| text.lines().filter(|it| it.starts_with('\t')).count() > 40_000));
    assert_eq!(compare(300..301, shape), [None].into());
}

#[test]
fn division_agrees_for_constant_and_variable_divisors() {
    let mut rng = fastrand::Rng::with_seed(1);
    let powers = (2..31).flat_map(|power| [-1, 0, 1].map(|step| (1 << power) + step));
    let random = (0..40).map(|_| rng.i32(..) >> rng.u32(..31));
    let divisors = EDGES.into_iter().chain(powers).chain(random).filter(|&divisor| divisor != 0);
    let mut procedures = String::new();
    let mut calls = String::new();
    for (at, divisor) in divisors.enumerate() {
        procedures += &format!(
            "proc by{at}(n: int, d: int) {{ printi(n / {divisor}); printi(n / d); printc(' '); }}\n"
        );
        // A reciprocal errs most just short of the largest multiple.
        let multiple = i32::MAX / divisor * divisor;
        let near = [multiple, multiple - 1, -multiple, 1 - multiple, divisor];
        for dividend in near.into_iter().chain([0, -1, i32::MAX, i32::MIN]) {
            calls += &format!("by{at}({dividend}, {divisor});\n");
        }
    }
    let text = format!("{procedures}proc main() {{ {calls} }}");
    assert_both_give(&text, &interpret(&text));
}

#[test]
fn faults_come_from_left_to_right() {
    for statement in
        ["a[2] := 1 / 0;", "a[0] := 1 / 0 + a[2];", "two(a[-1], 1 / 0);", "a[1 / 0] := a[2];"]
    {
        let text = format!(
            "proc two(ref x: int, y: int) {{}} proc main() {{ var a: array [2] of int; {statement} }}"
        );
        assert_both_give(&text, &interpret(&text));
    }
}

#[test]
fn bounds_hold_for_empty_and_for_endless_arrays() {
    for index in ["0", "0x7FFFFFFF", "0x80000000", "-2", "i", "i - 2", "i + 0x7FFFFFFF"] {
        let text = format!(
            "type None = array [0] of int;
            proc enter(ref none: None, i: int) {{ printi(1); none[i] := 1; }}
            proc main() {{
                var all: array [0xFFFFFFFF] of None; var i: int;
                i := 0; enter(all[{index}], i);
            }}"
        );
        assert_both_give(&text, &interpret(&text));
    }
}
