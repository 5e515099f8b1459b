//! One diagnostic as text: for people, on a line, or for tools.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};
use serde_json::{Value, json};

use super::paths::shown;
use crate::Diagnostic;
use crate::project::file::File;

/// So many bytes of a line are shown on either side of a place.
const CONTEXT: usize = 120;
/// Wider than any excerpt, so that the renderer does not cut it again.
const WIDTH: usize = 16 * CONTEXT;
/// A noncharacter, which [`printable`] lets into no text.
const MARKER: char = '\u{fdd0}';

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Human,
    Short,
    Json,
}

/// Finds another file of the project.
type Other<'a> = &'a dyn Fn(&Path) -> Option<Arc<File>>;

impl Format {
    /// It ends with a line end. Only the form for people has colours.
    pub fn render(self, file: &Arc<File>, diagnostic: &Diagnostic, other: Other<'_>) -> String {
        let related = diagnostic.related.iter().filter_map(|related| {
            let its_file = related.path.as_deref().map_or_else(|| Some(Arc::clone(file)), other)?;
            Some((its_file, &related.range, related.message.as_str()))
        });
        match self {
            Format::Human => for_people(file, diagnostic, &Vec::from_iter(related)),
            Format::Short => {
                let message = diagnostic.message.lines().next().unwrap_or_default();
                let prefix = if diagnostic.is_error { "" } else { "warning: " };
                let place = file.text.place(diagnostic.range.start);
                printable(&format!("{}:{place}: {prefix}{message}", shown(&file.path))) + "\n"
            }
            Format::Json => {
                let mut object = placed(file, &diagnostic.range, &diagnostic.message);
                object["severity"] = if diagnostic.is_error { "error" } else { "warning" }.into();
                object["code"] = diagnostic.code.clone().into();
                object["related"] =
                    related.map(|(file, range, message)| placed(&file, range, message)).collect();
                // The stream would take U+007F for a part of a colour, and drop it.
                object.to_string().replace('\x7f', "\\u007f") + "\n"
            }
        }
    }
}

/// With an escape for each character that a terminal would obey, or that turns the text around.
pub fn printable(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | MARKER => {
                printable.extend(character.escape_unicode())
            }
            _ if character.is_control() => printable.extend(character.escape_default()),
            _ => printable.push(character),
        }
    }
    printable
}

fn placed(file: &File, range: &Range<usize>, message: &str) -> Value {
    let (line, column) = file.text.line_and_column(range.start);
    let (end_line, end_column) = file.text.line_and_column(range.end.max(range.start));
    json!({
        "file": shown(&file.path),
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
        "message": message,
    })
}

/// The first line of the message is the title, and each other one a note.
fn for_people(
    file: &File,
    diagnostic: &Diagnostic,
    related: &[(Arc<File>, &Range<usize>, &str)],
) -> String {
    let mut lines = diagnostic.message.lines().map(printable);
    let level = if diagnostic.is_error { Level::ERROR } else { Level::WARNING };
    let mut title = level.primary_title(lines.next().unwrap_or_default());
    if let Some(code) = &diagnostic.code {
        title = title.id(printable(code));
    }
    let notes = lines.map(|line| Level::NOTE.no_name().message(line));
    let fixes = diagnostic.fixes.iter().map(|fix| Level::HELP.message(printable(&fix.title)));
    let first = title.element(excerpt(file, &diagnostic.range));
    let mut groups = vec![first.elements(notes).elements(fixes)];
    groups.extend(related.iter().map(|(file, range, message)| {
        Level::NOTE.secondary_title(printable(message)).element(excerpt(file, range))
    }));
    without_excerpt_positions(&Renderer::styled().term_width(WIDTH).render(&groups)) + "\n\n"
}

/// The renderer appends a position to each path, but counts columns from the start of the excerpt.
/// So the path holds the true position, and a marker from which to cut the other one.
fn without_excerpt_positions(rendered: &str) -> String {
    let mut pieces = rendered.split(MARKER);
    let first = pieces.next();
    let later = pieces
        .map(|piece| piece.trim_start_matches(|next: char| next == ':' || next.is_ascii_digit()));
    first.into_iter().chain(later).collect()
}

/// The line on which a range starts, or of a long one only the part around that.
fn excerpt(file: &File, range: &Range<usize>) -> Snippet<'static, Annotation<'static>> {
    let text = file.text.as_str();
    let start = text.floor_char_boundary(range.start);
    let before = &text[text.ceil_char_boundary(start.saturating_sub(CONTEXT))..start];
    let before = before.rsplit('\n').next().unwrap_or_default();
    let rest = &text[start..text.floor_char_boundary(start + CONTEXT)];
    let rest = rest.split('\n').next().unwrap_or_default();
    let (marked, after) = rest.split_at(rest.ceil_char_boundary(range.end.saturating_sub(start)));
    let [before, marked, after] =
        [before, marked, after].map(|part| printable(&part.replace('\t', "    ")));
    let annotation = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
    // The blank gives an error at the end of an empty line something to stand on.
    let line = format!(
        "{before}{marked}{}",
        if marked.is_empty() && after.is_empty() { " " } else { &after }
    );
    let path = format!("{}:{}{MARKER}", printable(&shown(&file.path)), file.text.place(start));
    Snippet::source(line)
        .path(path)
        .line_start(file.text.position(start).line + 1)
        .annotation(annotation)
}
