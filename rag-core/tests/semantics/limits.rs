//! What would never end is an error.

use rag_core::{ErrorKind, Options, catch};

use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    use crate::support::{int, name};

    impl Root {
        #[syn]
        fn count_down(self, from: u64) -> u64 {
            if from == 0 { 0 } else { self.count_down(from - 1) + 1 }
        }

        #[syn(uncached)]
        fn count_up(self, from: u64) -> u64 {
            self.count_up(from + 1)
        }

        #[syn(uncached)]
        fn go_round(self, from: u64) -> u64 {
            self.go_round((from + 1) % 3)
        }

        #[coll]
        fn names(self) -> Vec<char>;
    }

    impl Term::Use {
        #[subtree(contributes)]
        fn again(self) -> ast::Term {
            name(self.name())
        }

        #[contributes(names)]
        fn own_name(self) -> char {
            self.name()
        }
    }

    impl Term::Int {
        #[rewrite]
        fn decrement(self) -> Option<ast::Term> {
            (self.value() > 0).then(|| int(self.value() - 1))
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

#[test]
fn ever_new_arguments_are_too_deep() {
    for options in both_modes() {
        let tree = Tree::with_options(root([]), options.depth_limit(5_000));
        let error = catch(|| tree.root().count_down(u64::MAX)).unwrap_err();
        assert_eq!((error.kind(), attributes_of(&error)), (ErrorKind::TooDeep, vec!["count_down"]));
        assert_eq!(catch(|| tree.root().count_up(0)).unwrap_err().kind(), ErrorKind::TooDeep);
        assert_eq!(tree.root().count_down(4_000), 4_000);
    }
}

#[test]
fn uncached_cycle_is_found() {
    let tree = Tree::new(root([]));
    assert_eq!(catch(|| tree.root().go_round(0)).unwrap_err().kind(), ErrorKind::Cycle);
}

#[test]
fn survey_of_endless_subtrees_is_too_deep() {
    for options in both_modes() {
        let tree = Tree::with_options(root([name('a')]), options.nesting_limit(300));
        let error = catch(|| tree.root().names()).unwrap_err();
        assert_eq!((error.kind(), attributes_of(&error)), (ErrorKind::TooDeep, vec!["again"]));
    }
}

#[test]
fn rewrite_limit_counts_steps() {
    let tree = Tree::with_options(root([int(10), int(11)]), Options::new().rewrite_limit(10));
    assert_eq!(tree.root().terms().first().unwrap().to_ast(), int(0));
    let error = catch(|| tree.root().terms().last()).unwrap_err();
    assert!(error.to_string().contains("after 10 steps"), "{error}");
}

mod lighting {
    use rag_core::{ErrorKind, catch};

    use crate::support::{attributes_of, both_modes};

    #[rag_core::ast]
    #[rustfmt::skip]
    mod ast {
        pub struct Room { pub lamp: Lamp }
        pub enum Lamp { Dark, Lit }
    }

    #[rag_core::aspect(ast)]
    mod switching {
        impl Room {
            #[syn(circular = 0)]
            fn brightness(self) -> u8 {
                self.level()
            }

            #[syn(uncached)]
            fn level(self) -> u8 {
                matches!(self.lamp(), Lamp::Lit(_)).into()
            }
        }

        impl Lamp::Dark {
            #[rewrite]
            fn light(self) -> Option<ast::Lamp> {
                (self.root().level() > 0).then_some(ast::Lamp::Lit)
            }
        }
    }

    rag_core::language!(mod language = ast + switching);

    #[test]
    fn a_cycle_under_a_fixpoint_names_its_uncached_attributes() {
        use language::*;
        for options in both_modes() {
            let tree = Tree::with_options(ast::Room { lamp: ast::Lamp::Dark }, options);
            let error = catch(|| tree.root().brightness()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Cycle);
            assert_eq!(attributes_of(&error), ["level", "light"]);
        }
    }
}
