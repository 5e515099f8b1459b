//! Recursion goes to any depth with values of any size. The largest value of a process sets the
//! room that each thread spares, so these tests stay apart from the others.

use self::language::*;

type Page = [u64; 4096];

#[rag_core::ast]
mod ast {
    pub struct Chain {
        pub next: Option<Box<Chain>>,
    }
}

#[rag_core::aspect(ast)]
mod counting {
    use super::{Page, turned};

    impl Chain {
        #[syn]
        fn cached(self) -> Page {
            turned(self.next().map_or([0; 4096], |next| next.cached()))
        }

        #[syn(uncached)]
        fn uncached(self) -> Page {
            turned(self.next().map_or([0; 4096], |next| next.uncached()))
        }

        #[syn(circular = [0; 4096])]
        fn circular(self) -> Page {
            turned(self.next().map_or([0; 4096], |next| next.circular()))
        }

        #[syn]
        fn with_argument(self, start: u64) -> Page {
            turned(self.next().map_or([start; 4096], |next| next.with_argument(start)))
        }
    }
}

rag_core::language!(mod language = ast + counting);

fn turned(mut page: Page) -> Page {
    page[0] += 1;
    page
}

#[test]
#[cfg_attr(miri, ignore = "it has one stack")]
fn a_long_chain_of_large_values_is_read() {
    let last = ast::Chain { next: None };
    let tree = Tree::new((1..2000).fold(last, |next, _| ast::Chain { next: Some(Box::new(next)) }));
    assert_eq!(tree.root().cached()[0], 2000);
    assert_eq!(tree.root().uncached()[0], 2000);
    assert_eq!(tree.root().circular()[0], 2000);
    assert_eq!(tree.root().with_argument(5)[0], 2005);
}
