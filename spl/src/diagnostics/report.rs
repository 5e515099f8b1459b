//! The errors of one file, ready to be shown.

use super::{Diagnostic, json, text};
use crate::Source;

/// Renders the errors of a source for people or for tools.
///
/// ```
/// let source = spl::Source::decode("a.spl", b"proc main() { printi(+1); }")?;
/// let errors = spl::parse(source.text()).unwrap_err();
/// let text = spl::Report::new(&source, &errors).to_text();
/// assert!(text.starts_with("error[E100]: expected an expression, found `+`\n --> a.spl:1:22\n"));
/// # Ok::<(), spl::SourceError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    source: &'a Source,
    diagnostics: &'a [Diagnostic],
    has_color: bool,
}

impl<'a> Report<'a> {
    /// How many errors the text shows. It counts the rest.
    pub(crate) const SHOWN: usize = 100;

    /// A report on `diagnostics`, in the order given and without colour.
    pub fn new(source: &'a Source, diagnostics: &'a [Diagnostic]) -> Self {
        Self { source, diagnostics, has_color: false }
    }

    /// Turns ANSI colours in the text on or off.
    #[must_use]
    pub fn with_color(self, has_color: bool) -> Self {
        Self { has_color, ..self }
    }

    /// The first 100 errors in rustc's form, and a count of the rest. Empty if there are no errors.
    pub fn to_text(&self) -> String {
        let (shown, hidden) = self.diagnostics.split_at(self.diagnostics.len().min(Self::SHOWN));
        text::render(self.source, shown, hidden, self.has_color)
    }

    /// All the errors, as one line of JSON with its line end. `docs/spl.md` has the format.
    pub fn to_json(&self) -> String {
        json::render(self.source, self.diagnostics)
    }
}
