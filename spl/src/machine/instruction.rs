//! The form in which the assembler hands instructions to the executor.

use super::Fault;
use super::library::Procedure;

pub type Register = u8;

pub const ZERO: Register = 0;
/// Takes what is written to `$0`. No program may name it.
pub const DISCARD: Register = 1;
/// The registers that a call need not preserve.
pub const TEMPORARIES: std::ops::RangeInclusive<Register> = 8..=23;
pub const FRAME_POINTER: Register = 25;
pub const STACK_POINTER: Register = 29;
pub const RETURN_ADDRESS: Register = 31;

/// Operands are in the order of the assembly text, and a target is an index into the code.
/// Each common operation is a variant of its own, so that executing it takes a single dispatch.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Add(Register, Register, Register),
    Sub(Register, Register, Register),
    Mul(Register, Register, Register),
    Div(Register, Register, Register),
    Shift(Register, Register, Register),
    AddNumber(Register, Register, i32),
    SubNumber(Register, Register, i32),
    MulNumber(Register, Register, i32),
    DivNumber(Register, Register, i32),
    ShiftNumber(Register, Register, i32),
    Rare(RareOperator, Register, Register, Register),
    RareNumber(RareOperator, Register, Register, i32),
    Load(Register, Register, i32),
    Store(Register, Register, i32),
    IfEqual(Register, Register, u32),
    IfUnequal(Register, Register, u32),
    IfLess(Register, Register, u32),
    IfAtMost(Register, Register, u32),
    IfGreater(Register, Register, u32),
    IfAtLeast(Register, Register, u32),
    IfAtLeastUnsigned(Register, Register, u32),
    IfLessUnsigned(Register, Register, u32),
    Jump(u32),
    /// A jump that may close a loop. The linker makes it, also for a branch to go through.
    JumpBack(u32),
    Call(u32),
    JumpToRegister(Register),
    /// Follows each instruction that sets `$29`, so that no other pays for the check.
    CheckStack,
    /// The body of a library procedure.
    Library(Procedure),
    /// Lies between the program and the library.
    EndOfCode,
}

impl Instruction {
    /// Where a jump or branch to a label goes.
    pub fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Self::IfEqual(_, _, target)
            | Self::IfUnequal(_, _, target)
            | Self::IfLess(_, _, target)
            | Self::IfAtMost(_, _, target)
            | Self::IfGreater(_, _, target)
            | Self::IfAtLeast(_, _, target)
            | Self::IfAtLeastUnsigned(_, _, target)
            | Self::IfLessUnsigned(_, _, target)
            | Self::Jump(target)
            | Self::Call(target) => Some(target),
            _ => None,
        }
    }
}

/// The arithmetic that only other compilers than ours use.
#[derive(Clone, Copy, Debug)]
pub enum RareOperator {
    Remainder,
    DivUnsigned,
    RemainderUnsigned,
    And,
    Or,
    Xor,
    Xnor,
    ShiftRight,
    ShiftRightSigned,
}

impl RareOperator {
    pub fn named(mnemonic: &str) -> Option<Self> {
        Some(match mnemonic {
            "rem" => Self::Remainder,
            "divu" => Self::DivUnsigned,
            "remu" => Self::RemainderUnsigned,
            "and" => Self::And,
            "or" => Self::Or,
            "xor" => Self::Xor,
            "xnor" => Self::Xnor,
            "slr" => Self::ShiftRight,
            "sar" => Self::ShiftRightSigned,
            _ => return None,
        })
    }

    /// Not inlined, to keep the executor's loop small.
    #[inline(never)]
    pub fn apply(self, left: i32, right: i32) -> Result<i32, Fault> {
        Ok(match self {
            Self::Remainder | Self::DivUnsigned | Self::RemainderUnsigned if right == 0 => {
                return Err(Fault::DivisionByZero);
            }
            Self::Remainder => left.wrapping_rem(right),
            Self::DivUnsigned => (left as u32 / right as u32) as i32,
            Self::RemainderUnsigned => (left as u32 % right as u32) as i32,
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::Xnor => !(left ^ right),
            Self::ShiftRight => (left as u32).wrapping_shr(right as u32) as i32,
            Self::ShiftRightSigned => left.wrapping_shr(right as u32),
        })
    }
}
