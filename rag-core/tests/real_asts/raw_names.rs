//! Raw identifiers in each option, whether or not the name needs to be raw.

use language::*;

#[rag_core::ast]
mod ast {
    pub(crate) struct r#Block {
        pub(crate) r#let: Vec<r#Let>,
        pub(crate) r#in: Vec<Var>,
    }
    pub(crate) struct Let {
        pub(crate) r#as: String,
    }
    pub(crate) struct r#Var {
        pub(crate) r#use: String,
    }
}

#[rag_core::aspect(r#ast)]
mod r#mod {
    #[binders(r#as: String, prefix = r#fn)]
    #[duplicate(r#break, "twice")]
    enum r#Decl {
        r#Let,
    }

    #[uses(Decl)]
    #[undefined(r#break, "undefined")]
    enum Use {
        #[named(r#use)]
        Var,
    }

    #[scopes(r#Decl)]
    enum Scope {
        #[binds(r#let in r#in)]
        #[in_order(r#let)]
        Block,
    }

    impl Block {
        #[coll(root = r#Block)]
        fn r#break(self) -> Vec<&'static str>;

        #[eq(r#in[r#for])]
        fn r#where(self, _gen: u8) -> usize {
            r#for
        }
    }

    #[rules(attribute = r#type, errors = r#break, bottom = 0)]
    impl r#Var {
        #[r#syn(r#uncached)]
        fn r#type(self) -> usize;

        #[inh]
        fn r#where(self, _gen: u8) -> usize;

        #[contributes(r#Block::r#break, to = self.root())]
        fn r#yield(self) -> Option<&'static str> {
            (self.r#use() == "z").then_some("last letter")
        }

        fn r#if(self, r#use: &String) -> usize {
            premise!(r#use.len() == 1, "long");
            self.r#where(0) + 1
        }
    }
}

rag_core::language!(mod r#language = ast + r#mod);

#[test]
fn they_name_what_the_plain_ones_would() {
    let r#let = vec![ast::Let { r#as: "xy".into() }, ast::Let { r#as: "xy".into() }];
    let r#in = vec![ast::Var { r#use: "xy".into() }, ast::Var { r#use: "z".into() }];
    let tree = Tree::new(ast::Block { r#let, r#in });
    assert_eq!(*tree.root().r#break(), ["twice", "long", "undefined", "last letter"]);
    assert_eq!(tree.root().r#in().last().unwrap().r#type(), 2);
}
