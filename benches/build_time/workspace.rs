//! The generated grammars as crates on disk.

use std::fs;
use std::path::Path;
use std::time::Duration;

use crate::cargo::{Result, cargo, checkout};
use crate::grammar::Grammar;
use crate::{with_attributes, with_salsa};

/// 100 kinds and 300 attributes, the same on salsa, and twice as many.
pub const CRATES: [&str; 3] = ["single", "queries", "double"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Build {
    Check,
    Debug,
    Release,
}

impl Build {
    pub fn command(self) -> &'static [&'static str] {
        match self {
            Build::Check => &["check"],
            Build::Debug => &["build"],
            Build::Release => &["build", "--release"],
        }
    }

    fn profile(self) -> &'static str {
        if self == Build::Release { "--profile=release" } else { "--profile=dev" }
    }
}

const EMPTY_PROGRAM: &str = "fn main() {}";

pub struct Workspace<'a> {
    directory: &'a Path,
}

impl<'a> Workspace<'a> {
    /// Writes the manifests. The project's lock file fixes the dependencies' versions.
    pub fn create(directory: &'a Path) -> Result<Self> {
        let project = checkout()?;
        // Rust quotes a path's quotes and backslashes as TOML does.
        let engine = format!("rag-core = {{ path = {:?} }}", project.join("rag-core"));
        for (name, dependency) in CRATES.into_iter().zip([&engine, "salsa = \"0.29\"", &engine]) {
            fs::create_dir_all(directory.join(name).join("src"))?;
            fs::write(directory.join(name).join("src/main.rs"), EMPTY_PROGRAM)?;
            let package = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n");
            fs::write(
                directory.join(name).join("Cargo.toml"),
                format!("{package}[dependencies]\n{dependency}\n"),
            )?;
        }
        fs::write(
            directory.join("Cargo.toml"),
            format!("[workspace]\nmembers = {CRATES:?}\nresolver = \"3\"\n"),
        )?;
        fs::copy(project.join("Cargo.lock"), directory.join("Cargo.lock"))?;
        Ok(Workspace { directory })
    }

    /// Builds the dependencies under empty programs, and then writes the real ones.
    pub fn prepare(&self, build: Build) -> Result<()> {
        let single = Grammar { enums: 10 };
        let double = Grammar { enums: 20 };
        let sources = [
            with_attributes::source(single),
            with_salsa::source(single),
            with_attributes::source(double),
        ];
        for (name, source) in CRATES.into_iter().zip(sources) {
            let main = self.directory.join(name).join("src/main.rs");
            fs::write(&main, EMPTY_PROGRAM)?;
            cargo(self.directory, build.command(), name)?;
            fs::write(&main, source)?;
        }
        Ok(())
    }

    /// How long the crate itself takes to build from nothing.
    pub fn time(&self, build: Build, name: &str) -> Result<Duration> {
        cargo(self.directory, &["clean", build.profile()], name)?;
        Ok(cargo(self.directory, build.command(), name)?.time)
    }

    /// What the built program prints.
    pub fn answer(&self, build: Build, name: &str) -> Result<String> {
        Ok(cargo(self.directory, &["run", build.profile()], name)?.printed)
    }
}
