//! All that the server has been told of a language.

use std::ops::Range;

use rag_core::Tree;

use crate::file_parser::FileParser;
use crate::node::{Node, Served};
use crate::{Diagnostic, Kind};

/// Gives `None` for a node of another type.
type Hook<L, T> = Box<dyn Fn(Node<'_, L>) -> Option<T>>;
type DiagnosticsHook<L> = Box<dyn for<'t> Fn(Node<'t, L>, &'t Tree<L>) -> Option<Vec<Diagnostic>>>;
type NodeHook<L> = Box<dyn Fn(Node<'_, L>) -> Option<Node<'_, L>>>;
type NodesHook<L> = Box<dyn Fn(Node<'_, L>) -> Option<Vec<Node<'_, L>>>>;
/// Takes the node at the cursor, and the cursor's offset.
type VisibleHook<L> = Box<dyn Fn(Node<'_, L>, usize) -> Vec<Node<'_, L>>>;

pub struct Hooks<L: Served> {
    pub name: String,
    pub extension: String,
    pub file_parser: Box<dyn FileParser<L>>,
    /// Whether all files are one tree.
    pub is_project: bool,
    pub diagnostics: Vec<DiagnosticsHook<L>>,
    pub declarations: Vec<Hook<L, String>>,
    pub uses: Vec<UseHook<L>>,
    pub visible: Vec<VisibleHook<L>>,
    /// Each with its separator.
    pub members: Vec<(String, NodesHook<L>)>,
    pub keywords: Vec<String>,
    pub line_comments: Vec<String>,
    pub name_ranges: Vec<Hook<L, Range<usize>>>,
    pub symbols: Vec<Hook<L, Option<Range<usize>>>>,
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
        is_project: bool,
    ) -> Self {
        Hooks {
            name: name.to_owned(),
            extension: extension.to_owned(),
            file_parser,
            is_project,
            diagnostics: Vec::new(),
            declarations: Vec::new(),
            uses: Vec::new(),
            visible: Vec::new(),
            members: Vec::new(),
            keywords: Vec::new(),
            line_comments: Vec::new(),
            name_ranges: Vec::new(),
            symbols: Vec::new(),
            special_names: Vec::new(),
            kinds: Vec::new(),
            descriptions: Vec::new(),
            parameters: Vec::new(),
            explained: None,
        }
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
