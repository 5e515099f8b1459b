//! Where in the source a diagnostic points.

use super::Words;
use crate::language::*;
use crate::{Code, Error, Span};

/// The part of the error's node that is underlined.
pub(super) fn of_error(Error { code, node }: Error<'_>) -> Span {
    if let Some(decl) = node.cast::<Decl<'_>>() {
        return decl.name_span();
    }
    let Span { start, end } = of_node(node);
    match node.cast() {
        _ if code == Code::MainMissing => Span::default(),
        Some(Use::Call(call)) if code != Code::ArgumentCount => {
            Span { start, end: end.min(start + call.name().spelling().len() as u32) }
        }
        _ => Span { start, end },
    }
}

/// The name of a declaration, or else the whole node.
pub(super) fn of_label(node: Node<'_>) -> Span {
    node.cast::<Decl<'_>>().map_or_else(|| of_node(node), |decl| decl.name_span())
}

/// The whole of a node, or an empty span if it is not in the source.
fn of_node(node: Node<'_>) -> Span {
    let range = node.source_range().unwrap_or_default();
    Span { start: range.start as u32, end: range.end as u32 }
}

/// Whether `decl` is a predefined name, or a parameter of one.
pub(super) fn is_predefined(decl: Decl<'_>) -> bool {
    let global = decl.cast::<Global<'_>>().or_else(|| decl.parent()?.cast());
    decl.root().predefined().iter().any(|predefined| Some(predefined) == global)
}

/// Adds a label on the name of `decl`, unless that stands in no source.
pub(super) fn pointing_at<'t>(words: Words<'t>, decl: Decl<'t>, label: &str) -> Words<'t> {
    if is_predefined(decl) { words } else { words.with_label(decl.into(), label) }
}
