//! Parses again only the declarations that an edit touches.

use std::ops::Range;

use rag_core::{FieldsHandle, Handle};
use rag_lsp::{Diagnostic, Edit, Parsed, Source};

use super::{Bodies, MOST_ERRORS, Parser, SyntaxError};
use crate::language::{File, Language, Tree};
use crate::syntax::ast;
use crate::syntax::lexer::Token;

/// The server's parser, which remembers where a file's declarations start.
#[derive(Clone, Default)]
pub struct Reparser {
    /// There are none if the header has an error.
    pieces: Vec<Piece>,
}

/// The text from one top-level declaration or group to the next.
#[derive(Clone)]
struct Piece {
    start: usize,
    items: usize,
    /// Their spans count from the piece's start.
    errors: Vec<SyntaxError>,
}

impl rag_lsp::Parser<Language> for Reparser {
    type Ast = ast::File;

    fn parse(&mut self, source: Source<'_>) -> Parsed<ast::File> {
        if source.is_of_library {
            return Parsed {
                ast: Some(super::parse(source.text, Bodies::Skip).0),
                errors: Vec::new(),
            };
        }
        let mut parser = Parser::new(source.text, 0, Bodies::Parse);
        let mut file = parser.header();
        let in_header = std::mem::take(&mut parser.errors);
        self.pieces.clear();
        while !parser.is_at(Token::End) {
            self.pieces.push(parser.piece(&mut file.items));
        }
        let mut errors =
            Vec::from_iter(in_header.iter().take(MOST_ERRORS).map(|it| diagnostic(it, 0)));
        errors.extend(self.errors());
        self.pieces.retain(|_| in_header.is_empty());
        Parsed { ast: Some(file), errors }
    }

    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut Tree,
    ) -> Option<Vec<Diagnostic>> {
        let file: File<'_> = source.node(tree)?.cast()?;
        let top = file.id();
        let list = file.places().items;
        let (old, pieces, items) = self.parse_touched(source.text, edit)?;
        let count = |pieces: &[Piece]| pieces.iter().map(|piece| piece.items).sum::<usize>();
        let first = count(&self.pieces[..old.start]);
        tree.move_spans(top, edit.removed.clone(), edit.inserted.len()).ok()?;
        tree.update_items(list, first..first + count(&self.pieces[old.clone()]), items).ok()?;
        for piece in &mut self.pieces[old.end..] {
            piece.start = piece.start + edit.inserted.len() - edit.removed.len();
        }
        self.pieces.splice(old, pieces);
        Some(self.errors())
    }
}

impl Reparser {
    /// The pieces that give way, and what comes in their place.
    fn parse_touched(
        &self,
        text: &str,
        edit: &Edit,
    ) -> Option<(Range<usize>, Vec<Piece>, Vec<ast::Item>)> {
        let touched =
            self.pieces.partition_point(|piece| piece.start < edit.removed.start).checked_sub(1)?;
        // In a piece with an error, the parser may have looked ahead any distance.
        let first =
            self.pieces[..touched].iter().position(|it| !it.errors.is_empty()).unwrap_or(touched);
        let mut parser = Parser::new(text, self.pieces[first].start, Bodies::Parse);
        if !parser.errors.is_empty()
            || !matches!(parser.token(), Token::Func | Token::Const | Token::Var | Token::Type)
        {
            return None;
        }
        let mut pieces = Vec::new();
        let mut items = Vec::new();
        while !parser.is_at(Token::End) {
            let behind_edit = (parser.start() as usize).checked_sub(edit.inserted.end + 1);
            let old_start = behind_edit.map(|distance| edit.removed.end + 1 + distance);
            if let Some(Ok(end)) =
                old_start.map(|at| self.pieces.binary_search_by_key(&at, |it| it.start))
            {
                return Some((first..end, pieces, items));
            }
            pieces.push(parser.piece(&mut items));
        }
        Some((first..self.pieces.len(), pieces, items))
    }

    fn errors(&self) -> Vec<Diagnostic> {
        let all = self
            .pieces
            .iter()
            .flat_map(|piece| piece.errors.iter().map(|it| diagnostic(it, piece.start)));
        all.take(MOST_ERRORS).collect()
    }
}

impl Parser<'_> {
    fn piece(&mut self, items: &mut Vec<ast::Item>) -> Piece {
        let start = self.start();
        let before = items.len();
        self.top_level(items);
        let mut errors = std::mem::take(&mut self.errors);
        for SyntaxError { span, .. } in &mut errors {
            span.start = span.start.saturating_sub(start);
            span.end = span.end.saturating_sub(start);
        }
        Piece { start: start as usize, items: items.len() - before, errors }
    }
}

fn diagnostic(error: &SyntaxError, start: usize) -> Diagnostic {
    Diagnostic::error(
        start + error.span.start as usize..start + error.span.end as usize,
        &error.message,
    )
}
