//! How an equation asks for a file, and how the tree's owner provides it.

use std::any::{Any, type_name};
use std::io;
use std::path::Path;

use super::glue::convert::AsRaw;
use super::handle::Handle;
use super::syntax::Syntax;
use crate::base::error::{Error, ErrorKind};
use crate::base::input::Loadable;
use crate::edit::admission::admit;
use crate::edit::files::place_of_file;
use crate::runtime::files::LoadFile;

/// The file at `path`, in the tree of `node`. The first read has the tree's
/// [loader](crate::Options::file_loader) parse it, and other threads that want it wait for that.
///
/// The file's parent is the root, and it inherits as an item of the root's list of its type would.
/// But it is not in that list, nor among the root's children, and its collections gather from
/// itself alone. The path is only a name: `a/../b` and `b` are one file, and no link is followed.
///
/// The read fails with [`ErrorKind::NoLoader`] unless the tree has a loader that gives a `File`.
///
/// # Errors
/// The loader's, which is kept as a file would be.
pub fn load<'t, File: Handle<'t>>(
    node: impl Handle<'t, Node = File::Node>,
    path: impl AsRef<Path>,
) -> Result<File, &'t io::Error> {
    let top = node.raw().load(path.as_ref())?.rewritten();
    if !File::admits(top) {
        let message = format!("the loader gives {top:?}, which is no `{}`", type_name::<File>());
        Error::new(ErrorKind::NoLoader, message).raise();
    }
    Ok(File::from_raw(top))
}

/// The path of the [loaded](load) file in which a node lies. It climbs to the top of that file.
pub fn path_of<'t>(node: impl Handle<'t>) -> Option<&'t Path> {
    node.raw().path()
}

impl<File: Syntax> Loadable for File {
    fn adding_nodes(
        load: impl Fn(&Path) -> io::Result<File> + Send + Sync + 'static,
    ) -> impl Any + Send + Sync {
        let load: LoadFile = Box::new(move |path, nodes| {
            let file = load(path)?;
            let place = admit(nodes.grammar, &file).and_then(|()| place_of_file(nodes, &file));
            Ok(nodes.add(file, place.unwrap_or_else(|error| error.raise())))
        });
        load
    }
}
