use rag_core::{ErrorKind, catch};

use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod context {
    impl Root {
        #[coll]
        fn kinds(self) -> Vec<&'static str>;

        #[eq(terms[index])]
        fn position(self) -> Option<usize> {
            Some(index)
        }
    }

    impl Term {
        #[inh]
        fn position(self) -> Option<usize> {
            None
        }

        #[inh]
        fn owner(self) -> Option<Term::Block> {
            None
        }

        #[contributes(kinds)]
        fn own_kind(self) -> &'static str {
            self.kind()
        }
    }

    impl Term::Block {
        #[eq(_)]
        fn owner(self) -> Option<Term::Block> {
            Some(self)
        }
    }
}

#[rag_core::aspect(crate::ast)]
mod synonyms {
    impl Term::Use {
        #[rewrite]
        fn substitute(self) -> Option<Term> {
            let mut decls = self
                .root()
                .terms()
                .iter()
                .filter_map(|term| term.cast::<ast::node::variant::Term::Decl>());
            Some(decls.find(|decl| decl.name() == self.name())?.value())
        }
    }
}

#[rag_core::aspect(crate::ast)]
mod folding {
    impl Term::Pair {
        #[rewrite]
        fn fold(self) -> Option<ast::Term> {
            let (Term::Int(left), Term::Int(right)) = (self.left(), self.right()) else {
                return None;
            };
            crate::support::ran("fold");
            Some(ast::Term::Int { value: left.value() + right.value() })
        }
    }
}

#[rag_core::aspect(crate::ast, context)]
mod enclosing {
    impl Term::Wrap {
        #[rewrite]
        fn enclose(self) -> Option<ast::Term> {
            self.inner().owner().is_none().then(|| crate::support::block([self.inner().to_ast()]))
        }
    }
}

#[rag_core::aspect(crate::ast)]
mod sugar {
    use crate::support::{int, pair, ran};

    impl Term {
        #[syn]
        fn total(self) -> i32 {
            ran("sugar");
            match self {
                Term::Int(int) => int.value(),
                Term::Pair(pair) => pair.left().total() + pair.right().total(),
                _ => -1,
            }
        }
    }

    impl Term::Wrap {
        #[rewrite]
        fn increment(self) -> Option<ast::Term> {
            ran("sugar");
            (self.inner().total() >= 0).then(|| pair(self.inner().to_ast(), int(1)))
        }
    }
}

#[rag_core::aspect(crate::ast)]
mod endless {
    use crate::support::{block, int, name, state, wrap};

    impl Term::Int {
        #[rewrite]
        fn to_name(self) -> Option<ast::Term> {
            Some(name('a'))
        }
    }

    impl Term::Use {
        #[rewrite]
        fn to_int(self) -> Option<ast::Term> {
            Some(int(0))
        }
    }

    impl Term::Block {
        #[rewrite]
        fn to_itself(self) -> Option<Term> {
            self.body().is_empty().then(|| self.into())
        }
    }

    impl Term::State {
        #[rewrite]
        fn sink(self) -> Option<ast::Term> {
            Some(if self.start() { wrap(state(true, [])) } else { block([state(false, [])]) })
        }
    }
}

rag_core::language!(mod with_synonyms = crate::ast + context + synonyms);
rag_core::language!(mod with_folding = crate::ast + context + folding);
rag_core::language!(mod with_enclosing = crate::ast + context + enclosing);
rag_core::language!(mod with_sugar = crate::ast + sugar);
rag_core::language!(mod without_end = crate::ast + context + endless);

#[test]
fn rewrite_to_existing_node_keeps_identity() {
    use with_synonyms::*;
    for options in both_modes() {
        let terms = [decl('a', block([])), decl('b', name('a')), wrap(name('a')), wrap(name('b'))];
        let tree = Tree::with_options(root(terms), options);
        let [declared, one, other] = [0, 2, 3].map(|index| term(tree.root(), &[index, 0]));
        assert_eq!([one, other], [declared; 2]);
        assert_eq!((one.parent(), one.position()), (Some(at(tree.root(), &[0])), Some(0)));
        let kinds = ["Term::Decl", "Term::Block", "Term::Decl", "Term::Wrap", "Term::Wrap"];
        assert_eq!(*tree.root().kinds(), kinds);
    }
}

