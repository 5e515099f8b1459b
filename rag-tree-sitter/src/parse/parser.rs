//! The parser of one text, which follows its edits.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use rag_core::{Handle, Language, Tree};
use tree_sitter::{InputEdit, Point};

use super::error::{Error, Fault};
use super::grammar::Grammar;
use super::reader::{Faults, Reader};
use super::splice::{self, Splice};
use super::symbols::Symbols;
use crate::fingerprint::fingerprint;

/// Parses text into the nodes of a generated module, whose plain root is `G`.
///
/// It remembers the last text, so keep a clone for each file that is edited.
pub struct Parser<G> {
    language: tree_sitter::Language,
    symbols: Arc<Symbols>,
    engine: tree_sitter::Parser,
    text: String,
    concrete: Option<tree_sitter::Tree>,
    faults: Faults,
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
        let (language, mut engine) = (language.into(), tree_sitter::Parser::new());
        engine.set_language(&language).map_err(|error| Error::Unsupported(error.to_string()))?;
        let symbols = Arc::new(Symbols::new::<G>(&language)?);
        if fingerprint(node_types) != G::FINGERPRINT {
            return Err(Error::OtherGrammar("its `node-types.json` differs".to_owned()));
        }
        let (text, faults) = (String::new(), Faults::default());
        Ok(Parser { language, symbols, engine, text, concrete: None, faults, grammar: PhantomData })
    }

    /// The plain root of any text, for `Tree::new`. See [`faults`](Self::faults) for its errors.
    ///
    /// # Panics
    /// If the text has 4 GiB or more, which tree-sitter cannot count.
    pub fn parse(&mut self, text: &str) -> G {
        text.clone_into(&mut self.text);
        let concrete = self.run(None);
        self.read(concrete)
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
        if self.text.get(removed.clone()).is_none() {
            return Err(Error::BadRange(removed));
        }
        let is_ours = |_: &mut _| tree.root().source_range() == Some(0..self.text.len());
        let mut old = self.concrete.take_if(is_ours).ok_or(Error::OtherTree)?;
        old.edit(&self.replace_text(removed.clone(), inserted));
        let new = self.run(Some(&old));
        // How tree-sitter recovers from an error depends on what it could reuse.
        let new = if new.root_node().has_error() { self.run(None) } else { new };
        match self.splice(tree, [&old, &new], removed, inserted.len()) {
            Some(faults) => (self.concrete, self.faults) = (Some(new), faults),
            None => tree.update(self.read(new)),
        }
        Ok(())
    }

    /// The last text, with all edits.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The syntax errors of that text, in the order of their starts.
    #[must_use]
    pub fn faults(&self) -> &[Fault] {
        &self.faults.all
    }

    /// tree-sitter's own tree of that text, which has the comments too.
    #[must_use]
    pub fn concrete_tree(&self) -> Option<&tree_sitter::Tree> {
        self.concrete.as_ref()
    }

    fn run(&mut self, old: Option<&tree_sitter::Tree>) -> tree_sitter::Tree {
        assert!(self.text.len() < u32::MAX as usize, "tree-sitter takes less than 4 GiB of text");
        self.engine.parse(&self.text, old).expect("the parser has a language, and is not cancelled")
    }

    fn read(&mut self, concrete: tree_sitter::Tree) -> G {
        let mut reader = Reader::<G>::new(&self.symbols, &self.text, concrete.root_node());
        let root = reader.root();
        self.faults = reader.finish();
        self.concrete = Some(concrete);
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
    fn splice<L>(
        &self,
        tree: &mut Tree<L>,
        [old, new]: [&tree_sitter::Tree; 2],
        removed: Range<usize>,
        inserted: usize,
    ) -> Option<Faults>
    where
        L: for<'t> Language<Ast = G, Root<'t> = G::Root<'t>>,
    {
        if self.faults.has_misfits {
            return None;
        }
        // These ranges leave out a token whose text alone has changed.
        let changed =
            old.changed_ranges(new).fold(removed.start..removed.start + inserted, |all, one| {
                all.start.min(one.start_byte)..all.end.max(one.end_byte)
            });
        tree.move_spans(G::id(tree.root()), removed, inserted).ok()?;
        let roots = [old.root_node(), new.root_node()];
        let Splice { list, items, nodes } =
            splice::find::<G, L>(&self.symbols, G::widen(tree.root()), roots, &changed)?;
        let mut reader = Reader::new(&self.symbols, &self.text, new.root_node());
        if let Some(list) = list {
            (list.replace)(tree, items, &mut reader, &nodes).ok()?;
        }
        (tree.root().source_range()? == (0..self.text.len())).then(|| reader.finish())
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
        let mut engine = tree_sitter::Parser::new();
        engine.set_language(&self.language).expect("the first parser took this language");
        Parser {
            language: self.language.clone(),
            symbols: Arc::clone(&self.symbols),
            engine,
            text: self.text.clone(),
            concrete: self.concrete.clone(),
            faults: self.faults.clone(),
            grammar: PhantomData,
        }
    }
}

impl<G> fmt::Debug for Parser<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("grammar", &self.language.name()).finish_non_exhaustive()
    }
}
