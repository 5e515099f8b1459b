//! What can go wrong while a tree is read or edited.

use std::cell::Cell;
use std::fmt;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};

use super::sync::thread_local;

/// A failed read or edit.
///
/// Edits return it. A read that fails panics with its message, unless it runs under
/// [`catch`](crate::catch).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    path: Vec<Step>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An attribute depends on itself, and nothing on the way is `circular` or has `on_cycle`.
    Cycle,
    /// A circular attribute was still changing at the [round limit](crate::Options::round_limit).
    Divergence,
    /// Rewrites of one node do not end, or their results nest past the
    /// [nesting limit](crate::Options::nesting_limit).
    EndlessRewrite,
    /// Attributes call each other past the [depth limit](crate::Options::depth_limit), or a walk
    /// meets higher-order attributes past the [nesting limit](crate::Options::nesting_limit).
    TooDeep,
    /// A contribution aims at a node outside its collection's root.
    OutsideRoot,
    /// An inherited attribute was read at the root, or an attribute whose aspect is not in the
    /// tree's language.
    NoEquation,
    /// A node of another tree was used, or a plain one that the tree's language does not have.
    ForeignNode,
    /// The node has been removed from its tree.
    RemovedNode,
    /// An edit aims at a node that an equation or a rewrite made.
    ComputedNode,
    /// An edit aims past the end of a list.
    IndexOutOfRange,
    /// The tree has run out of numbers for one kind of node: see [`Tree`](crate::Tree#panics).
    TooManyNodes,
    /// A name given to [`inspect`](crate::inspect) is not that of one attribute without arguments.
    #[cfg(feature = "inspect")]
    UnknownAttribute,
    /// An equation has panicked while it was [inspected](crate::inspect).
    #[cfg(feature = "inspect")]
    Panic,
    /// An evaluation takes too many steps to be [explained](crate::inspect::explain).
    #[cfg(feature = "inspect")]
    TooManySteps,
    /// A [`Canceller`](crate::Canceller) has stopped the read.
    Cancelled,
    /// An [input](crate::input) or a [file](crate::load) is of a type for which the tree has no loader.
    NoLoader,
}

/// One attribute of one node, on the [path](Error::path) of an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub(crate) attribute: String,
    pub(crate) node: String,
    pub(crate) range: Option<Range<usize>>,
}

/// Catches any panic, and keeps the engine's errors from the panic hook.
pub(crate) fn quietly<T>(read: impl FnOnce() -> T) -> std::thread::Result<T> {
    let before = CATCHING.with(|catching| catching.replace(true));
    // Unwind safety: a value is cached only once it is complete.
    let result = panic::catch_unwind(AssertUnwindSafe(read));
    CATCHING.with(|catching| catching.set(before));
    result
}

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
}

impl Error {
    /// The cause.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The attributes involved. In a cycle each reads the next, and the last reads the first.
    #[must_use]
    pub fn path(&self) -> &[Step] {
        &self.path
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error { kind, message: message.into(), path: Vec::new() }
    }

    pub(crate) fn along(self, path: Vec<Step>) -> Error {
        Error { path, ..self }
    }

    #[cold]
    pub(crate) fn raise(self) -> ! {
        if cfg!(panic = "unwind") && CATCHING.with(Cell::get) {
            panic::resume_unwind(Box::new(self));
        }
        panic!("{self}")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const STEPS_SHOWN: usize = 40;
        f.write_str(&self.message)?;
        for step in self.path.iter().take(STEPS_SHOWN) {
            write!(f, "\n  {step}")?;
        }
        if self.path.len() > STEPS_SHOWN {
            write!(f, "\n  and {} more", self.path.len() - STEPS_SHOWN)?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

impl Step {
    /// The attribute's name, or for a rewrite the names of its rules.
    #[must_use]
    pub fn attribute(&self) -> &str {
        &self.attribute
    }

    /// The node, as its handle prints: `Expr::Var#3`.
    #[must_use]
    pub fn node(&self) -> &str {
        &self.node
    }

    /// Where the node stands in the source, if it has a `#[span]` field.
    #[must_use]
    pub fn source_range(&self) -> Option<Range<usize>> {
        self.range.clone()
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` of {}", self.attribute, self.node)?;
        match &self.range {
            Some(range) => write!(f, " at {range:?}"),
            None => Ok(()),
        }
    }
}
