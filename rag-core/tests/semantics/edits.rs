use rag_core::{ErrorKind, Place, catch};

use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    use crate::support::{int, ran};

    impl Root {
        #[coll]
        fn undefined(self) -> Vec<char>;

        #[syn]
        fn is_positive(self) -> bool {
            self.terms().first().unwrap().total() > 0
        }

        #[syn]
        fn verdict(self) -> &'static str {
            ran("verdict");
            if self.is_positive() { "positive" } else { "not positive" }
        }

        #[syn]
        fn pick(self, left: bool) -> i32 {
            ran(if left { "left" } else { "right" });
            self.terms().get(usize::from(!left)).unwrap().total()
        }

        #[syn]
        fn total_of(self, term: Term) -> i32 {
            term.total()
        }

        #[syn]
        fn last_total(self) -> Option<i32> {
            self.last().map(|last| self.total_of(last))
        }

        #[syn]
        fn find(self, name: char) -> Option<Term::Decl> {
            let mut decls = self
                .as_written()
                .terms
                .iter()
                .filter_map(|term| term.cast::<ast::node::variant::Term::Decl>());
            decls.find(|decl| decl.name() == name)
        }

        #[eq(terms[index])]
        fn position(self) -> usize {
            index
        }
    }

    impl Term {
        #[inh]
        fn position(self) -> usize {
            0
        }

        #[syn]
        fn total(self) -> i32 {
            match self {
                Term::Int(int) => int.value(),
                Term::Use(used) => used.decl().map_or(0, |decl| decl.total()),
                _ => self
                    .children()
                    .filter_map(|child| child.cast::<Term>())
                    .map(|child| child.total())
                    .sum(),
            }
        }

        #[subtree]
        fn boxed(self) -> ast::Term {
            int(self.total())
        }

        #[syn(circular = false)]
        fn is_live(self) -> bool {
            let Term::State(state) = self else { return false };
            let mut next = state.next().iter().filter_map(|&index| self.root().terms().get(index));
            next.any(|next| next.is_live()) || state.start()
        }

        #[coll]
        fn predecessors(self) -> Vec<Term>;

        #[syn(circular = false)]
        fn is_reachable(self) -> bool {
            matches!(self, Term::State(state) if state.start())
                || self.predecessors().iter().any(|before| before.is_reachable())
        }
    }

    impl Term::State {
        #[contributes(Term::predecessors, to = self.next().iter().filter_map(move |&index| self.root().terms().get(index)))]
        fn precedes(self) -> Term {
            self.into()
        }
    }

    impl Term::Decl {
        #[coll]
        fn uses(self) -> Vec<Term::Use>;

        #[syn]
        fn use_count(self) -> usize {
            ran("use_count");
            self.uses().len()
        }
    }

    impl Term::Use {
        #[syn]
        fn decl(self) -> Option<Term::Decl> {
            self.root().find(self.name())
        }

        #[contributes(undefined)]
        fn is_undefined(self) -> Option<char> {
            self.decl().is_none().then(|| self.name())
        }

        #[contributes(Term::Decl::uses, to = self.decl())]
        fn is_a_use(self) -> Term::Use {
            self
        }
    }

    impl Term::Wrap {
        #[rewrite]
        fn vanish(self) -> Option<ast::Term> {
            (self.inner().total() == 0).then(|| int(0))
        }
    }
}

rag_core::language!(pub mod language = crate::ast + attributes);

fn set_int(tree: &mut Tree, path: &[usize], value: i32) {
    let Term::Int(int) = term(tree.root(), path) else { panic!() };
    tree.set(int.places().value, value).unwrap();
}

fn set_state(tree: &mut Tree, index: usize, start: bool, next: &[usize]) {
    let Term::State(state) = term(tree.root(), &[index]) else { panic!() };
    let places = state.places();
    tree.set(places.start, start).unwrap();
    tree.set(places.next, next.to_vec()).unwrap();
}

fn terms(tree: &Tree) -> Place<Vec<ast::Term>> {
    tree.root().places().terms
}

fn each<'t, T>(tree: &'t Tree, read: impl Fn(Term<'t>) -> T) -> Vec<T> {
    tree.root().terms().iter().map(read).collect()
}

