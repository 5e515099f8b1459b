//! Lets a language server use the parser as it is.

use std::path::Path;

use rag_core::{Handle, Language, MovableSpans, Tree};
use rag_lsp::{Diagnostic, Edit, Parsed, Served, Source};

use super::{Grammar, Parser};

impl<G: Grammar, L> rag_lsp::Parser<L> for Parser<G>
where
    L: for<'t> Language<Ast = G, Root<'t> = G::Root<'t>>,
{
    type Ast = G;

    fn parse(&mut self, source: Source<'_>) -> Parsed<G> {
        Parsed { ast: Some(Parser::parse(self, source.text)), errors: diagnostics(self) }
    }

    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut Tree<L>,
    ) -> Option<Vec<Diagnostic>> {
        self.edit(tree, edit.removed.clone(), source.text.get(edit.inserted.clone())?).ok()?;
        Some(diagnostics(self))
    }
}

/// A [`Parser`] for the files of a project, from [`Parser::in_file`].
#[derive(Debug)]
pub struct InFile<G, File> {
    parser: Parser<G>,
    file: fn(&Path, G) -> File,
}

impl<G: Grammar> Parser<G> {
    /// A parser for [`Server::project`](rag_lsp::Server::project) or
    /// [`Server::on_demand`](rag_lsp::Server::on_demand). `file` makes a file's node of its path and
    /// the grammar's root. Edits then go to that root, and leave the file's other fields alone.
    pub fn in_file<File>(self, file: fn(&Path, G) -> File) -> InFile<G, File> {
        InFile { parser: self, file }
    }
}

impl<G: Grammar, File: 'static, L> rag_lsp::Parser<L> for InFile<G, File>
where
    L: for<'t> Served<Node<'t> = G::Node<'t>, Ast: MovableSpans>,
{
    type Ast = File;

    fn parse(&mut self, source: Source<'_>) -> Parsed<File> {
        let file = (self.file)(source.path, self.parser.parse(source.text));
        Parsed { ast: Some(file), errors: diagnostics(&self.parser) }
    }

    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut Tree<L>,
    ) -> Option<Vec<Diagnostic>> {
        let file = source.node(tree)?;
        let root = G::id(std::iter::once(file).chain(file.descendants()).find_map(G::narrow)?);
        let inserted = source.text.get(edit.inserted.clone())?;
        self.parser.edit_file(tree, root, edit.removed.clone(), inserted).ok()?;
        Some(diagnostics(&self.parser))
    }
}

impl<G, File> Clone for InFile<G, File> {
    fn clone(&self) -> Self {
        InFile { parser: self.parser.clone(), file: self.file }
    }
}

fn diagnostics<G: Grammar>(parser: &Parser<G>) -> Vec<Diagnostic> {
    let mut faults = Vec::from_iter(parser.faults().iter().map(|it| (&it.range, it.to_string())));
    // Skipped text may hold another error that starts with it.
    faults
        .dedup_by(|(inner, message), (outer, same)| inner.start == outer.start && message == same);
    faults.into_iter().map(|(range, message)| Diagnostic::error(range.clone(), message)).collect()
}
