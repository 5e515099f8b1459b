//! An edited tree, and a tree that threads share, give what a fresh tree on one thread gives.

mod damage;
mod moving;
#[allow(dead_code)]
#[path = "../../../benches/src/programs.rs"]
mod programs;
mod properties;
mod typed_edits;
mod typing;

use std::fs;
use std::path::Path;

use rag_core::Options;
use spl::language::*;
use spl::{Diagnostic, Target};

const TARGETS: [Target; 2] = [Target::Eco32, Target::X86_64];

/// For each target, the assembly or the diagnostics.
fn results(tree: &Tree) -> [Result<String, Vec<Diagnostic>>; 2] {
    TARGETS.map(|target| spl::assembly(tree.root(), target))
}

fn tracked(text: &str) -> Tree {
    Tree::with_options(spl::parse(text).unwrap(), Options::new().tracking(true))
}

/// The cases and sample programs that parse, in a fixed order.
fn samples() -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["programs", "tests/cases/run", "tests/cases/reject"];
    let entries = folders.iter().flat_map(|folder| root.join(folder).read_dir().unwrap());
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension() == Some("spl".as_ref()));
    paths.sort();
    let texts = paths.iter().map(|path| fs::read_to_string(path).unwrap());
    let texts: Vec<_> = texts.filter(|text| spl::parse(text).is_ok()).collect();
    assert!(texts.len() >= 40);
    texts
}