#[test]
fn rewrites_fold_bottom_up() {
    use with_folding::*;
    let tree = Tree::new(root([
        pair(pair(int(12), int(4)), int(5)),
        pair(name('x'), pair(int(1), int(2))),
    ]));
    assert_eq!(runs("fold"), 0);
    assert_eq!((term(tree.root(), &[0]).to_ast(), runs("fold")), (int(21), 2));
    assert_eq!((tree.root().to_ast(), runs("fold")), (root([int(21), pair(name('x'), int(3))]), 1));
}

#[test]
fn rewritten_node_replaces_the_original() {
    use with_folding::*;
    for options in both_modes() {
        let tree = Tree::with_options(root([name('x'), pair(int(1), int(2))]), options);
        assert_eq!(*tree.root().kinds(), ["Term::Use", "Term::Int"]);
        let result = term(tree.root(), &[1]);
        assert_eq!((result.position(), result.parent()), (Some(1), tree.root().cast()));
        assert_eq!(result.original().to_ast(), pair(int(1), int(2)));
        assert_eq!(tree.root().as_written().terms.last(), Some(result.original()));
    }
}

#[test]
fn reused_child_sees_its_new_context() {
    use with_enclosing::*;
    let tree = Tree::new(root([wrap(int(1)), block([wrap(int(2))])]));
    let Term::Block(result) = term(tree.root(), &[0]) else { panic!() };
    assert_eq!(term(tree.root(), &[0, 0]).owner(), Some(result));
    assert_eq!(tree.root().to_ast(), root([block([int(1)]), block([wrap(int(2))])]));
}

#[test]
fn nested_desugaring_is_not_exponential() {
    use with_sugar::*;
    for options in both_modes() {
        let tree =
            Tree::with_options(root([(0..30).fold(int(0), |inner, _| wrap(inner))]), options);
        assert_eq!(term(tree.root(), &[0]).total(), 30);
        assert!(runs("sugar") < 10_000);
    }
}

#[test]
fn endless_rewrite_is_an_error() {
    for options in both_modes() {
        let tree = without_end::Tree::with_options(root([int(0), block([])]), options.clone());
        for (index, rules) in [(0, &["to_name", "to_int"][..]), (1, &["to_itself"])] {
            let error = catch(|| tree.root().terms().get(index)).unwrap_err();
            assert_eq!(
                (error.kind(), &attributes_of(&error)[..]),
                (ErrorKind::EndlessRewrite, rules)
            );
        }
        let terms = [decl('a', name('b')), decl('b', name('a'))];
        let tree = with_synonyms::Tree::with_options(root(terms), options);
        let error = catch(|| term(tree.root(), &[0, 0])).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::EndlessRewrite);
        assert_eq!(attributes_of(&error), ["substitute"; 2]);
    }
}

#[test]
fn rewrites_that_nest_without_end_are_an_error() {
    use without_end::*;
    for (options, start) in both_modes().into_iter().flat_map(|o| [(o.clone(), false), (o, true)]) {
        let tree = Tree::with_options(root([state(start, [])]), options.nesting_limit(300));
        let errors = [
            catch(|| tree.root().kinds().len()).unwrap_err(),
            catch(|| tree.root().descendants().count()).unwrap_err(),
            catch(|| tree.root().to_ast()).unwrap_err(),
        ];
        for error in errors {
            assert_eq!(
                (error.kind(), attributes_of(&error)),
                (ErrorKind::EndlessRewrite, vec!["sink"])
            );
        }
    }
}

#[test]
fn offset_leads_to_the_rewritten_node_or_to_the_written_one() {
    use with_enclosing::*;
    let tree = Tree::new(root([wrap(name('a'))]));
    let [seen, written] =
        [rag_core::node_at, rag_core::written_node_at].map(|at| at(tree.root(), 0));
    let parents = [seen, written].map(|node| node.unwrap().parent().unwrap().kind());
    assert_eq!(parents, ["Term::Block", "Term::Wrap"]);
    assert_eq!(rag_core::node_at(tree.root(), 1), None);
}
