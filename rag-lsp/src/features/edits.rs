//! The one way by which edits reach the client. None rests on a text that is out of date.

use std::ops::Range;

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::Features;
use super::view::View;
use crate::failure::{Answer, Failure};
use crate::node::Served;
use crate::project::reading::Agreement;
use crate::protocol::types::field;

/// How often files may change under a request before it gives up.
const ATTEMPTS: usize = 3;

/// A new text for a range of a file.
pub type Replacement<'a> = (usize, Range<usize>, &'a str);

impl<L: Served> Features<'_, L> {
    /// Gives what `answer` makes of the texts as they are now. `null` is an answer without edits.
    ///
    /// Few editors report each change on disk, so the files are read again. That comes after the
    /// answer, so that a change during a long analysis is seen too.
    pub(super) fn with_current_texts(
        &mut self,
        params: &Value,
        answer: impl Fn(&mut Self) -> Answer,
    ) -> Answer {
        let uri = field(params, "/textDocument/uri")?;
        for _ in 0..ATTEMPTS {
            let outcome = answer(self);
            if matches!(outcome, Ok(Value::Null)) {
                return outcome;
            }
            self.interrupt.uncover()?;
            let has_changed = self.workspace.reread(uri);
            self.workspace.check_editable(uri)?;
            if self.interrupt.has_waiting_edits() {
                break;
            }
            if !has_changed {
                return outcome;
            }
        }
        Err(outdated())
    }
}

pub fn outdated() -> Failure {
    Failure::new(ErrorCode::ContentModified, "the text has changed meanwhile: try again")
}

impl<L: Served> View<'_, L> {
    /// A `WorkspaceEdit`. The replacements of one file are neighbours.
    pub fn workspace_edit(&self, replacements: &[Replacement<'_>]) -> Answer {
        replacements.iter().try_for_each(|replacement| self.check_agreement(replacement))?;
        let files = replacements.chunk_by(|one, other| one.0 == other.0).map(|in_file| {
            let file = &self.files[in_file[0].0];
            let edits = in_file.iter().map(|(_, range, text)| {
                json!({ "range": file.text.span(range), "newText": file.text.for_client(text) })
            });
            (&file.origin, edits.collect::<Value>())
        });
        Ok(if self.abilities.has_versioned_edits {
            let changes = files.map(|(origin, edits)| {
                let document = json!({ "uri": origin.uri, "version": origin.version });
                json!({ "textDocument": document, "edits": edits })
            });
            json!({ "documentChanges": changes.collect::<Value>() })
        } else {
            let changes = files.map(|(origin, edits)| (&origin.uri, edits));
            json!({ "changes": changes.collect::<Value>() })
        })
    }

    /// Refuses if the editor, once it has read the file, may take the range for another.
    fn check_agreement(&self, (file, range, new): &Replacement<'_>) -> Answer<()> {
        let is_agreed = match self.files[*file].origin.agreement {
            Agreement::Everywhere => true,
            Agreement::InAscii => {
                let text = self.text(*file).as_str();
                let line = text[..text.floor_char_boundary(range.start)].rfind('\n').unwrap_or(0);
                new.is_ascii() && text.get(line..range.end).is_some_and(str::is_ascii)
            }
            Agreement::Nowhere => false,
        };
        if is_agreed {
            return Ok(());
        }
        let place = self.place(*file, range.start);
        Err(Failure::refusal(format!(
            "the encoding or the line ends before {place} are in doubt: open that file first"
        )))
    }
}
