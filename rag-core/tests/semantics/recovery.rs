//! Errors that an edit brings about in a tracked tree, and that a later edit mends.

use rag_core::{ErrorKind, catch};

use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    use crate::support::ran;

    impl Term {
        /// With `echo`, each node is a component of its own.
        #[syn(circular = 0)]
        fn peak(self) -> i32 {
            ran("peak");
            let own = match self {
                Term::Wrap(wrap) => wrap.inner().peak(),
                Term::Int(int) if int.value() >= 0 => int.value(),
                _ => self.endless(),
            };
            own.max(self.echo())
        }

        #[syn]
        fn echo(self) -> i32 {
            self.peak()
        }

        #[syn]
        fn endless(self) -> i32 {
            self.endless()
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

#[test]
fn error_below_a_chain_of_fixpoints_is_found_in_linear_time() {
    const DEPTH: usize = 200;
    let program = |value| root([(0..DEPTH).fold(int(value), |inner, _| wrap(inner))]);
    let peak = |tree: &Tree| catch(|| term(tree.root(), &[0]).peak()).map_err(|error| error.kind());
    let mut tree = Tree::with_options(program(0), tracked());
    for (value, expected) in [(1, Ok(1)), (-1, Err(ErrorKind::Cycle)), (2, Ok(2))] {
        tree.update(program(value));
        assert_eq!(peak(&tree), expected);
        assert!(runs("peak") < 3 * DEPTH);
    }
}
