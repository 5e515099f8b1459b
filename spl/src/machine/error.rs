//! What can go wrong in assembling and running. `native/runtime.s` prints the same messages.

use std::{fmt, io};

/// Why a text is no program for the machine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct AssemblyError {
    /// The line at fault, counted from 1.
    pub line: usize,
    /// What is wrong with it.
    pub cause: String,
}

/// Why a program did not end normally.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The program did something that has no meaning.
    #[error(transparent)]
    Fault(#[from] Fault),
    /// The input stream failed.
    #[error("cannot read the input: {0}")]
    Input(io::Error),
    /// The output stream failed.
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    /// The flag of [`Controls::interrupt`](super::Controls::interrupt) was set.
    #[error("the program was interrupted")]
    Interrupted,
}

/// Why a program did not end normally, and how the machine stood then.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct Stop {
    /// What happened.
    pub cause: RunError,
    /// The line of the assembly that ran last, counted from 1. For the library, that of the call.
    pub line: Option<usize>,
    /// The values of `$0` to `$31`.
    pub registers: Box<[i32; 32]>,
}

/// A run-time fault of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The program jumped to `_indexError`.
    #[error("index out of bounds")]
    IndexOutOfBounds,
    /// A divisor was zero.
    #[error("division by zero")]
    DivisionByZero,
    /// `$29` was set below the bottom of the stack.
    #[error("stack overflow")]
    StackOverflow,
    /// `readi` found this byte, or the end of the input, in place of the first digit.
    #[error("readi expected an integer, but found {}", Found(*.0))]
    IntegerMissing(Option<u8>),
    /// `readi` found this byte directly behind the integer.
    #[error("readi expected a blank or the end of the line after the integer, but found {}", Found(Some(*.0)))]
    TextAfterInteger(u8),
    /// `readi` found an integer that does not fit 32 bits.
    #[error("readi expected an integer from -2147483648 to 2147483647, but found one outside")]
    IntegerOutOfRange,
    /// `$29` was set above the top of the stack. Correctly compiled SPL never does that.
    #[error("stack underflow")]
    StackUnderflow,
    /// This address was loaded from or stored to. Correctly compiled SPL never does that.
    #[error("address {0:#010x} is not an aligned word of the stack")]
    BadAddress(u32),
    /// `jr` went to this address. Correctly compiled SPL never does that.
    #[error("address {0:#010x} holds no instruction")]
    BadJump(u32),
    /// The last instruction was no jump. Correctly compiled SPL always ends in one.
    #[error("execution ran past the last instruction")]
    EndOfCode,
}

/// Describes an input byte without sending control characters to the terminal.
struct Found(Option<u8>);

impl fmt::Display for Found {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            None => formatter.write_str("the end of the input"),
            Some(b'\n') => formatter.write_str("the end of the line"),
            Some(byte @ b' '..=b'~') => write!(formatter, "'{}'", char::from(byte)),
            Some(byte) => write!(formatter, "byte {byte}"),
        }
    }
}
