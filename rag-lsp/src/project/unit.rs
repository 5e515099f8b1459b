//! One tree, and the files that it is made from.

use std::path::{Path, PathBuf};

use rag_core::{Options, Tree};

use super::reading::Agreement;
use super::repair::repaired;
use crate::failure::{Answer, contained};
use crate::file_parser::{Destination, FileParser, Insertion};
use crate::hooks::Hooks;
use crate::node::Served;
use crate::protocol::interrupt::Interrupt;
use crate::protocol::types::Encoding;
use crate::text::Text;
use crate::{Diagnostic, Edit, Parsed, Source};

pub struct Unit<'h, L: Served> {
    hooks: &'h Hooks<L>,
    options: Options,
    encoding: Encoding,
    pub tree: Option<Tree<L>>,
    /// In the order of their paths.
    pub files: Vec<File<L>>,
    /// What has gone wrong in the user's code, until it is logged.
    pub troubles: Vec<String>,
}

pub struct File<L> {
    pub path: PathBuf,
    pub origin: Origin,
    pub text: Text,
    pub syntax_errors: Vec<Diagnostic>,
    /// The text whose nodes the tree holds: once settled, this file's or its repair.
    pub in_tree: Option<String>,
    stage: Stage,
    /// Where the last change was.
    edited: Option<usize>,
    file_parser: Box<dyn FileParser<L>>,
}

/// Where a file's text is from.
#[derive(Clone, PartialEq, Eq)]
pub struct Origin {
    pub uri: String,
    /// `None` unless the file is open.
    pub version: Option<i64>,
    pub agreement: Agreement,
}

/// How far the tree has followed a file's text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Unparsed,
    /// The text gives no AST, and no mended copy of it, a *repair*, has been tried.
    Unrepaired,
    /// Nothing is left to do.
    Settled,
}

impl<'h, L: Served> Unit<'h, L> {
    pub fn new(hooks: &'h Hooks<L>, options: Options, encoding: Encoding) -> Self {
        Unit { hooks, options, encoding, tree: None, files: Vec::new(), troubles: Vec::new() }
    }

    pub fn index_of(&self, path: &Path) -> Option<usize> {
        self.search(path).ok()
    }

    /// Parses nothing yet. Says whether anything is new.
    pub fn set(&mut self, path: &Path, origin: Origin, raw: &str) -> bool {
        match self.search(path) {
            Ok(index) => {
                let file = &mut self.files[index];
                let edited = file.text.set(raw);
                if edited.is_some() {
                    file.stage = Stage::Unparsed;
                    file.edited = edited;
                }
                let is_new = edited.is_some() || file.origin != origin;
                file.origin = origin;
                is_new
            }
            Err(index) => {
                let file = File {
                    path: path.to_owned(),
                    origin,
                    text: Text::new(raw, self.encoding),
                    syntax_errors: Vec::new(),
                    in_tree: None,
                    stage: Stage::Unparsed,
                    edited: None,
                    file_parser: self.hooks.file_parser.boxed_clone(),
                };
                self.files.insert(index, file);
                true
            }
        }
    }

    pub fn remove(&mut self, index: usize) {
        let _ = self.guarded(|unit| {
            unit.take_out(index);
            Ok(())
        });
        self.files.remove(index);
    }

    /// Finds the syntax errors of each file. The tree is up to date for those that give nodes.
    pub fn parse(&mut self, interrupt: &Interrupt) -> Answer<()> {
        let parse_all = |unit: &mut Self| {
            for index in 0..unit.files.len() {
                if unit.files[index].stage == Stage::Unparsed {
                    interrupt.check()?;
                    unit.parse_file(index);
                }
            }
            Ok(())
        };
        match self.guarded(parse_all) {
            Err(failure) if !failure.is_cancellation() => {
                self.troubles.push(format!("updating the tree has failed: {}", failure.message));
                self.guarded(parse_all)
            }
            outcome => outcome,
        }
    }

    /// Brings the tree up to date for all files.
    pub fn settle(&mut self, interrupt: &Interrupt) -> Answer<()> {
        self.parse(interrupt)?;
        self.guarded(|unit| {
            for index in 0..unit.files.len() {
                if unit.files[index].stage == Stage::Unrepaired {
                    unit.repair_file(index, interrupt)?;
                }
            }
            Ok(())
        })
    }

