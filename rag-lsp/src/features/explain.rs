//! The commands that show why an attribute has its value.

use std::ops::Range;
use std::path::PathBuf;
use std::{fs, io};

use lsp_server::ErrorCode;
use rag_core::Unwrap;
use rag_core::inspect::{self, Explorer};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::Features;
use super::view::{Cursor, View};
use crate::failure::{Answer, Failure};
use crate::hooks::Hooks;
use crate::node::Node;
use crate::project::files::Rooted;
use crate::protocol::client::Client;
use crate::protocol::types::field;
use crate::protocol::uri::uri_of;

/// The explorer shows one source, so a project has only the first.
pub fn commands(hooks: &Hooks) -> Vec<String> {
    let verbs: &[&str] = match hooks.explained {
        None => &[],
        Some(_) if hooks.is_project() => &["explain"],
        Some(_) => &["explain", "explore"],
    };
    verbs.iter().map(|verb| format!("{}.{verb}", hooks.name)).collect()
}

/// The commands for the attributes that the name or the innermost node at the cursor has.
pub fn offers(cursor: Cursor<'_, '_>) -> Vec<Value> {
    let Cursor { view, file, offset } = cursor;
    let Some(attributes) = &view.hooks.explained else { return Vec::new() };
    let (Some(node), commands) = (subject(cursor), commands(view.hooks)) else { return Vec::new() };
    let action = |title: String, command: &str, attribute: Option<&str>| {
        let argument = json!({
            "textDocument": { "uri": file.origin.uri },
            "position": file.text.position(offset),
            "attribute": attribute,
        });
        json!({ "title": title, "command": command, "arguments": [argument] })
    };
    let explanations =
        attributes.iter().filter(|it| has(node, it) || has(Node(node.0.wrapped()), it));
    let explanations =
        explanations.map(|it| action(format!("Explain `{it}`"), &commands[0], Some(it)));
    let exploration = commands.get(1).map(|it| action("Explore the attributes".into(), it, None));
    explanations.chain(exploration).collect()
}

impl Features<'_> {
    /// Gives the explanation, or the URI of the explorer's page, and has the client show it.
    pub(super) fn explain(
        &mut self,
        command: &str,
        argument: &Value,
        client: &mut Client<'_>,
    ) -> Answer {
        match commands(self.hooks).iter().position(|known| known == command) {
            Some(0) => {
                let attribute = field(argument, "/attribute")?;
                let text = self.at_cursor(argument, |cursor| explanation(cursor, attribute))?;
                if let Some(text) = text.as_str() {
                    let path = self.pages.write("txt", text)?;
                    if self.abilities.shows_documents {
                        let params = json!({ "uri": uri_of(&path), "takeFocus": true });
                        client.request("window/showDocument", params);
                    } else {
                        client.show(&format!("The explanation is in {}", path.display()));
                    }
                }
                Ok(text)
            }
            Some(_) => {
                let page = self.in_file(argument, explorer_page)?;
                let uri = uri_of(&self.pages.write("html", &page)?);
                if self.abilities.shows_documents {
                    client.request("window/showDocument", json!({ "uri": uri, "external": true }));
                }
                // There may be no browser to open it.
                client.show(&format!("The explorer is at {uri}"));
                Ok(uri.into())
            }
            None => {
                let message = format!("this server has no command `{command}`");
                Err(Failure::new(ErrorCode::InvalidParams, message))
            }
        }
    }
}

fn subject<'t>(cursor: Cursor<'_, 't>) -> Option<Node<'t>> {
    cursor.occurrence().map(|occurrence| occurrence.node).or_else(|| cursor.innermost())
}

fn has(node: Node<'_>, attribute: &str) -> bool {
    let name = attribute.rsplit("::").next();
    inspect::attributes(node.0).iter().any(|it| Some(it.name) == name && !it.has_arguments)
}

fn explanation(cursor: Cursor<'_, '_>, attribute: &str) -> Answer {
    let Some(innermost) = subject(cursor) else { return Ok(Value::Null) };
    let node = innermost.and_ancestors().find(|&node| has(node, attribute)).unwrap_or(innermost);
    let explanation =
        inspect::explain(node.0, attribute).map_err(|error| Failure::refusal(error.to_string()))?;
    let place = |node, range: Range<usize>| match cursor.view.files.around(Node(node)) {
        Some(file) if file.path != cursor.file.path => {
            let name = file.path.file_name().unwrap_or_default().display();
            format!("{name}:{}", file.text.place(range.start))
        }
        _ => cursor.file.text.place(range.start),
    };
    Ok(explanation.display_in_files(place).to_string().into())
}

fn explorer_page<'t>(view: &View<'t>, file: &Rooted<'t>) -> Answer<String> {
    let top = file.top.ok_or_else(|| Failure::refusal("the file does not parse"))?;
    let title = file.path.to_string_lossy();
    let mut explorer = Explorer::new(top.0, file.text.as_str()).title(title);
    for diagnostic in view.diagnostics(file)? {
        explorer = explorer.error(diagnostic.range, diagnostic.message);
    }
    Ok(explorer.html())
}

/// The files that have been shown to the client. They go when the session ends.
#[derive(Default)]
pub struct Pages {
    folder: Option<TempDir>,
    count: usize,
}

impl Pages {
    fn write(&mut self, extension: &str, contents: &str) -> Answer<PathBuf> {
        let written =
            self.new_path(extension).and_then(|path| fs::write(&path, contents).map(|()| path));
        written.map_err(|error| Failure::refusal(format!("cannot write a temporary file: {error}")))
    }

    fn new_path(&mut self, extension: &str) -> io::Result<PathBuf> {
        let folder = match &mut self.folder {
            Some(folder) => folder,
            none => none.insert(TempDir::with_prefix("rag-lsp-")?),
        };
        self.count += 1;
        Ok(folder.path().join(format!("attributes-{}.{extension}", self.count)))
    }
}
