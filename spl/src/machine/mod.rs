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

pub use error::{AssemblyError, Fault, RunError};
pub use screen::Screen;

/// An assembled program, linked with the run-time library.
#[derive(Clone, Debug)]
pub struct Program {
    code: Vec<instruction::Instruction>,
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
        mut input: impl Read,
        mut output: impl Write,
        screen: &mut Screen,
    ) -> Result<(), RunError> {
        let mut console = console::Console::new(&mut input, &mut output);
        let outcome = executor::execute(self, &mut library::Library::new(&mut console, screen));
        if !matches!(outcome, Err(RunError::Output(_))) {
            console.flush()?;
        }
        outcome
    }
}
