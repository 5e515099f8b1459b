//! `spl check`

use spl::language::*;
use spl::{Code, Diagnostic, Report, Source, SourceError, Span, Target, linted};

use super::failure::Failure;
use super::input::Input;
use super::jobs::Jobs;
use super::output::Output;
use super::timings::Timings;
use super::{terminal, watch};

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    pub input: Input,
    /// The form of the errors
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also report unset variables, unread assignments and unused declarations
    #[arg(long)]
    warnings: bool,
    /// Print how long each phase took
    #[arg(long)]
    timings: bool,
    /// Print how often each attribute was evaluated, and how long that took
    #[arg(long, conflicts_with = "watch")]
    profile: bool,
    /// Check again whenever the file changes, evaluating only what the change affects
    #[arg(long, conflicts_with = "jobs")]
    watch: bool,
    #[command(flatten)]
    jobs: Jobs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// For people, on standard error
    Text,
    /// For tools, as one line on standard output
    Json,
}

impl Check {
    pub fn execute(&self) -> Result<(), Failure> {
        if self.watch {
            return watch::watch(self);
        }
        let options = self.jobs.start()?.profile(self.profile);
        let mut timings = Timings::default();
        let source = match timings.time("read", || self.input.read()) {
            Err(Failure::TooLarge(name)) if self.format == Format::Json => {
                return self.reject_unread(name);
            }
            source => source?,
        };
        let diagnostics = match timings.time("parse", || spl::parse(source.text())) {
            Ok(ast) => {
                let tree = timings.time("tree", || linted::Tree::with_options(ast, options));
                let diagnostics = self.analyse(&tree, &mut timings);
                terminal::show_profile(tree.profile());
                diagnostics
            }
            Err(errors) => errors,
        };
        verdict(self.show(&source, &diagnostics, &timings), &diagnostics)
    }

    /// The diagnostics of a program. Its errors are demanded kind by kind only to time them.
    pub fn analyse(&self, tree: &linted::Tree, timings: &mut Timings) -> Vec<Diagnostic> {
        let program = tree.root();
        timings.time("names", || program.name_errors());
        timings.time("types", || program.type_errors());
        timings.time("layout", || program.layout_errors());
        let mut found = timings.time("messages", || spl::diagnostics(program, Target::default()));
        if self.warnings {
            found.extend(timings.time("warnings", || spl::warnings(tree)));
        }
        found
    }

    pub fn show(
        &self,
        source: &Source,
        diagnostics: &[Diagnostic],
        timings: &Timings,
    ) -> Result<(), Failure> {
        match self.format {
            Format::Text => terminal::show_diagnostics(source, diagnostics),
            Format::Json => {
                Output::standard().write(Report::new(source, diagnostics).to_json().as_bytes())?;
            }
        }
        if self.timings {
            timings.show();
        }
        Ok(())
    }

    /// A tool expects a report with each exit status of 1, even if there is no text to point at.
    fn reject_unread(&self, name: String) -> Result<(), Failure> {
        let nothing = Source::decode(name, b"").map_err(Failure::trouble)?;
        let message = SourceError::TooLarge.to_string();
        let errors = [Diagnostic::new(Code::LimitExceeded, Span::default(), message)];
        verdict(self.show(&nothing, &errors, &Timings::default()), &errors)
    }
}

/// A reader that has left does not make a faulty program pass.
fn verdict(shown: Result<(), Failure>, diagnostics: &[Diagnostic]) -> Result<(), Failure> {
    let has_errors = diagnostics.iter().any(|diagnostic| !diagnostic.code.is_warning());
    match shown {
        Ok(()) | Err(Failure::ClosedPipe) if has_errors => Err(Failure::Rejected),
        other => other,
    }
}
