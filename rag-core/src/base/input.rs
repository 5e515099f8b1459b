//! What a tree can ask for from outside, and who answers.

use std::any::{Any, type_name};
use std::fmt;
use std::hash::Hash;
use std::io;
use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::sync::Arc;

/// A key that names a value from outside the tree, such as a file's text or a setting.
///
/// An equation reads the value by [`input`](crate::input), and stays pure: the tree asks its
/// [loader](crate::Options::loader) once, and keeps the answer until an edit
/// [sets](crate::Tree::set_input) or [forgets](crate::Tree::forget_input) it.
pub trait Input: Eq + Hash + Send + Sync + 'static {
    /// What the key names. If loading can fail, make it a `Result`.
    type Value: PartialEq + Send + Sync + 'static;
}

/// What a loader of files may give: any [`Syntax`](crate::Syntax), which this layer cannot name.
#[diagnostic::on_unimplemented(message = "`{Self}` is no plain node of an `#[ast]`")]
pub trait Loadable: Sized + 'static {
    /// A function that also adds the file's nodes to a tree.
    fn adding_nodes(
        load: impl Fn(&Path) -> io::Result<Self> + Send + Sync + 'static,
    ) -> impl Any + Send + Sync;
}

pub(crate) type Load<I> = Box<dyn Fn(&I) -> <I as Input>::Value + Send + Sync>;

/// The [`Load`] of one type of input, or the function that loads files.
#[derive(Clone)]
pub(crate) struct Loader {
    name: &'static str,
    /// The engine keeps nothing of a call that has panicked.
    load: Arc<AssertUnwindSafe<Box<dyn Any + Send + Sync>>>,
}

impl Loader {
    /// It is shown as the type `Loaded`.
    pub(crate) fn new<Loaded>(load: impl Any + Send + Sync) -> Loader {
        Loader { name: type_name::<Loaded>(), load: Arc::new(AssertUnwindSafe(Box::new(load))) }
    }

    /// `None` if it loads another type of input.
    pub(crate) fn of<I: Input>(&self) -> Option<&Load<I>> {
        self.downcast()
    }

    pub(crate) fn downcast<F: Any>(&self) -> Option<&F> {
        self.load.0.downcast_ref()
    }
}

impl fmt::Debug for Loader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
