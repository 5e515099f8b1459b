use crate::edits::language::*;
use crate::support::*;

fn kinds<'t>(nodes: impl Iterator<Item = Node<'t>>) -> String {
    nodes.map(|node| node.kind().trim_start_matches("Term::")).collect::<Vec<_>>().join(" ")
}

#[test]
fn walks_see_the_rewritten_tree() {
    let terms = vec![pair(wrap(int(0)), block([name('a')])), wrap(int(1))];
    let tree = Tree::new(ast::Root { terms, last: Some(state(true, [])) });
    assert_eq!(kinds(tree.root().children()), "Pair Wrap State");
    assert_eq!(kinds(tree.root().children().rev()), "State Wrap Pair");
    assert_eq!(kinds(tree.root().descendants()), "Pair Int Block Use Wrap Int State");
    let leaf = term(tree.root(), &[0, 1, 0]);
    assert_eq!(kinds(leaf.ancestors()), "Block Pair Root");
    assert_eq!((leaf.root(), tree.root().parent()), (tree.root(), None));
    assert_eq!((leaf.source_range(), tree.root().source_range()), (Some(0..1), None));
    assert_eq!((leaf.cast::<Root>(), leaf.original()), (None, leaf));
}

#[test]
fn lists_index_from_both_ends() {
    let tree = Tree::new(root((1..=4).map(int)));
    let list = tree.root().terms();
    let total = |term: Option<Term>| term.map(|term| term.total());
    assert_eq!([list.first(), list.last(), list.get(4)].map(total), [Some(1), Some(4), None]);
    let mut items = list.iter();
    assert_eq!([items.nth(1), items.next_back()].map(total), [Some(2), Some(4)]);
    assert_eq!((items.len(), items.nth(usize::MAX), items.next()), (1, None, None));
}

/// Where nothing can be rewritten, a walk of a whole untracked tree soon turns into a listing.
#[test]
fn long_walk_stays_in_preorder() {
    for options in both_modes() {
        let terms = (1..300).map(|at| block([pair(int(at), name('a')), int(-at)]));
        let tree = Tree::with_options(root(terms), options);
        let walked =
            tree.root().children().flat_map(|top| [top].into_iter().chain(top.descendants()));
        assert_eq!(Vec::from_iter(tree.root().descendants()), Vec::from_iter(walked));
    }
}