#[test]
fn equal_result_stops_propagation() {
    let mut tree = Tree::with_options(root([int(1)]), tracked());
    assert_eq!((tree.root().verdict(), runs("verdict")), ("positive", 1));
    set_int(&mut tree, &[0], 2);
    assert_eq!((tree.root().verdict(), runs("verdict")), ("positive", 0));
    set_int(&mut tree, &[0], -2);
    assert_eq!((tree.root().verdict(), runs("verdict")), ("not positive", 1));
}

#[test]
fn arguments_are_tracked_separately() {
    let mut tree = Tree::with_options(root([int(1), int(2)]), tracked());
    let read = |tree: &Tree| {
        ([true, false].map(|left| tree.root().pick(left)), ["left", "right"].map(runs))
    };
    assert_eq!(read(&tree), ([1, 2], [1, 1]));
    set_int(&mut tree, &[0], 3);
    assert_eq!(read(&tree), ([3, 2], [1, 0]));
}

#[test]
fn list_insert_updates_indices() {
    for options in both_modes() {
        let mut tree = Tree::with_options(root([int(1), wrap(int(0)), int(3)]), options);
        let ids = each(&tree, |term| term.original().id());
        assert_eq!(each(&tree, |term| term.position()), [0, 1, 2]);
        tree.insert(terms(&tree), 0, int(0)).unwrap();
        assert_eq!(
            Vec::from_iter(ids.iter().map(|&id| tree.get(id).unwrap().position())),
            [1, 2, 3]
        );
        assert_eq!(each(&tree, |term| term.position()), [0, 1, 2, 3]);
        tree.remove(terms(&tree), 1).unwrap();
        assert_eq!(each(&tree, |term| term.position()), [0, 1, 2]);
    }
}

#[test]
fn failed_lookup_sees_a_new_declaration() {
    for options in both_modes() {
        let mut tree = Tree::with_options(root([name('a')]), options);
        assert_eq!(*tree.root().undefined(), ['a']);
        tree.insert(terms(&tree), 1, decl('a', int(1))).unwrap();
        assert_eq!(*tree.root().undefined(), []);
    }
}

#[test]
fn empty_collection_sees_new_contributors() {
    let start = root([decl('a', int(1)), decl('b', int(1)), name('b')]);
    let mut tree = Tree::with_options(start, tracked());
    let count = |tree: &Tree, index| match term(tree.root(), &[index]) {
        Term::Decl(decl) => (decl.use_count(), runs("use_count")),
        _ => panic!(),
    };
    assert_eq!([count(&tree, 0), count(&tree, 1)], [(0, 1), (1, 1)]);
    tree.insert(terms(&tree), 2, name('a')).unwrap();
    tree.set(tree.root().places().last, Some(name('a'))).unwrap();
    assert_eq!([count(&tree, 0), count(&tree, 1)], [(2, 1), (1, 0)]);
}

#[test]
fn fixed_error_leaves_the_collection() {
    for options in both_modes() {
        let mut tree = Tree::with_options(root([block([name('a')]), name('b')]), options);
        assert_eq!(*tree.root().undefined(), ['a', 'b']);
        tree.replace(term(tree.root(), &[0, 0]).id(), int(1)).unwrap();
        assert_eq!(*tree.root().undefined(), ['b']);
    }
}

#[test]
fn rewrite_is_undone_by_an_edit() {
    for options in both_modes() {
        let mut tree = Tree::with_options(root([wrap(name('a')), decl('a', int(0))]), options);
        assert_eq!(term(tree.root(), &[0]).to_ast(), int(0));
        let original = term(tree.root(), &[0]).original().id();
        set_int(&mut tree, &[1, 0], 4);
        assert_eq!(term(tree.root(), &[0]).id(), original);
    }
}

#[test]
fn fixpoint_shrinks_after_an_edit() {
    for options in both_modes() {
        let states = [state(true, [1]), state(false, [2]), state(false, [1])];
        let mut tree = Tree::with_options(root(states), options);
        assert_eq!(each(&tree, |state| state.is_reachable()), [true; 3]);
        set_state(&mut tree, 0, true, &[]);
        assert_eq!(each(&tree, |state| state.is_reachable()), [true, false, false]);
    }
}

