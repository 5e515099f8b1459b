//! From `node-types.json` to Rust.

mod glue;
mod model;
mod names;
mod node_types;
mod resolve;
mod tables;
mod types;

use std::path::PathBuf;
use std::{env, fmt, fs};

use crate::fingerprint::fingerprint;

/// Writes the AST module of a grammar, in a build script.
///
/// ```no_run
/// # mod tree_sitter_lua { pub const NODE_TYPES: &str = ""; }
/// rag_tree_sitter::Generator::new(tree_sitter_lua::NODE_TYPES).write("lua.rs")?;
/// # Ok::<(), rag_tree_sitter::GenerateError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Generator<'a> {
    node_types: &'a str,
    root: Option<&'a str>,
    regions: Vec<&'a str>,
    leaves: Vec<&'a str>,
    branches: Vec<&'a str>,
    extras: Vec<&'a str>,
    optional: Vec<(&'a str, &'a str)>,
    has_text_order: bool,
    project: Option<&'a str>,
}

/// Why no module could be written.
pub struct GenerateError(String);

impl<'a> Generator<'a> {
    /// `node_types` is the text of the grammar's `node-types.json`.
    pub fn new(node_types: &'a str) -> Self {
        Generator {
            node_types,
            root: None,
            regions: Vec::new(),
            leaves: Vec::new(),
            branches: Vec::new(),
            extras: Vec::new(),
            optional: Vec::new(),
            has_text_order: false,
            project: None,
        }
    }

    /// Names the root's kind, where an old `node-types.json` leaves that in doubt.
    pub fn root(self, kind: &'a str) -> Self {
        Generator { root: Some(kind), ..self }
    }

    /// Makes these kinds the regions of the AST: the units of an edit, such as functions.
    pub fn regions(mut self, kinds: impl IntoIterator<Item = &'a str>) -> Self {
        self.regions.extend(kinds);
        self
    }

    /// Gives these kinds their text in place of their children: a string with escapes, say.
    pub fn leaves(mut self, kinds: impl IntoIterator<Item = &'a str>) -> Self {
        self.leaves.extend(kinds);
        self
    }

    /// Gives these kinds `items` of any kind in place of their text. It is for a kind that
    /// `node-types.json` calls a token, although an alias gives it children.
    pub fn branches(mut self, kinds: impl IntoIterator<Item = &'a str>) -> Self {
        self.branches.extend(kinds);
        self
    }

    /// Makes a field of a kind an `Option`, which `node-types.json` calls required. It is for one
    /// that may hold only a hidden token, or a node that stands in an inner field too.
    pub fn optional(mut self, kind: &'a str, field: &'a str) -> Self {
        self.optional.push((kind, field));
        self
    }

    /// Keeps the extras of these kinds, such as comments, in a list `extras` of each struct that
    /// has children.
    pub fn extras(mut self, kinds: impl IntoIterator<Item = &'a str>) -> Self {
        self.extras.extend(kinds);
        self
    }

    /// Has `children`, `descendants` and collections follow the text, and not the names of fields.
    pub fn text_order(self) -> Self {
        Generator { has_text_order: true, ..self }
    }

    /// Puts nodes of your own above the grammar's root, which then is a region and stands for one
    /// file. `items` are Rust for the module `ast`, of which one is marked `#[root]`.
    ///
    /// ```
    /// # let generator = rag_tree_sitter::Generator::new("");
    /// let generator = generator.project(
    ///     "#[root] pub struct Project { pub files: Vec<File> }
    ///      pub struct File { pub path: std::path::PathBuf, pub chunk: Chunk }",
    /// );
    /// ```
    pub fn project(self, items: &'a str) -> Self {
        Generator { project: Some(items), ..self }
    }

    /// The text of the module `ast`, and of the code that builds its nodes. It suits this version
    /// of the crate alone.
    ///
    /// # Errors
    /// If the text is no `node-types.json`, or an option names a kind that it lacks.
    pub fn generate(&self) -> Result<String, GenerateError> {
        let entries: Vec<node_types::Entry> = serde_json::from_str(self.node_types)
            .map_err(|error| GenerateError(format!("this is no `node-types.json`: {error}")))?;
        let model = resolve::model(&entries, self).map_err(GenerateError)?;
        Ok(types::module(&model, self.project) + &glue::impls(&model, fingerprint(self.node_types)))
    }

    /// Puts that text into a file of this name in cargo's `OUT_DIR`.
    ///
    /// # Errors
    /// As [`generate`](Self::generate), outside a build script, or if the file cannot be written.
    pub fn write(&self, file_name: &str) -> Result<(), GenerateError> {
        let folder = env::var_os("OUT_DIR").ok_or_else(|| {
            GenerateError("`OUT_DIR` is not set: call `write` in a build script".into())
        })?;
        let path = PathBuf::from(folder).join(file_name);
        fs::write(&path, self.generate()?)
            .map_err(|error| GenerateError(format!("cannot write {}: {error}", path.display())))
    }
}

impl fmt::Display for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A build script that fails prints this.
impl fmt::Debug for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for GenerateError {}
