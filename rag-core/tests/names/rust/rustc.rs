//! The comparison with rustc. `RUST_CRATES` says on how many random crates.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use rag_core::{AstHandle, FieldsHandle, Handle};

use super::names::{ast, language::*};
use super::programs::{all_public, random_crate, shuffle, text};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    BothAccept,
    BothReject,
    /// rustc agrees once the items stand in another order, which must not matter.
    RustcDependsOnOrder,
    /// rustc says that it cannot resolve imports which wait for each other.
    RustcGivesUp,
    /// A module has a name from two globs, of which a third may import only one. We import that
    /// one, while rustc imports the ambiguity, or nothing.
    RustcCountsHiddenRival,
    Differs,
}

/// Of each crate it takes what is left without errors, and that with its last error.
#[test]
#[ignore = "it runs rustc many times"]
fn rustc_gives_the_same_verdicts_and_items() {
    let crates = std::env::var("RUST_CRATES").map_or(60, |count| count.parse().unwrap());
    let mut counts = BTreeMap::<Outcome, u64>::new();
    for seed in 0..crates {
        let mut rng = Rng::with_seed(seed);
        let program = random_crate(&mut rng);
        for program in mended(&mut rng, program).into_iter().rev().take(2) {
            *counts.entry(compare(&mut rng, program)).or_default() += 1;
        }
    }
    println!("{counts:?}");
    assert!(!counts.contains_key(&Outcome::Differs));
    assert!(counts[&Outcome::BothAccept].min(counts[&Outcome::BothReject]) > crates * 9 / 10);
}

fn compare(rng: &mut Rng, program: ast::Crate) -> Outcome {
    let is_valid = is_valid(&program);
    match rustc(&program) {
        Ok(()) if is_valid => return Outcome::BothAccept,
        Err(_) if !is_valid => return Outcome::BothReject,
        _ => {}
    }
    let mut small = shrunk(program, is_valid);
    let theirs = rustc(&small);
    let tree = Tree::new(small.clone());
    println!("{}ours: {:?}\nrustc: {theirs:?}\n", text(&tree), tree.root().errors());
    if theirs.as_ref().is_err_and(|errors| errors.contains("cannot determine resolution")) {
        return Outcome::RustcGivesUp;
    }
    if is_valid && has_ambiguity(all_public(small.clone())) {
        return Outcome::RustcCountsHiddenRival;
    }
    for _ in 0..30 {
        shuffle(rng, &mut small.top);
        if rustc(&small).is_ok() == is_valid {
            return Outcome::RustcDependsOnOrder;
        }
    }
    Outcome::Differs
}

fn is_valid(program: &ast::Crate) -> bool {
    Tree::new(program.clone()).root().errors().is_empty()
}

fn has_ambiguity(program: ast::Crate) -> bool {
    Tree::new(program).root().errors().iter().any(|error| error.1 == ast::Mistake::Ambiguous)
}

/// rustc's errors, if it has any.
fn rustc(program: &ast::Crate) -> Result<(), String> {
    let metadata = format!("{}/names-{}.rmeta", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    let mut child = Command::new(std::env::var("RUSTC").unwrap_or("rustc".to_owned()))
        .args(["-", "--edition=2021", "--crate-type=lib", "--emit=metadata", "-o", &metadata])
        .args(["--error-format=short", "-Aunused", "-Dambiguous_glob_imports"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(text(&Tree::new(program.clone())).as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    _ = std::fs::remove_file(metadata);
    if output.status.success() { Ok(()) } else { Err(String::from_utf8(output.stderr).unwrap()) }
}

/// Removes the item of one error after another, and returns each program on the way.
fn mended(rng: &mut Rng, program: ast::Crate) -> Vec<ast::Crate> {
    let mut programs = vec![program.clone()];
    let mut tree = Tree::new(program);
    while let Some(&(node, _)) = rng.choice(tree.root().errors()) {
        let item = std::iter::once(node).chain(node.ancestors()).find_map(|it| it.cast());
        let position = items(&tree).iter().position(|&it| Some(it) == item).unwrap();
        remove(&mut tree, position);
        programs.push(tree.root().to_ast());
    }
    programs
}

/// Without the items that a difference does not need.
fn shrunk(mut program: ast::Crate, verdict: bool) -> ast::Crate {
    let mut has_shrunk = true;
    while std::mem::take(&mut has_shrunk) {
        for position in (0..items(&Tree::new(program.clone())).len()).rev() {
            let mut tree = Tree::new(program.clone());
            remove(&mut tree, position);
            let smaller = tree.root().to_ast();
            if is_valid(&smaller) == verdict && rustc(&smaller).is_ok() != verdict {
                program = smaller;
                has_shrunk = true;
            }
        }
    }
    program
}

fn items(tree: &Tree) -> Vec<Item<'_>> {
    tree.root().descendants().filter_map(|node| node.cast()).collect()
}

fn remove(tree: &mut Tree, position: usize) {
    let item = items(tree)[position];
    let module = item.module().unwrap();
    let index = module.items().iter().position(|it| it == item).unwrap();
    tree.remove(module.places().items, index).unwrap();
}
