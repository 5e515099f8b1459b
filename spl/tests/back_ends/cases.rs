//! The programs under `cases/run`.

use std::fs;

use spl::Source;
use spl::language::Tree;

use crate::targets::{Outcome, on_eco32, on_x86_64, valid_tree};

fn check_each_case(run: impl Fn(&Tree, &[u8]) -> Option<Outcome>) {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/run")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "spl"));
    assert!(!paths.is_empty());
    for path in paths {
        let source = Source::decode("case", &fs::read(&path).unwrap()).unwrap();
        let input = fs::read(path.with_extension("in")).unwrap_or_default();
        let fault = source.text().lines().next().and_then(|line| line.strip_prefix("// fault: "));
        let expected = Outcome::new(&fs::read(path.with_extension("out")).unwrap(), fault);
        let Some(outcome) = run(&valid_tree(source.text()), &input) else { return };
        assert_eq!(outcome.output, expected.output, "{path:?}");
        match (&outcome.fault, fault) {
            (Some(found), Some(part)) => assert!(found.contains(part), "{path:?}: {found}"),
            (found, fault) => assert_eq!(found.as_deref(), fault, "{path:?}"),
        }
    }
}

#[test]
fn each_case_runs_on_eco32() {
    check_each_case(|tree, input| Some(on_eco32(tree, input)));
}

#[test]
fn each_case_runs_on_x86_64() {
    check_each_case(on_x86_64);
}
