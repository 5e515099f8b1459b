//! The parser of one text, which follows its edits.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rag_core::{ErasedTree, Handle, Language, MovableSpans, NodeId, Tree};
use tree_sitter::{InputEdit, Point};

use super::engine::{Engine, Stop};
use super::error::{Error, Fault};
use super::grammar::Grammar;
use super::reader::Reader;
use super::splice::{self, Splice};
use super::symbols::Symbols;
use crate::fingerprint::fingerprint;

/// Parses text into the nodes of a generated module, whose plain root is `G`.
///
/// It remembers the last text, so keep a clone for each file that is edited.
pub struct Parser<G> {
    symbols: Arc<Symbols>,
    engine: Engine,
    text: String,
    /// `None` before the first parse, and after one that has stopped with a fault.
    concrete: Option<tree_sitter::Tree>,
    faults: Vec<Fault>,
    grammar: PhantomData<fn() -> G>,
}

impl<G: Grammar> Parser<G> {
    /// Takes `LANGUAGE` and `NODE_TYPES` of the grammar's crate.
    ///
    /// # Errors
    /// If that is not the grammar from which the module was generated, or is too old or too new
    /// for this version of tree-sitter.
    pub fn new(
        language: impl Into<tree_sitter::Language>,
        node_types: &str,
    ) -> Result<Self, Error> {
        let language = language.into();
        let engine =
            Engine::new(language.clone()).map_err(|error| Error::Unsupported(error.to_string()))?;
        let symbols = Arc::new(Symbols::new::<G>(&language)?);
        if fingerprint(node_types) != G::FINGERPRINT {
            return Err(Error::OtherGrammar("its `node-types.json` differs".to_owned()));
        }
        Ok(Parser {
            symbols,
            engine,
            text: String::new(),
            concrete: None,
            faults: Vec::new(),
            grammar: PhantomData,
        })
    }

    /// Has this parser, and each later clone, stop whenever `flag` is set, as another thread may do.
    /// The text then gets an empty root and one fault, and the next edit parses all of it.
    pub fn cancel_on(&mut self, flag: Arc<AtomicBool>) {
        self.engine.cancelled = Some(flag);
    }

    /// The plain root of any text, for `Tree::new`. See [`faults`](Self::faults) for its errors.
    /// A text with so many that recovery would take quadratic time gets an empty root and one fault.
    ///
    /// # Panics
    /// If the text has 4 GiB or more, which tree-sitter cannot count.
    pub fn parse(&mut self, text: &str) -> G {
        text.clone_into(&mut self.text);
        let outcome = self.engine.parse(&self.text, None);
        self.read(outcome)
    }

    /// Replaces the bytes `removed` of the last text, and makes `tree`, which holds that text,
    /// equal to a fresh parse of the new one. Nodes that stay the same keep their ids and values.
    ///
    /// # Errors
    /// If the range is not in the text, or the tree holds a text of another length. Nothing has
    /// changed then.
    ///
    /// # Panics
    /// As [`parse`](Self::parse).
    pub fn edit<L>(
        &mut self,
        tree: &mut Tree<L>,
        removed: Range<usize>,
        inserted: &str,
    ) -> Result<(), Error>
    where
        L: for<'t> Language<Ast = G, Root<'t> = G::Root<'t>>,
    {
        let root = G::id(tree.root());
        self.edit_below(tree, root, removed, inserted, |tree, ast| {
            tree.update(ast);
            true
        })
    }

    /// Like [`edit`](Self::edit), for one file of a project. `root` is
    /// the node that was made of this parser's last text.
    ///
    /// # Errors
    /// As [`edit`](Self::edit), and if `root` is no written node of the tree.
    ///
    /// # Panics
    /// As [`parse`](Self::parse).
    pub fn edit_file<L: Language<Ast: MovableSpans>>(
        &mut self,
        tree: &mut Tree<L>,
        root: NodeId<G::Root<'static>>,
        removed: Range<usize>,
        inserted: &str,
    ) -> Result<(), Error> {
        self.edit_below(tree, root, removed, inserted, |tree, ast| ast.update(tree, root))
    }

    /// The last text, with all edits.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The syntax errors of that text, in the order of their starts.
    #[must_use]
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// tree-sitter's own tree of that text, which has the comments too. `None` if the parser has
    /// stopped before the end.
    #[must_use]
    pub fn concrete_tree(&self) -> Option<&tree_sitter::Tree> {
        self.concrete.as_ref()
    }

