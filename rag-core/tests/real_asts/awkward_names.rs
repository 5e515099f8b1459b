//! Names that Rust, the prelude or the engine use too.

mod like_ours {
    use language::*;

    #[rag_core::ast]
    mod ast {
        pub(crate) struct Tree {
            pub(crate) children: Vec<Node>,
            pub(crate) root: u8,
        }

        #[allow(clippy::enum_variant_names)]
        pub(crate) enum Node {
            Some { parent: String, kind: u8, id: u8, node: Box<Node> },
            None,
            Box(Box<Handle>),
            Node(Language),
            r#Match { r#type: String, r#else: Option<Box<Node>> },
        }

        pub(crate) struct Handle;
        pub(crate) struct Language(pub(crate) Other, pub(crate) State);
        pub(crate) struct Other;
        pub(crate) struct State;
    }

    #[rag_core::aspect(ast)]
    mod r#type {
        impl AnyNode {
            #[syn]
            fn ancestors(self) -> usize {
                rag_core::Handle::ancestors(&self).count()
            }
        }

        impl Node {
            #[inh]
            fn r#in(self, node: u8, key: &str, r#fn: bool) -> String {
                format!("{node} {key} {}", u8::from(r#fn))
            }

            #[syn(uncached)]
            fn places(self, equation: u8, instance: u8) -> u8 {
                equation + instance
            }
        }

        impl Node::Match {
            #[eq(r#else)]
            fn r#in(self, _: u8, _: &str, _: bool) -> String {
                self.r#type().clone()
            }
        }
    }

    rag_core::language!(mod language = ast + r#type);

    fn tree() -> Tree {
        use ast::Node as N;
        let language = N::Node(ast::Language(ast::Other, ast::State));
        let children = vec![
            N::Some { parent: "field".into(), kind: 1, id: 2, node: Box::new(N::None) },
            N::Match { r#type: "int".into(), r#else: Some(Box::new(language)) },
            N::Box(Box::new(ast::Handle)),
        ];
        Tree::new(ast::Tree { children, root: 7 })
    }

    #[test]
    fn a_field_hides_our_method_which_stays_reachable() {
        let tree = tree();
        let Some(Node::Some(some)) = tree.root().children().first() else { panic!("another kind") };
        assert_eq!((some.parent().as_str(), some.kind(), some.id()), ("field", 1, 2));
        assert_eq!(rag_core::Handle::parent(&some).unwrap(), tree.root());
        assert_eq!(tree.root().root(), 7);
    }

    #[test]
    fn an_attribute_hides_our_method() {
        let tree = tree();
        let Some(Node::Some(some)) = tree.root().children().first() else { panic!("another kind") };
        assert_eq!(some.node().ancestors(), 2);
        assert_eq!(some.places(1, 2), 3);
    }

    #[test]
    fn raw_identifiers_name_fields_attributes_and_aspects() {
        let tree = tree();
        let Some(Node::Match(node)) = tree.root().children().get(1) else { panic!("another kind") };
        assert_eq!(node.r#in(1, "x", true), "1 x 1");
        assert_eq!(node.r#else().unwrap().r#in(1, "x", true), "int");
        assert_eq!(node.kind(), "Node::Match");
    }
}

mod like_the_prelude {
    #[rag_core::ast]
    mod ast {
        pub(crate) struct Result {
            pub(crate) options: std::vec::Vec<Option>,
            pub(crate) last: std::option::Option<std::boxed::Box<Vec>>,
        }

        pub(crate) enum Option {
            Ok(String),
            Err { text: std::string::String },
        }

        pub(crate) struct String;
        pub(crate) struct Vec(pub(crate) Box);
        pub(crate) struct Box;
    }

    #[rag_core::aspect(ast)]
    mod choices {
        impl Result {
            #[syn]
            fn first(self) -> std::option::Option<Option> {
                self.options().first()
            }

            #[coll]
            fn strings(self) -> std::vec::Vec<String>;

            #[subtree]
            fn spare(self) -> ast::Vec {
                ast::Vec(ast::Box)
            }
        }

        impl String {
            #[contributes(strings)]
            fn itself(self) -> String {
                self
            }
        }
    }

    rag_core::language!(mod language = ast + choices);

    #[test]
    fn nodes_may_shadow_the_prelude() {
        use language::{ChoicesOfResult as _, Tree};
        use rag_core::Handle as _;
        let options = vec![ast::Option::Err { text: "no".into() }, ast::Option::Ok(ast::String)];
        let tree = Tree::new(ast::Result { options, last: None });
        assert_eq!(tree.root().first().unwrap().kind(), "Option::Err");
        assert_eq!(tree.root().strings().len(), 1);
        assert_eq!(tree.root().spare().field0().kind(), "Box");
        assert!(tree.root().last().is_none());
    }
}
