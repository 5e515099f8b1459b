//! A recursive-descent parser that recovers from errors.
//!
//! No rule fails or returns early. After an error the rules see [`Token::Halt`], fill their gaps
//! with placeholders and return, up to one that recovers. So all that was built ends up in one
//! tree, which can be freed without recursion.

mod declarations;
mod expressions;
mod habits;
mod recovery;
mod reparser;
mod statements;

use std::cell::Cell;
use std::ops::Range;

use logos::{Lexer, Logos};
use rag_core::{AstHandle, FieldsHandle, Language, Options, Tree};
use rustc_hash::FxHashMap;

pub use self::reparser::Reparser;
use super::lexer::{Token, next_token};
use super::name::Lease;
use super::{Name, Source, SourceError, Span, dispose};
use crate::ast::{Global, Program, node};
use crate::{Code, Diagnostic};

/// Parses a program, or gives all its lexical and syntax errors in source order.
///
/// The tree can be too deep to drop: see [`dispose`].
///
/// ```
/// let program = spl::parse("proc main() { printi(6 * 7); }").unwrap();
/// assert_eq!(program.globals.len(), 1);
///
/// let errors = spl::parse("proc main() { x = 1; }").unwrap_err();
/// assert_eq!(errors[0].code, spl::Code::Syntax);
/// ```
pub fn parse(text: &str) -> Result<Program, Vec<Diagnostic>> {
    if text.len() > Source::MAX_BYTES {
        return Err(vec![too_large()]);
    }
    let mut parser = Parser::new(text, 0, None);
    let program = Program { globals: parser.globals().collect(), span: Span::from(0..text.len()) };
    if parser.errors.is_empty() {
        return Ok(program);
    }
    dispose(program);
    Err(parser.into_errors())
}

/// Like [`parse`], but straight into the tree of any dialect, which is faster and takes less memory.
///
/// ```
/// use spl::language::*;
///
/// let text = "proc main() { printi(6 * 7); }";
/// let tree: Tree = spl::parse_tree(text, rag_core::Options::new()).unwrap();
/// assert!(tree.root().type_errors().is_empty());
/// ```
pub fn parse_tree<L>(text: &str, options: Options) -> Result<Tree<L>, Vec<Diagnostic>>
where
    L: for<'t> Language<Ast = Program, Root<'t> = node::Program<'t>>,
{
    if text.len() > Source::MAX_BYTES {
        return Err(vec![too_large()]);
    }
    let mut parser = Parser::new(text, 0, None);
    let empty = Program { globals: Vec::new(), span: Span::from(0..text.len()) };
    let mut tree = Tree::<L>::with_options(empty, options);
    let globals = tree.root().original().places().globals;
    tree.extend(globals, parser.globals()).expect("the root is written");
    if parser.errors.is_empty() { Ok(tree) } else { Err(parser.into_errors()) }
}

fn too_large() -> Diagnostic {
    Diagnostic::new(Code::LimitExceeded, Span::default(), SourceError::TooLarge.to_string())
}

const MAX_NESTING: u32 = 100_000;
/// Far more than one level of nesting needs, even in a debug build.
const STACK_RESERVE: usize = 64 << 10;
const STACK_SEGMENT: usize = 4 << 20;

struct Parser<'text> {
    text: &'text str,
    lexer: Lexer<'text, Token>,
    token: Token,
    span: Span,
    /// The span of the token before this one.
    previous: Span,
    /// The last result of `peek`, and where: every block left open asks, and a token can be huge.
    peeked: Cell<Option<(Span, Token)>>,
    /// The token that [`Token::Halt`] hides.
    held: Token,
    /// The start of a token at which an error would only repeat an earlier one.
    excused: Option<u32>,
    /// Set past a limit, after which nothing is read or reported.
    has_given_up: bool,
    /// Set by a stray `else` in this procedure, which is how a forgotten `}` often shows first.
    may_lack_brace: bool,
    nesting: u32,
    /// The parentheses left open since the last recovery.
    open_parens: u32,
    /// Spares most names the lock of the process-wide table.
    names: FxHashMap<&'text str, Name>,
    /// Without one, the names stay for ever.
    lease: Option<Lease>,
    /// Those inside this procedure. They count as global, since most often a `}` is missing.
    misplaced_types: Vec<Global>,
    errors: Vec<Diagnostic>,
}

