use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod base {
    impl Root {
        #[syn]
        fn number(self) -> i32 {
            1
        }
    }
}

#[rag_core::aspect(crate::ast, base)]
mod plus_two {
    impl Root {
        #[refine]
        fn number(self) -> i32 {
            previous() + 2
        }
    }
}

#[rag_core::aspect(crate::ast, base)]
mod plus_four {
    impl Root {
        #[refine]
        fn number(self) -> i32 {
            previous() + 4
        }

        #[syn]
        fn is_refined(self) -> bool {
            true
        }
    }
}

rag_core::language!(mod plain = crate::ast + base);
rag_core::language!(mod refined = crate::ast + base + plus_two + plus_four);

#[test]
fn refinements_chain() {
    use refined::*;
    assert_eq!(Tree::new(root([])).root().number(), 7);
    assert_eq!(plain::Tree::new(root([])).root().number(), 1);
}

#[test]
fn attribute_of_an_absent_aspect_is_an_error() {
    use refined::*;
    assert!(Tree::new(root([])).root().is_refined());
    let error = rag_core::catch(|| plain::Tree::new(root([])).root().is_refined()).unwrap_err();
    assert_eq!(error.kind(), rag_core::ErrorKind::NoEquation);
    assert!(error.to_string().contains("add the aspect `plus_four`"));
}

#[rag_core::aspect(crate::ast)]
mod variant_types {
    #[derive(Clone, Copy, PartialEq, rag_core::Value)]
    pub struct Largest<'t>(pub Option<Term::Int<'t>>);

    impl Root {
        #[syn]
        fn largest(self) -> Largest {
            let ints = self.terms().iter().filter_map(|term| term.cast::<Term::Int>());
            Largest(ints.max_by_key(|int: &Term::Int| value_of(*int)))
        }

        #[syn(circular = None::<Term::Int>)]
        fn chosen(self) -> Option<Term::Int> {
            self.chosen().or(self.largest().0)
        }
    }

    fn value_of(int: Term::Int<'_>) -> i32 {
        int.value()
    }
}

rag_core::language!(mod with_variant_types = crate::ast + variant_types);

#[test]
fn a_variant_is_a_type_in_bodies_options_helpers_and_own_types() {
    use with_variant_types::*;
    let tree = Tree::new(root([int(1), name('a'), int(3), int(2)]));
    assert_eq!(tree.root().largest().0.unwrap().value(), 3);
    assert_eq!(tree.root().chosen(), tree.root().largest().0);
}
