//! A user's items may have the names that generated code would like for its locals and parameters.

macro_rules! constants {
    () => {
        constants!(node key id handle other state f slot slots rewrite builder equation instance field0 argument0 argument1 name decl scope start starts list index item declared last inner ty linked value);
    };
    ($($name:ident)+) => {
        $(#[allow(non_upper_case_globals, dead_code)] const $name: () = ();)+
    };
}

mod named_like_locals {
    #[rag_core::ast]
    mod ast {
        pub(crate) struct Block {
            pub(crate) lets: Vec<Let>,
            pub(crate) from: Option<Kind>,
        }
        pub(crate) struct Let {
            pub(crate) name: String,
            pub(crate) var: Var,
        }
        pub(crate) struct Var {
            pub(crate) name: String,
        }
        pub(crate) enum Kind {
            Plain,
            Nested(Box<Block>),
        }
        pub(crate) struct OtherHandle;

        constants!();
    }

    #[rag_core::aspect(ast)]
    mod facts {
        constants!();

        #[allow(dead_code)]
        struct Vec;
        #[allow(dead_code)]
        struct Option;

        /// Hides the handle of any node.
        #[derive(Clone, Copy)]
        pub(crate) struct Node(pub(crate) u8);

        impl Node {
            fn next(self) -> Node {
                Node(self.0 + 1)
            }
        }

        trait Lattice {
            fn is_bottom(&self) -> bool;
        }

        impl Lattice for u8 {
            fn is_bottom(&self) -> bool {
                *self == 0
            }
        }

        #[binders(name: String)]
        enum AnyHandle {
            #[hoisted]
            Let,
        }

        #[uses(AnyHandle)]
        #[undefined(errors, "undefined")]
        enum Use {
            Var,
        }

        #[scopes(AnyHandle)]
        enum Scope {
            #[binds(lets)]
            #[in_order(lets)]
            #[inherits(self.root())]
            Block,
        }

        impl Block {
            #[coll]
            fn errors(self) -> std::vec::Vec<&'static str>;

            #[syn(circular = 0)]
            fn sum(self, (left, right): (u8, u8), _node: u8, _more: u8, more: u8) -> u8 {
                left + right + more
            }

            #[syn(uncached)]
            fn graph(self, first: u8) -> Node {
                Node(first).next()
            }

            #[subtree]
            fn plain(self) -> ast::Kind {
                ast::Kind::Plain
            }
        }

        #[rules(attribute = size, errors = errors, bottom = 0)]
        impl Let {
            #[syn]
            fn size(self) -> u8;

            fn binding(self) -> u8 {
                premise!(type_of!(self) > 1, "small");
                1
            }
        }
    }

    rag_core::language!(mod language = ast + facts);

    #[test]
    fn nothing_collides() {
        use language::*;
        let lets = vec![ast::Let { name: "x".into(), var: ast::Var { name: "y".into() } }];
        let inner = Box::new(ast::Block { lets: vec![], from: None });
        let tree = Tree::new(ast::Block { lets, from: Some(ast::Kind::Nested(inner)) });
        let root = tree.root();
        assert_eq!(*root.errors(), ["small", "undefined"]);
        assert_eq!((root.sum((1, 2), 0, 0, 4), root.graph(1).0), (7, 2));
        assert_eq!(root.plain().kind(), "Kind::Plain");
    }
}

mod aspects_of_one_name {
    #[rag_core::ast]
    mod ast {
        pub(crate) struct Root;
    }

    macro_rules! rules {
        ($module:ident: $($function:tt)*) => {
            mod $module {
                #[rag_core::aspect(super::ast)]
                pub(crate) mod rules {
                    impl Root { $($function)* }
                }
            }
        };
    }

    rules!(names: #[syn] fn first(self) -> u8 { 1 });
    rules!(types: #[syn] fn second(self) -> u8 { 2 });
    rules!(three: #[contributes(all)] fn one(self) -> u8 { 3 });
    rules!(four: #[contributes(all)] fn one(self) -> u8 { 4 });

    #[rag_core::aspect(ast, names::rules, types::rules)]
    mod _1 {
        impl Root {
            #[coll]
            fn all(self) -> Vec<u8>;

            #[syn]
            fn both(self) -> u8 {
                self.first() + self.second()
            }
        }
    }

    rag_core::language!(mod language = ast + names::rules + types::rules + three::rules + four::rules + _1);

    #[test]
    fn all_their_attributes_are_read() {
        use language::*;
        let tree = Tree::new(ast::Root);
        assert_eq!((tree.root().first(), tree.root().second(), tree.root().both()), (1, 2, 3));
        assert_eq!(*tree.root().all(), [3, 4]);
    }
}

mod behind_a_facade {
    #[rag_core::ast]
    mod ast {
        pub(crate) struct Root(pub(crate) Text, pub(crate) Number);
        pub(crate) struct Text(pub(crate) String);
        pub(crate) struct Number(pub(crate) usize);
    }

    mod facade {
        pub(crate) use super::ast::*;

        #[allow(unused_imports)]
        pub(crate) mod node {
            pub(crate) use super::super::ast::node::{Number as Text, Text as Number, *};
        }
    }

    #[rag_core::aspect(facade)]
    mod sizes {
        impl Text {
            #[syn]
            fn size(self) -> usize {
                self.field0().len()
            }
        }
    }

    rag_core::language!(mod language = facade + sizes);

    #[test]
    fn the_macros_reach_the_handles_of_the_ast_itself() {
        use language::*;
        let tree = Tree::new(ast::Root(ast::Text("four".into()), ast::Number(1)));
        assert_eq!(tree.root().field0().size(), 4);
    }
}
