//! `spl run`

use std::io;
use std::path::PathBuf;

use rag_core::Options;
use spl::machine::{Program, Screen};
use spl::native::Executable;

use super::compile::assembly;
use super::failure::Failure;
use super::input::Input;
use super::output::Output;
use super::target::Target;
use super::terminal;

#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    input: Input,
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
        let program = Program::assemble(&assembly(&self.input, self.target, Options::new())?)
            .map_err(|error| Failure::Trouble(format!("cannot assemble the program: {error}")))?;
        let mut screen = Screen::new();
        let ended = program.run(io::stdin().lock(), io::stdout().lock(), &mut screen);
        let ended = ended.map_err(Failure::from);
        let Some(picture) = picture else {
            if screen.is_used() && ended != Err(Failure::ClosedPipe) {
                terminal::say("note: the program draws; add `--screen OUT.png` to see the picture");
            }
            return ended;
        };
        match (ended, save(&screen, &picture)) {
            (ended, Ok(()) | Err(Failure::ClosedPipe)) => ended,
            (Ok(()), unsaved) => unsaved,
            (Err(failure), unsaved) => {
                failure.report();
                unsaved
            }
        }
    }

    fn natively(&self) -> Result<(), Failure> {
        if self.screen.is_some() {
            return Err(Failure::trouble("`--screen` needs `--target eco32`: x86_64 cannot draw"));
        }
        let assembly = assembly(&self.input, self.target, Options::new())?;
        match Executable::build(&assembly).and_then(Executable::run).map_err(Failure::trouble)? {
            0 => Ok(()),
            status => Err(Failure::Status(status)),
        }
    }
}

fn save(screen: &Screen, picture: &Output) -> Result<(), Failure> {
    let mut png = Vec::new();
    screen.write_png(&mut png).map_err(Failure::trouble)?;
    picture.write(&png)
}