impl<'text> Parser<'text> {
    fn new(text: &'text str, start: usize, lease: Option<Lease>) -> Self {
        let mut parser = Self {
            text,
            lexer: Token::lexer(text),
            token: Token::End,
            span: Span::default(),
            previous: Span::default(),
            peeked: Cell::new(None),
            held: Token::End,
            excused: None,
            has_given_up: false,
            may_lack_brace: false,
            nesting: 0,
            open_parens: 0,
            names: FxHashMap::default(),
            lease,
            misplaced_types: Vec::new(),
            errors: Vec::new(),
        };
        parser.lexer.bump(start);
        parser.advance();
        parser
    }

    fn into_errors(mut self) -> Vec<Diagnostic> {
        self.errors.sort_by_key(|error| error.span.start);
        self.errors
    }

    fn advance(&mut self) {
        self.previous = self.span;
        self.read_token();
        if matches!(self.token, Token::Illegal | Token::BlockComment) {
            self.report_illegal_tokens();
        }
    }

    #[inline]
    fn read_token(&mut self) {
        self.token = next_token(&mut self.lexer);
        let Range { start, end } = self.lexer.span();
        self.span = Span { start: start as u32, end: end as u32 };
    }

    fn peek(&self) -> Token {
        let token = match self.peeked.get() {
            Some((from, token)) if from == self.span => token,
            _ => next_token(&mut self.lexer.clone()),
        };
        self.peeked.set(Some((self.span, token)));
        token
    }

    #[inline]
    fn eat(&mut self, token: Token) -> bool {
        let is_there = self.token == token;
        if is_there {
            self.advance();
        }
        is_there
    }

    #[inline]
    fn expect(&mut self, token: Token, expected: &str) {
        if !self.eat(token) {
            self.fail(expected);
        }
    }

    fn open_paren(&mut self) {
        self.open_parens += u32::from(self.token == Token::OpenParen);
        self.expect(Token::OpenParen, "`(`");
    }

    fn close_paren(&mut self, expected: &str) {
        if self.token == Token::CloseParen {
            self.open_parens = self.open_parens.saturating_sub(1);
        }
        self.expect(Token::CloseParen, expected);
    }

    #[inline]
    fn semicolon(&mut self) {
        if !self.eat(Token::Semicolon) {
            self.missing_semicolon();
        }
    }

    /// `( item, item, ... )`
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        self.open_paren();
        if !matches!(self.token, Token::CloseParen | Token::Halt) {
            items.push(item(self));
            while self.eat(Token::Comma) {
                items.push(item(self));
            }
        }
        self.close_paren("`,` or `)`");
        items
    }

    fn name(&mut self, expected: &str) -> (Name, Span) {
        let span = self.span;
        if self.token != Token::Name {
            self.missing_name(expected);
            return (Name::new(""), span);
        }
        let name = self.intern(self.text_of(span));
        self.advance();
        (name, span)
    }

    #[inline]
    fn intern(&mut self, text: &'text str) -> Name {
        *self.names.entry(text).or_insert_with(|| match &mut self.lease {
            Some(lease) => lease.name(text),
            None => Name::new(text),
        })
    }

    /// Runs `rule` one level deeper. Every recursion of the grammar passes through here.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        if self.nesting == MAX_NESTING && self.token != Token::Halt {
            self.give_up(format!("this is nested deeper than the limit of {MAX_NESTING} levels"));
        }
        self.nesting += 1;
        let result = stacker::maybe_grow(STACK_RESERVE, STACK_SEGMENT, || rule(self));
        self.nesting -= 1;
        result
    }

    fn text_of(&self, span: Span) -> &'text str {
        &self.text[Range::from(span)]
    }

    /// From `start` to the end of the last token taken.
    fn span_from(&self, start: u32) -> Span {
        Span { start, end: self.previous.end }
    }
}
