//! `spl explore`

use std::path::PathBuf;

use rag_core::Options;
use rag_core::inspect::Explorer;
use spl::language::Tree;
use spl::{Diagnostic, Target};

use super::failure::Failure;
use super::input::{Input, parse};
use super::output::Output;

#[derive(clap::Args)]
pub struct Explore {
    #[command(flatten)]
    pub input: Input,
    /// The page to write, or `-` for standard output
    #[arg(short, long, value_name = "OUT.html")]
    output: PathBuf,
}

impl Explore {
    /// Errors of the analysis belong on the page, and are no failure.
    pub fn execute(&self) -> Result<(), Failure> {
        let output = Output::to(&self.output, &self.input)?;
        let source = self.input.read()?;
        let tree: Tree = parse(&source, Options::new())?;
        let mut explorer = Explorer::new(tree.root(), source.text()).title(source.name());
        for Diagnostic { code, span, message, .. } in
            spl::diagnostics(tree.root(), Target::default())
        {
            explorer = explorer.error(span.into(), format!("{code}: {message}"));
        }
        output.write(explorer.html().as_bytes())
    }
}
