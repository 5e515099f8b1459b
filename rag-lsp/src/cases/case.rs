//! A test file: the files that it stands for, their marks, and how what was found differs.

use std::fmt::Write;
use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use super::findings::Findings;
use super::marks::{Claim, Mark, is_word, written};
use crate::Diagnostic;
use crate::hooks::Hooks;
use crate::text::plain;

pub struct Case {
    path: PathBuf,
    lines: Vec<String>,
    /// The byte-order mark, and the line end.
    form: (&'static str, &'static str),
    comment: String,
    pub parts: Vec<Part>,
}

/// One of the files that a case stands for.
#[derive(Default)]
pub struct Part {
    pub name: PathBuf,
    /// Without its marks, so that adding one changes nothing that is found.
    pub text: String,
    /// The start of each line that is no mark, with its index in the case.
    lines: Vec<(usize, usize)>,
    pub marks: Vec<Placed>,
}

pub struct Placed {
    pub mark: Mark,
    /// The index of its own line in the case.
    line: usize,
    /// What it points at, in its part's text.
    pub range: Range<usize>,
}

/// A mark that does not hold, or a diagnostic that has none.
enum Mismatch<'a> {
    Wrong(&'a Placed, Option<Claim>),
    Unexpected(&'a Diagnostic),
}

impl Case {
    pub fn read(path: &Path, hooks: &Hooks) -> Result<Case, String> {
        let raw = std::fs::read_to_string(path)
            .map_err(|error| format!("cannot read the file: {error}"))?;
        let mark = if raw.starts_with('\u{feff}') { "\u{feff}" } else { "" };
        let mut case = Case {
            path: path.to_owned(),
            lines: plain(&raw).lines().map(String::from).collect(),
            form: (mark, if raw.contains("\r\n") { "\r\n" } else { "\n" }),
            comment: hooks.line_comments.first().map_or("//", String::as_str).to_owned(),
            parts: Vec::new(),
        };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let mut part =
            Part { name: format!("{stem}.{}", hooks.extension).into(), ..Part::default() };
        let mut has_header = false;
        for (index, line) in case.lines.iter().enumerate() {
            let fail = |reason: &str| format!("{}:{}: {reason}", path.display(), index + 1);
            let header =
                line.strip_prefix(&case.comment).and_then(|rest| rest.strip_prefix("- file "));
            if let Some(name) = header.map(|name| Path::new(name.trim())) {
                if !name.components().all(|it| matches!(it, Component::Normal(_)))
                    || name.file_name().is_none()
                {
                    return Err(fail("a file's name is a path without `..` or a root"));
                }
                let done =
                    std::mem::replace(&mut part, Part { name: name.into(), ..Part::default() });
                let is_code =
                    |line: &str| !line.trim().is_empty() && !line.trim().starts_with(&case.comment);
                if std::mem::replace(&mut has_header, true)
                    || done.text.lines().any(is_code)
                    || !done.marks.is_empty()
                {
                    case.parts.push(done);
                }
                if case.parts.iter().any(|earlier| earlier.name == part.name) {
                    return Err(fail("there is another file of this name"));
                }
            } else if let Some(mark) = Mark::parse(line, &case.comment) {
                part.add_mark(mark.map_err(|reason| fail(&reason))?, index, &case.lines)
                    .map_err(fail)?;
            } else {
                part.lines.push((part.text.len(), index));
                part.text.extend([line, "\n"]);
            }
        }
        case.parts.push(part);
        Ok(case)
    }

    /// The label of the name in this range of a part.
    pub fn label(&self, part: usize, range: &Range<usize>) -> Option<&str> {
        self.parts[part].marks.iter().find_map(|placed| match &placed.mark.claim {
            Claim::Label(label) if range.contains(&placed.range.start) => Some(label.as_str()),
            _ => None,
        })
    }

    /// `PATH:LINE:COLUMN` in the case.
    pub fn place(&self, part: usize, offset: usize) -> String {
        match self.locate(part, offset) {
            Some((line, column)) => format!("{}:{}:{}", self.path.display(), line + 1, column + 1),
            None => format!("{}, in {}", self.path.display(), self.parts[part].name.display()),
        }
    }

    /// Shows each place where the findings differ from the marks. It is empty if there is none.
    pub fn mismatches(&self, found: &[Findings]) -> String {
        let mut text = String::new();
        for (part, found) in found.iter().enumerate() {
            let mut all = self.mismatches_in(part, found);
            all.sort_by_key(Mismatch::offset);
            for mismatch in all {
                let (expected, got) = match &mismatch {
                    Mismatch::Wrong(placed, got) => (Some(&placed.mark.claim), got.clone()),
                    Mismatch::Unexpected(diagnostic) => (None, Some(Claim::of(diagnostic))),
                };
                text += &self.shown(
                    part,
                    mismatch.offset(),
                    [expected, got.as_ref()].map(|claim| {
                        claim.map_or("no such diagnostic".to_owned(), Claim::to_string)
                    }),
                );
            }
        }
        text
    }

    /// A place, with what was expected there and what was got.
    pub fn shown(&self, part: usize, offset: usize, [expected, got]: [String; 2]) -> String {
        let mut text = format!("{}\n", self.place(part, offset));
        if let Some((line, column)) = self.locate(part, offset) {
            let line = &self.lines[line];
            let blanks = line.chars().take(column).map(|it| if it == '\t' { '\t' } else { ' ' });
            let _ = writeln!(text, "  | {line}\n  | {}^", String::from_iter(blanks));
        }
        text + &format!("  expected: {expected}\n       got: {got}\n\n")
    }

    /// The file with marks that say what was found, as far as marks can. `None` if that changes nothing.
    pub fn rewritten(&self, found: &[Findings]) -> Option<String> {
        let mut lines = Vec::from_iter(self.lines.iter().map(|line| vec![line.clone()]));
        for (part, found) in found.iter().enumerate() {
            for mismatch in self.mismatches_in(part, found) {
                match mismatch {
                    Mismatch::Wrong(placed, None) => lines[placed.line].clear(),
                    // The declaration has no label yet.
                    Mismatch::Wrong(_, Some(Claim::Means(place))) if !is_word(&place) => {}
                    Mismatch::Wrong(placed, Some(claim)) => {
                        lines[placed.line] = vec![format!(
                            "{}{claim}",
                            &self.lines[placed.line][..placed.mark.claim_start]
                        )];
                    }
                    Mismatch::Unexpected(diagnostic) => {
                        let Some((line, column)) = self.locate(part, diagnostic.range.start) else {
                            continue;
                        };
                        let marked =
                            self.parts[part].text.get(diagnostic.range.clone()).unwrap_or_default();
                        let width = marked.chars().take_while(|&it| it != '\n').count();
                        lines[line].push(written(
                            &self.comment,
                            &self.lines[line],
                            column,
                            width,
                            &Claim::of(diagnostic),
                        ));
                    }
                }
            }
        }
        let lines = lines.concat();
        let (mark, line_end) = self.form;
        (lines != self.lines).then(|| format!("{mark}{}{line_end}", lines.join(line_end)))
    }

    fn mismatches_in<'a>(&'a self, part: usize, found: &'a Findings) -> Vec<Mismatch<'a>> {
        let mut unexpected = Vec::from_iter(&found.diagnostics);
        let mut all = Vec::new();
        let mut marks = Vec::from_iter(self.parts[part].marks.iter().zip(&found.answers));
        // A mark that says little must not take the diagnostic of one that says more.
        marks.sort_by_key(|(placed, _)| std::cmp::Reverse(placed.mark.claim.to_string().len()));
        let mut unmatched = Vec::new();
        let is_at = |placed: &Placed, it: &Diagnostic| {
            self.locate(part, it.range.start) == self.locate(part, placed.range.start)
        };
        for (placed, answer) in marks {
            match (&placed.mark.claim, answer) {
                (claim @ Claim::Diagnostic { .. }, _) => {
                    match unexpected.iter().position(|it| is_at(placed, it) && claim.describes(it))
                    {
                        Some(index) => _ = unexpected.remove(index),
                        None => unmatched.push(placed),
                    }
                }
                (claim, Some(answer)) if claim != answer => {
                    all.push(Mismatch::Wrong(placed, Some(answer.clone())))
                }
                _ => {}
            }
        }
        for placed in unmatched {
            let other = unexpected.iter().position(|it| is_at(placed, it));
            all.push(Mismatch::Wrong(
                placed,
                other.map(|index| Claim::of(unexpected.remove(index))),
            ));
        }
        all.extend(unexpected.into_iter().map(Mismatch::Unexpected));
        all
    }

    /// The index of a line, and a column. A place past the last line is that line's end.
    fn locate(&self, part: usize, offset: usize) -> Option<(usize, usize)> {
        let lines = &self.parts[part].lines;
        let &(start, line) =
            lines[..lines.partition_point(|&(start, _)| start <= offset)].last()?;
        let text = &self.lines[line];
        Some((line, text[..text.floor_char_boundary(offset - start)].chars().count()))
    }
}

impl Part {
    fn add_mark(&mut self, mark: Mark, line: usize, lines: &[String]) -> Result<(), &'static str> {
        let &(start, above) = self.lines.last().ok_or("a mark needs a line above it")?;
        let above = &lines[above];
        let mut offsets =
            above.char_indices().map(|(at, _)| at).chain([above.len()]).skip(mark.column);
        let first = offsets.next().ok_or("the mark points past the end of the line above")?;
        let end = offsets.nth(mark.width - 1).unwrap_or(above.len());
        self.marks.push(Placed { mark, line, range: start + first..start + end });
        Ok(())
    }
}

impl Mismatch<'_> {
    fn offset(&self) -> usize {
        match self {
            Mismatch::Wrong(placed, _) => placed.range.start,
            Mismatch::Unexpected(diagnostic) => diagnostic.range.start,
        }
    }
}
