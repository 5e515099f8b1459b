//! Nodes that a computed subtree has in common with the written tree.

use rag_core::{ErrorKind, catch, share};

use crate::sugar::both::*;
use crate::sugar::{ast, desugared};
use crate::support::*;

#[test]
fn a_translation_holds_the_very_children() {
    let tree = Tree::new(program([print(twice(var('x')))]));
    let twice: Twice<'_> = first(tree.root());
    let Expr::Add(sum) = twice.sum() else { panic!("it is a sum") };
    assert_eq!([sum.left(), sum.right(), sum.as_written().left], [twice.field0(); 3]);
    assert_eq!(sum.left().parent().unwrap(), twice);
    assert_eq!(sum.to_ast(), add(var('x'), var('x')));
}

#[test]
fn a_rewrite_meets_each_shared_node_once_and_in_its_new_place() {
    for options in both_modes() {
        let sum = twice(twice(add(var('a'), twice(var('b')))));
        let stmts = [
            nested([print(sum), nested([stop()])]),
            parted([print(var('c'))], Some(print(var('d')))),
        ];
        let tree = desugared::Tree::with_options(program(stmts), options);
        assert_eq!(*tree.root().errors(), ["no a", "no b", "no c"]);
        let all = || tree.root().descendants();
        assert_eq!(all().filter(|it| it.kind() == "Expr::Var").count(), 3);
        let breaks = all().filter_map(|it| it.cast::<variant::Stmt::Break<'_>>());
        assert_eq!(Vec::from_iter(breaks.map(|it| it.loops())), [4, 4, 2]);
    }
}

#[test]
fn a_copy_of_a_rewritten_tree_has_no_sugar() {
    let tree =
        desugared::Tree::new(program([nested([forever([print(twice(parens(number(1))))])])]));
    let inner = repeat([print(add(number(1), number(1)))]);
    assert_eq!(tree.root().to_ast(), program([repeat([repeat([inner, stop()])])]));
}

#[test]
fn written_nesting_does_not_count_as_computed() {
    let deep = (0..300).fold(print(var('x')), |inner, _| once([inner]));
    let tree =
        desugared::Tree::with_options(program([deep]), rag_core::Options::new().nesting_limit(5));
    assert_eq!(*tree.root().errors(), ["no x"]);
    assert_eq!(Tree::new(tree.root().to_ast()).root().descendants().count(), 3 + 2 * 300);
}

#[test]
fn a_position_leads_to_a_shared_node() {
    let x = ast::Expr::Var { name: 'x', span: 4..5 };
    let mut tree = desugared::Tree::new(program([once([print(twice(x))])]));
    tree.move_spans(tree.root().id(), 0..0, 2).unwrap();
    let found = rag_core::node_at(tree.root(), 6).unwrap();
    assert_eq!((found.kind(), found.source_range()), ("Expr::Var", Some(6..7)));
}

#[test]
fn neither_a_new_tree_nor_an_edit_takes_a_shared_node() {
    let mut tree = Tree::new(program([print(number(1))]));
    let one: Expr<'_> = first(tree.root());
    let shared = share(one);
    let id = one.id();
    let errors = [
        catch(|| drop(Tree::new(program([print(shared.clone())])))),
        tree.replace(id, shared.clone()),
        catch(|| tree.update(program([print(shared.clone())]))),
    ];
    assert_eq!(errors.map(|error| error.unwrap_err().kind()), [ErrorKind::ForeignNode; 3]);
    assert_eq!(tree.root().to_ast(), program([print(number(1))]));
}

#[rag_core::aspect(rag_renamed::open::base)]
mod smuggling {
    impl Program {
        #[subtree]
        fn planted(self, value: ast::Expr) -> ast::Expr {
            value
        }
    }

    impl Expr::Add {
        #[rewrite]
        fn around_itself(self) -> Option<ast::Expr> {
            let whole = rag_core::share(self.original());
            (self == self.original()).then(|| crate::support::add(whole.clone(), whole))
        }
    }
}

rag_core::language!(mod smuggled = rag_renamed::open::base + smuggling);

#[test]
fn a_node_is_shared_only_while_it_is_in_the_same_tree() {
    use smuggled::*;
    let [mut tree, other] = [(); 2].map(|()| Tree::new(program([print(number(1))])));
    let one: Expr<'_> = first(tree.root());
    let shared = share(one);
    let id = one.id();
    assert_eq!(tree.root().planted(shared.clone()), one);
    let kind = |tree: &Tree| catch(|| tree.root().planted(shared.clone())).unwrap_err().kind();
    assert_eq!(kind(&other), ErrorKind::ForeignNode);
    tree.replace(id, number(2)).unwrap();
    assert_eq!(kind(&tree), ErrorKind::ForeignNode);
}

#[test]
fn a_result_that_shares_itself_is_walked_once_and_cannot_be_copied() {
    let options = rag_core::Options::new().nesting_limit(50);
    let tree = smuggled::Tree::with_options(program([print(add(number(1), number(2)))]), options);
    assert_eq!(tree.root().descendants().count(), 3);
    assert_eq!(catch(|| tree.root().to_ast()).unwrap_err().kind(), ErrorKind::EndlessRewrite);
}
