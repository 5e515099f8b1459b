//! Macro calls in an AST module that hide no nodes.

use language::*;

macro_rules! items {
    ($($item:item)*) => { $($item)* };
}

macro_rules! unit {
    ($name:ident) => {
        pub(crate) struct $name;
    };
}

macro_rules! defaults {
    () => {
        impl Default for Leaf {
            fn default() -> Self {
                Leaf
            }
        }
    };
}

mod outside {
    pub(crate) struct Imported;
}

#[rag_core::ast]
mod ast {
    #[allow(clippy::wildcard_imports)]
    use super::outside::*;

    macro_rules! local {
        () => {
            pub(crate) struct Local;
        };
    }

    pub(crate) struct Root(
        pub(crate) Leaf,
        pub(crate) Shown,
        pub(crate) Marked,
        pub(crate) Local,
        pub(crate) Imported,
    );
    pub(crate) struct Leaf;

    items! { pub(crate) struct Shown(pub(crate) u8); }
    #[data]
    unit!(Marked);
    local!();
    defaults!();
}

rag_core::language!(mod language = ast);

#[test]
fn their_types_are_data() {
    use ast::{Leaf, Local, Marked, Shown};
    let leaf = <Leaf as Default>::default();
    let tree = Tree::new(ast::Root(leaf, Shown(3), Marked, Local, outside::Imported));
    assert_eq!((tree.root().children().len(), tree.root().field1().0), (1, 3));
}
