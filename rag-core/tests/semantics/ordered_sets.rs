//! The `==` of `IndexSet` and `IndexMap` overlooks their order, and an edit must not.

use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    use indexmap::{IndexMap, IndexSet};

    use crate::support::ran;

    impl Root {
        #[syn]
        fn set(self) -> IndexSet<Term> {
            self.terms().iter().collect()
        }

        #[syn]
        fn map(self) -> IndexMap<Term, f32> {
            self.terms().iter().map(|term| (term, 1.0)).collect()
        }

        #[coll]
        fn collected(self) -> IndexSet<Term>;

        #[syn]
        fn firsts(self) -> [Term; 3] {
            ran("firsts");
            [self.first_in_set(), self.first_in_map(), self.first_collected()]
        }

        #[syn]
        fn first_in_set(self) -> Term {
            self.set()[0]
        }

        #[syn]
        fn first_in_map(self) -> Term {
            *self.map().keys().next().unwrap()
        }

        #[syn]
        fn first_collected(self) -> Term {
            self.collected()[0]
        }
    }

    impl Term {
        #[contributes(collected)]
        fn itself(self) -> Term {
            self
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

#[test]
fn new_order_reaches_the_readers() {
    let mut tree = Tree::with_options(root([int(1), int(2)]), tracked());
    assert_eq!(tree.root().firsts().map(|term| term.to_ast()), [1; 3].map(int));
    tree.update(root([int(2), int(1)]));
    assert_eq!(tree.root().firsts().map(|term| term.to_ast()), [2; 3].map(int));
    assert_eq!(runs("firsts"), 2);
}
