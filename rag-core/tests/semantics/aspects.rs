//! A language that another crate extends is tested in `spl/tests/dialect.rs`.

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
