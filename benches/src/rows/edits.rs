//! An edit to a tracked tree, followed by reading all errors.

use rag_core::{FieldsHandle, Handle, Options};
use spl::language::*;
use spl::{Code, Name, ast};

use super::analysis::fresh;
use super::sample::{PROCEDURES, Sample, parse};
use crate::findings::{self, Finding, sorted};
use crate::harness::{Meter, Row, Side};
use crate::rivals::handwritten;
use crate::rivals::salsa_procedures::Database;

pub(super) fn rows() -> Vec<Row> {
    const SALSA: &str = "salsa, by procedure";
    let sample = || Sample::valid(PROCEDURES);
    let untracked = move || fresh(sample());
    let tracking = move || sample().checked(tracked, findings::of_tree);
    let salsa = move || sample().checked(Database::new, Database::check);
    let against_fresh =
        |name: &str, ours: fn() -> Side| Row::new(name, ours, "fresh analysis", untracked);
    vec![
        Row::new("tracking/untracked", tracking, "untracked analysis", untracked),
        Row::new("tracking/salsa", tracking, SALSA, salsa),
        against_fresh("edit/statement/fresh", || steady(change_statement)),
        Row::new("edit/statement/salsa", || steady(change_statement), SALSA, statement_in_salsa),
        against_fresh("edit/first-statement", first_edit),
        against_fresh("edit/rename", renaming),
        against_fresh("edit/insert-at-top", || steady(insert_at_top)),
        Row::new("edit/reparse", updating, "fresh tree and analysis", rebuilding),
    ]
}

const EDITS_IN_A_ROUND: usize = 5;

fn tracked(program: ast::Program) -> Tree {
    Tree::with_options(program, Options::new().tracking(true))
}

fn analysed(sample: &Sample) -> Tree {
    let tree = tracked(sample.parse());
    sample.assert_errors(findings::of_tree(&tree));
    tree
}

/// Keeps one tree, and hands `edit` another procedure's number each time. The first is untimed.
fn steady(mut edit: impl FnMut(&mut Tree, usize, &mut Meter) + 'static) -> Side {
    let mut tree = analysed(&Sample::valid(PROCEDURES));
    repeating(move |number, meter| edit(&mut tree, number, meter))
}

fn repeating(mut edit: impl FnMut(usize, &mut Meter) + 'static) -> Side {
    let mut rng = fastrand::Rng::with_seed(1);
    edit(0, &mut Meter::off());
    Box::new(move |meter: &mut Meter| {
        (0..EDITS_IN_A_ROUND).for_each(|_| edit(rng.usize(..PROCEDURES), meter));
    })
}

/// The first edit after the analysis, which would pay for whatever tracking had put off.
fn first_edit() -> Side {
    let sample = Sample::valid(PROCEDURES);
    Box::new(move |meter: &mut Meter| {
        let [faulty, _] = statements();
        replace_statement(&mut analysed(&sample), PROCEDURES / 2, faulty, meter);
    })
}

