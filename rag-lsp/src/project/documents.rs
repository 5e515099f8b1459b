//! The documents that are open in the editor.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_server::ErrorCode;

use crate::failure::{Answer, Failure};
use crate::protocol::buffer::Buffer;
use crate::protocol::client::Abilities;
use crate::protocol::types::{Change, Opened};
use crate::protocol::uri::path_of;

pub struct Documents {
    abilities: Abilities,
    /// By the path in the URI.
    pub all: BTreeMap<PathBuf, Document>,
    /// Counts each opening and each change.
    revision: u64,
}

pub struct Document {
    pub uri: String,
    pub version: i64,
    pub buffer: Buffer,
    /// When it was opened, and when its text last changed.
    pub opened: u64,
    pub changed: u64,
    /// Whether it only shows a text that is no part of the workspace, as a diff view does.
    pub is_aside: bool,
    /// The path by which its file is known. With links, several documents may have the same.
    pub file: PathBuf,
    /// Not after a change has been lost.
    is_in_step: bool,
}

impl Documents {
    pub fn new(abilities: Abilities) -> Documents {
        Documents { abilities, all: BTreeMap::new(), revision: 0 }
    }

    pub fn open(&mut self, Opened { uri, version, text }: Opened, is_aside: bool) {
        self.revision += 1;
        let path = path_of(&uri);
        let document = Document {
            uri,
            version,
            buffer: Buffer::new(text, self.abilities.ends_lines_at_cr),
            opened: self.revision,
            changed: self.revision,
            is_aside,
            file: path.clone(),
            is_in_step: true,
        };
        self.all.insert(path, document);
    }

    pub fn change(&mut self, uri: &str, version: Option<i64>, changes: Vec<Change>) -> Answer<()> {
        let document = self.all.get_mut(&path_of(uri)).ok_or_else(|| not_open(uri))?;
        for change in changes {
            document.is_in_step |= change.range.is_none();
            document.buffer.apply(change, self.abilities.encoding);
        }
        self.revision += 1;
        document.changed = self.revision;
        document.version = version.unwrap_or(document.version);
        Ok(())
    }

    /// Notes a change that could not be read. Without a URI, it may have been to any document.
    pub fn lose_change(&mut self, uri: Option<&str>) {
        let path = uri.map(path_of);
        for (its_path, document) in &mut self.all {
            document.is_in_step &= path.as_ref().is_some_and(|path| path != its_path);
        }
    }

    pub fn close(&mut self, uri: &str) -> Answer<()> {
        self.all.remove(&path_of(uri)).map(drop).ok_or_else(|| not_open(uri))
    }

    /// The document whose text counts for each file: the one `asked` of, or else the last changed.
    pub fn by_file(&self, asked: Option<&Path>) -> BTreeMap<&Path, &Document> {
        let mut all: Vec<_> = self.all.iter().collect();
        all.sort_by_key(|(path, document)| (Some(path.as_path()) == asked, document.changed));
        let mut by_file = BTreeMap::new();
        by_file.extend(all.into_iter().map(|(_, document)| (document.file.as_path(), document)));
        by_file
    }

    /// Refuses unless the server knows the one text of each of these documents' files.
    pub fn check_known(&self, matters: impl Fn(&Document) -> bool) -> Answer<()> {
        let by_file = self.by_file(None);
        for (path, document) in self.all.iter().filter(|(_, document)| matters(document)) {
            let name = path.display();
            let other = by_file[document.file.as_path()];
            if !document.is_in_step {
                let reason = format!("a change to {name} was lost: close it, and open it again");
                return Err(Failure::refusal(reason));
            }
            if other.uri != document.uri && other.buffer.text() != document.buffer.text() {
                return Err(Failure::refusal(format!(
                    "{name} is also open as {}, with another text: close one of them",
                    path_of(&other.uri).display()
                )));
            }
        }
        Ok(())
    }
}

pub fn not_open(uri: &str) -> Failure {
    Failure::new(ErrorCode::InvalidParams, format!("the document {uri} is not open"))
}
