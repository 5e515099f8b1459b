//! Executes instructions.

use std::ops::{Index, IndexMut};
use std::sync::atomic::{AtomicBool, Ordering};

use super::instruction::{Instruction, RETURN_ADDRESS, Register, STACK_POINTER, TEMPORARIES};
use super::library::Library;
use super::stack::{self, Stack};
use super::{Fault, Program, RunError};

/// Added to an index to make a return address, so that a stray small number is none.
const CODE_START: u32 = 1 << 28;
/// Left in registers whose value a program must not rely on. It is no valid address.
const JUNK: i32 = 0xDEAD_BEEF_u32 as i32;

/// How a run ended, and where.
pub struct End {
    pub outcome: Result<(), RunError>,
    pub line: Option<usize>,
    pub registers: [i32; 32],
}

pub fn execute(program: &Program, library: &mut Library<'_, '_>, interrupt: &AtomicBool) -> End {
    use Instruction::*;

    let code = program.code.as_slice();
    let mut stack = Stack::new();
    let mut r = Registers([0; 256]);
    r.lose_temporaries();
    r[STACK_POINTER] = stack::TOP as i32;
    r[RETURN_ADDRESS] = (CODE_START + program.exit) as i32;
    let mut next = program.entry;
    // No program goes on for long without a jump back, a call or a return, so only those look.
    let unless_interrupted = |target: u32| match interrupt.load(Ordering::Relaxed) {
        true => Err(RunError::Interrupted),
        false => Ok(target),
    };
    let outcome = loop {
        let instruction = &code[next as usize];
        next += 1;
        // `?` for this loop.
        macro_rules! attempt {
            ($result:expr) => {
                match $result {
                    Ok(value) => value,
                    Err(cause) => break Err(cause.into()),
                }
            };
        }
        let mut jump_if = |condition: bool, target: u32| {
            if condition {
                next = target;
            } else {
                // Keeps this a branch: a conditional move would stall the next fetch.
                std::hint::cold_path();
            }
        };
        match *instruction {
            Add(d, s, t) => r[d] = r[s].wrapping_add(r[t]),
            Sub(d, s, t) => r[d] = r[s].wrapping_sub(r[t]),
            Mul(d, s, t) => r[d] = r[s].wrapping_mul(r[t]),
            Div(d, s, t) => r[d] = attempt!(divide(r[s], r[t])),
            Shift(d, s, t) => r[d] = r[s].wrapping_shl(r[t] as u32),
            AddNumber(d, s, number) => r[d] = r[s].wrapping_add(number),
            SubNumber(d, s, number) => r[d] = r[s].wrapping_sub(number),
            MulNumber(d, s, number) => r[d] = r[s].wrapping_mul(number),
            DivNumber(d, s, number) => r[d] = attempt!(divide(r[s], number)),
            ShiftNumber(d, s, number) => r[d] = r[s].wrapping_shl(number as u32),
            Rare(operator, d, s, t) => r[d] = attempt!(operator.apply(r[s], r[t])),
            RareNumber(operator, d, s, number) => r[d] = attempt!(operator.apply(r[s], number)),
            Load(d, base, offset) => r[d] = *attempt!(stack.word(r[base], offset)),
            Store(s, base, offset) => *attempt!(stack.word(r[base], offset)) = r[s],
            IfEqual(s, t, target) => jump_if(r[s] == r[t], target),
            IfUnequal(s, t, target) => jump_if(r[s] != r[t], target),
            IfLess(s, t, target) => jump_if(r[s] < r[t], target),
            IfAtMost(s, t, target) => jump_if(r[s] <= r[t], target),
            IfGreater(s, t, target) => jump_if(r[s] > r[t], target),
            IfAtLeast(s, t, target) => jump_if(r[s] >= r[t], target),
            IfAtLeastUnsigned(s, t, target) => jump_if(r[s] as u32 >= r[t] as u32, target),
            IfLessUnsigned(s, t, target) => jump_if((r[s] as u32) < r[t] as u32, target),
            Jump(target) => next = target,
            JumpBack(target) => next = attempt!(unless_interrupted(target)),
            Call(target) => {
                r[RETURN_ADDRESS] = (CODE_START + next) as i32;
                next = attempt!(unless_interrupted(target));
            }
            JumpToRegister(s) => {
                let target = (r[s] as u32).wrapping_sub(CODE_START);
                if target as usize >= code.len() {
                    break Err(Fault::BadJump(r[s] as u32).into());
                }
                next = attempt!(unless_interrupted(target));
            }
            CheckStack => attempt!(stack::check_pointer(r[STACK_POINTER])),
            Library(procedure) => {
                if attempt!(library.call(procedure, &mut stack, r[STACK_POINTER])).is_break() {
                    break Ok(());
                }
                r.lose_temporaries();
            }
            EndOfCode => break Err(Fault::EndOfCode.into()),
        }
    };
    let caller = (r[RETURN_ADDRESS] as u32).wrapping_sub(CODE_START + 1);
    let lines = [next - 1, caller].into_iter().filter_map(|at| program.lines.get(at as usize));
    let line = lines.map(|&line| line as usize).find(|&line| line > 0);
    End { outcome, line, registers: std::array::from_fn(|number| r.0[number]) }
}

/// One slot for each value of a [`Register`], so that indexing needs no bounds check.
struct Registers([i32; 256]);

impl Registers {
    fn lose_temporaries(&mut self) {
        for register in TEMPORARIES {
            self[register] = JUNK;
        }
    }
}

impl Index<Register> for Registers {
    type Output = i32;

    #[inline(always)]
    fn index(&self, register: Register) -> &i32 {
        &self.0[register as usize]
    }
}

impl IndexMut<Register> for Registers {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut i32 {
        &mut self.0[register as usize]
    }
}

fn divide(dividend: i32, divisor: i32) -> Result<i32, Fault> {
    match divisor {
        0 => Err(Fault::DivisionByZero),
        _ => Ok(dividend.wrapping_div(divisor)),
    }
}
