//! Parses again only the declarations that an edit touches.
//!
//! The text is cut into pieces, at each `proc` or `type` that the parser meets at the top level
//! with nothing pending. From there on, what it does depends on no earlier text.

use std::ops::Range;
use std::sync::Arc;

use rag_core::{AstHandle, FieldsHandle, Handle, Language, Tree};

use super::recovery::MAX_ERRORS;
use super::{Parser, Token, too_large};
use crate::ast::{Global, Program, node};
use crate::syntax::disposal::dispose_global;
use crate::syntax::lexer::next_token;
use crate::syntax::name::Lease;
use crate::{Diagnostic, Source, Span};

/// Keeps a tree up to date with a text that is being edited.
///
/// ```
/// use spl::language::Tree;
///
/// let mut text = "proc main() { p(); }\nproc p() { x := 1; }".to_owned();
/// let (mut parser, ast) = spl::Reparser::new(&text);
/// let mut tree = Tree::with_options(ast, rag_core::Options::new().tracking(true));
///
/// text.replace_range(14..18, "p(); p();");
/// parser.reparse(&text, 14..18, &mut tree);
/// assert!(parser.errors().is_empty());
/// let errors = spl::diagnostics(tree.root(), spl::Target::Eco32);
/// assert_eq!(errors[0].span.start as usize, text.find('x').unwrap());
/// ```
///
/// While the text has syntax errors, the tree holds what the parser could make of it.
///
/// So that typing does not fill the memory, a [`Name`](crate::Name) is forgotten once no reparser's
/// text has it, unless `Name::new`, `as_str` or [`parse`](crate::parse) has met it too. A copy of it
/// then equals no other name, and prints as `<forgotten>`. So keep the reparser as long as the tree.
#[derive(Clone, Debug)]
pub struct Reparser {
    /// The first starts with the text.
    pieces: Vec<Piece>,
    /// In the order of the pieces.
    faults: Vec<Fault>,
    text_len: usize,
    globals: usize,
}

#[derive(Clone, Debug)]
struct Piece {
    start: usize,
    /// The index of its first declaration among all.
    first_global: usize,
    _names: Arc<Lease>,
}

/// The syntax errors of one piece.
#[derive(Clone, Debug)]
struct Fault {
    start: usize,
    /// The parser has looked at nothing behind this. Recovery looks further than the next keyword.
    reach: usize,
    errors: Vec<Diagnostic>,
}

/// What is to stand in the place of some pieces.
struct Patch {
    removed: Range<usize>,
    old: Range<usize>,
    pieces: Vec<Piece>,
    /// Those of the whole new text.
    faults: Vec<Fault>,
    globals: Vec<Global>,
}

/// Of `proc` and of `type`.
const KEYWORD_LEN: usize = 4;

impl Reparser {
    /// Parses a whole text. Make the tree from the AST.
    pub fn new(text: &str) -> (Reparser, Program) {
        let start = Piece { start: 0, first_global: 0, _names: Arc::default() };
        let empty = Reparser { pieces: vec![start], faults: Vec::new(), text_len: 0, globals: 0 };
        let Patch { pieces, faults, globals, .. } = empty.parse_from(0, text, 0..0);
        let reparser = Reparser { pieces, faults, text_len: text.len(), globals: globals.len() };
        (reparser, Program { globals, span: Span::from(0..text.len()) })
    }

    /// Follows an edit. `text` is the new text, and `removed` is the range of the last one that has
    /// given way; all before and behind it must be as it was.
    ///
    /// # Panics
    /// May panic if `tree` is not made from this reparser's AST, or something else has edited it.
    pub fn reparse<L>(&mut self, text: &str, removed: Range<usize>, tree: &mut Tree<L>)
    where
        L: for<'t> Language<Ast = Program, Root<'t> = node::Program<'t>>,
    {
        self.apply(self.patch(text, removed), text, tree);
    }

    /// Like [`reparse`](Self::reparse), but a text with syntax errors changes nothing. The next
    /// edit then counts from the same text as this one.
    ///
    /// # Errors
    /// Those that [`parse`](crate::parse) gives for `text`.
    pub fn reparse_if_valid<L>(
        &mut self,
        text: &str,
        removed: Range<usize>,
        tree: &mut Tree<L>,
    ) -> Result<(), Vec<Diagnostic>>
    where
        L: for<'t> Language<Ast = Program, Root<'t> = node::Program<'t>>,
    {
        let patch = self.patch(text, removed);
        if patch.faults.is_empty() {
            self.apply(patch, text, tree);
            return Ok(());
        }
        patch.globals.into_iter().for_each(dispose_global);
        Err(sorted_errors(&patch.faults))
    }

    /// The syntax errors of the text, as [`parse`](crate::parse) gives them.
    pub fn errors(&self) -> Vec<Diagnostic> {
        sorted_errors(&self.faults)
    }

    pub(crate) fn text_len(&self) -> usize {
        self.text_len
    }

    fn patch(&self, text: &str, removed: Range<usize>) -> Patch {
        let whole = || self.parse_from(0, text, 0..self.text_len);
        let is_possible = removed.start <= removed.end
            && removed.end <= self.text_len
            && self.text_len - removed.len() <= text.len();
        // The limits are those of a whole text.
        let is_past_limit = |faults: &[Fault], len: usize| {
            len > Source::MAX_BYTES
                || faults.iter().map(|fault| fault.errors.len()).sum::<usize>() >= MAX_ERRORS
        };
        if !is_possible || is_past_limit(&self.faults, self.text_len.max(text.len())) {
            return whole();
        }
        let patch = self.parse_from(self.first_touched(removed.start), text, removed);
        if !is_past_limit(&patch.faults, text.len()) {
            return patch;
        }
        patch.globals.into_iter().for_each(dispose_global);
        whole()
    }

