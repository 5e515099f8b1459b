//! Code actions: the language's quick fixes, and the offers to explain.

use serde_json::{Value, json};

use super::edits::outdated;
use super::view::{Cursor, View};
use super::{Features, explain};
use crate::failure::Answer;
use crate::hooks::Hooks;
use crate::project::files::Rooted;
use crate::protocol::client::{Abilities, Client};
use crate::protocol::types::{Span, field};

const FIX: &str = "quickfix";
const EXPLANATION: &str = "source";
/// The `triggerKind` of a request that the editor makes unasked.
const AUTOMATIC: u8 = 2;

/// VS Code shows a menu for a kind only if it is declared.
pub fn options(hooks: &Hooks, abilities: Abilities) -> Value {
    match hooks.explained {
        _ if !abilities.has_action_literals => json!(true),
        Some(_) => json!({ "codeActionKinds": [FIX, EXPLANATION] }),
        None => json!({ "codeActionKinds": [FIX] }),
    }
}

/// The command that applies a fix, for a client whose actions cannot hold edits.
pub fn fix_command(hooks: &Hooks, abilities: Abilities) -> Option<String> {
    let is_needed = !abilities.has_action_literals && abilities.applies_edits;
    is_needed.then(|| format!("{}.fix", hooks.name))
}

impl Features<'_> {
    pub(super) fn actions(&mut self, params: &Value) -> Answer {
        let span: Span = field(params, "/range")?;
        let only: Option<Vec<&str>> = field(params, "/context/only")?;
        // The empty kind is above all others.
        let is_wanted =
            |kind: &str| only.as_ref().is_none_or(|it| it.contains(&kind) || it.contains(&""));
        let mut actions = Vec::new();
        if is_wanted(FIX) {
            match self.with_current_texts(params, |this| this.fixes(params, span)) {
                Ok(Value::Array(fixes)) => actions = fixes,
                Err(failure) if !failure.is_refusal() => return Err(failure),
                _ => {}
            }
        }
        if is_wanted(EXPLANATION) && params["context"]["triggerKind"] != AUTOMATIC {
            let commands = self.in_file(params, |view, file| {
                let cursor = |offset| Cursor { view, file, offset };
                Ok(file.text.offset(span.start).map(cursor).map(explain::offers))
            })?;
            actions.extend(commands.into_iter().flatten().map(|command| {
                if self.abilities.has_action_literals {
                    json!({ "title": command["title"], "kind": EXPLANATION, "command": command })
                } else {
                    command
                }
            }));
        }
        Ok(actions.into())
    }

    /// Runs a [`fix_command`]. Its edit is computed anew, since the text may have changed.
    pub(super) fn apply_fix(&mut self, argument: &Value, client: &mut Client<'_>) -> Answer {
        let span = field(argument, "/range")?;
        let edit = self.with_current_texts(argument, |this| {
            this.in_file(argument, |view, file| {
                let mut all = fixes(view, file, span)?.into_iter();
                let same = all.find(|fix| fix.identity == *argument).ok_or_else(outdated)?;
                Ok(same.edit)
            })
        })?;
        client.request("workspace/applyEdit", json!({ "label": argument["title"], "edit": edit }));
        Ok(Value::Null)
    }

    /// As the client takes them, or `null` if there are none.
    fn fixes(&mut self, params: &Value, span: Span) -> Answer {
        let command = fix_command(self.hooks, self.abilities);
        let has_literals = self.abilities.has_action_literals;
        let all = self.in_file(params, |view, file| fixes(view, file, span))?;
        let actions = all.into_iter().filter_map(|Fix { identity, diagnostic, edit }| {
            let title = &identity["title"];
            Some(if has_literals {
                json!({ "title": title, "kind": FIX, "diagnostics": [diagnostic], "edit": edit })
            } else {
                json!({ "title": title, "command": command.as_ref()?, "arguments": [identity] })
            })
        });
        let actions: Vec<Value> = actions.collect();
        Ok(if actions.is_empty() { Value::Null } else { actions.into() })
    }
}

struct Fix {
    /// Its title, and what it does to which version of which document.
    identity: Value,
    diagnostic: Value,
    edit: Value,
}

/// A fix is offered on all of its line, since an editor can hardly stand on a missing `;`.
fn fixes<'t>(view: &View<'t>, file: &Rooted<'t>, span: Span) -> Answer<Vec<Fix>> {
    let origin = &file.origin;
    let mut all = Vec::new();
    for diagnostic in view.diagnostics(file)?.iter().filter(|it| !it.fixes.is_empty()) {
        let range = file.text.span(&diagnostic.range);
        if range.start.line > span.end.line || span.start.line > range.end.line {
            continue;
        }
        for fix in &diagnostic.fixes {
            let edits = fix.edits.iter().map(|(range, text)| json!([file.text.span(range), text]));
            let replacements =
                fix.edits.iter().map(|(range, text)| (&**file, range.clone(), &**text));
            all.push(Fix {
                identity: json!({
                    "title": fix.title,
                    "textDocument": { "uri": origin.uri, "version": origin.version },
                    "range": range,
                    "edits": Value::from_iter(edits),
                }),
                diagnostic: json!(view.for_client(file, diagnostic)),
                edit: view.workspace_edit(&Vec::from_iter(replacements))?,
            });
        }
    }
    Ok(all)
}
