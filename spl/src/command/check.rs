//! `spl check`

use std::io::{self, Write};
use std::path::PathBuf;

use rag_core::Options;
use spl::language::*;
use spl::{Code, Diagnostic, Report, Source, Span, Target, faults, linted, machine, printable};

use super::failure::Failure;
use super::input::Input;
use super::jobs::Jobs;
use super::output::Output;
use super::timings::Timings;
use super::views::{self, View};
use super::{memory, terminal, watch};

#[derive(clap::Args)]
pub struct Check {
    /// The programs' sources, or `-` for standard input. A `.s` file is ECO32 assembly
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The form of the errors
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also report unset variables, unread assignments and unused declarations
    #[arg(long)]
    warnings: bool,
    /// Print what a phase has found, to standard output. Several are separated by commas
    #[arg(long, value_enum, value_name = "VIEW", value_delimiter = ',', conflicts_with = "watch")]
    print: Vec<View>,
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
    /// Checks every file, whatever became of the others. The worst status is the command's.
    pub fn execute(&self) -> Result<(), Failure> {
        let inputs: Vec<_> = self.files.iter().cloned().map(Input::new).collect();
        if self.format == Format::Json && !self.print.is_empty() {
            return Err(Failure::trouble(
                "`--print` and `--format json` both need standard output",
            ));
        }
        if self.watch {
            return match &inputs[..] {
                [input] if !input.is_assembly() => {
                    self.prepare_for_lack_of_memory(input, false)?;
                    watch::watch(self, input)
                }
                _ => Err(Failure::trouble("`--watch` follows one file of SPL")),
            };
        }
        let options = self.jobs.start()?.profile(self.profile);
        let mut worst = 0;
        for (number, input) in (1..).zip(&inputs) {
            self.prepare_for_lack_of_memory(input, number < inputs.len())?;
            let checked = match rag_core::catch(|| self.check(input, options.clone())) {
                Ok(checked) => checked,
                Err(error) => Err(Failure::of_engine(&error, input.name())),
            };
            let checked = match checked {
                Err(Failure::PastLimit { name, cause }) if self.format == Format::Json => {
                    self.reject_as_a_whole(name, &cause)
                }
                checked => checked,
            };
            worst = worst.max(checked.map_or_else(Failure::report, |()| 0));
        }
        if worst == 0 { Ok(()) } else { Err(Failure::Status(worst)) }
    }

    fn check(&self, input: &Input, options: Options) -> Result<(), Failure> {
        let mut timings = Timings::default();
        let source = timings.time("read", || input.read())?;
        let diagnostics = if input.is_assembly() {
            let assembled = timings.time("assemble", || machine::Program::assemble(source.text()));
            Vec::from_iter(assembled.err().map(|error| faults::refusal(&source, &error)))
        } else {
            self.check_spl(&source, options, &mut timings)?
        };
        verdict(self.show(&source, &diagnostics, &timings), &diagnostics)
    }

    fn check_spl(
        &self,
        source: &Source,
        options: Options,
        timings: &mut Timings,
    ) -> Result<Vec<Diagnostic>, Failure> {
        self.print(View::Tokens, source, |out| views::tokens(out, source))?;
        let parsed = if self.timings {
            // Slower, but the two phases can be told apart.
            let ast = timings.time("parse", || spl::parse(source.text()));
            ast.map(|ast| timings.time("tree", || linted::Tree::with_options(ast, options)))
        } else {
            spl::parse_tree(source.text(), options)
        };
        let tree = match parsed {
            Ok(tree) => tree,
            Err(errors) => return Ok(errors),
        };
        let diagnostics = self.analyse(&tree, timings);
        terminal::show_profile(tree.profile());
        self.print(View::Tree, source, |out| views::tree(out, tree.root(), source))?;
        self.print(View::Scopes, source, |out| views::scopes(out, tree.root()))?;
        if !has_errors(&diagnostics) {
            self.print(View::Frames, source, |out| views::frames(out, tree.root()))?;
        }
        Ok(diagnostics)
    }

    /// Prints `view` if it is wanted. A reader that has left does not stop the check.
    fn print(
        &self,
        view: View,
        source: &Source,
        produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        if !self.print.contains(&view) {
            return Ok(());
        }
        let printed = Output::standard().write_from(|out| {
            if self.files.len() > 1 || self.print.len() > 1 {
                let title = format!("{view:?}").to_lowercase();
                writeln!(out, "== {title} of {}", printable(source.name()))?;
            }
            produce(out)
        });
        printed
            .or_else(|failure| if failure == Failure::ClosedPipe { Ok(()) } else { Err(failure) })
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
    fn reject_as_a_whole(&self, name: String, cause: &str) -> Result<(), Failure> {
        match Output::standard().write(past_limit_as_json(name, cause)?.as_bytes()) {
            Ok(()) | Err(Failure::ClosedPipe) => Err(Failure::Rejected),
            unwritten => unwritten,
        }
    }

    fn prepare_for_lack_of_memory(&self, input: &Input, has_more: bool) -> Result<(), Failure> {
        let rest = if has_more { "; the files behind it are not checked" } else { "" };
        let cause = format!("{}{rest}", memory::LACKING);
        match self.format {
            Format::Text => memory::blame(&input.name(), &cause),
            Format::Json => memory::report_on_output(past_limit_as_json(input.name(), &cause)?),
        }
        Ok(())
    }
}

fn past_limit_as_json(name: String, cause: &str) -> Result<String, Failure> {
    let nothing = Source::decode(name, b"").map_err(Failure::trouble)?;
    let errors = [Diagnostic::new(Code::LimitExceeded, Span::default(), cause)];
    Ok(Report::new(&nothing, &errors).to_json())
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| !diagnostic.code.is_warning())
}

/// A reader that has left does not make a faulty program pass.
fn verdict(shown: Result<(), Failure>, diagnostics: &[Diagnostic]) -> Result<(), Failure> {
    match shown {
        Ok(()) | Err(Failure::ClosedPipe) if has_errors(diagnostics) => Err(Failure::Rejected),
        other => other,
    }
}
