//! One page on which to explore a tree.

mod export;
mod visit;

use std::ops::Range;

use super::shadow::Shadow;
use crate::api::glue::convert::AsRaw;
use crate::api::handle::Handle;
use crate::runtime::node::Raw;

/// Makes an HTML page that shows a source, its tree, and each attribute with its explanation.
///
/// The page is one file, and needs neither a server nor a network.
#[derive(Clone, Debug)]
#[must_use]
pub struct Explorer<'a> {
    root: Raw<'a>,
    source: &'a str,
    title: String,
    errors: Vec<(Range<usize>, String)>,
    node_limit: usize,
}

impl<'a> Explorer<'a> {
    /// For the whole tree that `node` is in. Its `#[span]` fields are byte ranges in `source`.
    pub fn new<'t: 'a>(node: impl Handle<'t>, source: &'a str) -> Self {
        let root = node.raw().written_root();
        Explorer { root, source, title: "Tree".to_owned(), errors: Vec::new(), node_limit: 30_000 }
    }

    /// Names the page, for instance after the source's file.
    pub fn title(self, title: impl Into<String>) -> Self {
        Explorer { title: title.into(), ..self }
    }

    /// Marks one more error in the source. The page shows the first 1,000.
    pub fn error(mut self, range: Range<usize>, message: impl Into<String>) -> Self {
        self.errors.push((range, message.into()));
        self
    }

    /// For how many nodes the page holds attributes. The default is 30,000.
    ///
    /// For each of those it may also hold 30 steps of explanation and 30 bytes of source. It says
    /// what it has left out.
    pub fn node_limit(self, node_limit: usize) -> Self {
        Explorer { node_limit: node_limit.max(1), ..self }
    }

    /// Evaluates all attributes without arguments, beside the tree's caches, and gives the page.
    ///
    /// An attribute that fails, panics or unfolds without end is shown as such.
    #[must_use]
    pub fn html(&self) -> String {
        let shadow = Shadow::of(self.root, self.node_limit);
        let visit = visit::visit(&shadow, self.root, self.node_limit);
        let data = export::json(self, visit, &shadow.into_log());
        [
            include_str!("page.html"),
            "<style>\n",
            include_str!("page.css"),
            "</style>\n<script id=\"data\" type=\"application/json\">",
            // In JSON it stands only in strings, and without it no text can end the element.
            &data.replace('<', "\\u003c"),
            "</script>\n<script type=\"module\">\n",
            include_str!("model.js"),
            include_str!("source.js"),
            include_str!("tree.js"),
            include_str!("details.js"),
            include_str!("page.js"),
            "</script>\n",
        ]
        .concat()
    }
}