    /// A panic may leave an edit half done, so the tree is then made anew.
    fn guarded(&mut self, edit: impl FnOnce(&mut Self) -> Answer<()>) -> Answer<()> {
        contained(|| edit(self)).inspect_err(|_| {
            self.tree = None;
            for file in &mut self.files {
                file.in_tree = None;
                file.stage = Stage::Unparsed;
                file.file_parser = self.hooks.file_parser.boxed_clone();
            }
        })?
    }

    fn parse_file(&mut self, index: usize) {
        let file = &mut self.files[index];
        let source = Source { path: &file.path, text: file.text.as_str() };
        if let (Some(in_tree), Some(tree)) = (&mut file.in_tree, &mut self.tree)
            && let edit = Edit::between(in_tree, source.text)
            && let Some(errors) = file.file_parser.reparse(source, &edit, tree)
        {
            in_tree.replace_range(edit.removed, &source.text[edit.inserted]);
            file.syntax_errors = errors;
            file.stage = Stage::Settled;
            return;
        }
        let mut file_parser = file.file_parser.boxed_clone();
        let Parsed { ast: insertion, errors } = contained(|| file_parser.parse(source))
            .unwrap_or_else(|failure| {
                let message = format!("the parser has failed: {}", failure.message);
                self.troubles.push(format!("{}: {message}", source.path.display()));
                Parsed { ast: None, errors: vec![Diagnostic::error(0..0, message)] }
            });
        file.syntax_errors = errors;
        file.stage = Stage::Unrepaired;
        if let Some(insertion) = insertion {
            let text = source.text.to_owned();
            self.put_in(index, text, file_parser, insertion);
        }
    }

    fn repair_file(&mut self, index: usize, interrupt: &Interrupt) -> Answer<()> {
        let first =
            |errors: &[Diagnostic]| errors.iter().map(|it| it.range.start).min().unwrap_or(0);
        let File { path, text, syntax_errors, edited, .. } = &self.files[index];
        let attempt = |text: &str| {
            interrupt.check()?;
            let mut file_parser = self.hooks.file_parser.boxed_clone();
            Ok(match contained(|| file_parser.parse(Source { path, text })) {
                Ok(Parsed { ast: Some(insertion), .. }) => Ok((file_parser, insertion)),
                Ok(Parsed { errors, .. }) => Err(first(&errors)),
                Err(_) => Err(0),
            })
        };
        match repaired(text.as_str(), first(syntax_errors), *edited, attempt)? {
            Some((text, (file_parser, insertion))) => {
                self.put_in(index, text, file_parser, insertion)
            }
            None => self.take_out(index),
        }
        Ok(())
    }

    fn put_in(
        &mut self,
        index: usize,
        text: String,
        file_parser: Box<dyn FileParser<L>>,
        insertion: Insertion<L>,
    ) {
        insertion(self.destination(index));
        let file = &mut self.files[index];
        file.in_tree = Some(text);
        file.file_parser = file_parser;
        file.stage = Stage::Settled;
    }

    fn take_out(&mut self, index: usize) {
        if self.files[index].in_tree.is_some() {
            self.hooks.file_parser.remove(self.destination(index));
        }
        let file = &mut self.files[index];
        file.in_tree = None;
        file.stage = Stage::Settled;
    }

    fn destination(&mut self, index: usize) -> Destination<'_, L> {
        Destination {
            tree: &mut self.tree,
            options: &self.options,
            index: self.files[..index].iter().filter(|file| file.in_tree.is_some()).count(),
            has_old_version: self.files[index].in_tree.is_some(),
        }
    }

    fn search(&self, path: &Path) -> Result<usize, usize> {
        self.files.binary_search_by(|file| file.path.as_path().cmp(path))
    }
}

impl<L> File<L> {
    /// Whether the tree lacks nothing of this file.
    pub fn is_whole(&self) -> bool {
        self.syntax_errors.is_empty() && self.in_tree.as_deref() == Some(self.text.as_str())
    }
}
