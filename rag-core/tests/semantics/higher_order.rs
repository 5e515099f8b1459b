use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    use crate::support::{int, ran, wrap};

    impl Root {
        #[eq(_)]
        fn source(self) -> &'static str {
            "above"
        }

        #[subtree]
        fn numbers(self, count: i32) -> Vec<ast::Term> {
            (0..count).map(int).collect()
        }

        #[eq(numbers[index])]
        fn position(self) -> Option<usize> {
            Some(index)
        }
    }

    impl Term {
        #[inh]
        fn source(self) -> &'static str;

        #[inh]
        fn position(self) -> Option<usize> {
            None
        }

        #[subtree]
        fn other(self) -> ast::Term {
            wrap(int(0))
        }
    }

    impl Term::Block {
        #[subtree]
        fn named(self) -> ast::Term {
            wrap(int(0))
        }

        #[eq(named)]
        fn source(self) -> &'static str {
            "named"
        }

        #[eq(_)]
        fn source(self) -> &'static str {
            "all"
        }
    }

    impl Term::Int {
        #[subtree]
        fn successor(self) -> Option<ast::Term> {
            ran("successor");
            self.value().checked_add(1).map(int)
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

#[test]
fn computed_subtree_inherits_from_owner() {
    let tree = Tree::new(root([block([]), int(0)]));
    let Term::Block(block) = term(tree.root(), &[0]) else { panic!() };
    let Term::Wrap(named) = block.named() else { panic!() };
    assert_eq!([named.source(), named.inner().source()], ["named"; 2]);
    assert_eq!(block.other().source(), "all");
    assert_eq!(term(tree.root(), &[1]).other().source(), "above");
    assert_eq!((named.parent(), block.children().len()), (block.cast(), 0));
    assert_eq!(tree.root().numbers(3).last().unwrap().position(), Some(2));
}

#[test]
fn computed_subtree_keeps_its_identity() {
    for options in both_modes() {
        let tree = Tree::with_options(root([]), options);
        let first = |count| tree.root().numbers(count).first().unwrap();
        let two = first(2);
        let one = first(1);
        assert_ne!(one, two);
        assert_eq!([first(1), first(2), first(1)], [one, two, one]);
    }
}

#[test]
fn computed_subtrees_unfold_lazily() {
    let tree = Tree::new(root([int(0)]));
    let fifth = (0..5).fold(term(tree.root(), &[0]), |term, _| match term {
        Term::Int(int) => int.successor().unwrap(),
        _ => panic!(),
    });
    assert_eq!((fifth.to_ast(), fifth.ancestors().count(), runs("successor")), (int(5), 6, 5));
}
