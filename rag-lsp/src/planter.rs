//! A parser, with the way in which its results get into a tree.

use rag_core::{Options, Place, Syntax, Tree};

use crate::node::Served;
use crate::{Diagnostic, Edit, Parsed, Parser, Source};

/// Where a file's node belongs.
pub struct Bed<'a, L> {
    pub tree: &'a mut Option<Tree<L>>,
    pub options: &'a Options,
    /// The file's index among those that the tree holds.
    pub index: usize,
    /// Whether the tree holds an earlier version there.
    pub is_taken: bool,
}

/// Puts a parsed file into its tree.
pub type Planting<L> = Box<dyn FnOnce(Bed<'_, L>)>;

pub trait Planter<L> {
    fn boxed_clone(&self) -> Box<dyn Planter<L>>;
    fn parse(&mut self, source: Source<'_>) -> Parsed<Planting<L>>;
    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut Tree<L>,
    ) -> Option<Vec<Diagnostic>>;
    fn remove(&self, bed: Bed<'_, L>);
}

/// For a file that is a whole tree.
pub struct Whole<P>(pub P);

impl<L: Served, P: Parser<L, Ast = L::Ast>> Planter<L> for Whole<P> {
    fn boxed_clone(&self) -> Box<dyn Planter<L>> {
        Box::new(Whole(self.0.clone()))
    }

    fn parse(&mut self, source: Source<'_>) -> Parsed<Planting<L>> {
        planting(self.0.parse(source), |ast, bed| match bed.tree {
            Some(tree) => tree.update(ast),
            None => *bed.tree = Some(Tree::with_options(ast, bed.options.clone())),
        })
    }

    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut Tree<L>,
    ) -> Option<Vec<Diagnostic>> {
        self.0.reparse(source, edit, tree)
    }

    fn remove(&self, bed: Bed<'_, L>) {
        *bed.tree = None;
    }
}

/// For a file that is an item of the root's list.
pub struct Listed<L: Served, P, File> {
    pub parser: P,
    pub empty: fn() -> L::Ast,
    pub files: for<'t> fn(L::Root<'t>) -> Place<Vec<File>>,
}

const LIST_IS_OURS: &str = "a project's root is not rewritten, and only the server edits its list";

impl<L: Served, P: Parser<L, Ast = File>, File: Syntax> Planter<L> for Listed<L, P, File> {
    fn boxed_clone(&self) -> Box<dyn Planter<L>> {
        Box::new(Listed::<L, P, File> { parser: self.parser.clone(), ..*self })
    }

    fn parse(&mut self, source: Source<'_>) -> Parsed<Planting<L>> {
        let Listed { empty, files, .. } = *self;
        planting(self.parser.parse(source), move |ast, bed| {
            let tree =
                bed.tree.get_or_insert_with(|| Tree::with_options(empty(), bed.options.clone()));
            let list = files(tree.root());
            let old = bed.index..bed.index + usize::from(bed.is_taken);
            tree.update_items(list, old, vec![ast]).expect(LIST_IS_OURS);
        })
    }

    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut Tree<L>,
    ) -> Option<Vec<Diagnostic>> {
        self.parser.reparse(source, edit, tree)
    }

    fn remove(&self, bed: Bed<'_, L>) {
        if let Some(tree) = bed.tree {
            tree.remove((self.files)(tree.root()), bed.index).expect(LIST_IS_OURS);
        }
    }
}

fn planting<L, Ast: 'static>(
    Parsed { ast, errors }: Parsed<Ast>,
    plant: impl FnOnce(Ast, Bed<'_, L>) + 'static,
) -> Parsed<Planting<L>> {
    let ast = ast.map(|ast| Box::new(move |bed: Bed<'_, L>| plant(ast, bed)) as Planting<L>);
    Parsed { ast, errors }
}
