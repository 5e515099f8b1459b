//! The rivals do all the checks that SPL's aspects do.

mod fixpoints;

use std::collections::BTreeSet;
use std::path::Path;

use rag_benches::findings::{self, Finding, sorted};
use rag_benches::programs::{damage, generate};
use rag_benches::rivals::{handwritten, salsa_instances, salsa_procedures};
use rag_core::Handle;
use spl::language::Tree;

/// The errors of `text`, on which all checkers must agree.
fn agreed(text: &str) -> Vec<Finding> {
    let program = spl::parse(text).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"));
    let ours = sorted(findings::of_tree(&Tree::new(program.clone())));
    assert_eq!(sorted(handwritten::check(&program)), ours, "handwritten, on\n{text}");
    let by_instance = salsa_instances::Database::new(program.clone()).check();
    assert_eq!(sorted(by_instance), ours, "salsa by instance, on\n{text}");
    let by_procedure = salsa_procedures::Database::new(program).check();
    assert_eq!(sorted(by_procedure), ours, "salsa by procedure, on\n{text}");
    ours
}

#[test]
fn generated_programs_are_valid_and_of_the_stated_size() {
    let text = generate(100, 1);
    assert_eq!(agreed(&text), []);
    assert_eq!(text, generate(100, 1));
    assert_ne!(text, generate(100, 2));
    let nodes = Tree::new(spl::parse(&text).unwrap()).root().descendants().count();
    assert!((14_500..16_500).contains(&nodes), "{nodes} nodes");
}

#[test]
fn checkers_agree_on_damaged_programs() {
    let codes: BTreeSet<_> = (0..300)
        .flat_map(|seed| agreed(&damage(&generate(3, seed), 2 + seed as usize % 20, seed)))
        .map(|finding| finding.code)
        .collect();
    assert!(codes.len() >= 15, "the damage causes only {codes:?}");
}

#[test]
fn checkers_agree_on_cyclic_types() {
    let text = "type D = array [1] of A; type A = B; type B = array [2] of C; type C = A;
        type E = E; type A = A; proc main() { var d: D; var a: A; d[0][1] := a; d := 1; }";
    assert_eq!(agreed(text).len(), 6);
}

#[test]
fn checkers_agree_on_the_cases_of_spl() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../spl/tests/cases");
    let mut codes = BTreeSet::new();
    for folder in ["reject", "run"] {
        for entry in cases.join(folder).read_dir().unwrap() {
            let path = entry.unwrap().path();
            let Ok(source) = spl::Source::decode("case", &std::fs::read(&path).unwrap()) else {
                continue;
            };
            if path.extension() == Some("spl".as_ref()) && spl::parse(source.text()).is_ok() {
                codes.extend(agreed(source.text()).iter().map(|finding| finding.code));
            }
        }
    }
    assert!(codes.len() >= 19, "the cases cause only {codes:?}");
}
