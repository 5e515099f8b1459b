//! Hover: a description as code, and the documentation below it.

use std::ops::Range;

use serde_json::json;

use super::names::Occurrence;
use super::view::{Cursor, View};
use crate::failure::Answer;
use crate::hooks::first;
use crate::node::Node;

pub fn hover(cursor: Cursor<'_, '_>) -> Answer {
    let View { hooks, abilities, .. } = cursor.view;
    let hover = cursor.hovered().and_then(|(node, range)| {
        let shown = |code: String| if abilities.has_markdown { code_block(&hooks.name, &code) } else { code };
        let parts = hooks.description(node).map(shown).into_iter().chain(cursor.view.documentation(node));
        let value = parts.reduce(|description, documentation| format!("{description}\n\n{documentation}"))?;
        let kind = if abilities.has_markdown { "markdown" } else { "plaintext" };
        Some(json!({ "contents": { "kind": kind, "value": value }, "range": cursor.file.text.span(&range) }))
    });
    Ok(hover.into())
}

impl<'t> Cursor<'_, 't> {
    /// The declaration of the name here, or else the innermost node, with the range that stands for it.
    pub fn hovered(self) -> Option<(Node<'t>, Range<usize>)> {
        match self.occurrence() {
            Some(Occurrence { decl, range, .. }) => decl.zip(Some(range)),
            None => {
                let node = self
                    .innermost()
                    .filter(|&node| self.view.hooks.declared_name(node).is_none())?;
                Some((node, node.range()?))
            }
        }
    }
}

impl<'t> View<'t> {
    fn documentation(&self, decl: Node<'t>) -> Option<String> {
        let own = first(&self.hooks.documentation, decl).filter(|text| !text.is_empty());
        own.or_else(|| self.doc_comment(decl))
    }

    /// A parameter on its function's line does not have the function's comment.
    fn doc_comment(&self, decl: Node<'t>) -> Option<String> {
        let starts = &self.hooks.doc_comments;
        let (file, name) = self.name_of(decl).filter(|_| !starts.is_empty())?;
        let text = file.text.as_str();
        let start = text.floor_char_boundary(
            decl.range().map_or(name.start, |whole| whole.start.min(name.start)),
        );
        let line_start = text[..start].rfind('\n')? + 1;
        let mut outer = decl.and_ancestors().skip(1).filter_map(|outer| self.name_of(outer));
        if outer.any(|(_, its)| (line_start..name.start).contains(&its.start)) {
            return None;
        }
        let uncommented = |line: &'_ str| {
            let rest =
                starts.iter().find_map(|start| line.trim_start().strip_prefix(start.as_str()))?;
            Some(rest.strip_prefix(' ').unwrap_or(rest).to_owned())
        };
        let mut lines = Vec::from_iter(text[..line_start].lines().rev().map_while(uncommented));
        lines.reverse();
        Some(lines.join("\n")).filter(|comment| !comment.trim().is_empty())
    }
}

/// The fence is longer than any run of backticks in the code, which so cannot end it.
fn code_block(language: &str, code: &str) -> String {
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}
