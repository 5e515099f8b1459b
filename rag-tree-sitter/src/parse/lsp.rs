//! Lets a language server use the parser as it is.

use rag_core::{Language, Tree};
use rag_lsp::{Diagnostic, Edit, Parsed, Source};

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

fn diagnostics<G: Grammar>(parser: &Parser<G>) -> Vec<Diagnostic> {
    let faults = parser.faults().iter();
    faults.map(|fault| Diagnostic::error(fault.range.clone(), fault.to_string())).collect()
}
