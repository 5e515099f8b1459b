//! One AST for all scenarios, and a count of the equations that run.

use std::cell::RefCell;
use std::collections::HashMap;

use rag_core::{Error, Options};

#[rag_core::ast]
pub mod ast {
    use std::ops::Range;

    #[derive(Clone, Debug, PartialEq)]
    pub struct Root {
        pub terms: Vec<Term>,
        pub last: Option<Term>,
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Term {
        Int {
            value: i32,
        },
        Use {
            name: char,
            #[span]
            span: Range<usize>,
        },
        Decl {
            name: char,
            value: Box<Term>,
        },
        Pair {
            left: Box<Term>,
            right: Box<Term>,
        },
        Wrap {
            inner: Box<Term>,
        },
        Block {
            body: Vec<Term>,
        },
        /// A vertex of a graph, with the positions of its successors in the root's list.
        State {
            start: bool,
            next: Vec<usize>,
        },
    }
}

pub fn root(terms: impl IntoIterator<Item = ast::Term>) -> ast::Root {
    ast::Root { terms: terms.into_iter().collect(), last: None }
}

pub fn int(value: i32) -> ast::Term {
    ast::Term::Int { value }
}

pub fn name(name: char) -> ast::Term {
    ast::Term::Use { name, span: 0..1 }
}

pub fn decl(name: char, value: ast::Term) -> ast::Term {
    ast::Term::Decl { name, value: Box::new(value) }
}

pub fn pair(left: ast::Term, right: ast::Term) -> ast::Term {
    ast::Term::Pair { left: Box::new(left), right: Box::new(right) }
}

pub fn wrap(inner: ast::Term) -> ast::Term {
    ast::Term::Wrap { inner: Box::new(inner) }
}

pub fn block(body: impl IntoIterator<Item = ast::Term>) -> ast::Term {
    ast::Term::Block { body: body.into_iter().collect() }
}

pub fn state(start: bool, next: impl IntoIterator<Item = usize>) -> ast::Term {
    ast::Term::State { start, next: next.into_iter().collect() }
}

/// The node at the end of a path of child positions, as the handle that the caller needs.
pub fn at<'t, H>(root: ast::node::Root<'t>, path: &[usize]) -> H
where
    H: rag_core::Handle<'t, Node = ast::node::Node<'t>>,
{
    use rag_core::Handle;
    let top: ast::node::Node<'t> = root.cast().unwrap();
    path.iter().fold(top, |node, &index| node.children().nth(index).unwrap()).cast().unwrap()
}

pub fn term<'t>(root: ast::node::Root<'t>, path: &[usize]) -> ast::node::Term<'t> {
    at(root, path)
}

pub fn tracked() -> Options {
    Options::new().tracking(true)
}

pub fn both_modes() -> [Options; 2] {
    [Options::new(), tracked()]
}

pub fn attributes_of(error: &Error) -> Vec<&str> {
    error.path().iter().map(rag_core::Step::attribute).collect()
}

thread_local! {
    static RUNS: RefCell<HashMap<&'static str, usize>> = RefCell::default();
}

/// Counts a run on this thread, and returns how many there have been.
pub fn ran(equation: &'static str) -> usize {
    RUNS.with_borrow_mut(|runs| *runs.entry(equation).and_modify(|count| *count += 1).or_insert(1))
}

/// The runs since this was last asked.
pub fn runs(equation: &'static str) -> usize {
    RUNS.with_borrow_mut(|runs| runs.remove(equation).unwrap_or(0))
}
