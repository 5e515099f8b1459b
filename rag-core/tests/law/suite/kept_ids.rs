//! An id that is kept across edits names a node of today's tree, or none.

use rag_core::{ErrorKind, NodeId, Options, catch};

use super::grammar::INSTANCES;
use super::grammar::full::*;
use super::queries::{Answer, Attribute, all_queries, branches, follow, read};
use super::{edits, for_seeds};

#[test]
fn kept_id_names_no_outdated_node() {
    let mut found = 0;
    let mut removed = 0;
    for_seeds(10, |mut generator| {
        let mut plain = generator.small_program();
        let tracking = generator.rng.u8(..8) > 0;
        let mut tree = Tree::with_options(plain.clone(), Options::new().tracking(tracking));
        let mut kept: Vec<NodeId<Term<'static>>> = Vec::new();
        for _ in 0..10 {
            let mut queries = all_queries(Tree::new(plain.clone()).root());
            queries.retain(|query| matches!(query.attribute, Attribute::Place));
            generator.rng.shuffle(&mut queries);
            for query in queries.iter().take(10) {
                let terms = catch(|| follow(tree.root(), &query.route).map(below));
                kept.extend(terms.into_iter().flatten().flatten().map(|term| term.id()));
            }
            for _ in 0..generator.rng.choice([1, 1, 2]).unwrap() {
                edits::edit(&mut generator, &mut plain, &mut tree);
            }
            // Those that are not asked now meet later edits, and nodes that were made again.
            generator.rng.shuffle(&mut kept);
            for id in kept.split_off(kept.len() / 2) {
                match tree.get(id).and_then(|term| catch(|| outdated_around(term))) {
                    Ok(outdated) => {
                        assert_eq!(outdated, None, "in {plain:?}");
                        found += 1;
                    }
                    Err(error) => {
                        assert_eq!(error.kind(), ErrorKind::RemovedNode, "{error}");
                        removed += 1;
                    }
                }
            }
        }
    });
    assert!(found > 0 && removed > 0, "{found} found, {removed} removed");
}

/// The children, and all nodes that the term's attributes make.
fn below(term: Term<'_>) -> Vec<Term<'_>> {
    let mut below = branches(term);
    match term {
        Term::Def(def) => {
            below.extend((0..INSTANCES).map(|key| def.instance(key)).chain([def.constant()]));
        }
        Term::Macro(owner) => {
            below.extend((0..4).flat_map(|count| owner.copies(count)).chain([owner.mirror()]));
        }
        _ => {}
    }
    below
}

/// The term or the ancestor, if any, that is like nothing which its parent has today.
fn outdated_around(term: Term<'_>) -> Option<String> {
    let terms = [term].into_iter().chain(term.ancestors().filter_map(|node| node.cast()));
    // A node that a rule may rewrite can be in use without being anyone's child.
    let mut finished =
        terms.filter(|term| !matches!(term, Term::Add(_) | Term::Sugar(_) | Term::Alias(_)));
    let outdated = finished.find(|&term| {
        // First, so that asking the parent cannot put things right.
        let own = answers(term);
        let siblings = unless_it_fails(|| match term.parent().and_then(|parent| parent.cast()) {
            Some(parent) => below(parent),
            None => term.root().children().filter_map(|child| child.cast()).collect(),
        });
        siblings.is_some_and(|siblings| siblings.into_iter().all(|other| answers(other) != own))
    })?;
    Some(format!("{outdated:?}: {:?}", catch(|| outdated.to_ast())))
}

fn answers(term: Term<'_>) -> [Answer; 3] {
    [Attribute::Shape, Attribute::Place, Attribute::Value]
        .map(|attribute| unless_it_fails(|| read(term, attribute)))
}

/// A cycle may hide a value. That a node is removed is for the caller to hear.
fn unless_it_fails<T>(read: impl FnOnce() -> T) -> Option<T> {
    match catch(read) {
        Err(error) if error.kind() == ErrorKind::RemovedNode => {
            std::panic::resume_unwind(Box::new(error))
        }
        result => result.ok(),
    }
}