/// In its second round state 1 reads nothing but its own value from the first.
#[test]
fn value_from_an_earlier_round_keeps_its_inputs() {
    let states = [state(false, [1]), state(false, [1, 0, 2]), state(true, [])];
    let mut tree = Tree::with_options(root(states), tracked());
    assert_eq!(each(&tree, |state| state.is_live()), [true; 3]);
    set_state(&mut tree, 2, false, &[]);
    assert_eq!(each(&tree, |state| state.is_live()), [false; 3]);
}

/// A value with many readers runs before they are marked, and must not lean on one of them.
#[test]
fn much_read_value_does_not_support_itself() {
    let readers = (0..100).map(|_| state(false, [0]));
    let mut tree =
        Tree::with_options(root([state(true, [])].into_iter().chain(readers)), tracked());
    assert_eq!(each(&tree, |state| state.is_live()), [true; 101]);
    set_state(&mut tree, 0, false, &[1]);
    assert_eq!(each(&tree, |state| state.is_live()), [false; 101]);
}

#[test]
fn new_cycle_through_a_much_read_value_is_reported() {
    let decls = [decl('a', int(1)), decl('b', name('a'))];
    let mut tree =
        Tree::with_options(root(decls.into_iter().chain(vec![name('a'); 100])), tracked());
    assert_eq!(each(&tree, |term| term.total()), [1; 102]);
    tree.replace(term(tree.root(), &[0, 0]).id(), name('b')).unwrap();
    assert_eq!(catch(|| term(tree.root(), &[9]).total()).unwrap_err().kind(), ErrorKind::Cycle);
}

#[test]
fn removed_node_is_never_confused() {
    for options in both_modes() {
        let mut tree = Tree::with_options(root([]), options);
        let mut earlier = Vec::new();
        for value in 1..10 {
            let place = tree.root().places().last;
            tree.set(place, None).unwrap();
            tree.set(place, Some(int(value))).unwrap();
            let last = tree.root().last().unwrap();
            assert_eq!(
                (tree.root().last_total(), tree.root().total_of(last)),
                (Some(value), value)
            );
            assert_eq!((last.total(), last.boxed().total()), (value, value));
            for &id in &earlier {
                assert_eq!(tree.get(id).unwrap_err().kind(), ErrorKind::RemovedNode);
            }
            earlier.extend([last.id(), last.boxed().id()]);
        }
    }
}

#[test]
fn refused_edit_changes_nothing() {
    for options in both_modes() {
        let mut tree = Tree::with_options(root([wrap(int(0)), int(1), int(2)]), options);
        let other = Tree::new(root([int(1)]));
        let Term::Int(gone) = term(tree.root(), &[2]) else { panic!() };
        let (gone, gone_value) = (gone.id(), gone.places().value);
        tree.remove(terms(&tree), 2).unwrap();
        let rewritten = term(tree.root(), &[0]).id();
        let computed = term(tree.root(), &[1]).boxed().id();
        let refusals = [
            (tree.replace(gone, int(9)), ErrorKind::RemovedNode, "has been removed"),
            (tree.set(gone_value, 9), ErrorKind::RemovedNode, "has been removed"),
            (tree.replace(rewritten, int(9)), ErrorKind::ComputedNode, "made by an equation"),
            (tree.replace(computed, int(9)), ErrorKind::ComputedNode, "made by an equation"),
            (tree.remove(terms(&other), 0), ErrorKind::ForeignNode, "another tree"),
            (tree.get(other.root().id()).map(drop), ErrorKind::ForeignNode, "another tree"),
            (tree.remove(terms(&tree), 2), ErrorKind::IndexOutOfRange, "`terms` of Root#0 has 2"),
            (tree.insert(terms(&tree), 3, int(9)), ErrorKind::IndexOutOfRange, "index 3"),
        ];
        for (result, kind, words) in refusals {
            let error = result.unwrap_err();
            assert!(error.kind() == kind && error.to_string().contains(words), "{error}");
        }
        assert_eq!(tree.root().to_ast(), root([int(0), int(1)]));
    }
}

#[test]
fn argument_from_another_tree_is_an_error() {
    let tree = Tree::new(root([int(1)]));
    let other = Tree::new(root([int(2)]));
    assert_ne!(term(tree.root(), &[0]), term(other.root(), &[0]));
    let error = catch(|| tree.root().total_of(term(other.root(), &[0]))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ForeignNode);
}
