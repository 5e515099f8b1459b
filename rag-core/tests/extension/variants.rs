//! New kinds among the old.

use std::hash::{BuildHasher, RandomState};

use rag_core::{ErasedNode, ErrorKind, catch};
use rag_renamed::open::{base, logical};

use crate::sugar::both::*;
use crate::sugar::{ast, sweet};
use crate::support::*;

#[test]
fn base_attributes_work_through_new_kinds() {
    for options in both_modes() {
        let body = [print(add(var('a'), var('i'))), print(not(var('b'))), stop()];
        let stmts =
            [assign('a', number(1)), each('i', var('i'), body), each('j', number(1), []), stop()];
        let tree = Tree::with_options(program(stmts), options);
        assert_eq!(*tree.root().errors(), ["no i", "no b", "empty each", "stray break"]);
        let each: Each<'_> = first(tree.root());
        assert_eq!(each.text(), "each i<i {(a+i);!b;break;}");
        assert_eq!((each.kind(), each.loops(), each.name()), ("Each", 0, 'i'));
        assert_eq!(first::<variant::Test::Not<'_>>(tree.root()).kind(), "Test::Not");
    }
}

#[test]
fn a_new_kind_is_its_enum_and_no_other() {
    let tree = Tree::new(program([each('i', not(truth()), [parted([stop()], None)])]));
    let (each, part): (Each<'_>, Part<'_>) = (first(tree.root()), first(tree.root()));
    let stmt = Stmt::from(each);
    assert!(matches!(Node::from(each), Node::Stmt(it) if it == stmt));
    assert!(matches!(each.cast(), Some(Code::Stmt(it)) if it == stmt));
    assert!(!matches!(stmt, Stmt::Let(_) | Stmt::Print(_) | Stmt::Loop(_) | Stmt::Break(_)));
    assert!(matches!(each.limit().cast(), Some(Test::Not(not)) if not.field0().text() == "true"));
    assert_eq!(stmt.cast::<Each<'_>>(), Some(each));
    assert_eq!((stmt.cast::<Sugar<'_>>(), stmt.cast::<Expr<'_>>()), (None, None));
    assert_eq!((part.cast::<Code<'_>>(), part.cast::<Stmt<'_>>()), (None, None));
    assert_eq!(part.body().first().unwrap().parent().unwrap().cast(), Some(part));
}

#[test]
fn a_rewrite_replaces_a_new_kind() {
    let tree = Tree::new(program([each('i', number(0), [print(var('x'))])]));
    let stmt: Stmt<'_> = first(tree.root());
    assert_eq!((stmt.text().as_str(), stmt.original().kind()), ("loop {break;}", "Each"));
    assert!(tree.root().errors().is_empty());
}

/// The first kind of either extension has the same number in its own language.
#[test]
fn the_base_and_each_extension_run_in_one_program() {
    let plain = base::Tree::new(program([print(var('x'))]));
    let tested = logical::Tree::new(program([print(truth())]));
    let counted = sweet::Tree::new(program([each('i', number(1), [])]));
    let count = |root: Program<'_>| {
        let all = || root.descendants();
        let is_each = |it: &Node<'_>| it.cast::<Each<'_>>().is_some();
        (all().filter_map(|it| it.cast::<Test<'_>>()).count(), all().filter(is_each).count())
    };
    assert_eq!([plain.root(), tested.root(), counted.root()].map(count), [(0, 0), (1, 0), (0, 1)]);
    assert_eq!(*plain.root().errors(), ["no x"]);
    assert_eq!(*counted.root().errors(), ["empty each"]);
    assert_eq!(first::<Expr<'_>>(tested.root()).ty(), ast::Ty::Truth);
    let error = catch(|| first::<Stmt<'_>>(counted.root()).is_loop()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoEquation);
}

#[test]
fn an_erased_node_returns_to_any_language_of_its_ast_and_to_no_other() {
    let tree = logical::Tree::new(program([print(truth())]));
    let test = first::<Test<'_>>(tree.root());
    let erased = ErasedNode::of(test);
    assert_eq!(erased.in_language::<logical::Language>(), Some(test.into()));
    assert_eq!(erased.in_language::<base::Language>(), Some(test.into()));
    assert_eq!(erased.in_language::<unrelated::language::Language>(), None);
    assert_eq!(erased.root(), ErasedNode::of(tree.root()));
}

mod unrelated {
    #[rag_core::ast]
    pub mod ast {
        pub struct Program {}
    }

    rag_core::language!(pub mod language = ast);
}

#[test]
fn a_language_refuses_the_nodes_of_an_extension_that_it_lacks() {
    let error = catch(|| logical::Tree::new(program([once([])]))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ForeignNode);
    let advice =
        "`Sugar::Once` is not in this tree's language: add `ast` of the package `rag-tests`";
    assert!(error.to_string().starts_with(advice), "{error}");

    for options in both_modes() {
        let written = program([print(var('x')), stop()]);
        let mut tree = sweet::Tree::with_options(written.clone(), options);
        let x = first::<Expr<'_>>(tree.root()).id();
        let body = first::<Proc<'_>>(tree.root()).places().body;
        let errors = [
            tree.replace(x, twice(truth())),
            tree.insert(body, 0, once([stop(), print(truth())])),
            catch(|| tree.update(program([print(truth()), stop()]))),
        ];
        assert_eq!(errors.map(|error| error.unwrap_err().kind()), [ErrorKind::ForeignNode; 3]);
        assert_eq!(tree.root().to_ast(), written);
        assert_eq!(*tree.root().errors(), ["no x", "stray break"]);
    }
}

#[test]
fn plain_values_keep_the_traits_of_their_enum() {
    let stmt = each('i', not(truth()), [parted([stop()], Some(stop()))]);
    let hasher = RandomState::new();
    let tree = Tree::new(program([stmt.clone(), stop()]));
    let copies = first::<Proc<'_>>(tree.root()).body().to_ast();
    assert_eq!(copies, [stmt.clone(), stop()]);
    assert_eq!(hasher.hash_one(&copies[0]), hasher.hash_one(&stmt));
    assert_ne!(hasher.hash_one(twice(number(1))), hasher.hash_one(twice(number(2))));
    assert_ne!(twice(number(1)), parens(number(1)));
    assert_eq!(format!("{:?}", twice(truth())), "Extension(Twice(Extension(True)))");
    let ast::Stmt::Extension(added) = &stmt else { panic!("it is of the base") };
    assert_eq!(added.downcast_ref::<ast::Each>().map(|each| each.name), Some('i'));
    assert_eq!(added.downcast_ref::<ast::Sugar>(), None);
}

#[test]
fn threads_read_new_kinds() {
    for options in both_modes() {
        let options = options.parallel(true);
        let stmt =
            || each('i', twice(var('x')), [nested([stop(), print(var('i'))]), forever([stop()])]);
        let tree = Tree::with_options(program([(); 40].map(|()| repeat([stmt()]))), options);
        let read = || {
            let breaks =
                tree.root().descendants().filter_map(|it| it.cast::<variant::Stmt::Break<'_>>());
            (breaks.map(|it| it.loops()).sum::<usize>(), tree.root().errors().len())
        };
        std::thread::scope(|threads| {
            let answers = [(); 4].map(|()| threads.spawn(read));
            assert_eq!(answers.map(|answer| answer.join().unwrap()), [(40 * 7, 40); 4]);
        });
    }
}

/// Two modules with a `Unit` each, of which one has an open enum of its own.
mod namesakes {
    use rag_renamed::open::base;

    #[rag_core::ast(extends(base), open(Unit))]
    pub mod measures {
        #[extends(Expr)]
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct Measure(pub Unit);

        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum Unit {
            Metre,
        }
    }

    #[rag_core::ast(extends(measures))]
    pub mod imperial {
        #[extends(Unit)]
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct Foot(pub String);
    }

    #[rag_core::ast(extends(base))]
    pub mod nothing {
        #[extends(Expr)]
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct Unit;
    }

    #[rag_core::aspect(imperial, base)]
    mod measuring {
        impl Measure {
            fn text(self) -> String {
                let unit: Unit = self.field0();
                unit.cast::<Foot>().map_or("m", |foot| foot.field0()).into()
            }
        }
    }

    #[rag_core::aspect(nothing, base)]
    mod voiding {
        impl Unit {
            fn text(self) -> String {
                "()".into()
            }
        }
    }

    rag_core::language!(pub(super) mod language = base + nothing + imperial + voiding + measuring);
}

#[test]
fn each_aspect_means_the_types_of_its_own_extensions() {
    use namesakes::{imperial::*, language, nothing};
    let foot = Measure(Foot("ft".into()).into()).into();
    let written =
        program([print(add(add(Measure(Unit::Metre).into(), foot), nothing::Unit.into()))]);
    let tree = language::Tree::new(written.clone());
    assert_eq!(first::<language::Stmt<'_>>(tree.root()).text(), "((m+ft)+());");
    assert_eq!(tree.root().to_ast(), written);
}