    /// `update` takes a whole new root, and says whether it could.
    fn edit_below<L: Language<Ast: MovableSpans>>(
        &mut self,
        tree: &mut Tree<L>,
        root: NodeId<G::Root<'static>>,
        removed: Range<usize>,
        inserted: &str,
        update: impl FnOnce(&mut Tree<L>, G) -> bool,
    ) -> Result<(), Error> {
        let Some(former) = self.text.get(removed.clone()).map(str::to_owned) else {
            return Err(Error::BadRange(removed));
        };
        let has_parsed = self.concrete.is_some() || !self.faults.is_empty();
        if !has_parsed || !self.spans_the_text(tree, root) {
            return Err(Error::OtherTree);
        }
        let edit = self.replace_text(removed.clone(), inserted);
        let mut old = self.concrete.take();
        old.iter_mut().for_each(|old| old.edit(&edit));
        let reused = old.as_ref().and_then(|old| self.engine.parse(&self.text, Some(old)).ok());
        // How tree-sitter recovers from an error depends on what it could reuse.
        let sound = reused.filter(|new| !new.root_node().has_error());
        let outcome = sound.map_or_else(|| self.engine.parse(&self.text, None), Ok);
        if let (Some(old), Ok(new)) = (&old, &outcome)
            && let Some(faults) = self.splice(tree, root, [old, new], removed, inserted.len())
        {
            self.concrete = outcome.ok();
            self.faults = faults;
        } else if !update(tree, self.read(outcome)) {
            self.text.replace_range(edit.start_byte..edit.new_end_byte, &former);
            self.read(self.engine.parse(&self.text, None));
            return Err(Error::OtherTree);
        }
        Ok(())
    }

    fn spans_the_text<L: Language>(&self, tree: &Tree<L>, root: NodeId<G::Root<'static>>) -> bool {
        G::get(tree, root).and_then(|root| root.source_range()) == Some(0..self.text.len())
    }

    fn read(&mut self, outcome: Result<tree_sitter::Tree, Stop>) -> G {
        let concrete = match outcome {
            Ok(concrete) => concrete,
            Err(stop) => return self.stopped(stop),
        };
        let mut reader = Reader::<G>::new(&self.symbols, &self.text, concrete.root_node());
        let root = reader.root();
        self.faults = reader.finish();
        self.concrete = Some(concrete);
        root
    }

    #[cold]
    fn stopped(&mut self, stop: Stop) -> G {
        let (start, message) = match stop {
            Stop::Cancelled => (0, "the parse was cancelled"),
            Stop::Exhausted(at) => (at, "too many syntax errors: the parser gave up here"),
        };
        let fault = Fault { range: start..self.text.len(), missing: None, message };
        // A reader needs a node to stand on, even to make one up.
        let empty = self.engine.empty_tree();
        let root = Reader::new(&self.symbols, &self.text, empty.root_node()).root_of_fault(&fault);
        self.concrete = None;
        self.faults = vec![fault];
        root
    }

    fn replace_text(&mut self, removed: Range<usize>, inserted: &str) -> InputEdit {
        let start = advance(Point::default(), &self.text[..removed.start]);
        let edit = InputEdit {
            start_byte: removed.start,
            old_end_byte: removed.end,
            new_end_byte: removed.start + inserted.len(),
            start_position: start,
            old_end_position: advance(start, &self.text[removed.clone()]),
            new_end_position: advance(start, inserted),
        };
        self.text.replace_range(removed, inserted);
        edit
    }

    /// Reads only the items of one list anew. After `None` the tree needs a whole update.
    fn splice<L: Language<Ast: MovableSpans>>(
        &self,
        tree: &mut Tree<L>,
        root: NodeId<G::Root<'static>>,
        [old, new]: [&tree_sitter::Tree; 2],
        removed: Range<usize>,
        inserted: usize,
    ) -> Option<Vec<Fault>> {
        // These ranges leave out a token whose text alone has changed.
        let changed =
            old.changed_ranges(new).fold(removed.start..removed.start + inserted, |all, one| {
                all.start.min(one.start_byte)..all.end.max(one.end_byte)
            });
        tree.move_spans(root, removed, inserted).ok()?;
        let roots = [old.root_node(), new.root_node()];
        let Splice { list, items, nodes } =
            splice::find::<G>(&self.symbols, G::widen(G::get(tree, root)?), roots, &changed)?;
        let mut reader = Reader::new(&self.symbols, &self.text, new.root_node());
        if let Some(list) = list {
            (list.replace)(ErasedTree::of(tree), items, &mut reader, &nodes).ok()?;
        }
        self.spans_the_text(tree, root).then(|| reader.finish())
    }
}

/// Where `text` ends if it starts at `start`.
fn advance(start: Point, text: &str) -> Point {
    match text.rfind('\n') {
        Some(last) => Point::new(start.row + text.matches('\n').count(), text.len() - last - 1),
        None => Point::new(start.row, start.column + text.len()),
    }
}

impl<G> Clone for Parser<G> {
    fn clone(&self) -> Self {
        Parser {
            symbols: Arc::clone(&self.symbols),
            engine: self.engine.clone(),
            text: self.text.clone(),
            concrete: self.concrete.clone(),
            faults: self.faults.clone(),
            grammar: PhantomData,
        }
    }
}

impl<G> fmt::Debug for Parser<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("grammar", &self.engine.name()).finish_non_exhaustive()
    }
}
