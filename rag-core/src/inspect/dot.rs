//! A tree as a Graphviz graph.

use rustc_hash::FxHashSet;

use super::panics::contained;
use super::query::{data_without_spans, mirrors, read};
use super::reflection::reflection;
use crate::api::glue::convert::AsRaw;
use crate::api::handle::Handle;
use crate::base::error::{Error, ErrorKind};
use crate::runtime::node::Raw;

/// How many bytes of a field fit a box.
const FIELD_LIMIT: usize = 60;
const COLOURS: [&str; 5] = ["#1f6fd0", "#c2410c", "#15803d", "#9333ea", "#be185d"];

/// The tree from `top` down, after its rewrites, in the DOT language of Graphviz.
///
/// Each attribute in `references` adds dashed arrows, from the nodes that have it to the nodes in
/// its value. A target outside the tree, such as a node of a `#[subtree]`, gets a dashed box.
///
/// # Errors
/// If the language has no attribute of a name without arguments, or an evaluation fails or panics.
pub fn dot<'t>(top: impl Handle<'t>, references: &[&str]) -> Result<String, Error> {
    let top = top.raw();
    let all = &reflection(top).attributes;
    let is_unknown = |name: &&&str| !all.iter().any(|one| one.ask.is_some() && one.is_named(name));
    if let Some(name) = references.iter().find(is_unknown) {
        let message = format!("the language has no attribute `{name}` without arguments");
        return Err(Error::new(ErrorKind::UnknownAttribute, message));
    }
    contained(|| draw(top, references))?
}

fn draw(top: Raw<'_>, references: &[&str]) -> Result<String, Error> {
    let mut graph = String::from(
        "digraph tree {\n  ordering=out\n  node [shape=box, style=rounded, fontname=Helvetica]\n  \
         edge [fontname=Helvetica, fontsize=10]\n",
    );
    let nodes: Vec<Raw<'_>> = std::iter::once(top).chain(top.descendants()).collect();
    let mut drawn: FxHashSet<Raw<'_>> = nodes.iter().copied().collect();
    graph.extend(nodes.iter().map(|&node| node_box(node, "")));
    let mut arrow = |from: Raw<'_>, to, label: &str, style: &str| {
        if drawn.insert(to) {
            graph += &node_box(to, ", style=\"rounded,dashed\"");
        }
        let from = from.id.word();
        let to = to.id.word();
        let label = escaped(label);
        graph += &format!("  n{from} -> n{to} [label=\"{label}\"{style}]\n");
    };
    let styles = COLOURS.map(|colour| {
        format!(", style=dashed, constraint=false, color=\"{colour}\", fontcolor=\"{colour}\"")
    });
    for &node in &nodes {
        let stored = &node.store().nodes;
        for (info, &slot) in stored.kind_info(node.id).children.iter().zip(stored.slots(node.id)) {
            stored.each_in_slot(slot, &mut |child| {
                arrow(node, node.to(child).rewritten(), info.name, "");
            });
        }
        for (name, style) in references.iter().zip(styles.iter().cycle()) {
            for mirror in mirrors(node).filter(|one| one.ask.is_some() && one.is_named(name)) {
                for (_, target) in read(node, mirror)?.references {
                    arrow(node, node.to(target), name, style);
                }
            }
        }
    }
    Ok(graph + "}\n")
}

fn node_box(node: Raw<'_>, style: &str) -> String {
    let mut label = escaped(node.store().nodes.kind_info(node.id).name);
    for (name, value) in data_without_spans(node, FIELD_LIMIT) {
        label += &format!("\\n{}", escaped(&format!("{name}: {}", value.text)));
    }
    format!("  n{} [label=\"{label}\"{style}]\n", node.id.word())
}

/// In a label, Graphviz reads both backslashes and HTML's entities.
fn escaped(text: &str) -> String {
    let mut label = String::new();
    for c in text.chars() {
        match c {
            '"' | '\\' => label.extend(['\\', c]),
            '&' => label += "&amp;",
            _ if c.is_control() => label += &escaped(&c.escape_debug().to_string()),
            _ => label.push(c),
        }
    }
    label
}
