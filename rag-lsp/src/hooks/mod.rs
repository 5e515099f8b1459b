//! All that the server has been told of a language.

mod name_space;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rag_core::{Options, Tree};
use serde_json::Value;

pub use self::name_space::NameSpaceHooks;
use crate::file_parser::FileParser;
use crate::node::{Node, Served};
use crate::{Diagnostic, Hint, Kind};

/// Gives `None` for a node of another type.
type Hook<L, T> = Box<dyn Fn(Node<'_, L>) -> Option<T>>;
type Check<L> = dyn for<'t> Fn(Node<'t, L>, &'t Tree<L>) -> Option<Vec<Diagnostic>>;
pub type SharedCheck<L> =
    Box<dyn for<'t> Fn(Node<'t, L>, &'t Tree<L>) -> Option<Vec<Diagnostic>> + Send + Sync>;
type FormatHook<L> = Box<dyn Fn(Node<'_, L>, &str) -> Option<String>>;
type RequestHook<L> = Box<dyn Fn(Node<'_, L>, &Value) -> Option<Result<Value, String>>>;
/// Takes the path of a file or a folder below a folder of the workspace.
pub type PathTest = Arc<dyn Fn(&Path) -> bool + Send + Sync>;
type NodeHook<L> = Box<dyn Fn(Node<'_, L>) -> Option<Node<'_, L>>>;
pub type NodesHook<L> = Box<dyn Fn(Node<'_, L>) -> Option<Vec<Node<'_, L>>>>;
/// Takes the node at the cursor, and the cursor's offset.
type VisibleHook<L> = Box<dyn Fn(Node<'_, L>, usize) -> Vec<Node<'_, L>>>;

/// How files become trees.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    TreeForEachFile,
    /// One tree, whose root lists all files.
    Listed,
    /// One tree, which loads the files that its equations ask for.
    OnDemand,
}

pub struct Hooks<L: Served> {
    pub name: String,
    pub extension: String,
    pub file_parser: Box<dyn FileParser<L>>,
    pub layout: Layout,
    pub options: Options,
    pub left_out: Vec<PathTest>,
    pub diagnostics: Vec<Box<Check<L>>>,
    pub workspace_diagnostics: Vec<SharedCheck<L>>,
    pub checks_beside_syntax_errors: bool,
    pub declarations: Vec<Hook<L, String>>,
    pub uses: Vec<UseHook<L>>,
    pub name_spaces: Vec<NameSpaceHooks<L>>,
    pub visible: Vec<VisibleHook<L>>,
    /// Each with its separator.
    pub members: Vec<(String, NodesHook<L>)>,
    pub keywords: Vec<String>,
    pub line_comments: Vec<String>,
    pub name_ranges: Vec<Hook<L, Range<usize>>>,
    pub symbols: Vec<Hook<L, Option<Range<usize>>>>,
    pub outlined: Vec<Hook<L, bool>>,
    /// Each gives the node outside which a declaration cannot be used.
    pub locals: Vec<NodeHook<L>>,
    pub types: Vec<NodeHook<L>>,
    pub implementations: Vec<NodesHook<L>>,
    pub supertypes: Vec<NodesHook<L>>,
    /// Each gives the declaration that a node calls.
    pub calls: Vec<NodeHook<L>>,
    pub links: Vec<Hook<L, Option<PathBuf>>>,
    pub formatter: Option<FormatHook<L>>,
    pub documentation: Vec<Hook<L, String>>,
    pub doc_comments: Vec<String>,
    pub hints: Vec<Hook<L, Option<Hint>>>,
    /// Each with its method.
    pub requests: Vec<(String, RequestHook<L>)>,
    pub special_names: Vec<String>,
    pub kinds: Vec<Hook<L, Kind>>,
    pub descriptions: Vec<Hook<L, String>>,
    pub parameters: Vec<Hook<L, Vec<String>>>,
    pub explained: Option<Vec<String>>,
}

pub struct UseHook<L: Served> {
    pub name: Hook<L, String>,
    pub decl: NodeHook<L>,
}

impl<L: Served> Hooks<L> {
    pub fn new(
        name: &str,
        extension: &str,
        file_parser: Box<dyn FileParser<L>>,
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

    pub fn declared_name(&self, node: Node<'_, L>) -> Option<String> {
        first(&self.declarations, node)
    }

    pub fn kind(&self, decl: Node<'_, L>) -> Kind {
        first(&self.kinds, decl).unwrap_or(Kind::Variable)
    }

    pub fn description(&self, node: Node<'_, L>) -> Option<String> {
        first(&self.descriptions, node).filter(|description| !description.is_empty())
    }
}

/// The answer of the first hook that admits the node.
pub fn first<L: Served, T>(hooks: &[Hook<L, T>], node: Node<'_, L>) -> Option<T> {
    hooks.iter().find_map(|hook| hook(node))
}
