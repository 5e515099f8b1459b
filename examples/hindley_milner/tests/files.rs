//! Files of definitions: their errors, edits, threads and explanations.

use rag_core::{Handle, Options, inspect};

use super::numbered;
use super::ocaml::{Generator, file};
use crate::lambda::*;
use crate::{check, parser};

fn tree(text: &str, options: Options) -> Tree {
    let (program, errors) = parser::parse_file(text);
    assert_eq!(errors, []);
    Tree::with_options(program, options)
}

/// The errors, and the type of each node.
fn findings(tree: &Tree) -> (Vec<crate::Error>, Vec<String>) {
    let typed = tree.root().descendants().filter_map(|node| node.cast::<Typed>());
    (crate::errors(tree.root()).collect(), typed.map(|node| node.ty().to_string()).collect())
}

#[test]
fn the_sample_has_its_types() {
    let report = check(include_str!("../sample.hm"));
    assert_eq!(report.errors, [""; 0]);
    let types = [
        "lengths : [int]",
        "map : (a -> b) -> [a] -> [b]",
        "length : [a] -> int",
        "evens : [a] -> [a]",
        "odds : [a] -> [a]",
        "origin : {x: int, y: int}",
        "moved : {seen: bool, steps: int} -> {seen: bool, steps: int}",
    ];
    assert_eq!(report.types, types);
}

#[test]
fn a_selection_from_an_error_leaves_its_binding_generic() {
    let report = check(r"a = let f = \x -> (missing.one.two, x) in (f 1, f true);");
    assert_eq!(report.errors, ["1:20: error: `missing` is not defined"]);
    assert_eq!(report.types, ["a : ((?, int), (?, bool))"]);
}

#[test]
fn a_file_that_cannot_be_read_is_an_error() {
    let report = crate::check_file("no such file".as_ref());
    assert!(report.errors[0].starts_with("error: cannot read no such file: "));
    assert_eq!(check("\0\u{1}").errors, [r"1:1: error: expected a name, found `\0`"]);
}

#[test]
fn long_chains_and_large_groups_are_solved() {
    let n = 2_000;
    let chain = numbered(n, |i| format!("f{i} x = f{} x;", i + 1));
    for last in ["x + 1", "f1 x + x"] {
        let report = check(&format!("{chain} f{} x = {last};", n + 1));
        assert_eq!((&report.types[0][..], report.errors.len()), ("f1 : int -> int", 0));
    }
    let doubling = numbered(n, |i| format!("p{i} = (p{0}, p{0});", i - 1));
    let report = check(&format!("last = snd ([p{n}, p{n}], 1); p0 = 1; {doubling}"));
    assert_eq!((&report.types[0][..], report.errors.len()), ("last : int", 0));
}

#[test]
fn many_errors_about_one_large_type_end_at_a_limit() {
    let n = 1_500;
    let large = "(y, ".repeat(n) + "1" + &")".repeat(n);
    let errors = check(&format!("t y = let p = {large} in {} 1;", "p + ".repeat(n))).errors;
    assert_eq!(errors.iter().filter(|it| it.ends_with("takes too many steps here")).count(), 1);
    assert!((100..n).contains(&errors.len()), "{} errors", errors.len());
}

#[test]
fn an_edit_solves_others_only_if_the_signature_changes() {
    let text = |body: &str| {
        format!("base x = {body};") + &numbered(100, |i| format!("user{i} y = (base y, {i});"))
    };
    let mut tree = tree(&text("x + 1"), Options::new().tracking(true).profile(true));
    let solved = |tree: &Tree| {
        assert_eq!(tree.root().errors(), &[]);
        let profile = tree.profile().unwrap();
        profile.rows().iter().find(|row| row.name == "__ty_solution").unwrap().evaluations
    };
    assert_eq!(solved(&tree), 101);
    tree.update(parser::parse_file(&text("if true then x else 2")).0);
    assert_eq!(solved(&tree), 101 + 1);
    tree.update(parser::parse_file(&text("x")).0);
    assert_eq!(solved(&tree), 101 + 1 + 101);
}

#[test]
fn findings_depend_on_no_order_of_reads_edits_or_threads() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut faulty = 0;
    for _ in 0..20 {
        let mut generator = Generator::new(rng.u64(..)).with_records();
        let mut definitions = generator.definitions(8);
        let mut edited = tree(&file(&definitions), Options::new().tracking(true));
        for _ in 0..10 {
            let index = rng.usize(..definitions.len());
            definitions[index] = generator.definitions(8).swap_remove(index);
            let text = file(&definitions);
            let expected = findings(&tree(&text, Options::new()));
            faulty += usize::from(!expected.0.is_empty());

            edited.update(parser::parse_file(&text).0);
            assert_eq!(findings(&edited), expected, "after an edit to {text}");

            let shared = tree(&text, Options::new().parallel(true));
            let mut nodes =
                Vec::from_iter(shared.root().descendants().filter_map(|it| it.cast::<Typed>()));
            rng.shuffle(&mut nodes);
            std::thread::scope(|scope| {
                for some in nodes.chunks(nodes.len().div_ceil(2)) {
                    scope.spawn(move || some.iter().for_each(|node| _ = node.ty()));
                }
            });
            assert_eq!(findings(&shared), expected, "on threads, for {text}");
        }
    }
    assert!(faulty > 20, "only {faulty} programs had errors");
}

#[test]
fn an_explanation_names_the_constraints_behind_a_type() {
    let text = "both f x y = (f 1, (f x, if y then 1 else 2));";
    let tree = tree(text, Options::new());
    let at = |offset| rag_core::node_at(tree.root(), offset).unwrap();
    let source = |node: Node<'_>| &text[node.source_range().unwrap()];
    let constraints = |name: &str| {
        let constraints = at(text.find(name).unwrap()).ty_constraints().into_iter();
        Vec::from_iter(
            constraints.map(|it| format!("{}: {} is {}", source(it.rule), source(it.node), it.ty)),
        )
    };
    let of_x = ["f 1: f is int -> a", "f 1: 1 is int", "f x: f is int -> a", "f x: x is int"];
    assert_eq!(constraints("x"), of_x);
    assert_eq!(constraints("y"), ["if y then 1 else 2: y is bool"]);

    let explanation = inspect::explain(at(text.find('y').unwrap()), "ty").unwrap().to_string();
    assert_eq!(explanation.lines().count(), 3, "{explanation}");
    assert!(explanation.contains("ty_constraints() = [Term::If#0 demands Term::Var#3: Bool]"));
}
