//! Diagnostics for people, in rustc's form.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::Diagnostic;
use super::excerpt::Excerpt;
use super::terminal::{MARKER, printable};
use crate::{Position, Source};

pub(super) fn render(
    source: &Source,
    shown: &[Diagnostic],
    hidden: &[Diagnostic],
    has_color: bool,
) -> String {
    let renderer =
        if has_color { Renderer::styled() } else { Renderer::plain() }.term_width(UNLIMITED_WIDTH);
    let mut groups: Vec<_> = shown.iter().map(|diagnostic| group(source, diagnostic)).collect();
    if !hidden.is_empty() {
        let are_warnings = hidden.iter().all(|diagnostic| diagnostic.code.is_warning());
        let count = hidden.len();
        let noun = if are_warnings { "warning" } else { "error" };
        let verb = if count == 1 { " is" } else { "s are" };
        groups.push(Group::with_title(
            Level::NOTE.primary_title(format!("{count} more {noun}{verb} not shown")),
        ));
    }
    let rendered = groups
        .into_iter()
        .map(|group| without_excerpt_positions(&renderer.render(&[group])) + "\n");
    rendered.collect::<Vec<_>>().join("\n")
}

/// Wider than any excerpt, so that the renderer does not trim it again.
const UNLIMITED_WIDTH: usize = 1000;

fn group(source: &Source, diagnostic: &Diagnostic) -> Group<'static> {
    let first = Excerpt::around(source, diagnostic.span);
    let primary = AnnotationKind::Primary.span(first.locate(diagnostic.span));
    let mut excerpts = vec![(first, vec![primary])];
    for label in &diagnostic.labels {
        let showing = excerpts.iter().position(|(excerpt, _)| excerpt.shows_start_of(label.span));
        let index = showing.unwrap_or_else(|| {
            excerpts.push((Excerpt::around(source, label.span), Vec::new()));
            excerpts.len() - 1
        });
        let (excerpt, annotations) = &mut excerpts[index];
        annotations.push(
            AnnotationKind::Context
                .span(excerpt.locate(label.span))
                .label(printable(&label.message)),
        );
    }
    let level = if diagnostic.code.is_warning() { Level::WARNING } else { Level::ERROR };
    level
        .primary_title(printable(&diagnostic.message))
        .id(diagnostic.code.to_string())
        .elements(
            excerpts
                .into_iter()
                .map(|(excerpt, annotations)| snippet(source, &excerpt, annotations)),
        )
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note))))
        .elements(diagnostic.help.iter().map(|help| Level::HELP.message(printable(help))))
}

/// The renderer appends a position to the path, but counts columns from the start of the excerpt.
/// So the path holds the true position, and a marker from which to cut the other one.
fn snippet<'a>(
    source: &Source,
    excerpt: &Excerpt<'_>,
    annotations: Vec<Annotation<'a>>,
) -> Snippet<'a, Annotation<'a>> {
    let Position { line, column } = excerpt.position;
    Snippet::source(excerpt.text())
        .line_start(line as usize)
        .path(format!("{}:{line}:{column}{MARKER}", printable(source.name())))
        .annotations(annotations)
}

fn without_excerpt_positions(rendered: &str) -> String {
    let mut pieces = rendered.split(MARKER);
    let first = pieces.next();
    let later = pieces
        .map(|piece| piece.trim_start_matches(|next: char| next == ':' || next.is_ascii_digit()));
    first.into_iter().chain(later).collect()
}
