//! `spl compile`

use std::path::PathBuf;

use rag_core::Options;
use spl::Target;
use spl::language::Tree;

use super::failure::Failure;
use super::input::{Input, parse};
use super::jobs::Jobs;
use super::output::Output;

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
    #[command(flatten)]
    jobs: Jobs,
}

impl Compile {
    pub fn execute(&self) -> Result<(), Failure> {
        let output = match &self.output {
            Some(path) => Output::to(path, &self.input)?,
            None => Output::standard(),
        };
        output.write(assembly(&self.input, self.target, self.jobs.start()?)?.as_bytes())
    }
}

/// Reads and compiles a program. Its errors are shown.
pub fn assembly(input: &Input, target: Target, options: Options) -> Result<String, Failure> {
    let source = input.read()?;
    let tree = Tree::with_options(parse(&source)?, options);
    spl::assembly(tree.root(), target).map_err(|errors| Failure::rejected(&source, &errors))
}
