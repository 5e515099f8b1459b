//! Code actions: the language's quick fixes, and the offers to explain.

use serde_json::{Value, json};

use super::explain;
use super::view::{Cursor, View};
use crate::failure::Answer;
use crate::node::Served;
use crate::protocol::types::{Span, field};

pub fn actions<L: Served>(view: &View<'_, L>, file: usize, params: &Value) -> Answer {
    let span: Span = field(params, "/range")?;
    let only: Option<Vec<&str>> = field(params, "/context/only")?;
    let is_wanted = |kind: &str| only.as_ref().is_none_or(|only| only.contains(&kind));
    let mut actions = Vec::new();
    if is_wanted("quickfix") {
        // A fix is offered on all of its line, since an editor can hardly stand on a missing `;`.
        for diagnostic in view.diagnostics(file)?.iter().filter(|it| !it.fixes.is_empty()) {
            let Span { start, end } = view.text(file).span(&diagnostic.range);
            if start.line <= span.end.line && span.start.line <= end.line {
                actions.extend(diagnostic.fixes.iter().map(|fix| {
                    json!({
                        "title": fix.title,
                        "kind": "quickfix",
                        "diagnostics": [view.for_client(file, diagnostic)],
                        "edit": view.workspace_edit(&[(file, fix.range.clone(), &fix.text)]),
                    })
                }));
            }
        }
    }
    if let Some(offset) = view.text(file).offset(span.start).filter(|_| is_wanted("source")) {
        actions.extend(explain::offers(Cursor { view, file, offset }));
    }
    Ok(actions.into())
}
