//! `spl compile`

use std::fmt;
use std::path::PathBuf;

use rag_core::Options;
use spl::language::*;
use spl::{Source, faults};

use super::failure::Failure;
use super::input::{Input, parse};
use super::jobs::Jobs;
use super::output::Output;
use super::target::Target;
use super::terminal;

#[derive(clap::Args)]
pub struct Compile {
    #[command(flatten)]
    pub input: Input,
    /// The machine to write assembly for
    #[arg(long, value_enum, default_value_t)]
    target: Target,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print how often each attribute was evaluated, and how long that took
    #[arg(long)]
    profile: bool,
    #[command(flatten)]
    jobs: Jobs,
}

impl Compile {
    pub fn execute(&self) -> Result<(), Failure> {
        let output = match &self.output {
            Some(path) => Output::to(path, &self.input)?,
            None => Output::standard(),
        };
        let options = self.jobs.start()?.profile(self.profile);
        let compiled = Compiled::of(&self.input, self.target, options)?;
        let assembly = compiled.assembly();
        terminal::show_profile(compiled.tree.profile());
        output.write_from(|sink| write!(sink, "{assembly}"))
    }
}

/// A program that has no errors.
pub struct Compiled {
    pub source: Source,
    pub tree: Tree,
    target: Target,
}

impl Compiled {
    /// Reads and checks a program. Its errors are shown.
    pub fn of(input: &Input, target: Target, options: Options) -> Result<Self, Failure> {
        let source = input.read()?;
        let tree: Tree = parse(&source, options)?;
        let errors = spl::diagnostics(tree.root(), target.into());
        if !errors.is_empty() {
            terminal::show_profile(tree.profile());
            return Err(Failure::rejected(&source, &errors));
        }
        Ok(Self { source, tree, target })
    }

    /// The whole file. It can be huge, and so is not put together in memory.
    pub fn assembly(&self) -> impl fmt::Display {
        let program = self.tree.root();
        let (code, table) = match self.target {
            Target::Eco32 => (program.eco32(), None),
            Target::X86_64 => (program.x86_64(), Some(faults::native_table(program, &self.source))),
        };
        fmt::from_fn(move |out| {
            out.write_str(code)?;
            table.iter().try_for_each(|table| write!(out, "{table}"))
        })
    }
}
