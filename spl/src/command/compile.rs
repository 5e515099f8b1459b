//! `spl compile`

use std::path::PathBuf;

use rag_core::Options;
use spl::language::Tree;

use super::failure::Failure;
use super::input::{Input, parse};
use super::jobs::Jobs;
use super::output::Output;
use super::target::Target;
use super::terminal;

#[derive(clap::Args)]
pub struct Compile {
    #[command(flatten)]
    input: Input,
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
        output.write(assembly(&self.input, self.target, options)?.as_bytes())
    }
}

/// Reads and compiles a program. Its errors are shown.
pub fn assembly(input: &Input, target: Target, options: Options) -> Result<String, Failure> {
    let source = input.read()?;
    let tree = Tree::with_options(parse(&source)?, options);
    let assembly = spl::assembly(tree.root(), target.into());
    terminal::show_profile(tree.profile());
    assembly.map_err(|errors| Failure::rejected(&source, &errors))
}
