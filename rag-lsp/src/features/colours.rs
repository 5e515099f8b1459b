//! Semantic tokens, and when the client has to ask for them again.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::ops::Range;
use std::path::{Path, PathBuf};

use rustc_hash::FxBuildHasher;
use serde_json::{Value, json};

use super::Features;
use super::names::Occurrence;
use super::view::{EVERYWHERE, View};
use crate::Kind;
use crate::failure::Answer;
use crate::project::file::File;
use crate::project::files::Rooted;
use crate::project::units::PROJECT;
use crate::protocol::client::Client;
use crate::protocol::types::{Position, Span, field};

/// The legend of the modifiers. Each has the bit of its index.
pub const MODIFIERS: [&str; 2] = ["declaration", "readonly"];

/// For the open files of a project, a version and the hash of the tokens that the client may have.
pub type Coloured = BTreeMap<PathBuf, (i64, u64)>;

#[derive(Hash)]
struct Token {
    range: Range<usize>,
    kind: Kind,
    is_declaration: bool,
}

impl Features<'_> {
    pub(super) fn semantic_tokens(&mut self, params: &Value) -> Answer {
        let within: Option<Span> = field(params, "/range")?;
        let (data, path, state) = self.in_file(params, |view, file| {
            let all = tokens(view, file)?;
            let state = state(file, &all);
            Ok((encoded(file, &all, within), file.path.clone(), state))
        })?;
        if let Some(state) = state.filter(|_| self.follows_colours()) {
            // For an unchanged text, the client may keep other ranges from an earlier answer.
            let known = self.coloured.entry(path).or_insert(state);
            if known.0 != state.0 {
                *known = state;
            }
        }
        Ok(json!({ "data": data }))
    }

    /// A client asks again by itself only for the document that it has changed.
    pub(super) fn refresh_colours(&mut self, client: &mut Client<'_>) -> Answer<()> {
        let follows = self.follows_colours();
        let units = &mut self.workspace.units;
        let project = units.all.get_mut(Path::new(PROJECT));
        let Some(unit) = project.filter(|_| follows) else { return Ok(()) };
        self.interrupt.uncover()?;
        unit.settle(self.interrupt)?;
        let view = View::new(self.hooks, self.interrupt, unit);
        let open = units.open.keys().filter(|path| view.files.held.contains_key(*path));
        let mut coloured = Coloured::new();
        for file in open.filter_map(|path| view.files.at(path)) {
            let state = state(&file, &tokens(&view, &file)?);
            coloured.extend(state.map(|state| (file.path.clone(), state)));
        }
        self.interrupt.check()?;
        let is_stale = coloured.iter().any(|(path, new)| {
            self.coloured.get(path).is_some_and(|old| old.0 == new.0 && old.1 != new.1)
        });
        if is_stale {
            client.request("workspace/semanticTokens/refresh", Value::Null);
        }
        self.coloured = coloured;
        Ok(())
    }

    fn follows_colours(&self) -> bool {
        self.hooks.is_project() && self.abilities.refreshes_tokens && self.offers("semanticTokens")
    }
}

/// `None` for a closed file.
fn state(file: &File, tokens: &[Token]) -> Option<(i64, u64)> {
    Some((file.origin.version?, FxBuildHasher.hash_one(tokens)))
}

/// A token for each name that has a declaration.
fn tokens<'t>(view: &View<'t>, file: &Rooted<'t>) -> Answer<Vec<Token>> {
    let token = |Occurrence { range, is_declaration, decl, .. }| {
        Some(Token { range, kind: view.hooks.kind(decl?), is_declaration })
    };
    Ok(view.occurrences(file, &EVERYWHERE)?.into_iter().filter_map(token).collect())
}

fn encoded(file: &File, tokens: &[Token], within: Option<Span>) -> Vec<usize> {
    let text = &file.text;
    let within = within.map_or(0..usize::MAX, |span| text.range(span));
    let mut data = Vec::new();
    let mut previous = Position { line: 0, character: 0 };
    let mut passed = 0;
    for Token { range, kind, is_declaration } in tokens {
        let Span { start, end } = text.span(range);
        let is_wanted = range.start < within.end && within.start < range.end;
        let is_legal = range.start >= passed && start.line == end.line;
        if is_wanted && is_legal {
            data.extend([
                start.line - previous.line,
                start.character - if start.line == previous.line { previous.character } else { 0 },
                end.character - start.character,
                kind.token_type(),
                usize::from(*is_declaration) | usize::from(*kind == Kind::Constant) << 1,
            ]);
            previous = start;
            passed = range.end;
        }
    }
    data
}
