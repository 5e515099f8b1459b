//! Writes what a check finds, and shows how far it has come.

use std::io::{self, ErrorKind, IsTerminal, Stdout, Write};
use std::time::{Duration, Instant};

use anstream::AutoStream;

use super::render::{Format, printable};
use super::{ERRORS, TROUBLE};

/// Shorter work shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);

/// What has come of one file.
pub struct Outcome {
    pub text: String,
    pub errors: usize,
    pub warnings: usize,
    /// Why it could not be checked.
    pub trouble: Option<String>,
}

pub struct Report {
    /// It drops the colours unless a terminal wants them.
    output: AutoStream<Stdout>,
    files: usize,
    done: usize,
    errors: usize,
    warnings: usize,
    has_trouble: bool,
    /// When progress is next shown, if standard error is a terminal.
    next_progress: Option<Instant>,
    /// The length of the line of progress that stands there.
    progress_width: usize,
}

/// Nothing more can be written.
pub struct Closed;

impl Outcome {
    pub fn trouble(trouble: String) -> Outcome {
        Outcome { text: String::new(), errors: 0, warnings: 0, trouble: Some(trouble) }
    }
}

impl Report {
    pub fn new(files: usize) -> Report {
        Report {
            output: anstream::stdout(),
            files,
            done: 0,
            errors: 0,
            warnings: 0,
            has_trouble: false,
            next_progress: io::stderr().is_terminal().then(|| Instant::now() + PATIENCE),
            progress_width: 0,
        }
    }

    /// How many files have been reported.
    pub fn done(&self) -> usize {
        self.done
    }

    pub fn add(
        &mut self,
        Outcome { text, errors, warnings, trouble }: Outcome,
    ) -> Result<(), Closed> {
        self.done += 1;
        self.errors += errors;
        self.warnings += warnings;
        trouble.iter().for_each(|trouble| self.trouble(trouble));
        if !text.is_empty() {
            self.clear_progress();
            match self.output.write_all(text.as_bytes()).and_then(|()| self.output.flush()) {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => return Err(Closed),
                Err(error) => {
                    self.trouble(&format!("cannot write the report: {error}"));
                    return Err(Closed);
                }
                Ok(()) => {}
            }
        }
        self.show_progress();
        Ok(())
    }

    pub fn trouble(&mut self, trouble: &str) {
        self.has_trouble = true;
        self.clear_progress();
        let _ = writeln!(io::stderr(), "error: {}", printable(trouble));
    }

    /// Gives the status.
    pub fn finish(mut self, format: Format) -> u8 {
        self.clear_progress();
        if format == Format::Human && self.done == self.files && self.errors + self.warnings > 0 {
            let counted = |count: usize, noun: &str| {
                format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
            };
            let [errors, warnings, files] =
                [(self.errors, "error"), (self.warnings, "warning"), (self.files, "file")]
                    .map(|(count, noun)| counted(count, noun));
            let _ = writeln!(self.output, "{errors} and {warnings} in {files}");
        }
        match (self.has_trouble, self.errors) {
            (true, _) => TROUBLE,
            (false, 0) => 0,
            (false, _) => ERRORS,
        }
    }

    fn show_progress(&mut self) {
        if let Some(next) = self.next_progress.as_mut().filter(|next| Instant::now() >= **next) {
            *next = Instant::now() + REFRESH;
            let line = format!("Checked {} of {} files", self.done, self.files);
            self.progress_width = line.len();
            let _ = write!(io::stderr(), "\r{line}");
        }
    }

    fn clear_progress(&mut self) {
        let width = std::mem::take(&mut self.progress_width);
        if width > 0 {
            let _ = write!(io::stderr(), "\r{:width$}\r", "");
        }
    }
}
