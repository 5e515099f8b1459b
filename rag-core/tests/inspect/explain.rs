use rag_core::inspect::{self, Evaluation, Kind};
use rag_core::{Handle, Options};

use crate::aspects::{FILE, line_of};
use crate::sound::*;
use crate::syntax::{at, parse};

type Step<'e, 't> = Evaluation<'e, 't, Node<'t>>;

fn shown(step: Step<'_, '_>) -> String {
    step.value().map_or("none".to_owned(), |value| value.to_string())
}

fn reads_of<'e, 't>(step: Step<'e, 't>, kind: Kind) -> Vec<Step<'e, 't>> {
    step.reads().into_iter().filter(|read| read.kind() == kind).collect()
}

/// Of each attribute of each node, beginning with the last node.
fn all_explanations(tree: &Tree) -> Vec<String> {
    let written = (0..80).rev().filter_map(|offset| rag_core::written_node_at(tree.root(), offset));
    let mut nodes: Vec<Node<'_>> = written.chain([tree.root().into()]).collect();
    nodes.dedup();
    let explain = |node| {
        let attributes = inspect::attributes(node).into_iter().filter(|it| !it.has_arguments);
        attributes.map(move |it| inspect::explain(node, it.name).unwrap().to_string())
    };
    nodes.into_iter().flat_map(explain).collect()
}

fn parts<N>(equation: inspect::Equation<N>) -> (N, &'static str, u32) {
    (equation.node, equation.file, equation.line)
}

#[test]
fn an_explanation_prints_as_a_tree() {
    let text = "let x 7 + x x";
    let tree = Tree::new(parse(text));
    let explanation = inspect::explain(at(tree.root(), text, "+"), "total").unwrap();
    let printed = explanation.display_with(|range| range.start.to_string()).to_string();
    let printed: Vec<_> = printed.lines().map(|line| line.split("  [").next().unwrap()).collect();
    let expected = [
        "Term::Sum@8.total() = 14",
        "├─ Term::Use@10.total() = 7",
        "│  ├─ Term::Use@10.decl() = Some(Term::Let@0)",
        "│  │  ├─ Term::Use@10.name = \"x\"",
    ];
    assert_eq!(printed[..4], expected);
    let explanation = explanation.to_string();
    let first_line = format!("Term::Sum#0.total() = 14  [{FILE}:{}]\n", line_of("total"));
    assert!(explanation.starts_with(&first_line), "{explanation}");
    assert_eq!(explanation.matches("Term::Int#0.value = 7").count(), 1, "{explanation}");
    assert!(explanation.ends_with("(see above)\n"), "{explanation}");
}

#[test]
fn it_is_the_same_whether_or_not_the_value_was_cached() {
    let text = "let a b let b c let c + 1 + 2 3 { let a + 4 5 + a { + b u } }";
    let cold = all_explanations(&Tree::new(parse(text)));
    assert!(cold.len() > 50);
    for options in [Options::new(), Options::new().tracking(true), Options::new().profile(true)] {
        let tree = Tree::with_options(parse(text), options);
        for node in tree.root().descendants().chain([tree.root().into()]) {
            for attribute in inspect::attributes(node).iter().filter(|it| !it.has_arguments) {
                inspect::value(node, attribute.name).unwrap();
            }
        }
        assert_eq!(all_explanations(&tree), cold);
        assert_eq!(all_explanations(&tree), cold);
    }
}

#[test]
fn it_follows_an_edit() {
    use rag_core::FieldsHandle;
    let text = "let x + 1 2 x";
    for options in [Options::new(), Options::new().tracking(true)] {
        let mut tree = Tree::with_options(parse(text), options);
        all_explanations(&tree);
        let two: crate::ast::node::variant::Term::Int = at(tree.root(), text, "2").cast().unwrap();
        tree.set(two.places().value, 5).unwrap();
        assert_eq!(all_explanations(&tree), all_explanations(&Tree::new(parse("let x + 1 5 x"))));
    }
}

#[test]
fn a_broadcast_names_the_ancestor_whose_equation_applied() {
    let text = "let x 1 { + 2 + 3 x }";
    let tree = Tree::new(parse(text));
    let asked = at(tree.root(), text, "x");
    let block = at(tree.root(), text, "{");
    let explanation = inspect::explain(asked, "decl").unwrap();
    let inner = reads_of(explanation.top(), Kind::Inherited)[0];
    assert_eq!((inner.name(), inner.node()), ("lookup", asked));
    assert_eq!(inner.arguments().to_string(), "\"x\"");
    assert_eq!(inner.equation().map(parts), Some((block, FILE, line_of("local"))));
    let outer = reads_of(inner, Kind::Inherited)[0];
    assert_eq!(outer.node(), block);
    assert_eq!(outer.equation().map(parts), Some((tree.root().into(), FILE, line_of("outermost"))));
    assert!(explanation.to_string().contains("[from Term::Block#0 for body, "), "{explanation}");
}

#[test]
fn a_default_is_told_from_an_equation() {
    let text = "{ 1 }";
    let tree = Tree::new(parse(text));
    let explanation = inspect::explain(at(tree.root(), text, "1"), "depth").unwrap();
    let expected = format!(
        "Term::Int#0.depth() = 1  [from Term::Block#0 for body, {FILE}:{}]\n\
         └─ Term::Block#0.depth() = 0  [default, {FILE}:{}]\n",
        line_of("nested"),
        line_of("top level")
    );
    assert_eq!(explanation.to_string(), expected);
}

