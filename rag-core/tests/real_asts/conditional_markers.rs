//! `#[cfg_attr]` around markers, and `#[cfg]` in the less usual places. `test` holds here.

use language::*;

#[rag_core::ast]
mod ast {
    #[cfg_attr(not(test), root)]
    #[cfg_attr(test, derive(Clone, Copy), data)]
    pub(crate) enum Sign {
        Minus,
        #[cfg(not(test))]
        Nested(Box<Item>),
    }

    pub(crate) struct Item {
        pub(crate) name: String,
        pub(crate) sign: Sign,
        #[cfg_attr(test, cfg_attr(test, span))]
        pub(crate) at: std::ops::Range<usize>,
        #[cfg_attr(test, cfg(not(test)))]
        pub(crate) gone: Missing,
    }

    #[cfg_attr(test, root)]
    pub(crate) struct Program {
        pub(crate) items: Vec<Item>,
    }
}

#[rag_core::aspect(ast)]
mod facts {
    macro_rules! constant {
        ($condition:meta, $name:ident) => {
            #[cfg($condition)]
            const $name: u8 = 7;
        };
    }
    constant!(test, SEVEN);

    #[cfg_attr(test, binders(name: String))]
    enum Decl {
        #[cfg_attr(not(test), named(missing))]
        Item,
    }

    #[scopes(Decl)]
    enum Scope {
        #[cfg_attr(test, binds(items))]
        Program,
    }

    impl Program {
        #[cfg(not(test))]
        const GONE: u8 = 0;

        #[cfg_attr(test, syn)]
        #[cfg_attr(not(test), syn(uncached))]
        fn title(self) -> String {
            stringify!(#[cfg(test)]).replace(' ', "")
        }

        #[syn]
        fn sum(self, #[cfg(not(test))] gone: Missing, #[cfg(test)] more: u8) -> u8 {
            SEVEN + more
        }
    }

    impl Gone {
        #![cfg(not(test))]

        fn gone(self) -> Missing {}
    }
}

rag_core::language!(mod language = ast + facts);
rag_core::language!(#[cfg(not(test))] mod gone = missing + facts);

fn tree() -> Tree {
    let item = ast::Item { name: "x".into(), sign: ast::Sign::Minus, at: 1..2 };
    Tree::new(ast::Program { items: vec![item] })
}

#[test]
fn a_marker_counts_where_its_condition_holds() {
    let tree = tree();
    let item = tree.root().items().first().unwrap();
    assert!(matches!(item.sign(), ast::Sign::Minus));
    assert_eq!(item.source_range(), Some(1..2));
    assert_eq!(item.lookup("x").unwrap(), item);
    assert!(std::ptr::eq(tree.root().title(), tree.root().title()));
}

#[test]
fn parameters_are_conditional_and_the_input_of_macros_is_not() {
    let tree = tree();
    assert_eq!(tree.root().sum(1), 8);
    assert_eq!(tree.root().title(), "#[cfg(test)]");
}
