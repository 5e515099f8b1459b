//! A small ECO32 machine that runs assembly text, with SPL's run-time library built in.
//!
//! It knows nothing of the compiler. It accepts only the part of ECO32 that a compiler for SPL
//! needs, and refuses what the course's assembler would refuse or miscompile.
//!
//! ```
//! use spl::machine::{Program, Screen};
//!
//! let program = Program::assemble(
//!     "       .import printi
//!             .code
//!             .align 4
//!             .export main
//!      main:  sub $29,$29,8
//!             stw $31,$29,4
//!             add $8,$0,42
//!             stw $8,$29,0
//!             jal printi
//!             ldw $31,$29,4
//!             add $29,$29,8
//!             jr $31",
//! )?;
//! let mut output = Vec::new();
//! program.run(std::io::empty(), &mut output, &mut Screen::new())?;
//! assert_eq!(output, b"42");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assembler;
mod console;
mod error;
mod executor;
mod instruction;
mod library;
mod screen;
mod stack;
mod statement;

use std::io::{Read, Write};
use std::sync::atomic::AtomicBool;

pub use error::{AssemblyError, Fault, RunError, Stop};
pub use screen::Screen;

/// An assembled program, linked with the run-time library.
#[derive(Clone, Debug)]
pub struct Program {
    code: Vec<instruction::Instruction>,
    /// The line of each instruction, or 0 for the library's.
    lines: Vec<u32>,
    /// The index of `main` in `code`.
    entry: u32,
    /// The index that `main` returns to.
    exit: u32,
}

impl Program {
    /// Assembles and links `text`.
    ///
    /// A conditional branch reaches 32,767 machine instructions. A number that does not fit 16
    /// signed bits makes three of an arithmetic instruction, and four of `ldw` or `stw`. The
    /// library lies behind the program, and a branch into it reaches 32,000.
    ///
    /// # Errors
    ///
    /// The first line that is malformed, or else the first that cannot be linked.
    pub fn assemble(text: &str) -> Result<Self, AssemblyError> {
        assembler::assemble(text)
    }

    /// Runs the program until `main` returns or calls `exit`.
    ///
    /// `$29` starts at the top of a stack of 64 MiB, which overflows as soon as `$29` is set below
    /// its bottom. Both streams are buffered here. Output is flushed before a read that may wait,
    /// when the program asks for the time, and at the end, also after a fault.
    ///
    /// # Errors
    ///
    /// The program's fault, or the failure of a stream. Lost output is reported in preference to
    /// a fault that came after it.
    pub fn run(
        &self,
        input: impl Read,
        output: impl Write,
        screen: &mut Screen,
    ) -> Result<(), RunError> {
        self.run_with(input, output, screen, Controls::default()).map_err(|stop| stop.cause)
    }

    /// Like [`run`](Self::run), but under `controls`.
    ///
    /// # Errors
    ///
    /// Those of `run`, or an interruption, each with the place at which the program stopped.
    pub fn run_with(
        &self,
        mut input: impl Read,
        mut output: impl Write,
        screen: &mut Screen,
        controls: Controls<'_>,
    ) -> Result<(), Stop> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        let mut console = console::Console::new(&mut input, &mut output, controls.is_unbuffered);
        let mut library = library::Library::new(&mut console, screen);
        let end = executor::execute(self, &mut library, controls.interrupt.unwrap_or(&NEVER));
        let outcome = match end.outcome {
            lost @ Err(RunError::Output(_)) => lost,
            outcome => console.flush().and(outcome),
        };
        outcome.map_err(|cause| Stop { cause, line: end.line, registers: Box::new(end.registers) })
    }
}

/// How a program is run. By default its output is buffered, and nothing interrupts it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Controls<'flag> {
    interrupt: Option<&'flag AtomicBool>,
    is_unbuffered: bool,
}

impl<'flag> Controls<'flag> {
    /// Stops the program at its next jump back, call or return once `flag` is set. What it has printed is written.
    #[must_use]
    pub fn interrupt(self, flag: &'flag AtomicBool) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Whether each `printi` and `printc` is written at once, as befits a terminal.
    #[must_use]
    pub fn unbuffered(self, is_unbuffered: bool) -> Self {
        Self { is_unbuffered, ..self }
    }
}
