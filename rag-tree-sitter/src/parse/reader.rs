//! Walks tree-sitter's nodes once, for the generated code that builds ours.
#![allow(missing_docs, missing_debug_implementations, reason = "only generated code uses this")]

use std::ops::Range;

use tree_sitter::{Node, TreeCursor};

use super::error::Fault;
use super::grammar::{Grammar, Read};
use super::symbols::{Symbols, UNKNOWN};
use super::tokens::{self, Tokens};

/// The stack that one level of a tree may need, and the size of each further piece.
const STACK_RESERVE: usize = 256 << 10;
const STACK_PIECE: usize = 8 << 20;

pub struct Reader<'a, G: Grammar> {
    symbols: &'a Symbols,
    text: &'a str,
    cursor: TreeCursor<'a>,
    /// The node under the cursor, and its kind.
    node: Node<'a>,
    kind: u16,
    /// While this is set, the nodes that are read are made up, and stand at this offset.
    absent_at: Option<usize>,
    has_errors: bool,
    faults: Vec<Fault>,
    has_misfits: bool,
    grammar: std::marker::PhantomData<G>,
}

/// The syntax errors of what has been read.
#[derive(Clone, Default)]
pub(super) struct Faults {
    pub(super) all: Vec<Fault>,
    /// Whether some are none to tree-sitter, so that its tree does not lead to them.
    pub(super) has_misfits: bool,
}

/// What all nodes with children have.
pub struct Frame<G: Grammar> {
    pub span: Range<usize>,
    pub errors: Vec<G::SyntaxError>,
}

/// Reads the child under the cursor into the field of this number, if it fits there.
type Take<'f, 'a, G> = &'f mut dyn FnMut(&mut Reader<'a, G>, u16) -> bool;

impl<'a, G: Grammar> Reader<'a, G> {
    pub(super) fn new(symbols: &'a Symbols, text: &'a str, node: Node<'a>) -> Self {
        Reader {
            symbols,
            text,
            cursor: node.walk(),
            node,
            kind: symbols.kind(node),
            absent_at: None,
            has_errors: node.has_error(),
            faults: Vec::new(),
            has_misfits: false,
            grammar: std::marker::PhantomData,
        }
    }

    /// tree-sitter's root is an error node where it could not recover.
    pub(super) fn root(&mut self) -> G {
        let error = (!G::admits(self.kind)).then(|| self.error());
        let mut root = if error.is_some() { self.made_up(0) } else { G::read(self) };
        root.complete_root(error, self.text.len());
        root
    }

    pub(super) fn read_at<T: Read<G>>(&mut self, node: Node<'a>) -> T {
        self.cursor.reset(node);
        self.arrive();
        T::read(self)
    }

    pub(super) fn finish(mut self) -> Faults {
        self.faults.sort_by_key(|fault| fault.range.start);
        Faults { all: self.faults, has_misfits: self.has_misfits }
    }

    #[inline]
    pub fn kind(&self) -> u16 {
        if self.absent_at.is_some() { UNKNOWN } else { self.kind }
    }

    pub fn leaf(&mut self) -> (String, Range<usize>) {
        let span = self.absent_at.map_or_else(|| self.node.byte_range(), |at| at..at);
        // A scanner of the grammar's own could end a token inside a character.
        let text = self.text.get(span.clone()).map_or_else(
            || {
                String::from_utf8_lossy(self.text.as_bytes().get(span.clone()).unwrap_or(&[]))
                    .into()
            },
            str::to_owned,
        );
        (text, span)
    }

    /// A function of its own, so that a large enum's frame holds no temporary for each variant.
    pub fn wrap<T: Read<G>, Enum>(&mut self, variant: impl FnOnce(T) -> Enum) -> Enum {
        variant(T::read(self))
    }

    pub fn push<T: Read<G>>(&mut self, list: &mut Vec<T>) -> bool {
        let fits = T::admits(self.kind);
        if fits {
            list.push(T::read(self));
        }
        fits
    }

