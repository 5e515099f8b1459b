//! Runs tree-sitter, within a bound on the work that its recovery from errors may take.
//!
//! A grammar's scanner is asked for every token at once during recovery, and some then read to the
//! end of the text each time. So the work is counted in bytes read, which is the same on each run.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tree_sitter::{Language, LanguageError, LogType, ParseOptions, ParseState, Parser, Tree};

/// How often over the text may be read, and how many bytes beside that.
const PASSES: u64 = 256;
const SPARE_BYTES: u64 = 64 << 20;
/// The passes after that in which the parser must show that it is recovering.
const WATCHED_PASSES: u64 = 4;
/// The text is handed over in pieces, or reading it again could not be seen.
const PIECE: usize = 1024;

/// It keeps no parser between texts: one takes 5 KiB, and a server has an engine for each file.
#[derive(Clone)]
pub struct Engine {
    language: Language,
    pub cancelled: Option<Arc<AtomicBool>>,
}

/// Why there is no tree.
pub enum Stop {
    Cancelled,
    /// The parser had come to this offset.
    Exhausted(usize),
}

impl Engine {
    pub fn new(language: Language) -> Result<Engine, LanguageError> {
        Parser::new().set_language(&language)?;
        Ok(Engine { language, cancelled: None })
    }

    pub fn name(&self) -> Option<&str> {
        self.language.name()
    }

    pub fn parse(&self, text: &str, old: Option<&Tree>) -> Result<Tree, Stop> {
        assert!(text.len() < u32::MAX as usize, "tree-sitter takes less than 4 GiB of text");
        let mut budget = SPARE_BYTES + PASSES * text.len() as u64;
        let parser = &mut self.parser();
        loop {
            let offset = match self.run(parser, text, old, budget) {
                Ok(tree) => return Ok(tree),
                Err(offset) => offset,
            };
            let is_recovering = !self.is_cancelled() && is_recovering(parser, text, old);
            parser.reset();
            if self.is_cancelled() {
                return Err(Stop::Cancelled);
            }
            if is_recovering {
                return Err(Stop::Exhausted(text.floor_char_boundary(offset)));
            }
            // Sound text can be slow too, such as a thousand lines of comments in Python.
            budget = budget.saturating_mul(16);
        }
    }

    pub fn empty_tree(&self) -> Tree {
        self.parser().parse("", None).expect("the parser has a language")
    }

    /// Fails with the offset at which it has paused.
    fn run(
        &self,
        parser: &mut Parser,
        text: &str,
        old: Option<&Tree>,
        budget: u64,
    ) -> Result<Tree, usize> {
        if self.is_cancelled() {
            return Err(0);
        }
        let bytes_read = Cell::new(0);
        let mut read = |at, _| piece(text, at, &bytes_read);
        let mut offset = 0;
        let mut progress = |state: &ParseState| {
            offset = state.current_byte_offset();
            match bytes_read.get() > budget || is_set(self.cancelled.as_deref()) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        };
        let options = ParseOptions::new().progress_callback(&mut progress);
        parser.parse_with_options(&mut read, old, Some(options)).ok_or(offset)
    }

    fn parser(&self) -> Parser {
        let mut parser = Parser::new();
        parser.set_language(&self.language).expect("it has been tried");
        parser
    }

    fn is_cancelled(&self) -> bool {
        is_set(self.cancelled.as_deref())
    }
}

/// Lets the paused parse take a few more steps, and spoils it. Only the log tells of recovery:
/// `ParseState::has_error` stays false while any version of the stack is outside an error.
#[cold]
fn is_recovering(parser: &mut Parser, text: &str, old: Option<&Tree>) -> bool {
    let has_recovered = Arc::new(AtomicBool::new(false));
    let noted = Arc::clone(&has_recovered);
    parser.set_logger(Some(Box::new(move |kind, line| {
        let starts_recovery = line.starts_with("resume version");
        let is_in_recovery = line.starts_with("process version") && line.contains("state:0,");
        if kind == LogType::Parse && (starts_recovery || is_in_recovery) {
            noted.store(true, Ordering::Relaxed);
        }
    })));
    // Each byte is logged, so the text ends early. What the parser does then does not count.
    let mut verdict = None;
    let bytes_read = Cell::new(0);
    let mut read = |at, _| {
        let is_known = is_set(Some(&has_recovered));
        if is_known || bytes_read.get() > WATCHED_PASSES * text.len() as u64 {
            verdict.get_or_insert(is_known);
        }
        if verdict.is_some() { &[] } else { piece(text, at, &bytes_read) }
    };
    let mut pause = |_: &ParseState| ControlFlow::Break(());
    let options = ParseOptions::new().progress_callback(&mut pause);
    parser.parse_with_options(&mut read, old, Some(options));
    parser.set_logger(None);
    verdict.unwrap_or_else(|| is_set(Some(&has_recovered)))
}

fn piece<'a>(text: &'a str, at: usize, bytes_read: &Cell<u64>) -> &'a [u8] {
    let rest = text.as_bytes().get(at..).unwrap_or_default();
    let piece = &rest[..rest.len().min(PIECE)];
    bytes_read.set(bytes_read.get() + piece.len() as u64);
    piece
}

fn is_set(flag: Option<&AtomicBool>) -> bool {
    flag.is_some_and(|flag| flag.load(Ordering::Relaxed))
}
