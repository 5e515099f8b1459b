//! A parser, with the way in which its results get into a tree.

use std::any::Any;
use std::io;
use std::marker::PhantomData;
use std::path::Path;

use rag_core::{Options, Place, Syntax, Tree};

use crate::node::Served;
use crate::tree::ServedTree;
use crate::{Diagnostic, Edit, Parsed, Parser, Source};

/// Where a file's node belongs.
pub struct Destination<'a> {
    pub tree: &'a mut Option<Box<dyn ServedTree>>,
    pub options: &'a Options,
    pub path: &'a Path,
    /// The file's index among those that the root lists.
    pub index: usize,
    /// Whether the tree holds an earlier version there.
    pub has_old_version: bool,
}

/// Puts a parsed file into its tree.
pub type Insertion = Box<dyn FnOnce(Destination<'_>)>;

/// Reads a file, and gives the AST that a parser makes of it or of a repair.
pub type LoadFile = Box<dyn Fn(&Path, &AnyParser<'_>) -> io::Result<Box<dyn Any>> + Send + Sync>;
type AnyParser<'a> = dyn Fn(Source<'_>) -> Parsed<Box<dyn Any>> + 'a;

/// A [`Parser`] without its type of AST, which also puts its results into a tree and takes them out.
pub trait FileParser {
    fn boxed_clone(&self) -> Box<dyn FileParser>;
    fn parse(&mut self, source: Source<'_>) -> Parsed<Insertion>;
    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut dyn ServedTree,
    ) -> Option<Vec<Diagnostic>>;
    fn remove(&self, destination: Destination<'_>);

    /// A tree that loads its files, if that is this parser's way.
    fn loading_tree(&self, _: &Options, _: LoadFile) -> Option<Box<dyn ServedTree>> {
        None
    }
}

/// For a file that is a whole tree.
pub struct Whole<L, P>(P, PhantomData<L>);

impl<L, P> Whole<L, P> {
    pub fn new(parser: P) -> Self {
        Whole(parser, PhantomData)
    }
}

impl<L: Served, P: Parser<L, Ast = L::Ast>> FileParser for Whole<L, P> {
    fn boxed_clone(&self) -> Box<dyn FileParser> {
        Box::new(Self::new(self.0.clone()))
    }

    fn parse(&mut self, source: Source<'_>) -> Parsed<Insertion> {
        insertion(self.0.parse(source), |ast, destination| match destination.tree {
            Some(tree) => tree.typed_mut::<L>().update(ast),
            None => *destination.tree = Some(new_tree::<L>(ast, destination.options.clone())),
        })
    }

    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut dyn ServedTree,
    ) -> Option<Vec<Diagnostic>> {
        self.0.reparse(source, edit, tree.typed_mut())
    }

    fn remove(&self, destination: Destination<'_>) {
        *destination.tree = None;
    }
}

/// For a file that is an item of the root's list.
pub struct Listed<L: Served, P, File> {
    pub parser: P,
    pub empty: fn() -> L::Ast,
    pub files: for<'t> fn(L::Root<'t>) -> Place<Vec<File>>,
}

const LIST_IS_OURS: &str = "a project's root is not rewritten, and only the server edits its list";

impl<L: Served, P: Parser<L, Ast = File>, File: Syntax> FileParser for Listed<L, P, File> {
    fn boxed_clone(&self) -> Box<dyn FileParser> {
        Box::new(Listed::<L, P, File> { parser: self.parser.clone(), ..*self })
    }

    fn parse(&mut self, source: Source<'_>) -> Parsed<Insertion> {
        let Listed { empty, files, .. } = *self;
        insertion(self.parser.parse(source), move |ast, destination| {
            let tree = destination
                .tree
                .get_or_insert_with(|| new_tree::<L>(empty(), destination.options.clone()))
                .typed_mut::<L>();
            let list = files(tree.root());
            let old =
                destination.index..destination.index + usize::from(destination.has_old_version);
            tree.update_items(list, old, vec![ast]).expect(LIST_IS_OURS);
        })
    }

    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut dyn ServedTree,
    ) -> Option<Vec<Diagnostic>> {
        self.parser.reparse(source, edit, tree.typed_mut())
    }

    fn remove(&self, destination: Destination<'_>) {
        if let Some(tree) = destination.tree {
            let tree = tree.typed_mut::<L>();
            tree.remove((self.files)(tree.root()), destination.index).expect(LIST_IS_OURS);
        }
    }
}

/// For a file that its tree loads on demand.
pub struct OnDemand<L: Served, P> {
    pub parser: P,
    pub empty: fn() -> L::Ast,
}

impl<L: Served, P: Parser<L, Ast: Syntax> + Send + Sync> FileParser for OnDemand<L, P> {
    fn boxed_clone(&self) -> Box<dyn FileParser> {
        Box::new(OnDemand::<L, P> { parser: self.parser.clone(), empty: self.empty })
    }

    fn parse(&mut self, source: Source<'_>) -> Parsed<Insertion> {
        insertion(self.parser.parse(source), |ast, destination| {
            let tree = destination.tree.as_mut().expect("a loading tree is made first");
            tree.typed_mut::<L>()
                .set_file(destination.path, ast)
                .unwrap_or_else(|error| panic!("{error}"));
        })
    }

    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut dyn ServedTree,
    ) -> Option<Vec<Diagnostic>> {
        self.parser.reparse(source, edit, tree.typed_mut())
    }

    fn remove(&self, destination: Destination<'_>) {
        if let Some(tree) = destination.tree {
            tree.forget_file(destination.path);
        }
    }

    fn loading_tree(&self, options: &Options, load: LoadFile) -> Option<Box<dyn ServedTree>> {
        let parser = self.parser.clone();
        let parse = move |source: Source<'_>| {
            let Parsed { ast, errors } = parser.clone().parse(source);
            Parsed { ast: ast.map(|ast| Box::new(ast) as Box<dyn Any>), errors }
        };
        let load = move |path: &Path| {
            Ok(*load(path, &parse)?.downcast::<P::Ast>().expect("the parser has made it"))
        };
        Some(new_tree::<L>((self.empty)(), options.clone().file_loader(load)))
    }
}

fn new_tree<L: Served>(ast: L::Ast, options: Options) -> Box<dyn ServedTree> {
    Box::new(Tree::<L>::with_options(ast, options))
}

fn insertion<Ast: 'static>(
    Parsed { ast, errors }: Parsed<Ast>,
    put_in: impl FnOnce(Ast, Destination<'_>) + 'static,
) -> Parsed<Insertion> {
    let ast = ast.map(|ast| {
        Box::new(move |destination: Destination<'_>| put_in(ast, destination)) as Insertion
    });
    Parsed { ast, errors }
}
