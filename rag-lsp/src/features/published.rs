//! Diagnostics as the protocol has them, and which of them the client shows.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::view::{Location, View};
use crate::Diagnostic;
use crate::failure::Answer;
use crate::project::file::File;
use crate::protocol::client::{Client, notification};
use crate::protocol::types::Span;
use crate::protocol::uri::path_of;

const PUBLISH: &str = "textDocument/publishDiagnostics";

/// The last report on each file that is open or has diagnostics.
#[derive(Default)]
pub struct Published(FxHashMap<PathBuf, Report>);

#[derive(PartialEq)]
pub struct Report {
    uri: String,
    is_open: bool,
    is_empty: bool,
    /// Each keystroke sends it, and as `Value`s thousands of diagnostics would take longer than the check.
    message: Vec<u8>,
}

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
    related_information: Vec<Related<'a>>,
}

#[derive(Serialize)]
struct Related<'a> {
    location: Location,
    message: &'a str,
}

impl Published {
    /// Sends a report unless the client shows the same. It shows nothing for a file that `is_new`.
    pub fn show(&mut self, path: PathBuf, report: Report, is_new: bool, client: &mut Client<'_>) {
        let has_moved = |shown: &mut Report| {
            shown.uri != report.uri && path_of(&shown.uri) != path_of(&report.uri)
        };
        let mut shown = self.0.remove(&path);
        // The file is now open by a link. This comes first: Neovim has one buffer for both.
        if let Some(moved) = shown.take_if(has_moved).filter(|moved| !moved.is_empty) {
            client.send_bytes(&Report::new(moved.uri, None, &[]).message);
        }
        let is_news = report.is_open || !report.is_empty;
        let shown = shown.filter(|_| !is_new);
        if shown.map_or(is_news, |shown| shown != report) {
            client.send_bytes(&report.message);
        }
        if is_news {
            self.0.insert(path, report);
        }
    }

    pub fn withdraw(&mut self, path: &Path, client: &mut Client<'_>) {
        if let Some(Report { uri, .. }) = self.0.remove(path) {
            client.send_bytes(&Report::new(uri, None, &[]).message);
        }
    }

    pub fn closed_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.0.iter().filter(|(_, report)| !report.is_open).map(|(path, _)| path)
    }
}

impl Report {
    fn new(uri: String, version: Option<i64>, diagnostics: &[Shown<'_>]) -> Report {
        #[derive(Serialize)]
        struct Params<'a> {
            uri: &'a str,
            #[serde(skip_serializing_if = "Option::is_none")]
            version: Option<i64>,
            diagnostics: &'a [Shown<'a>],
        }
        let message = notification(PUBLISH, Params { uri: &uri, version, diagnostics });
        Report { uri, is_open: version.is_some(), is_empty: diagnostics.is_empty(), message }
    }
}

impl View<'_> {
    /// A failed analysis is logged, and shown at the start of the file.
    pub fn report(
        &self,
        file: &File,
        found: Answer<Vec<Diagnostic>>,
        client: &mut Client<'_>,
    ) -> Answer<Report> {
        let diagnostics = match found {
            Err(failure) if !failure.is_cancellation() => {
                let message = format!("the analysis has failed: {}", failure.message);
                client.log_error(&format!("{}: {message}", file.path.display()));
                vec![Diagnostic::error(0..0, message)]
            }
            other => other?,
        };
        let shown = Vec::from_iter(diagnostics.iter().map(|it| self.for_client(file, it)));
        Ok(Report::new(file.origin.uri.clone(), file.origin.version, &shown))
    }

    pub fn for_client<'a>(&'a self, file: &File, diagnostic: &'a Diagnostic) -> Shown<'a> {
        let related = diagnostic.related.iter().filter_map(|related| {
            let location = match &related.path {
                Some(path) => Location::new(&self.files.at(path)?.file, &related.range),
                None => Location::new(file, &related.range),
            };
            Some(Related { location, message: &related.message })
        });
        Shown {
            range: file.text.span(&diagnostic.range),
            severity: if diagnostic.is_error { 1 } else { 2 },
            source: &self.hooks.name,
            message: &diagnostic.message,
            code: diagnostic.code.as_deref(),
            related_information: related.collect(),
        }
    }
}