/// A statement that any generated procedure may start with, and the errors that it causes.
type Statement = (ast::Stmt, &'static [Code]);

/// One that breaks the program, and one that mends it.
fn statements() -> [Statement; 2] {
    let statement = |text: &str| match parse(&format!("proc p() {{ {text} }}")).globals.remove(0) {
        ast::Global::Proc { mut body, .. } => body.remove(0),
        ast::Global::Type { .. } => unreachable!("the text is a procedure"),
    };
    [(statement("x := a + v;"), &[Code::OperandType]), (statement("x := a + v[1];"), &[])]
}

fn change_statement(tree: &mut Tree, number: usize, meter: &mut Meter) {
    for statement in statements() {
        replace_statement(tree, number, statement, meter);
    }
}

fn replace_statement(tree: &mut Tree, number: usize, (new, errors): Statement, meter: &mut Meter) {
    let old = procedure(tree, number).body().first().expect("a body has statements").id();
    let found = meter.time(|| {
        tree.replace(old, new).expect("the statement is in the tree");
        findings::of_tree(tree)
    });
    assert_eq!(codes(&found), errors);
}

fn statement_in_salsa() -> Side {
    let sample = Sample::valid(PROCEDURES);
    let mut db = Database::new(sample.parse());
    sample.assert_errors(db.check());
    repeating(move |number, meter| {
        for (statement, errors) in statements() {
            let mut body = db.body(position(number)).to_vec();
            body[0] = statement;
            let (_old, found) = meter.time(|| (db.set_body(position(number), body), db.check()));
            assert_eq!(codes(&found), errors);
        }
    })
}

/// Renames a procedure, which leaves its calls undefined, and then renames it back.
fn renaming() -> Side {
    let text = Sample::valid(PROCEDURES).text;
    let mut mentions = vec![0; PROCEDURES];
    let words = text.split([' ', '(']);
    for number in words.filter_map(|word| word.strip_prefix('p')?.parse::<usize>().ok()) {
        mentions[number] += 1;
    }
    steady(move |tree, number, meter| {
        let place = procedure(tree, number).places().name;
        let old = procedure(tree, number).name();
        for (name, undefined) in [(Name::new("renamed"), mentions[number] - 1), (old, 0)] {
            let found = meter.time(|| {
                tree.set(place, name).expect("the procedure is in the tree");
                findings::of_tree(tree)
            });
            assert_eq!(codes(&found), vec![Code::UndefinedName; undefined]);
        }
    })
}

/// The new declaration has an error, which shows that it was analysed. Its removal is untimed.
fn insert_at_top(tree: &mut Tree, number: usize, meter: &mut Meter) {
    let declaration =
        parse(&format!("proc new{number}(v: Row) {{ printi(v[0]); }}")).globals.remove(0);
    let globals = tree.root().places().globals;
    let found = meter.time(|| {
        tree.insert(globals, 0, declaration).expect("a list has a start");
        findings::of_tree(tree)
    });
    assert_eq!(codes(&found), [Code::ArrayByValue]);
    tree.remove(globals, 0).expect("it was just inserted");
    assert_eq!(findings::of_tree(tree), []);
}

fn updating() -> Side {
    let mut tree = analysed(&Sample::valid(PROCEDURES));
    reparsing(move |program, meter| {
        meter.time(|| {
            tree.update(program);
            findings::of_tree(&tree)
        })
    })
}

fn rebuilding() -> Side {
    reparsing(|program, meter| {
        let (found, _tree) = meter.time(|| {
            let tree = Tree::new(program);
            (findings::of_tree(&tree), tree)
        });
        found
    })
}

/// Alternates between two texts. One has a line more at the top, and a faulty statement.
fn reparsing(mut check: impl FnMut(ast::Program, &mut Meter) -> Vec<Finding> + 'static) -> Side {
    let valid = Sample::valid(PROCEDURES).text;
    let (start, rest) = valid.split_at(valid.len() / 2);
    let faulty = format!("// A new line.\n{start}{}", rest.replacen("x := a;", "x := v;", 1));
    let versions = [faulty, valid].map(|text| (sorted(handwritten::check(&parse(&text))), text));
    let mut round = move |meter: &mut Meter| {
        for (errors, text) in &versions {
            assert_eq!(&sorted(check(parse(text), meter)), errors);
        }
    };
    round(&mut Meter::off());
    Box::new(round)
}

/// Where a procedure stands among the declarations: after `Row`, and each after its own type.
fn position(number: usize) -> usize {
    2 * number + 2
}

fn procedure(tree: &Tree, number: usize) -> variant::Global::Proc<'_> {
    let global = tree.root().globals().get(position(number));
    global.and_then(|global| global.cast()).expect("a generated procedure stands there")
}

fn codes(found: &[Finding]) -> Vec<Code> {
    found.iter().map(|finding| finding.code).collect()
}
