use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    use crate::support::ran;

    impl Term {
        #[inh]
        fn side(self) -> i32;
        #[inh]
        fn level(self) -> i32;
        #[inh]
        fn named_first(self) -> i32;
        #[inh]
        fn named_last(self) -> i32;
        #[inh]
        fn by_variant(self) -> i32;
        #[inh]
        fn position(self) -> usize;
        #[inh(no_broadcast)]
        fn holder(self) -> &'static str;

        #[eq(_)]
        fn holder(self) -> &'static str {
            self.kind()
        }

        #[eq(_)]
        fn by_variant(self) -> i32 {
            1
        }

        #[syn]
        fn height(self) -> u32 {
            ran("height");
            match self {
                Term::Wrap(wrap) => wrap.inner().height() + 1,
                Term::Int(int) => int.value().unsigned_abs(),
                _ => 0,
            }
        }
    }

    impl Root {
        #[eq(_)]
        fn side(self) -> i32 {
            1
        }

        #[eq(_)]
        fn level(self) -> i32 {
            -1
        }

        #[eq(_)]
        fn named_first(self) -> i32 {
            0
        }

        #[eq(_)]
        fn named_last(self) -> i32 {
            0
        }

        #[eq(_)]
        fn by_variant(self) -> i32 {
            0
        }

        #[eq(terms[index])]
        fn position(self) -> usize {
            index
        }

        #[eq(last)]
        fn position(self) -> usize {
            self.terms().len()
        }

        #[eq(_)]
        fn holder(self) -> &'static str {
            "the root"
        }
    }

    impl Term::Block {
        #[eq(_)]
        fn level(self) -> i32 {
            0
        }
    }

    impl Term::Pair {
        #[eq(right)]
        fn side(self) -> i32 {
            2
        }

        #[eq(left)]
        fn named_first(self) -> i32 {
            1
        }

        #[eq(_)]
        fn named_first(self) -> i32 {
            2
        }

        #[eq(_)]
        fn named_last(self) -> i32 {
            2
        }

        #[eq(left)]
        fn named_last(self) -> i32 {
            1
        }

        #[eq(_)]
        fn by_variant(self) -> i32 {
            2
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

#[test]
fn nearest_equation_on_the_path_wins() {
    let tree = Tree::new(root([pair(wrap(int(0)), wrap(int(0)))]));
    let side = |path: &[usize]| term(tree.root(), path).side();
    assert_eq!([side(&[0, 0]), side(&[0, 1]), side(&[0, 0, 0]), side(&[0, 1, 0])], [1, 2, 1, 2]);
}

#[test]
fn equation_skips_its_own_node() {
    let tree = Tree::new(root([block([block([])])]));
    assert_eq!((term(tree.root(), &[0]).level(), term(tree.root(), &[0, 0]).level()), (-1, 0));
}

#[test]
fn named_child_beats_all_children() {
    let tree = Tree::new(root([pair(int(0), wrap(int(0)))]));
    let [left, right, inner] =
        [&[0, 0][..], &[0, 1], &[0, 1, 0]].map(|path| term(tree.root(), path));
    assert_eq!([left.named_first(), right.named_first()], [1, 2]);
    assert_eq!([left.named_last(), right.named_last()], [1, 2]);
    assert_eq!([right.by_variant(), inner.by_variant()], [2, 1]);
}

#[test]
fn list_index_reaches_deep_nodes() {
    let deep = (0..40).fold(block([int(0), name('a')]), |inner, _| wrap(inner));
    let tree = Tree::new(root([int(0), int(0), deep]));
    let deepest: Term = tree.root().descendants().last().unwrap().cast().unwrap();
    assert_eq!((deepest.kind(), deepest.position()), ("Term::Use", 2));
}

/// That a parent without an equation does not compile is pinned among the compile errors.
#[test]
fn broadcasting_can_be_turned_off() {
    let tree = Tree::new(root([wrap(block([int(0)]))]));
    let holders = [&[0][..], &[0, 0], &[0, 0, 0]].map(|path| term(tree.root(), path).holder());
    assert_eq!(holders, ["the root", "Term::Wrap", "Term::Block"]);
}

fn chain(depth: u32, leaf: i32) -> ast::Root {
    root([(0..depth).fold(int(leaf), |inner, _| wrap(inner))])
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
#[ignore = "long"]
fn million_deep_tree_is_linear() {
    const DEPTH: u32 = 1_000_000;
    on_a_small_stack(|| {
        let tree = Tree::new(chain(DEPTH, 0));
        assert_eq!(term(tree.root(), &[0]).height(), DEPTH);
        assert_eq!(runs("height"), DEPTH as usize + 1);
        let terms = tree.root().descendants().map(|node| node.cast::<Term>().unwrap());
        assert_eq!(terms.filter(|term| term.side() == 1).count(), DEPTH as usize + 1);
    });
}

#[test]
fn deep_tree_is_copied_tracked_and_updated() {
    const DEPTH: u32 = 100_000;
    on_a_small_stack(|| {
        let original = Tree::new(chain(DEPTH, 0));
        let mut tree = Tree::with_options(original.root().to_ast(), tracked());
        assert_eq!(term(tree.root(), &[0]).height(), DEPTH);
        tree.update(chain(DEPTH, 5));
        assert_eq!(term(tree.root(), &[0]).height(), DEPTH + 5);
        runs("height");
        tree.update(chain(DEPTH, -5));
        assert_eq!((term(tree.root(), &[0]).height(), runs("height")), (DEPTH + 5, 1));
        tree.replace(term(tree.root(), &[0]).id(), int(3)).unwrap();
        assert_eq!(term(tree.root(), &[0]).height(), 3);
    });
}
