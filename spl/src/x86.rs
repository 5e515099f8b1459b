//! Operands and instruction sequences of x86_64 that need no knowledge of the tree.

use std::fmt;

use crate::Listing;
use crate::listing::listing;

/// A register. It displays as its lower 32 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register {
    narrow: &'static str,
    /// The name of all 64 bits, for use in an address.
    pub(crate) wide: &'static str,
}

/// A word in memory. It displays as an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Memory {
    pub(crate) base: &'static str,
    pub(crate) offset: i64,
    /// A register that is added, and its scale.
    pub(crate) index: Option<(Register, i64)>,
}

const TEMPORARIES: [(&str, &str); 9] = [
    ("%ebx", "%rbx"),
    ("%esi", "%rsi"),
    ("%edi", "%rdi"),
    ("%ebp", "%rbp"),
    ("%r8d", "%r8"),
    ("%r9d", "%r9"),
    ("%r10d", "%r10"),
    ("%r11d", "%r11"),
    ("%r12d", "%r12"),
];

impl Register {
    /// Holds no temporary, so it is free from one instruction to the next.
    pub(crate) const SPARE: Register = Register { narrow: "%ecx", wide: "%rcx" };

    /// The last register serves all temporaries that are left.
    pub(crate) fn of_temporary(temporary: i64) -> Self {
        let (narrow, wide) = TEMPORARIES[(temporary as usize).min(TEMPORARIES.len() - 1)];
        Register { narrow, wide }
    }
}

impl Memory {
    pub(crate) fn in_frame(offset: i64) -> Self {
        Memory { base: "%r13", offset, index: None }
    }

    /// The word at the SPL address in `register`.
    pub(crate) fn at(register: Register) -> Self {
        Memory { base: "%r15", offset: 0, index: Some((register, 1)) }
    }
}

/// A `jump` to a fault of this `kind`. Its code lies behind all procedures, out of the hot path.
pub(crate) fn fault_if(jump: &str, prepare: Listing, label: &str, kind: &str) -> Listing {
    listing![
        "{jump} 2f",
        ".text 1",
        "2:",
        prepare,
        ".L.{label}.{kind}:",
        "call rt.{kind}_fault",
        ".text",
    ]
}

/// Divides `register` by the operand `divisor`. `idivl` would trap on 0 and might on -1.
pub(crate) fn divide(register: Register, divisor: &str, label: &str) -> Listing {
    listing![
        "movl {divisor}, %ecx",
        "testl %ecx, %ecx",
        fault_if("jz", listing![], label, "division"),
        "movl {register}, %eax",
        "negl {register}",
        "cmpl $-1, %ecx",
        "je 1f",
        "cltd",
        "idivl %ecx",
        "movl %eax, {register}",
        "1:",
    ]
}

/// Multiplies by the reciprocal instead, after Granlund and Montgomery (1994). The shift rounds
/// down, so a negative dividend gets its sign bit added. The divisor is not 0.
pub(crate) fn divide_by_constant(register: Register, divisor: i32) -> Listing {
    let magnitude = u64::from(divisor.unsigned_abs());
    let shift = 31 + magnitude.next_power_of_two().ilog2();
    let reciprocal = (1 << shift) / magnitude + 1;
    let quotient = listing![
        "movslq {register}, %rax",
        "movl ${reciprocal}, %edx",
        "imulq %rdx, %rax",
        "sarq ${shift}, %rax",
        "shrl $31, {register}",
        "addl %eax, {register}",
    ];
    listing![quotient, (divisor < 0).then(|| listing!["negl {register}"])]
}

impl fmt::Display for Register {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.narrow)
    }
}

impl fmt::Display for Memory {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Memory { base, offset, index } = self;
        match index {
            Some((register, scale)) => {
                write!(formatter, "{offset}({base},{},{scale})", register.wide)
            }
            None => write!(formatter, "{offset}({base})"),
        }
    }
}
