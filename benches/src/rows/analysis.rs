//! SPL's name and type analysis, by its real aspects.

use std::convert::identity;

use rag_core::{Handle, Options};
use spl::ast::Program;
use spl::language::Tree;

use super::sample::{PROCEDURES, Sample, parse};
use crate::findings::{self, Finding};
use crate::harness::{Meter, Row, Side};
use crate::rivals::arena::Arena;
use crate::rivals::{handwritten, salsa_instances, salsa_procedures};
use crate::workloads::by_rules;

pub(super) fn rows() -> Vec<Row> {
    let sized =
        |row: fn(usize) -> Row| [500, 5_000, 50_000].map(|size| row(size).large(size > PROCEDURES));
    let mut rows = Vec::from(sized(against_handwritten));
    rows.extend([with_errors(), by_patterns()]);
    rows.extend(sized(against_salsa));
    rows.extend(sized(from_text));
    rows.extend([tracked_from_text(), memory(), building()]);
    rows
}

/// The analysis of an untracked tree that is already built.
pub(super) fn fresh(sample: Sample) -> Side {
    sample.checked(Tree::new, findings::of_tree)
}

fn against_handwritten(size: usize) -> Row {
    let rival = move || Sample::valid(size).checked(identity, handwritten::check);
    let ours = move || fresh(Sample::valid(size));
    Row::new(format!("analysis/{size}/handwritten"), ours, "handwritten checker", rival)
}

/// The same analysis from scope markers and rules, with no tuning.
fn by_patterns() -> Row {
    let rival = || Sample::valid(PROCEDURES).checked(identity, handwritten::check);
    let ours = || Sample::valid(PROCEDURES).checked(by_rules::Tree::new, by_rules::findings);
    Row::new("analysis/patterns/handwritten", ours, "handwritten checker", rival)
}

fn with_errors() -> Row {
    let rival = || Sample::faulty(PROCEDURES).checked(identity, handwritten::check);
    let ours = || fresh(Sample::faulty(PROCEDURES));
    Row::new("analysis/faulty/handwritten", ours, "handwritten checker", rival)
}

fn against_salsa(size: usize) -> Row {
    use salsa_instances::Database;
    let rival = move || Sample::valid(size).checked(Database::new, Database::check);
    let ours = move || fresh(Sample::valid(size));
    Row::new(format!("analysis/{size}/salsa"), ours, "salsa, by instance", rival)
}

fn from_text(size: usize) -> Row {
    let build = |text: &str| spl::parse_tree(text, Options::new()).expect("it has no errors");
    let ours = move || parsing(size, build, findings::of_tree);
    let rival = move || parsing(size, parse, handwritten::check);
    Row::new(format!("text-to-errors/{size}/handwritten"), ours, "handwritten checker", rival)
}

/// What an editor does first. Both sides are ready for edits afterwards.
fn tracked_from_text() -> Row {
    use salsa_procedures::Database;
    let build = |text: &str| {
        spl::parse_tree(text, Options::new().tracking(true)).expect("it has no errors")
    };
    let ours = move || parsing(PROCEDURES, build, findings::of_tree);
    let rival = || parsing(PROCEDURES, |text| Database::new(parse(text)), Database::check);
    Row::new("text-to-errors/5000/salsa", ours, "salsa, by procedure", rival)
}

fn parsing<T: 'static>(size: usize, build: fn(&str) -> T, check: fn(&T) -> Vec<Finding>) -> Side {
    let sample = Sample::valid(size);
    Box::new(move |meter: &mut Meter| {
        let (found, _tree) = meter.time(|| {
            let tree = build(&sample.text);
            (check(&tree), tree)
        });
        sample.assert_errors(found);
    })
}

/// The tree and its caches after the analysis.
fn memory() -> Row {
    fn side<T: 'static>(build: fn(Program) -> T, check: fn(&T) -> Vec<Finding>) -> Side {
        let sample = Sample::valid(PROCEDURES);
        let nodes = Arena::new(sample.parse()).nodes.len();
        Box::new(move |meter: &mut Meter| {
            meter.bytes_each(nodes, || {
                let tree = build(sample.parse());
                sample.assert_errors(check(&tree));
                tree
            });
        })
    }
    let ours = || side(Tree::new, findings::of_tree);
    let rival = || side(identity, handwritten::check);
    Row::new("memory/bytes-a-node", ours, "the parser's tree", rival)
}

fn building() -> Row {
    fn side<T: 'static>(build: fn(Program) -> T, globals: fn(&T) -> usize) -> Side {
        let sample = Sample::valid(PROCEDURES);
        Box::new(move |meter: &mut Meter| {
            let program = sample.parse();
            let expected = program.globals.len();
            assert_eq!(globals(&meter.time(|| build(program))), expected);
        })
    }
    let ours = || side(Tree::new, |tree| tree.root().children().len());
    let rival = || side(Arena::new, |arena| arena.children(0).count());
    Row::new("engine/build-tree", ours, "handwritten arena", rival)
}
