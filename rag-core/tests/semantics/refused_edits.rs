//! An edit that is given what the language lacks says so, and leaves the tree as it was.

use rag_core::{Error, ErrorKind, catch};

use self::base::*;
use crate::support::both_modes;

#[rag_core::ast(open(Stmt))]
#[rustfmt::skip]
mod ast {
    #[derive(Clone, Debug, PartialEq)]
    pub struct Program { pub body: Vec<Stmt> }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Stmt { Print { number: u32, then: Option<Box<Stmt>> } }
}

#[rag_core::ast(extends(ast))]
mod stops {
    #[extends(Stmt)]
    #[derive(Clone, Debug, PartialEq)]
    pub struct Stop;
}

rag_core::language!(mod base = ast);

fn print(number: u32, then: Option<ast::Stmt>) -> ast::Stmt {
    ast::Stmt::Print { number, then: then.map(Box::new) }
}

fn program() -> ast::Program {
    ast::Program { body: vec![print(1, None)] }
}

fn first(tree: &Tree) -> Stmt<'_> {
    tree.root().body().first().unwrap()
}

#[test]
fn each_edit_refuses_a_foreign_node() {
    type Edit = fn(&mut Tree, ast::Stmt) -> Result<(), Error>;
    let edits: [Edit; 7] = [
        |tree, new| tree.replace(first(tree).id(), new),
        |tree, new| tree.update_node(first(tree).id(), new),
        |tree, new| tree.set(tree.root().places().body, vec![new]),
        |tree, new| tree.insert(tree.root().places().body, 0, new),
        |tree, new| tree.extend(tree.root().places().body, [print(3, None), new, print(4, None)]),
        |tree, new| tree.update_items(tree.root().places().body, 0..1, vec![new]),
        |tree, new| catch(|| tree.update(ast::Program { body: vec![new] })),
    ];
    for options in both_modes() {
        let other = Tree::new(program());
        for foreign in [stops::Stop.into(), rag_core::share(first(&other))] {
            for edit in edits {
                let mut tree = Tree::with_options(program(), options.clone());
                let error = edit(&mut tree, print(2, Some(foreign.clone()))).unwrap_err();
                assert_eq!(error.kind(), ErrorKind::ForeignNode);
                assert_eq!(tree.root().to_ast(), program());
            }
        }
    }
}
