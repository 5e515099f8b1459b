//! How a language turns text into nodes.

use std::path::Path;

use rag_core::{Handle, Tree};

use crate::node::Served;
use crate::{Diagnostic, Edit};

/// Parses one file. A function from a [`Source`] to a [`Parsed`] is a parser.
///
/// Each file gets a clone of its own, which may remember the last parse.
pub trait Parser<L>: Clone + 'static {
    /// The plain root, or in a [project](crate::Server::project) the plain node of a file.
    type Ast;

    /// Parses the whole text.
    fn parse(&mut self, source: Source<'_>) -> Parsed<Self::Ast>;

    /// Brings the tree up to date by parsing less than the whole text, and gives all of the
    /// file's syntax errors.
    ///
    /// `edit` leads to `source` from the text that the tree holds, which is the last one that this
    /// clone has parsed or reparsed with success. With `None`, the default, the tree must be as it
    /// was: the server then calls [`parse`](Self::parse) and updates the file's nodes as
    /// [`Tree::update`] does.
    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut Tree<L>,
    ) -> Option<Vec<Diagnostic>> {
        let _ = (source, edit, tree);
        None
    }
}

impl<L, Ast, F: Fn(Source<'_>) -> Parsed<Ast> + Clone + 'static> Parser<L> for F {
    type Ast = Ast;

    fn parse(&mut self, source: Source<'_>) -> Parsed<Ast> {
        self(source)
    }
}

/// A file to parse.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Source<'a> {
    /// Where it is. For a document that is no file, this is its URI.
    pub path: &'a Path,
    /// Its text, with `\n` for each line end and without a byte-order mark.
    pub text: &'a str,
    /// Whether it is a closed file of a library of a [server on demand](crate::Server::on_demand),
    /// whose errors nobody sees. A parser may then leave out what other files cannot need, such as the
    /// bodies of functions. The file is parsed again when it is opened.
    pub is_of_library: bool,
    pub(crate) place: Place,
}

/// Where a tree has a file's node.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    Nowhere,
    Root,
    Listed(usize),
    Loaded,
}

impl<'a> Source<'a> {
    pub(crate) fn new(path: &'a Path, text: &'a str) -> Self {
        Source { path, text, is_of_library: false, place: Place::Nowhere }
    }

    /// For [`Parser::reparse`]: the node that the tree has for this file. Otherwise `None`.
    #[must_use]
    pub fn node<L: Served>(self, tree: &Tree<L>) -> Option<L::Node<'_>> {
        let root = L::root(tree);
        match self.place {
            Place::Nowhere => None,
            Place::Root => Some(root),
            Place::Listed(index) => root.children().nth(index),
            Place::Loaded => rag_core::load(root, self.path).ok(),
        }
    }
}

/// What a parser makes of a text.
#[derive(Clone, Debug)]
pub struct Parsed<Ast> {
    /// The nodes, which a parser that recovers gives beside errors too.
    ///
    /// Without them, the server blanks out the text around the errors until the rest parses.
    pub ast: Option<Ast>,
    /// The syntax errors. While a file has any, they are all that is shown for it, unless the server
    /// [checks beside them](crate::Server::check_beside_syntax_errors).
    pub errors: Vec<Diagnostic>,
}

impl<Ast> From<Result<Ast, Vec<Diagnostic>>> for Parsed<Ast> {
    fn from(result: Result<Ast, Vec<Diagnostic>>) -> Self {
        match result {
            Ok(ast) => Parsed { ast: Some(ast), errors: Vec::new() },
            Err(errors) => Parsed { ast: None, errors },
        }
    }
}
