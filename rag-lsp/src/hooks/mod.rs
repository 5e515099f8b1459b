//! All that the server has been told of a language.

mod name_space;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rag_core::Options;
use serde_json::Value;

pub use self::name_space::NameSpaceHooks;
use crate::file_parser::FileParser;
use crate::node::Node;
use crate::tree::ServedTree;
use crate::{Diagnostic, Hint, Kind};

/// Gives `None` for a node of another type.
type Hook<T> = Box<dyn Fn(Node<'_>) -> Option<T>>;
type Check = dyn for<'t> Fn(Node<'t>, &'t dyn ServedTree) -> Option<Vec<Diagnostic>>;
pub type SharedCheck =
    Box<dyn for<'t> Fn(Node<'t>, &'t dyn ServedTree) -> Option<Vec<Diagnostic>> + Send + Sync>;
type FormatHook = Box<dyn Fn(Node<'_>, &str) -> Option<String>>;
type RequestHook = Box<dyn Fn(Node<'_>, &Value) -> Option<Result<Value, String>>>;
/// Takes the path of a file or a folder below a folder of the workspace.
pub type PathTest = Arc<dyn Fn(&Path) -> bool + Send + Sync>;
type NodeHook = Box<dyn Fn(Node<'_>) -> Option<Node<'_>>>;
pub type NodesHook = Box<dyn Fn(Node<'_>) -> Option<Vec<Node<'_>>>>;
/// Takes the node at the cursor, and the cursor's offset.
type VisibleHook = Box<dyn Fn(Node<'_>, usize) -> Vec<Node<'_>>>;

/// How files become trees.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    TreeForEachFile,
    /// One tree, whose root lists all files.
    Listed,
    /// One tree, which loads the files that its equations ask for.
    OnDemand,
}

pub struct Hooks {
    pub name: String,
    pub extension: String,
    pub file_parser: Box<dyn FileParser>,
    pub layout: Layout,
    pub options: Options,
    pub left_out: Vec<PathTest>,
    pub diagnostics: Vec<Box<Check>>,
    pub workspace_diagnostics: Vec<SharedCheck>,
    pub checks_beside_syntax_errors: bool,
    pub declarations: Vec<Hook<String>>,
    pub uses: Vec<UseHook>,
    pub name_spaces: Vec<NameSpaceHooks>,
    pub visible: Vec<VisibleHook>,
    /// Each with its separator.
    pub members: Vec<(String, NodesHook)>,
    pub keywords: Vec<String>,
    pub line_comments: Vec<String>,
    pub name_ranges: Vec<Hook<Range<usize>>>,
    pub symbols: Vec<Hook<Option<Range<usize>>>>,
    pub outlined: Vec<Hook<bool>>,
    /// Each gives the node outside which a declaration cannot be used.
    pub locals: Vec<NodeHook>,
    pub types: Vec<NodeHook>,
    pub implementations: Vec<NodesHook>,
    pub supertypes: Vec<NodesHook>,
    /// Each gives the declaration that a node calls.
    pub calls: Vec<NodeHook>,
    pub links: Vec<Hook<Option<PathBuf>>>,
    pub formatter: Option<FormatHook>,
    pub documentation: Vec<Hook<String>>,
    pub doc_comments: Vec<String>,
    pub hints: Vec<Hook<Option<Hint>>>,
    /// Each with its method.
    pub requests: Vec<(String, RequestHook)>,
    pub special_names: Vec<String>,
    pub kinds: Vec<Hook<Kind>>,
    pub descriptions: Vec<Hook<String>>,
    pub parameters: Vec<Hook<Vec<String>>>,
    pub explained: Option<Vec<String>>,
}

pub struct UseHook {
    pub name: Hook<String>,
    pub decl: NodeHook,
}

impl Hooks {
    pub fn new(
        name: &str,
        extension: &str,
        file_parser: Box<dyn FileParser>,
        layout: Layout,
    ) -> Self {
        Hooks {
            name: name.to_owned(),
            extension: extension.to_owned(),
            file_parser,
            layout,
            options: Options::new(),
            left_out: Vec::new(),
            diagnostics: Vec::new(),
            workspace_diagnostics: Vec::new(),
            checks_beside_syntax_errors: false,
            declarations: Vec::new(),
            uses: Vec::new(),
            name_spaces: Vec::new(),
            visible: Vec::new(),
            members: Vec::new(),
            keywords: Vec::new(),
            line_comments: Vec::new(),
            name_ranges: Vec::new(),
            symbols: Vec::new(),
            outlined: Vec::new(),
            locals: Vec::new(),
            types: Vec::new(),
            implementations: Vec::new(),
            supertypes: Vec::new(),
            calls: Vec::new(),
            links: Vec::new(),
            formatter: None,
            documentation: Vec::new(),
            doc_comments: Vec::new(),
            hints: Vec::new(),
            requests: Vec::new(),
            special_names: Vec::new(),
            kinds: Vec::new(),
            descriptions: Vec::new(),
            parameters: Vec::new(),
            explained: None,
        }
    }

    /// Whether all files are one tree.
    pub fn is_project(&self) -> bool {
        self.layout != Layout::TreeForEachFile
    }

    /// Whether the workspace's closed files get diagnostics.
    pub fn checks_closed_files(&self) -> bool {
        match self.layout {
            Layout::TreeForEachFile => false,
            Layout::Listed => true,
            Layout::OnDemand => !self.workspace_diagnostics.is_empty(),
        }
    }

    /// Whether the scope markers tell what names mean, and the language what sort of thing that is.
    pub fn knows_by_markers(&self) -> bool {
        !self.name_spaces.is_empty() && !self.kinds.is_empty()
    }

    pub fn declared_name(&self, node: Node<'_>) -> Option<String> {
        first(&self.declarations, node)
    }

    pub fn kind(&self, decl: Node<'_>) -> Kind {
        first(&self.kinds, decl).unwrap_or(Kind::Variable)
    }

    pub fn description(&self, node: Node<'_>) -> Option<String> {
        first(&self.descriptions, node).filter(|description| !description.is_empty())
    }
}

/// The answer of the first hook that admits the node.
pub fn first<T>(hooks: &[Hook<T>], node: Node<'_>) -> Option<T> {
    hooks.iter().find_map(|hook| hook(node))
}