#[test]
fn a_collection_lists_its_own_contributors_in_order() {
    let text = "let x 1 let y 2 { x y } x";
    let tree = Tree::new(parse(text));
    let node = |offset| rag_core::written_node_at(tree.root(), offset).unwrap();
    let explanation = inspect::explain(node(0), "uses").unwrap();
    let steps = explanation.top().reads();
    let found: Vec<_> =
        steps.iter().map(|it| (it.kind(), it.name(), it.equation().map(parts))).collect();
    let from = |at| (Kind::Contribution, "is_a_use", Some((node(at), FILE, line_of("use"))));
    assert_eq!(found, [from(18), from(24)]);
    assert_eq!(shown(steps[1]), "Term::Use#2");
    assert_eq!(steps[1].reads()[0].name(), "decl");
}

#[test]
fn a_rewrite_shows_its_rule_and_the_trees_own_result() {
    let text = "let x + 1 2";
    let tree = Tree::new(parse(text));
    let decl = at(tree.root(), text, "let");
    let sum = at(tree.root(), text, "+");
    let explanation = inspect::explain(decl, "total").unwrap();
    let [rewrite, total] = explanation.top().reads()[..] else { panic!("{explanation}") };
    assert_eq!((rewrite.kind(), rewrite.node()), (Kind::Rewrite, sum));
    let rule = rewrite.reads()[0];
    assert_eq!(
        (rule.kind(), rule.equation().map(parts)),
        (Kind::Rule, Some((sum, FILE, line_of("fold"))))
    );
    assert_eq!(rule.reads().into_iter().map(shown).collect::<Vec<_>>(), ["1", "2"]);
    assert_eq!((Some(total.node()), &*shown(total)), (decl.children().next(), "3"));
}

#[test]
fn a_rule_that_does_not_apply_says_so() {
    let text = "{ + 1 x }";
    let tree = Tree::new(parse(text));
    let explanation = inspect::explain(at(tree.root(), text, "{"), "total").unwrap();
    let rule = reads_of(explanation.top(), Kind::Rewrite)[0].reads()[0];
    assert_eq!((rule.name(), &*shown(rule)), ("fold", "does not apply"));
}

#[test]
fn a_fixpoint_shows_each_round() {
    let tree = Tree::new(parse("3"));
    let explanation = inspect::explain(tree.root(), "climb").unwrap();
    let rounds = reads_of(explanation.top(), Kind::Round);
    assert_eq!(rounds.iter().copied().map(shown).collect::<Vec<_>>(), ["1", "2", "3", "3"]);
    let so_far = |round: &Step<'_, '_>| {
        shown(reads_of(*round.reads().last().unwrap(), Kind::Approximation)[0])
    };
    assert_eq!(rounds.iter().map(so_far).collect::<Vec<_>>(), ["0", "1", "2", "3"]);
}

#[test]
fn a_long_fixpoint_keeps_its_first_rounds_and_its_last() {
    let tree = Tree::new(parse("500"));
    let explanation = inspect::explain(tree.root(), "climb").unwrap();
    let rounds: Vec<_> = explanation.top().reads().into_iter().map(shown).collect();
    assert_eq!(rounds, (1..20).chain([500]).map(|n| n.to_string()).collect::<Vec<_>>());
    assert!(explanation.to_string().contains("round 501 = 500"), "{explanation}");
}

#[test]
fn a_circular_collection_shows_its_contributors_round_by_round() {
    let text = "let a b let b c let c 0";
    let tree = Tree::new(parse(text));
    let explanation = inspect::explain(at(tree.root(), text, "let"), "needed_by").unwrap();
    assert_eq!(shown(explanation.top()), r#"{"a", "b"}"#);
    let rounds = reads_of(explanation.top(), Kind::Round);
    let given = |round: &Step<'_, '_>| shown(reads_of(*round, Kind::Contribution)[0]);
    let given: Vec<_> = rounds.iter().map(given).collect();
    assert_eq!(given, [r#""b""#, r#""a", "b""#, r#""a", "b""#], "{explanation}");
}

#[test]
fn a_long_chain_of_reads_keeps_its_lines_short() {
    let depth = 3_000;
    let mut term = crate::ast::Term::Int { value: 1, span: 0..1 };
    for _ in 0..depth {
        term = crate::ast::Term::Block { body: vec![term], span: 0..0 };
    }
    let tree = Tree::new(crate::ast::Root { terms: vec![term] });
    let innermost = rag_core::written_node_at(tree.root(), 0).unwrap();
    let printed = inspect::explain(innermost, "depth").unwrap().to_string();
    assert!((0..=depth).step_by(97).all(|level| printed.contains(&format!("() = {level} "))));
    assert!(printed.lines().all(|line| line.chars().count() < 200));
}

#[rag_core::aspect(crate::ast, crate::aspects::values)]
mod doubling {
    pub const LINE: u32 = line!() + 4;

    impl Term {
        #[refine]
        fn total(self) -> i32 {
            2 * previous()
        }
    }
}

rag_core::language!(
    mod doubled = crate::ast + crate::aspects::names + crate::aspects::values + doubling
);

#[test]
fn a_refinement_names_what_it_refines() {
    let tree = doubled::Tree::new(parse("7"));
    let printed = inspect::explain(at(tree.root(), "7", "7"), "total").unwrap().to_string();
    let own = doubling::LINE;
    let refined = line_of("total");
    let expected =
        format!("Term::Int#0.total() = 14  [{}:{own} refines {FILE}:{refined}]", file!());
    assert_eq!(printed.lines().next().unwrap(), expected);
}
