//! The choices that are made for each tree.

use std::io;
use std::path::Path;

use super::input::{Input, Load, Loadable, Loader};

/// How a [`Tree`](crate::Tree) evaluates. No option but a loader changes an attribute's value.
///
/// ```
/// let options = rag_core::Options::new().tracking(true).round_limit(1_000);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) tracking: bool,
    #[cfg(feature = "rayon")]
    pub(crate) parallel: bool,
    #[cfg(feature = "inspect")]
    pub(crate) profile: bool,
    #[cfg(feature = "tracing")]
    pub(crate) trace: bool,
    pub(crate) round_limit: Option<usize>,
    pub(crate) nesting_limit: u32,
    pub(crate) rewrite_limit: u32,
    pub(crate) depth_limit: Option<usize>,
    pub(crate) loaders: Vec<Loader>,
    pub(crate) file_loader: Option<Loader>,
    pub(crate) budget: Option<usize>,
}

impl Options {
    /// The defaults, as [`Tree::new`](crate::Tree::new) uses them.
    pub fn new() -> Self {
        Options {
            tracking: false,
            #[cfg(feature = "rayon")]
            parallel: false,
            #[cfg(feature = "inspect")]
            profile: false,
            #[cfg(feature = "tracing")]
            trace: false,
            round_limit: None,
            nesting_limit: 100_000,
            rewrite_limit: 1_000,
            depth_limit: None,
            loaders: Vec::new(),
            file_loader: None,
            budget: None,
        }
    }

    /// Records what each value reads, so that after an edit only what it affects runs again.
    /// Off by default: an edit then forgets every value.
    ///
    /// It costs far less in an AST that names its [regions](crate::ast).
    pub fn tracking(self, tracking: bool) -> Self {
        Options { tracking, ..self }
    }

    /// Says where the [inputs](Input) of one type come from, in place of any earlier loader for it.
    ///
    /// `load` is called when an input is first read, on the thread that reads. It must not read this
    /// tree, nor wait in a thread pool whose other jobs do.
    pub fn loader<I: Input>(
        mut self,
        load: impl Fn(&I) -> I::Value + Send + Sync + 'static,
    ) -> Self {
        self.loaders.retain(|loader| loader.of::<I>().is_none());
        self.loaders.push(Loader::new::<I>(Box::new(load) as Load<I>));
        self
    }

    /// Says where the files come from that equations [`load`](crate::load). `File` is any
    /// [`Syntax`](crate::Syntax) of which the root has a `Vec`.
    ///
    /// `load` is called when a file is first asked for, on the thread that asks. It must not read
    /// this tree, nor wait in a thread pool whose other jobs do. With a [budget](Options::budget)
    /// it may be asked again, and must then give the same until the file is
    /// [forgotten](crate::Tree::forget_file).
    pub fn file_loader<File: Loadable>(
        self,
        load: impl Fn(&Path) -> io::Result<File> + Send + Sync + 'static,
    ) -> Self {
        Options { file_loader: Some(Loader::new::<File>(File::adding_nodes(load))), ..self }
    }

    /// Bounds the tree's memory: each edit, and [`Tree::trim`](crate::Tree::trim), leaves at most
    /// this many nodes in [loaded](crate::load) files and in regions that have cached values.
    ///
    /// What has gone longest unused is dropped, and comes back on demand. No value changes.
    pub fn budget(self, nodes: usize) -> Self {
        Options { budget: Some(nodes), ..self }
    }

    /// Surveys collections on all threads of rayon's current pool, with the same results in the
    /// same order. Off by default.
    #[cfg(feature = "rayon")]
    pub fn parallel(self, parallel: bool) -> Self {
        Options { parallel, ..self }
    }

    /// Counts and times each attribute for [`Tree::profile`](crate::Tree::profile), which makes
    /// evaluation several times slower. Off by default.
    #[cfg(feature = "inspect")]
    pub fn profile(self, profile: bool) -> Self {
        Options { profile, ..self }
    }

    /// Runs each equation in a `tracing` span: `evaluate`, of level `TRACE` and target `rag_core`,
    /// with the fields `attribute`, `kind` and `node`. Off by default.
    #[cfg(feature = "tracing")]
    pub fn trace(self, trace: bool) -> Self {
        Options { trace, ..self }
    }

    /// How many rounds a fixpoint may take, each of which runs what has changed in the one before.
    /// The default is 25,000, plus one for each node.
    ///
    /// A fixpoint also ends when it has taken 512 MiB, plus 256 bytes for each node, after its
    /// first pass. A limit above 25,000 lifts that too.
    pub fn round_limit(self, round_limit: usize) -> Self {
        Options { round_limit: Some(round_limit), ..self }
    }

    /// How deep a walk follows computed subtrees inside computed subtrees. The default is 100,000.
    pub fn nesting_limit(self, nesting_limit: usize) -> Self {
        Options { nesting_limit: nesting_limit.try_into().unwrap_or(u32::MAX), ..self }
    }

    /// How many times in a row one node may be rewritten. The default is 1,000.
    pub fn rewrite_limit(self, rewrite_limit: usize) -> Self {
        Options { rewrite_limit: rewrite_limit.try_into().unwrap_or(u32::MAX), ..self }
    }

    /// About how deep attributes may call each other, which turns an endless recursion over ever
    /// new arguments into an error. The default is a million, plus 16 for each node.
    pub fn depth_limit(self, depth_limit: usize) -> Self {
        Options { depth_limit: Some(depth_limit), ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Options::new()
    }
}
