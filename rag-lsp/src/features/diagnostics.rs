//! Finds the diagnostics, and publishes those that have changed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Value, json};

use super::Features;
use super::view::View;
use crate::Diagnostic;
use crate::failure::{Answer, contained};
use crate::node::Served;
use crate::protocol::client::Client;
use crate::protocol::types::Span;
use crate::protocol::uri::path_of;

/// What the client shows, by unit and by file.
pub type Published = BTreeMap<PathBuf, Reports>;
type Reports = BTreeMap<PathBuf, Report>;

#[derive(Serialize)]
pub struct Report {
    uri: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<i64>,
    /// Each keystroke sends them all, and as `Value`s thousands would take longer than the check.
    diagnostics: Box<RawValue>,
}

/// A diagnostic as the protocol has it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Shown<'a> {
    range: Span,
    severity: u8,
    source: &'a str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    code: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_information: Vec<Value>,
}

impl Report {
    fn new(uri: String, version: Option<i64>, diagnostics: &[Shown<'_>]) -> Report {
        let diagnostics = to_raw_value(diagnostics).expect("all keys are strings");
        Report { uri, version, diagnostics }
    }

    fn is_empty(&self) -> bool {
        self.diagnostics.get() == "[]"
    }

    fn contents(&self) -> (&str, Option<i64>, &str) {
        (&self.uri, self.version, self.diagnostics.get())
    }
}

const PUBLISH: &str = "textDocument/publishDiagnostics";

impl<L: Served> Features<'_, L> {
    /// Fails only if it is cancelled.
    pub fn publish(&mut self, client: &mut Client<'_>) -> Answer<()> {
        self.workspace.flush();
        while let Some(key) = self.workspace.units.unchecked.first().cloned() {
            let reports = match contained(|| self.reports(&key, client)).and_then(|it| it) {
                Ok(reports) => reports,
                Err(failure) if failure.is_cancellation() => return Err(failure),
                Err(failure) => {
                    client.log_error(&format!("the analysis has failed: {}", failure.message));
                    Reports::new()
                }
            };
            // An edit has overtaken the check.
            self.interrupt.check()?;
            let mut old = self.published.remove(&key).unwrap_or_default();
            for (path, report) in &reports {
                // An editor that reloads a file drops its diagnostics, and starts the versions anew.
                let is_new = self.workspace.units.unannounced.remove(path);
                let moved = |shown: &mut Report| {
                    shown.uri != report.uri && path_of(&shown.uri) != path_of(&report.uri)
                };
                let mut shown = old.remove(path);
                // The file is now open by a link. This comes first: Neovim has one buffer for both.
                if let Some(moved) = shown.take_if(moved).filter(|moved| !moved.is_empty()) {
                    client.notify(PUBLISH, Report::new(moved.uri, None, &[]));
                }
                let shown = shown.filter(|_| !is_new);
                let is_news = report.version.is_some() || !report.is_empty();
                if shown.map_or(is_news, |shown| shown.contents() != report.contents()) {
                    client.notify(PUBLISH, report);
                }
            }
            for Report { uri, .. } in old.into_values() {
                client.notify(PUBLISH, Report::new(uri, None, &[]));
            }
            if !reports.is_empty() {
                self.published.insert(key.clone(), reports);
            }
            // Any other failure is reported to the request for the tokens.
            match contained(|| self.refresh_colours(client)).and_then(|it| it) {
                Err(failure) if failure.is_cancellation() => return Err(failure),
                _ => self.workspace.units.unchecked.remove(&key),
            };
        }
        Ok(())
    }

    fn reports(&mut self, key: &Path, client: &mut Client<'_>) -> Answer<Reports> {
        let mut reports = Reports::new();
        let Some(unit) = self.workspace.units.all.get_mut(key) else { return Ok(reports) };
        unit.parse(self.interrupt)?;
        // Syntax errors alone need no repair.
        if unit.files.iter().any(|file| file.syntax_errors.is_empty()) {
            unit.settle(self.interrupt)?;
        }
        let view = View::new(self.hooks, self.abilities, self.interrupt, unit);
        for (index, file) in view.files.iter().enumerate() {
            if file.origin.version.is_none() && !self.hooks.is_project {
                continue;
            }
            let diagnostics = match view.diagnostics(index) {
                Err(failure) if !failure.is_cancellation() => {
                    let message = format!("the analysis has failed: {}", failure.message);
                    client.log_error(&format!("{}: {message}", file.path.display()));
                    vec![Diagnostic::error(0..0, message)]
                }
                other => other?,
            };
            let shown: Vec<_> = diagnostics.iter().map(|it| view.for_client(index, it)).collect();
            let report = Report::new(file.origin.uri.clone(), file.origin.version, &shown);
            reports.insert(file.path.clone(), report);
        }
        Ok(reports)
    }
}

impl<L: Served> View<'_, L> {
    /// What is shown for a file.
    pub fn diagnostics(&self, file: usize) -> Answer<Vec<Diagnostic>> {
        match &self.files[file].syntax_errors[..] {
            [] => self.semantic_diagnostics(file),
            errors => Ok(errors.to_vec()),
        }
    }

    pub fn semantic_diagnostics(&self, file: usize) -> Answer<Vec<Diagnostic>> {
        let Some((top, tree)) = self.top(file).zip(self.tree) else { return Ok(Vec::new()) };
        self.interrupt.check()?;
        contained(|| {
            let wrong_type = "`diagnostics` must take the root, or in a project a file's node";
            self.hooks
                .diagnostics
                .iter()
                .flat_map(|hook| hook(top, tree).expect(wrong_type))
                .collect()
        })
    }

    pub fn for_client<'a>(&'a self, file: usize, diagnostic: &'a Diagnostic) -> Shown<'a> {
        let related = diagnostic.related.iter().filter_map(|related| {
            let file = match &related.path {
                Some(path) => self.files.binary_search_by(|file| file.path.cmp(path)).ok()?,
                None => file,
            };
            Some(json!({ "location": self.location(file, &related.range), "message": related.message }))
        });
        Shown {
            range: self.text(file).span(&diagnostic.range),
            severity: if diagnostic.is_error { 1 } else { 2 },
            source: &self.hooks.name,
            message: &diagnostic.message,
            code: diagnostic.code.as_deref(),
            related_information: related.collect(),
        }
    }
}
