//! A fixpoint whose values grow without end stops before the memory is full.

use std::sync::Arc;

use rag_core::{Error, ErrorKind, Options, catch};

use self::language::*;

#[rag_core::ast]
#[rustfmt::skip]
mod ast {
    pub struct Ring { pub variables: Vec<Variable> }
    pub struct Variable { pub next: usize }
}

/// It has no trait that would show what is in it.
#[derive(Clone, PartialEq)]
pub struct Type(Vec<Type>);

#[derive(Clone, PartialEq)]
pub struct Shared(u32, Option<Arc<Shared>>);

#[rag_core::aspect(ast)]
mod types {
    use super::{Arc, Shared, Type};

    impl Variable {
        #[syn(uncached)]
        fn source(self) -> Variable {
            self.root().variables().get(self.next()).unwrap()
        }

        #[syn(circular = Type(Vec::new()))]
        fn list(self) -> Type {
            Type(vec![self.source().list().clone()])
        }

        #[syn(circular = Type(Vec::new()))]
        fn pair(self) -> Type {
            Type(vec![self.source().pair().clone(); 2])
        }

        #[syn(circular = Vec::new())]
        fn flat(self) -> Vec<u64> {
            [&self.source().flat()[..], &[1]].concat()
        }

        #[syn(circular = Vec::new())]
        fn zeros(self) -> Vec<u8> {
            vec![0; 2 * self.source().zeros().len() + 1]
        }

        #[syn(circular = Shared(0, None))]
        fn shared(self) -> Shared {
            let inner = self.source().shared();
            Shared(inner.0 + 1, Some(Arc::new(inner.clone())))
        }
    }
}

rag_core::language!(mod language = ast + types);

fn ring(size: usize, options: Options) -> Tree {
    let variables = (1..=size).map(|next| ast::Variable { next: next % size }).collect();
    Tree::with_options(ast::Ring { variables }, options)
}

fn failure(tree: &Tree, read: impl FnOnce(Variable<'_>)) -> Error {
    let error = catch(|| read(tree.root().variables().first().unwrap())).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Divergence);
    error
}

fn allowance_in(error: &Error) -> usize {
    let message = error.to_string();
    let (before, _) = message.split_once(" MiB").expect("the memory is what ran out");
    before.rsplit(' ').next().unwrap().parse().unwrap()
}

/// One test, as the allowance is that of the process.
#[test]
#[cfg_attr(miri, ignore = "too slow")]
fn each_runaway_leaves_less_to_the_next_until_an_edit() {
    let mut large = ring(100, Options::new());
    assert_eq!(allowance_in(&failure(&large, |first| _ = first.flat())), 512);
    let mut single = ring(1, Options::new().round_limit(10_000).tracking(true));
    assert_eq!(allowance_in(&failure(&single, |first| _ = first.list())), 128);
    assert_eq!(allowance_in(&failure(&single, |first| _ = first.pair())), 32);
    assert_eq!(allowance_in(&failure(&large, |first| _ = first.list())), 16);
    for tree in [&mut single, &mut large] {
        tree.update(ast::Ring { variables: vec![ast::Variable { next: 0 }] });
    }
    assert_eq!(allowance_in(&failure(&single, |first| _ = first.zeros())), 512);
}

#[test]
#[cfg_attr(miri, ignore = "too slow")]
fn values_that_share_their_parts_are_dropped_at_any_depth() {
    let tree = ring(1, Options::new());
    let error = failure(&tree, |first| _ = first.shared());
    assert!(error.to_string().contains("rounds"), "{error}");
}
