//! Recursion goes to any depth, with any value and from any stack.

use self::language::*;

#[rag_core::ast]
mod ast {
    pub struct Chain {
        pub next: Option<Box<Chain>>,
    }
}

#[rag_core::aspect(ast)]
mod counting {
    impl Chain {
        #[syn]
        fn length(self) -> usize {
            1 + self.next().map_or(0, |next| next.length())
        }
    }
}

rag_core::language!(mod language = ast + counting);

fn chain(length: usize) -> ast::Chain {
    (1..length).fold(ast::Chain { next: None }, |next, _| ast::Chain { next: Some(Box::new(next)) })
}

#[test]
#[cfg_attr(miri, ignore = "it has one stack")]
fn a_stack_may_take_the_place_of_a_larger_one() {
    for small in [256 << 10, 1 << 20, 2 << 20] {
        let short = Tree::new(chain(1000));
        let long = Tree::new(chain(20_000));
        assert_eq!(stacker::grow(64 << 20, || short.root().length()), 1000);
        assert_eq!(stacker::grow(small, || long.root().length()), 20_000);
    }
}
