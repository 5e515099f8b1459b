//! Times the compiler on large languages: `cargo run --release -p rag-benches --bin build-time`.

mod cargo;
mod grammar;
mod rebuilds;
mod with_attributes;
mod with_salsa;
mod workspace;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

use cargo::Result;
use workspace::{Build, CRATES, Workspace};

/// Times the build of a grammar with 100 node kinds and 300 attributes, of the same equations as
/// 300 salsa queries, and of twice the grammar. `rebuild` times a checker for Python and
/// the one for Go, after one equation has changed. Dependencies are built untimed.
#[derive(Parser)]
struct Arguments {
    /// The builds to time
    #[arg(default_values = ["check", "debug", "release", "rebuild"])]
    builds: Vec<Measure>,
    /// Time Python's AST and its checker with the engine in another checkout too
    #[arg(long, value_name = "CHECKOUT")]
    against: Option<PathBuf>,
    /// Take the median of this many builds of each generated grammar
    #[arg(long, default_value = "1")]
    rounds: NonZeroUsize,
    /// Generate the crates in DIRECTORY/generated-grammars, and leave them there
    #[arg(long, value_name = "DIRECTORY")]
    keep: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Measure {
    Check,
    Debug,
    Release,
    Rebuild,
}

impl Measure {
    fn build_from_nothing(self) -> Option<Build> {
        match self {
            Measure::Check => Some(Build::Check),
            Measure::Debug => Some(Build::Debug),
            Measure::Release => Some(Build::Release),
            Measure::Rebuild => None,
        }
    }
}

fn main() -> ExitCode {
    match Arguments::parse().run() {
        Ok(table) => {
            println!("{table}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

impl Arguments {
    fn run(&self) -> Result<String> {
        match &self.keep {
            Some(directory) => self.tables(&directory.join("generated-grammars")),
            None => self.tables(tempfile::tempdir()?.path()),
        }
    }

    fn tables(&self, directory: &Path) -> Result<String> {
        let builds = Vec::from_iter(self.builds.iter().filter_map(|it| it.build_from_nothing()));
        let mut tables = String::new();
        if !builds.is_empty() {
            tables += &self.table(directory, &builds)?;
        }
        if self.builds.contains(&Measure::Rebuild) {
            tables += &rebuilds::table(&directory.join("rebuilds"), self.against.as_deref())?;
        }
        Ok(tables)
    }

    fn table(&self, directory: &Path, builds: &[Build]) -> Result<String> {
        let workspace = Workspace::create(directory)?;
        let mut table = String::from(
            "\n| cargo           |    ours |   salsa | ours/salsa | ours, doubled | doubled/ours |\
             \n| --------------- | ------: | ------: | ---------: | ------------: | -----------: |\n",
        );
        for &build in builds {
            let [single, salsa, double] =
                self.medians(&workspace, build)?.map(|time| time.as_secs_f64());
            table += &format!(
                "| {:<15} | {single:>5.1} s | {salsa:>5.1} s | {:>10.2} | {double:>11.1} s | {:>12.2} |\n",
                build.command().join(" "),
                single / salsa,
                double / single,
            );
        }
        Ok(table)
    }

    fn medians(&self, workspace: &Workspace<'_>, build: Build) -> Result<[Duration; 3]> {
        let command = build.command().join(" ");
        eprintln!("cargo {command}: dependencies");
        workspace.prepare(build)?;
        let mut times = CRATES.map(|_| Vec::new());
        for _ in 0..self.rounds.get() {
            for (name, times) in CRATES.into_iter().zip(&mut times) {
                eprintln!("cargo {command}: {name}");
                times.push(workspace.time(build, name)?);
            }
        }
        if build != Build::Check {
            let [ours, salsa] =
                [workspace.answer(build, CRATES[0])?, workspace.answer(build, CRATES[1])?];
            if ours != salsa || ours.is_empty() {
                return Err(
                    format!("the attributes give {ours:?}, and the queries {salsa:?}").into()
                );
            }
        }
        Ok(times.map(|mut times| {
            times.sort_unstable();
            times[times.len() / 2]
        }))
    }
}
