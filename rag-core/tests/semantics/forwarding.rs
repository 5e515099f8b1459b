//! Rewrites to a node that lies below the original, which then stands in its place.

use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod forwards {
    use crate::support::{int, pair};

    impl Root {
        #[coll]
        fn numbers(self) -> Vec<i32>;
    }

    impl Term::Int {
        #[contributes(numbers)]
        fn number(self) -> i32 {
            self.value()
        }
    }

    impl Term::Use {
        #[subtree]
        fn expansion(self) -> ast::Term {
            pair(int(7), int(8))
        }

        #[rewrite]
        fn forward(self) -> Option<Term> {
            Some(self.expansion())
        }
    }
}

rag_core::language!(mod language = crate::ast + forwards);

#[rag_core::aspect(language)]
mod unwrapping {
    impl Term::Wrap {
        #[rewrite]
        fn unwrap(self) -> Option<Term> {
            Some(self.inner())
        }
    }

    impl Term::Block {
        #[rewrite]
        fn bottom_of_first_term(self) -> Option<Term> {
            Some(self.root().as_written().terms.first()?.bottom())
        }
    }

    impl Term {
        #[syn]
        fn bottom(self) -> Term {
            match self {
                Term::Block(block) => block.body().first().unwrap().bottom(),
                Term::Decl(decl) => decl.value().bottom(),
                _ => self,
            }
        }
    }
}

rag_core::language!(mod unwrapped = language + unwrapping);

#[test]
fn leaf_that_forwards_to_its_own_subtree_contributes() {
    for options in both_modes() {
        let tree = Tree::with_options(root([int(1), name('a'), int(2)]), options);
        assert_eq!(*tree.root().numbers(), [1, 7, 8, 2]);
    }
}

#[test]
fn written_results_do_not_count_as_nested_subtrees() {
    let nest = |level: fn(ast::Term) -> ast::Term| (0..20).fold(int(1), |inner, _| level(inner));
    for options in both_modes().map(|options| options.nesting_limit(10)) {
        let program = root([nest(|inner| wrap(decl('a', inner)))]);
        let tree = unwrapped::Tree::with_options(program, options);
        assert_eq!(*tree.root().numbers(), [1]);
        assert_eq!(tree.root().descendants().count(), 21);
        assert_eq!(tree.root().to_ast(), root([nest(|inner| decl('a', inner))]));
    }
}

#[test]
fn distant_result_counts_only_where_it_stands() {
    const DEPTH: usize = 30_000;
    let first = block([(0..DEPTH).fold(int(1), |inner, _| decl('a', inner))]);
    let others = std::iter::repeat_n(block([int(2)]), DEPTH);
    let tree = unwrapped::Tree::new(root([first].into_iter().chain(others)));
    assert_eq!(*tree.root().numbers(), [1]);
}
