//! Where in the source a diagnostic points.

use crate::language::*;
use crate::{Code, Diagnostic, Error, Span};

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

/// The whole of a node, or an empty span if it is not in the source.
pub(super) fn of_node(node: Node<'_>) -> Span {
    let range = node.source_range().unwrap_or_default();
    Span { start: range.start as u32, end: range.end as u32 }
}

/// Whether `decl` is a predefined name, or a parameter of one.
pub(super) fn is_predefined(decl: Decl<'_>) -> bool {
    let global = decl.cast::<Global<'_>>().or_else(|| decl.parent()?.cast());
    decl.root().predefined().iter().any(|predefined| Some(predefined) == global)
}

/// Adds a label on the name of `decl`, unless that stands in no source.
pub(super) fn pointing_at(diagnostic: Diagnostic, decl: Decl<'_>, label: &str) -> Diagnostic {
    if is_predefined(decl) { diagnostic } else { diagnostic.with_label(decl.name_span(), label) }
}