    /// The first piece for which the parser has looked at `offset` or further.
    fn first_touched(&self, offset: usize) -> usize {
        let fault = self.faults.iter().find(|fault| fault.reach >= offset);
        let is_whole_keyword = |piece: &Piece| piece.start + KEYWORD_LEN < offset;
        let is_early = |piece: &Piece| fault.is_none_or(|fault| piece.start <= fault.start);
        self.pieces[1..].partition_point(|piece| is_whole_keyword(piece) && is_early(piece))
    }

    /// Parses until a piece starts behind the edit, where one has started before.
    fn parse_from(&self, first: usize, text: &str, removed: Range<usize>) -> Patch {
        let growth = text.len().wrapping_sub(self.text_len).cast_signed();
        let Piece { start, first_global, .. } = self.pieces[first];
        let is_too_large = text.len() > Source::MAX_BYTES;
        let mut parser =
            Parser::new(if is_too_large { "" } else { text }, start, Some(Lease::default()));
        parser.errors.extend(is_too_large.then(too_large));

        let mut starts = vec![(start, first_global)];
        let mut globals = Vec::new();
        let mut faults: Vec<_> =
            self.faults.iter().take_while(|it| it.start < start).cloned().collect();
        let mut errors_taken = 0;
        let mut reach = 0;
        let end = loop {
            let here = parser.span.start as usize;
            let (start, _) = starts[starts.len() - 1];
            let is_at_end = parser.token == Token::End;
            if is_at_end || (here > start && parser.is_at_piece()) {
                if parser.errors.len() > errors_taken {
                    reach = parser.reach(reach);
                    faults.push(Fault {
                        start,
                        reach,
                        errors: parser.errors[errors_taken..].to_vec(),
                    });
                    errors_taken = parser.errors.len();
                }
                if is_at_end {
                    break self.pieces.len();
                }
                let was_at =
                    here.checked_add_signed(-growth).filter(|&at| at >= removed.end.max(1));
                if let Some(index) = was_at.and_then(|at| self.piece_at(at)) {
                    break index;
                }
                starts.push((here, first_global + globals.len()));
            }
            parser.global(&mut globals);
        };

        let behind = self.pieces.get(end).map_or(usize::MAX, |piece| piece.start);
        faults
            .extend(self.faults.iter().filter(|it| it.start >= behind).map(|it| it.moved(growth)));
        let names = Arc::new(parser.lease.unwrap_or_default());
        let piece = |(start, first_global)| Piece { start, first_global, _names: names.clone() };
        let pieces = starts.into_iter().map(piece).collect();
        Patch { removed, old: first..end, pieces, faults, globals }
    }

    fn piece_at(&self, offset: usize) -> Option<usize> {
        self.pieces.binary_search_by_key(&offset, |piece| piece.start).ok()
    }

    fn apply<L>(&mut self, patch: Patch, text: &str, tree: &mut Tree<L>)
    where
        L: for<'t> Language<Ast = Program, Root<'t> = node::Program<'t>>,
    {
        let Patch { removed, old, pieces, faults, globals } = patch;
        let first_of =
            |piece| self.pieces.get(piece).map_or(self.globals, |it: &Piece| it.first_global);
        let items = first_of(old.start)..first_of(old.end);
        let inserted = text.len() - (self.text_len - removed.len());
        for piece in &mut self.pieces[old.end..] {
            piece.start = piece.start + inserted - removed.len();
            piece.first_global = piece.first_global + globals.len() - items.len();
        }
        self.globals = self.globals + globals.len() - items.len();
        self.text_len = text.len();
        self.faults = faults;

        let program = tree.root().original();
        let root = program.id();
        let list = program.places().globals;
        let moved = tree.move_spans(root, removed, inserted);
        moved
            .and_then(|()| tree.update_items(list, items, globals))
            .expect("the tree is this text's");
        // Only now may the old names go.
        self.pieces.splice(old, pieces);
    }
}

impl Fault {
    fn moved(&self, by: isize) -> Fault {
        let mut errors = self.errors.clone();
        for error in &mut errors {
            let labels = error.labels.iter_mut().map(|label| &mut label.span);
            for Span { start, end } in labels.chain([&mut error.span]) {
                *start = start.wrapping_add(by as u32);
                *end = end.wrapping_add(by as u32);
            }
        }
        let [start, reach] = [self.start, self.reach].map(|at| at.saturating_add_signed(by));
        Fault { start, reach, errors }
    }
}

impl Parser<'_> {
    fn is_at_piece(&self) -> bool {
        // The token may stand for a keyword in the wrong case.
        matches!(self.text_of(self.span), "proc" | "type") && self.open_parens == 0
    }

    /// The end of the line of the token after this one. `known` is an earlier answer.
    fn reach(&self, known: usize) -> usize {
        let mut lexer = self.lexer.clone();
        next_token(&mut lexer);
        let end = lexer.span().end;
        if end <= known {
            return known;
        }
        self.text[end..].find(['\n', '\r']).map_or(self.text.len(), |offset| end + offset)
    }
}

fn sorted_errors(faults: &[Fault]) -> Vec<Diagnostic> {
    let mut errors: Vec<_> = faults.iter().flat_map(|fault| fault.errors.clone()).collect();
    errors.sort_by_key(|error| error.span.start);
    errors
}
