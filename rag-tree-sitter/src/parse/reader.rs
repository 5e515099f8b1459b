//! Walks tree-sitter's nodes once, for the generated code that builds ours.
#![allow(missing_docs, missing_debug_implementations, reason = "only generated code uses this")]

use std::ops::Range;

use tree_sitter::{Node, TreeCursor};

use super::error::Fault;
use super::grammar::{Grammar, Read, Slot};
use super::placing::{Place, Placer, inside_leaf};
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
    grammar: std::marker::PhantomData<G>,
}

/// What all nodes with children have.
pub struct Frame<G: Grammar> {
    pub span: Range<usize>,
    pub errors: Vec<G::SyntaxError>,
}

/// Reads the child under the cursor into the field of this number.
type Take<'f, 'a, G> = &'f mut dyn FnMut(&mut Reader<'a, G>, u16);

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
            grammar: std::marker::PhantomData,
        }
    }

    /// tree-sitter's root is an error node where it could not recover.
    pub(super) fn root(&mut self) -> G {
        let error = (self.kind != G::ROOT).then(|| self.error());
        let mut root = if error.is_some() { self.made_up(G::ROOT, 0) } else { G::read(self) };
        root.complete_root(error, self.text.len());
        root
    }

    /// A root whose only child is a syntax error, for a text of which there is no tree.
    pub(super) fn root_of_fault(&mut self, fault: &Fault) -> G {
        let frame = Frame { span: fault.range.clone(), errors: Vec::new() };
        let mut root: G = self.made_up(G::ROOT, 0);
        root.complete_root(Some(G::syntax_error(None, Vec::new(), frame)), self.text.len());
        root
    }

    pub(super) fn read_at<T: Read<G>>(&mut self, node: Node<'a>) -> T {
        self.cursor.reset(node);
        self.arrive();
        T::read(self)
    }

    pub(super) fn finish(mut self) -> Vec<Fault> {
        self.faults.sort_by_key(|fault| fault.range.start);
        self.faults
    }

    #[inline]
    pub fn kind(&self) -> u16 {
        self.kind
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

    pub fn push<T: Read<G>>(&mut self, list: &mut Vec<T>) {
        list.push(T::read(self));
    }

    pub fn set<T: Read<G>>(&mut self, slot: &mut Option<T>) {
        *slot = Some(T::read(self));
    }

    /// A node of the kind `stand_in` is made up, if the text has none.
    pub fn required<T: Read<G>>(&mut self, slot: Option<T>, stand_in: u16, at: usize) -> T {
        slot.unwrap_or_else(|| self.made_up(stand_in, at))
    }

    #[inline]
    pub fn children<T, const WORDS: usize>(
        &mut self,
        tokens: &mut Tokens<T, WORDS>,
        take: Take<'_, 'a, G>,
    ) -> Frame<G> {
        self.frame(self.symbols.slots(self.kind), &mut tokens.bits, take)
    }

    fn frame(
        &mut self,
        slots: &'static [Slot],
        tokens: &mut [u64],
        take: Take<'_, 'a, G>,
    ) -> Frame<G> {
        if let Some(at) = self.absent_at {
            return Frame { span: at..at, errors: Vec::new() };
        }
        let node = self.node;
        let known_faults = self.faults.len();
        let mut frame = Frame { span: node.byte_range(), errors: Vec::new() };
        stacker::maybe_grow(STACK_RESERVE, STACK_PIECE, || {
            self.walk(slots, tokens, take, &mut frame.errors)
        });
        // A missing token that the grammar hides has no node.
        if self.has_errors
            && node.has_error()
            && !node.is_error()
            && self.faults.len() == known_faults
        {
            frame.errors.push(self.report(None, frame.span.end..frame.span.end));
        }
        frame
    }

    fn walk(
        &mut self,
        slots: &'static [Slot],
        tokens: &mut [u64],
        take: Take<'_, 'a, G>,
        errors: &mut Vec<G::SyntaxError>,
    ) {
        let mut placer = Placer::new(self.symbols, self.node, slots);
        if !self.cursor.goto_first_child() {
            return;
        }
        loop {
            self.arrive();
            let node = self.node;
            let kind = self.kind;
            let known_faults = self.faults.len();
            if kind == UNKNOWN && node.is_error() {
                errors.push(self.error());
            } else {
                if self.symbols.is_token(kind) && !node.is_extra() {
                    tokens::add(tokens, kind.into());
                }
                let place = placer.place(&self.cursor, node, kind);
                self.put(place, take, errors);
                for (inner, place) in inside_leaf(self.symbols, node, kind, place) {
                    self.put_aside(inner, place, take, errors);
                }
            }
            // The child has no list of errors, as it is a leaf or is left out.
            if self.has_errors && node.has_error() && self.faults.len() == known_faults {
                let missing = self.symbols.info(kind).filter(|_| node.is_missing());
                errors.push(self.report(missing.map(|it| it.name), node.byte_range()));
            }
            if !self.cursor.goto_next_sibling() {
                break;
            }
        }
        self.cursor.goto_parent();
    }

    #[inline]
    fn put(&mut self, place: Place, take: Take<'_, 'a, G>, errors: &mut Vec<G::SyntaxError>) {
        match place {
            Place::Field(field) => take(self, field),
            Place::Stray => errors.push(self.stray()),
            Place::Nowhere => {}
        }
    }

    /// Puts a node that is not under the cursor.
    #[cold]
    fn put_aside(
        &mut self,
        node: Node<'a>,
        place: Place,
        take: Take<'_, 'a, G>,
        errors: &mut Vec<G::SyntaxError>,
    ) {
        let cursor = std::mem::replace(&mut self.cursor, node.walk());
        self.arrive();
        self.put(place, take, errors);
        self.cursor = cursor;
    }

    #[inline]
    fn arrive(&mut self) {
        self.node = self.cursor.node();
        self.kind = self.symbols.kind(self.node);
    }

    #[cold]
    fn made_up<T: Read<G>>(&mut self, kind: u16, at: usize) -> T {
        let outer = self.absent_at.replace(at);
        self.kind = kind;
        let node = T::read(self);
        self.absent_at = outer;
        node
    }

    /// Reads an error node.
    #[cold]
    fn error(&mut self) -> G::SyntaxError {
        self.faults.push(Fault::new(self.node.byte_range(), None));
        let mut fragments = Vec::new();
        let frame = self.frame(G::FRAGMENTS, &mut [], &mut |reader, _| reader.push(&mut fragments));
        G::syntax_error(None, fragments, frame)
    }

    /// Only a syntax error can hold any node. The text is sound, so there is no fault.
    #[cold]
    fn stray(&mut self) -> G::SyntaxError {
        let frame = Frame { span: self.node.byte_range(), errors: Vec::new() };
        G::syntax_error(None, vec![G::Fragment::read(self)], frame)
    }

    fn report(&mut self, missing: Option<&'static str>, span: Range<usize>) -> G::SyntaxError {
        self.faults.push(Fault::new(span.clone(), missing));
        G::syntax_error(missing, Vec::new(), Frame { span, errors: Vec::new() })
    }
}
