//! The one way by which edits reach the client. None rests on a text that is out of date.

use std::ops::Range;

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::Features;
use super::view::View;
use crate::failure::{Answer, Failure};
use crate::hooks::Layout;
use crate::project::file::File;
use crate::protocol::types::field;
use crate::reading::Agreement;

/// How often files may change under a request before it gives up.
const ATTEMPTS: usize = 3;

/// A new text for a range of a file.
pub type Replacement<'a> = (&'a File, Range<usize>, &'a str);

impl Features<'_> {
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

impl View<'_> {
    /// A `WorkspaceEdit`. The replacements of one file are neighbours.
    pub fn workspace_edit(&self, replacements: &[Replacement<'_>]) -> Answer {
        self.check_replacements(replacements)?;
        let by_file = replacements.chunk_by(|one, other| one.0.path == other.0.path);
        let files = by_file.map(|in_file| {
            let file = in_file[0].0;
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

    /// Refuses unless the editor may make them, and will take them as they are meant.
    pub fn check_replacements(&self, replacements: &[Replacement<'_>]) -> Answer<()> {
        replacements.iter().try_for_each(|replacement| self.check_agreement(replacement))?;
        let by_file = replacements.chunk_by(|one, other| one.0.path == other.0.path);
        self.check_editable(by_file.map(|in_file| in_file[0].0))
    }

    /// Refuses to edit a library, or a file that is loaded twice, as its copy would not follow.
    pub fn check_editable<'a>(&self, files: impl Iterator<Item = &'a File>) -> Answer<()> {
        for file in files.filter(|_| self.hooks.layout == Layout::OnDemand) {
            let path = file.path.display();
            if self.files.is_of_library(file) {
                return Err(Failure::refusal(format!(
                    "{path} belongs to a library, and is not edited"
                )));
            }
            if let Some(other) = self.files.library.other_path(&file.path) {
                return Err(Failure::refusal(format!(
                    "{path} is also loaded as {}",
                    other.display()
                )));
            }
            self.files.library.doubt(&file.path);
        }
        Ok(())
    }

    /// Refuses if the editor, once it has read the file, may take the range for another.
    fn check_agreement(&self, (file, range, new): &Replacement<'_>) -> Answer<()> {
        let is_agreed = match file.origin.agreement {
            Agreement::Everywhere => true,
            Agreement::InAscii => {
                let text = file.text.as_str();
                let line = text[..text.floor_char_boundary(range.start)].rfind('\n').unwrap_or(0);
                new.is_ascii() && text.get(line..range.end).is_some_and(str::is_ascii)
            }
            Agreement::Nowhere => false,
        };
        if is_agreed {
            return Ok(());
        }
        let place = self.place(file, range.start);
        Err(Failure::refusal(format!(
            "the encoding or the line ends before {place} are in doubt: open that file first"
        )))
    }
}
