//! `spl run`

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use rag_core::Options;
use spl::faults;
use spl::language::*;
use spl::machine::{Controls, Program, RunError, Screen, Stop};
use spl::native::Executable;

use super::compile::Compiled;
use super::failure::Failure;
use super::input::Input;
use super::output::Output;
use super::signals::Signals;
use super::target::Target;
use super::{streams, terminal};

#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    pub input: Input,
    /// The machine to run on: eco32 is built in, and x86_64 needs `cc`
    #[arg(long, value_enum, default_value_t)]
    target: Target,
    /// Save what the program draws, as a PNG image
    #[arg(long, value_name = "OUT.png")]
    screen: Option<PathBuf>,
}

impl Run {
    pub fn execute(&self) -> Result<(), Failure> {
        match self.target {
            Target::X86_64 => self.natively(),
            Target::Eco32 => self.on_built_in_machine(),
        }
    }

    fn on_built_in_machine(&self) -> Result<(), Failure> {
        let picture = self.screen.as_ref().map(|path| Output::to(path, &self.input)).transpose()?;
        if self.input.is_assembly() {
            let source = self.input.read()?;
            let program = Program::assemble(source.text())
                .map_err(|error| Failure::rejected(&source, &[faults::refusal(&source, &error)]))?;
            return run(&program, picture.as_ref(), |stop| faults::in_assembly(&source, stop));
        }
        let compiled = Compiled::of(&self.input, self.target, Options::new())?;
        let program = Program::assemble(compiled.tree.root().eco32())
            .map_err(|error| Failure::Trouble(format!("cannot assemble the program: {error}")))?;
        let describe =
            |stop: &Stop| faults::in_program(compiled.tree.root(), &compiled.source, stop);
        run(&program, picture.as_ref(), describe)
    }

    fn natively(&self) -> Result<(), Failure> {
        if self.screen.is_some() {
            return Err(Failure::trouble("`--screen` needs `--target eco32`: x86_64 cannot draw"));
        }
        if self.input.is_assembly() {
            return Err(Failure::trouble(
                "a `.s` file is run as ECO32 assembly; build x86_64 assembly with `cc`",
            ));
        }
        let assembly =
            Compiled::of(&self.input, self.target, Options::new())?.assembly().to_string();
        let ran = Executable::build(&assembly).and_then(Executable::run_in_place);
        match ran.map_err(Failure::trouble)? {
            0 => Ok(()),
            status => Err(Failure::Status(status)),
        }
    }
}

/// Runs a program on the built-in machine. However it ends, its output and its picture are kept.
fn run(
    program: &Program,
    picture: Option<&Output>,
    describe: impl FnOnce(&Stop) -> String,
) -> Result<(), Failure> {
    let signals = Signals::catch().map_err(Failure::trouble)?;
    let (input, output) = streams::standard(&signals.is_caught);
    let controls =
        Controls::default().interrupt(&signals.is_caught).unbuffered(io::stdout().is_terminal());
    let mut screen = Screen::new();
    let ended = match program.run_with(input, output, &mut screen, controls) {
        Err(stop @ Stop { cause: RunError::Fault(_), .. }) => Err(Failure::Fault(describe(&stop))),
        Err(_) if signals.is_caught.load(Ordering::Relaxed) => Ok(()),
        Err(Stop { cause: RunError::Output(error), .. }) => {
            Err(Failure::cannot_write("the output", &error))
        }
        ended => ended.map_err(Failure::trouble),
    };
    let saved = match picture {
        Some(picture) => save(&screen, picture, &signals),
        None if screen.is_used() && ended != Err(Failure::ClosedPipe) => {
            terminal::say("note: the program draws; add `--screen OUT.png` to see the picture");
            Ok(())
        }
        None => Ok(()),
    };
    let failures = [ended.err(), saved.err().filter(|failure| *failure != Failure::ClosedPipe)];
    let status = failures.into_iter().flatten().fold(0, |_, failure| failure.report());
    signals.pass_on();
    if status == 0 { Ok(()) } else { Err(Failure::Status(status)) }
}

fn save(screen: &Screen, picture: &Output, signals: &Signals) -> Result<(), Failure> {
    let mut png = Vec::new();
    screen.write_png(&mut png).map_err(Failure::trouble)?;
    if picture.is_stream() {
        signals.release();
    }
    picture.write(&png)
}
