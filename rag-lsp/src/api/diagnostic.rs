//! An error or a warning, as the language reports it.

use std::ops::Range;
use std::path::PathBuf;

/// An error or a warning in one file.
///
/// ```
/// let error = rag_lsp::Diagnostic::error(20..24, "`cuont` is not declared")
///     .code("E101")
///     .related(4..9, "a similar name")
///     .fix("Write `count`", 20..24, "count");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Diagnostic {
    pub(crate) range: Range<usize>,
    pub(crate) message: String,
    pub(crate) is_error: bool,
    pub(crate) code: Option<String>,
    pub(crate) related: Vec<Related>,
    pub(crate) fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Related {
    /// `None` for the diagnostic's own file.
    pub path: Option<PathBuf>,
    pub range: Range<usize>,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub title: String,
    /// In the order of the text.
    pub edits: Vec<(Range<usize>, String)>,
}

impl Diagnostic {
    /// An error. A rename that would add one is refused.
    pub fn error(range: impl Into<Range<usize>>, message: impl Into<String>) -> Self {
        Diagnostic {
            range: range.into(),
            message: message.into(),
            is_error: true,
            code: None,
            related: Vec::new(),
            fixes: Vec::new(),
        }
    }

    /// A warning.
    pub fn warning(range: impl Into<Range<usize>>, message: impl Into<String>) -> Self {
        Diagnostic { is_error: false, ..Self::error(range, message) }
    }

    /// Sets the code, such as `E101`.
    pub fn code(self, code: impl ToString) -> Self {
        Diagnostic { code: Some(code.to_string()), ..self }
    }

    /// Points at one more place in the same file.
    pub fn related(mut self, range: impl Into<Range<usize>>, message: impl Into<String>) -> Self {
        self.related.push(Related { path: None, range: range.into(), message: message.into() });
        self
    }

    /// Points at a place in the file of a project that was parsed with this
    /// [`path`](crate::Source::path).
    pub fn related_in(
        mut self,
        path: impl Into<PathBuf>,
        range: impl Into<Range<usize>>,
        message: impl Into<String>,
    ) -> Self {
        let path = Some(path.into());
        self.related.push(Related { path, range: range.into(), message: message.into() });
        self
    }

    /// Offers a quick fix, which puts `text` in the place of `range`.
    pub fn fix(
        self,
        title: impl Into<String>,
        range: impl Into<Range<usize>>,
        text: impl Into<String>,
    ) -> Self {
        self.fix_by_edits(title, [(range, text)])
    }

    /// Offers a quick fix of several edits to this file. Each is a range of the present text, and
    /// what takes its place. If two ranges overlap, the fix is not offered.
    pub fn fix_by_edits(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (impl Into<Range<usize>>, impl Into<String>)>,
    ) -> Self {
        let edits = edits.into_iter().map(|(range, text)| (range.into(), text.into()));
        let mut edits: Vec<(Range<usize>, String)> = edits.collect();
        edits.sort_by_key(|(range, _)| (range.start, range.end));
        if edits.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start) {
            self.fixes.push(Fix { title: title.into(), edits });
        }
        self
    }
}
