//! Inlay hints.

use serde_json::{Value, json};

use super::Features;
use crate::Hint;
use crate::failure::Answer;
use crate::hooks::first;
use crate::protocol::client::Client;
use crate::protocol::types::field;

const TYPE: u8 = 1;
const PARAMETER: u8 = 2;

impl Features<'_> {
    pub(super) fn hints(&mut self, params: &Value) -> Answer {
        let span = field(params, "/range")?;
        self.in_file(params, |view, file| {
            let within = file.text.range(span);
            let mut hints = Vec::new();
            view.walk(file, &within, |node, _| {
                hints.extend(first(&view.hooks.hints, node).flatten())
            })?;
            hints.retain(|hint| (within.start..=within.end).contains(&hint.offset));
            hints.sort_by_key(|hint| hint.offset);
            hints.dedup();
            let shown = hints.into_iter().map(|Hint { offset, label, is_parameter }| {
                json!({
                    "position": file.text.position(offset),
                    "label": label,
                    "kind": if is_parameter { PARAMETER } else { TYPE },
                    "paddingRight": is_parameter,
                })
            });
            Ok(shown.collect())
        })
    }

    /// A client asks again by itself only for the document that it has changed.
    pub(super) fn refresh_hints(&self, client: &mut Client<'_>) {
        let may_concern_others =
            self.workspace.units.open.len() > 1 || self.workspace.wants_whole_check;
        if self.abilities.refreshes_hints && !self.hooks.hints.is_empty() && may_concern_others {
            client.request("workspace/inlayHint/refresh", Value::Null);
        }
    }
}
