//! Holds a tree against tree-sitter's. Both become an outline, with a line for each node.

mod ours;
mod theirs;

use std::fmt::Debug;
use std::ops::Range;

use rag_tree_sitter::{Grammar, Parser};

pub use self::theirs::NodeTypes;

struct Outline {
    /// Empty for an item.
    field: String,
    /// A named kind, or a token's text in quotes.
    kind: String,
    span: Range<usize>,
    /// The unnamed tokens that are no nodes, each with its field. With none, it is one of `tokens`.
    tokens: Vec<(String, String)>,
    children: Vec<Outline>,
}

/// `root` is to hold the parser's last text. `tokens` is `Token::ALL`.
pub fn assert_same<G: Grammar + Debug, T: Debug + ToString>(
    root: &G,
    parser: &Parser<G>,
    node_types: &NodeTypes,
    tokens: &[T],
) {
    let text = parser.text();
    let concrete = parser.concrete_tree().unwrap().root_node();
    assert!(!concrete.has_error(), "tree-sitter finds an error in\n{text}");
    assert_eq!(parser.faults(), []);
    let tokens = tokens.iter().map(|token| (format!("{token:?}"), token.to_string())).collect();
    let ours = lines(&ours::outline(&format!("{root:#?}"), &tokens));
    let theirs = lines(&Outline { span: 0..text.len(), ..node_types.outline("", concrete) });
    if let Some(at) = (0..=ours.len()).find(|&at| ours.get(at) != theirs.get(at)) {
        let around =
            |lines: &[String]| lines[at.saturating_sub(4)..lines.len().min(at + 5)].join("\n");
        panic!("ours has\n{}\nand tree-sitter's\n{}", around(&ours), around(&theirs));
    }
}

fn lines(outline: &Outline) -> Vec<String> {
    let Outline { field, kind, span, tokens, children } = outline;
    let mut tokens = tokens.clone();
    // The tokens of a field keep their order, and the others are a set.
    tokens.sort_by_key(|(field, text)| (field.clone(), field.is_empty().then(|| text.clone())));
    tokens.dedup_by(|one, other| one.0.is_empty() && one == other);
    let mut children = Vec::from_iter(children);
    children.sort_by_key(|child| (child.span.start, child.span.end, &child.field));
    let below = children.into_iter().flat_map(lines).map(|line| format!("  {line}"));
    std::iter::once(format!("{field}: {kind} {span:?} {tokens:?}")).chain(below).collect()
}

/// What the grammar's spelling of a name and Rust's have in common.
fn plain(name: &str) -> String {
    name.to_lowercase().replace('_', "").trim_end_matches("node").to_owned()
}
