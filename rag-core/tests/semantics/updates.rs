//! `Tree::update`, which takes a freshly parsed AST.

use crate::edits::language::*;
use crate::support::*;

fn name_at(name: char, start: usize) -> ast::Term {
    ast::Term::Use { name, span: start..start + 1 }
}

#[test]
fn moved_source_positions_run_nothing() {
    let program = |shift: usize| {
        root([decl('a', int(3)), name_at('a', 10 + shift), name_at('b', 20 + shift)])
    };
    let mut tree = Tree::with_options(program(0), tracked());
    let read = |tree: &Tree| (tree.root().undefined().clone(), term(tree.root(), &[1]).total());
    assert_eq!(read(&tree), (vec!['b'], 3));
    let used = term(tree.root(), &[2]).id();
    let evaluations = tree.evaluations();
    tree.update(program(5));
    assert_eq!((read(&tree), tree.evaluations()), ((vec!['b'], 3), evaluations));
    assert_eq!(tree.get(used).unwrap().source_range(), Some(25..26));
}

#[test]
fn reordered_items_keep_identity_and_values() {
    let [a, b, c] = [1, 2, 3].map(|value| block([int(value), pair(int(value), int(10))]));
    let mut tree = Tree::with_options(root([a.clone(), b, c.clone()]), tracked());
    let ids = [0, 1, 2].map(|index| term(tree.root(), &[index]).id());
    assert_eq!(ids.map(|id| tree.get(id).unwrap().total()), [12, 14, 16]);
    let evaluations = tree.evaluations();
    tree.update(root([name('x'), c, a]));
    assert_eq!([2, 1].map(|index| term(tree.root(), &[index]).id()), [ids[0], ids[2]]);
    assert_eq!([2, 1].map(|index| term(tree.root(), &[index]).total()), [12, 16]);
    assert_eq!(tree.evaluations(), evaluations);
    assert!(tree.get(ids[1]).is_err());
}

#[test]
fn changed_leaf_runs_its_ancestors_alone() {
    let program = |value| root([pair(pair(int(1), int(2)), pair(int(value), int(4)))]);
    let mut tree = Tree::with_options(program(3), tracked());
    assert_eq!((term(tree.root(), &[0]).total(), tree.evaluations()), (10, Some(7)));
    let leaf = term(tree.root(), &[0, 1, 0]).id();
    tree.update(program(30));
    assert_eq!((term(tree.root(), &[0]).total(), tree.evaluations()), (37, Some(10)));
    assert_eq!(tree.get(leaf).unwrap().to_ast(), int(30));
}

#[test]
fn untracked_tree_keeps_identity_too() {
    let mut tree = Tree::new(root([int(1), block([int(2)])]));
    let kept = term(tree.root(), &[1]).id();
    assert_eq!(tree.get(kept).unwrap().total(), 2);
    tree.update(root([block([int(2), int(5)])]));
    assert_eq!((tree.get(kept).unwrap().total(), tree.evaluations()), (7, None));
}

#[test]
fn long_list_is_surveyed_in_order_after_each_edit() {
    let letter = |number: u32| char::from_u32(0x100 + number).unwrap();
    let mut names: Vec<char> = (0..1000).map(letter).collect();
    let program = |names: &[char]| root([block(names.iter().map(|&letter| name(letter)))]);
    let mut tree = Tree::with_options(program(&names), tracked());
    let edits: [fn(&mut Vec<char>); 7] = [
        |names| names[500] = 'x',
        |names| names.insert(0, 'y'),
        |names| _ = names.drain(120..140),
        |names| names.swap(3, 900),
        |names| names.truncate(49),
        |names| names.truncate(48),
        |names| names.extend(['z'; 300]),
    ];
    for edit in edits {
        assert_eq!(*tree.root().undefined(), names);
        edit(&mut names);
        tree.update(program(&names));
    }
    assert_eq!(*tree.root().undefined(), names);
}
