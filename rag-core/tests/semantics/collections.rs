use rag_core::{ErrorKind, catch};

use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod first {
    use crate::support::ran;

    impl Root {
        #[coll]
        fn log(self) -> Vec<String>;
        #[coll]
        fn ints(self) -> Vec<i32>;

        #[subtree]
        fn hidden(self) -> ast::Term {
            ast::Term::Int { value: 100 }
        }
    }

    impl Term {
        #[coll]
        fn numbers(self) -> Vec<i32>;

        #[contributes(log)]
        fn any_term(self) -> String {
            self.kind().to_owned()
        }
    }

    impl Term::Int {
        #[contributes(log)]
        fn twice(self) -> [String; 2] {
            [self.value().to_string(), self.value().to_string()]
        }

        #[contributes(ints)]
        fn itself(self) -> i32 {
            self.value()
        }

        #[contributes(local_ints)]
        fn local(self) -> i32 {
            ran("local");
            self.value()
        }
    }

    impl Term::Pair {
        #[contributes(Term::numbers, to = self.left())]
        fn to_left(self) -> i32 {
            1
        }

        #[contributes(Term::numbers, to = self.right())]
        fn to_right(self) -> i32 {
            2
        }
    }

    impl Term::Block {
        #[coll(root = Term::Block)]
        fn local_ints(self) -> Vec<i32>;

        #[contributes(Term::numbers, to = self.body())]
        fn to_each(self) -> [i32; 2] {
            [3, 4]
        }
    }

    impl Term::Decl {
        #[coll]
        fn uses(self) -> Vec<Term::Use>;
        #[coll(root = Term::Block)]
        fn local_uses(self) -> Vec<Term::Use>;
    }

    impl Term::Use {
        #[syn(uncached)]
        fn decl(self) -> Option<Term::Decl> {
            ran("decl");
            let mut decls = self
                .root()
                .descendants()
                .filter_map(|node| node.cast::<ast::node::variant::Term::Decl>());
            decls.find(|decl| decl.name() == self.name())
        }

        #[contributes(Term::Decl::uses, to = self.decl())]
        fn is_a_use(self) -> Term::Use {
            self
        }

        #[contributes(Term::Decl::local_uses, to = self.decl())]
        fn is_a_local_use(self) -> Term::Use {
            self
        }
    }
}

#[rag_core::aspect(crate::ast, first)]
mod second {
    impl Term::Int {
        #[contributes(log)]
        fn later(self) -> Option<String> {
            (self.value() > 1).then(|| "second".to_owned())
        }
    }
}

#[rag_core::aspect(crate::ast)]
mod opted_in {
    impl Root {
        #[subtree(contributes)]
        fn shown(self) -> ast::Term {
            ast::Term::Int { value: 200 }
        }
    }
}

rag_core::language!(mod language = crate::ast + first + second);
rag_core::language!(mod with_subtree = crate::ast + first + opted_in);

#[test]
fn contributions_come_in_document_order() {
    for (options, read_before) in
        both_modes().into_iter().flat_map(|o| [(o.clone(), false), (o, true)])
    {
        let tree = Tree::with_options(root([wrap(int(2)), int(1)]), options);
        if read_before {
            assert_eq!(*tree.root().ints(), [2, 1]);
            assert!(term(tree.root(), &[1]).numbers().is_empty());
        }
        assert_eq!(tree.root().log().join(" "), "Term::Wrap Term::Int 2 2 second Term::Int 1 1");
    }
}

#[test]
fn targets_are_kept_apart() {
    for options in both_modes() {
        let tree =
            Tree::with_options(root([pair(int(0), int(0)), block([int(0), int(0)])]), options);
        let numbers = |path: &[usize]| term(tree.root(), path).numbers().clone();
        assert_eq!([numbers(&[0]), numbers(&[0, 0]), numbers(&[0, 1])], [vec![], vec![1], vec![2]]);
        assert_eq!([numbers(&[1, 0]), numbers(&[1, 1])], [[3, 4], [3, 4]]);
    }
}

#[test]
fn one_survey_serves_all_targets() {
    for options in both_modes() {
        let terms = [decl('a', name('b')), decl('b', name('a')), decl('c', name('a'))];
        let tree = Tree::with_options(root(terms), options);
        let uses = |index| {
            let Term::Decl(decl) = term(tree.root(), &[index]) else { panic!() };
            decl.uses().iter().map(|&used| Term::from(used)).collect::<Vec<_>>()
        };
        let value = |index| term(tree.root(), &[index, 0]);
        assert_eq!([0, 1, 2].map(uses), [vec![value(1), value(2)], vec![value(0)], vec![]]);
        assert_eq!(runs("decl"), 3);
    }
}

#[test]
fn collection_root_bounds_the_survey() {
    for options in both_modes() {
        let near = block([int(1), wrap(int(2)), block([int(3)]), decl('a', name('a'))]);
        let far = block([int(4), decl('b', name('a'))]);
        let tree = Tree::with_options(root([near, far, decl('c', int(5))]), options);
        let Term::Block(near) = term(tree.root(), &[0]) else { panic!() };
        assert_eq!((near.local_ints(), runs("local")), (&vec![1, 2], 2));

        let uses = |path: &[usize]| {
            let Term::Decl(decl) = term(tree.root(), path) else { panic!() };
            catch(|| decl.local_uses().len())
        };
        assert_eq!(uses(&[0, 3]), Ok(1));
        let error = uses(&[1, 1]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutsideRoot);
        assert!(
            error.to_string().contains("Term::Use#1 contributes to `local_uses` of Term::Decl#0")
        );
        assert_eq!(uses(&[2]).unwrap_err().kind(), ErrorKind::OutsideRoot);
    }
}

#[test]
fn computed_subtrees_contribute_on_request() {
    for options in both_modes() {
        let tree = Tree::with_options(root([int(1), int(2)]), options.clone());
        assert_eq!(tree.root().hidden().to_ast(), int(100));
        assert_eq!(*tree.root().ints(), [1, 2]);
        let tree = with_subtree::Tree::with_options(root([int(1), int(2)]), options);
        assert_eq!(*tree.root().ints(), [1, 2, 200]);
    }
}