    pub fn set<T: Read<G>>(&mut self, slot: &mut Option<T>) -> bool {
        let fits = slot.is_none() && T::admits(self.kind);
        if fits {
            *slot = Some(T::read(self));
        }
        fits
    }

    pub fn required<T: Read<G>>(&mut self, slot: Option<T>, at: usize) -> T {
        slot.unwrap_or_else(|| self.made_up(at))
    }

    #[inline]
    pub fn children<T, const WORDS: usize>(
        &mut self,
        tokens: &mut Tokens<T, WORDS>,
        take: Take<'_, 'a, G>,
    ) -> Frame<G> {
        self.frame(&mut tokens.bits, take)
    }

    fn frame(&mut self, tokens: &mut [u64], take: Take<'_, 'a, G>) -> Frame<G> {
        if let Some(at) = self.absent_at {
            return Frame { span: at..at, errors: Vec::new() };
        }
        let (node, known_faults) = (self.node, self.faults.len());
        let mut frame = Frame { span: node.byte_range(), errors: Vec::new() };
        stacker::maybe_grow(STACK_RESERVE, STACK_PIECE, || {
            self.walk(tokens, take, &mut frame.errors)
        });
        // A missing token that the grammar hides has no node.
        if self.has_errors
            && node.has_error()
            && !node.is_error()
            && self.faults.len() == known_faults
        {
            frame.errors.push(self.report(None, frame.span.end..frame.span.end, Vec::new()));
        }
        frame
    }

    fn walk(
        &mut self,
        tokens: &mut [u64],
        take: Take<'_, 'a, G>,
        errors: &mut Vec<G::SyntaxError>,
    ) {
        let parent = self.kind;
        if !self.cursor.goto_first_child() {
            return;
        }
        loop {
            self.arrive();
            let (node, kind, known_faults) = (self.node, self.kind, self.faults.len());
            let is_token = self.symbols.is_token(kind);
            if kind == UNKNOWN && node.is_error() {
                errors.push(self.error());
            } else if !node.is_extra() {
                if is_token {
                    tokens::add(tokens, kind.into());
                }
                let is_taken = take(self, self.symbols.field(parent, &self.cursor));
                if !is_taken && !is_token && parent != UNKNOWN && node.is_named() {
                    errors.push(self.misfit());
                }
            }
            // The child has no list of errors, as it is a leaf or is left out.
            if self.has_errors && node.has_error() && self.faults.len() == known_faults {
                let missing = self.symbols.info(kind).filter(|_| node.is_missing());
                errors.push(self.report(missing.map(|it| it.name), node.byte_range(), Vec::new()));
            }
            if !self.cursor.goto_next_sibling() {
                break;
            }
        }
        self.cursor.goto_parent();
    }

    #[inline]
    fn arrive(&mut self) {
        self.node = self.cursor.node();
        self.kind = self.symbols.kind(self.node);
    }

    #[cold]
    fn made_up<T: Read<G>>(&mut self, at: usize) -> T {
        let outer = self.absent_at.replace(at);
        let node = T::read(self);
        self.absent_at = outer;
        node
    }

    /// Reads an error node.
    #[cold]
    fn error(&mut self) -> G::SyntaxError {
        self.faults.push(Fault { range: self.node.byte_range(), missing: None });
        let mut fragments = Vec::new();
        let frame = self.frame(&mut [], &mut |reader, _| reader.push(&mut fragments));
        G::syntax_error(None, fragments, frame)
    }

    /// Keeps a node that stands where `node-types.json` has no room for it.
    #[cold]
    fn misfit(&mut self) -> G::SyntaxError {
        let (range, mut fragments) = (self.node.byte_range(), Vec::new());
        self.has_misfits = true;
        self.push(&mut fragments);
        self.report(None, range, fragments)
    }

    fn report(
        &mut self,
        missing: Option<&'static str>,
        span: Range<usize>,
        fragments: Vec<G::Fragment>,
    ) -> G::SyntaxError {
        self.faults.push(Fault { range: span.clone(), missing });
        G::syntax_error(missing, fragments, Frame { span, errors: Vec::new() })
    }
}
