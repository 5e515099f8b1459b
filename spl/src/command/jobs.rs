//! The choice of how many threads analyse.

use rag_core::Options;

use super::failure::Failure;

#[derive(clap::Args)]
pub struct Jobs {
    /// Analyse on N threads, with the same result
    #[arg(short, long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: u16,
}

impl Jobs {
    /// Starts the threads, and gives the options for a tree that uses them.
    pub fn start(&self) -> Result<Options, Failure> {
        if self.jobs == 1 {
            return Ok(Options::new());
        }
        rayon::ThreadPoolBuilder::new().num_threads(self.jobs.into()).build_global().map_err(
            |error| Failure::Trouble(format!("cannot start {} threads: {error}", self.jobs)),
        )?;
        Ok(Options::new().parallel(true))
    }
}
