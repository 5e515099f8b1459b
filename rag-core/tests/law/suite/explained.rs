//! An explanation obeys the law too, and ends in the value that the tree itself has.

use rag_core::{ErrorKind, Handle, Options, inspect};

use super::grammar::full::{Node, Tree};
use super::queries::{all_queries, answer};
use super::{edits, for_seeds};

/// Of each attribute of the root and its children.
fn explanations(tree: &Tree) -> Vec<String> {
    let children = rag_core::catch(|| tree.root().children().collect::<Vec<_>>());
    let nodes = children.into_iter().flatten().chain([Node::from(tree.root())]);
    let mut all = Vec::new();
    for node in nodes {
        for attribute in inspect::attributes(node).iter().filter(|it| !it.has_arguments) {
            let explanation = inspect::explain(node, attribute.name).unwrap();
            assert_ne!(explanation.error().map(|error| error.kind()), Some(ErrorKind::Panic));
            let explained = explanation.top().value().map(|value| value.to_string());
            let read = inspect::value(node, attribute.name).ok().map(|value| value.to_string());
            // A subtree is explained as it was made, and read after its rewrites.
            if attribute.kind != inspect::Kind::Subtree {
                assert_eq!(explained, read, "{explanation}");
            }
            // An error's own text has the rows of computed nodes.
            all.extend(explanation.to_string().split("\nerror: ").next().map(str::to_owned));
        }
    }
    all
}

#[test]
fn explanations_do_not_depend_on_earlier_reads() {
    for_seeds(5, |mut generator| {
        let plain = generator.small_program();
        let cold = explanations(&Tree::new(plain.clone()));
        let warm = Tree::with_options(plain, Options::new().tracking(generator.rng.bool()));
        for query in all_queries(warm.root()).iter().rev() {
            answer(warm.root(), query);
        }
        let warm = explanations(&warm);
        assert_eq!(warm.len(), cold.len());
        for (warm, cold) in warm.iter().zip(&cold) {
            assert!(warm == cold, "{warm}\ndiffers from\n{cold}");
        }
    });
}

#[test]
fn inspection_between_edits_changes_no_value() {
    for_seeds(5, |mut generator| {
        let mut plain = generator.small_program();
        let options = Options::new().tracking(generator.rng.bool()).profile(generator.rng.bool());
        let mut tree = Tree::with_options(plain.clone(), options);
        for _ in 0..3 {
            explanations(&tree);
            assert!(!inspect::Explorer::new(tree.root(), "").html().contains("panicked at"));
            edits::edit(&mut generator, &mut plain, &mut tree);
            let fresh = Tree::new(plain.clone());
            for query in all_queries(fresh.root()) {
                assert_eq!(answer(tree.root(), &query), answer(fresh.root(), &query), "{query:?}");
            }
        }
    });
}
