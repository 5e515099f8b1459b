//! SPL's predefined procedures.

use std::ops::ControlFlow;
use std::time::Instant;

use super::console::Console;
use super::stack::Stack;
use super::{Fault, RunError, Screen};

#[derive(Clone, Copy, Debug)]
pub enum Procedure {
    PrintInteger,
    PrintByte,
    ReadInteger,
    ReadByte,
    Exit,
    Time,
    ClearAll,
    SetPixel,
    DrawLine,
    DrawCircle,
    IndexError,
}

impl Procedure {
    /// In the order of declaration, since the linker finds a procedure by its discriminant.
    pub const ALL: [(&str, Self); 11] = [
        ("printi", Self::PrintInteger),
        ("printc", Self::PrintByte),
        ("readi", Self::ReadInteger),
        ("readc", Self::ReadByte),
        ("exit", Self::Exit),
        ("time", Self::Time),
        ("clearAll", Self::ClearAll),
        ("setPixel", Self::SetPixel),
        ("drawLine", Self::DrawLine),
        ("drawCircle", Self::DrawCircle),
        ("_indexError", Self::IndexError),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find_map(|(known, procedure)| (known == name).then_some(procedure))
    }
}

pub struct Library<'run, 'streams> {
    console: &'run mut Console<'streams>,
    screen: &'run mut Screen,
    start: Instant,
}

impl<'run, 'streams> Library<'run, 'streams> {
    pub fn new(console: &'run mut Console<'streams>, screen: &'run mut Screen) -> Self {
        Self { console, screen, start: Instant::now() }
    }

    /// Breaks if the program is to end. Not inlined, to keep the executor's loop small.
    #[inline(never)]
    pub fn call(
        &mut self,
        procedure: Procedure,
        stack: &mut Stack,
        stack_pointer: i32,
    ) -> Result<ControlFlow<()>, RunError> {
        let mut argument = |position: i32| stack.word(stack_pointer, 4 * position).copied();
        match procedure {
            Procedure::PrintInteger => self.console.write_integer(argument(0)?)?,
            Procedure::PrintByte => self.console.write_byte(argument(0)? as u8)?,
            Procedure::ReadInteger => {
                let address = argument(0)?;
                *stack.word(address, 0)? = self.console.read_integer()?;
            }
            Procedure::ReadByte => {
                let address = argument(0)?;
                *stack.word(address, 0)? = self.console.read_byte()?.map_or(-1, i32::from);
            }
            Procedure::Exit => return Ok(ControlFlow::Break(())),
            Procedure::Time => {
                // Polling the clock is how SPL sleeps, and what came before should show meanwhile.
                self.console.flush()?;
                let address = argument(0)?;
                *stack.word(address, 0)? = self.start.elapsed().as_secs() as i32;
            }
            Procedure::ClearAll => self.screen.clear(argument(0)?),
            Procedure::SetPixel => {
                self.screen.set_pixel([argument(0)?, argument(1)?], argument(2)?)
            }
            Procedure::DrawLine => {
                let from = [argument(0)?, argument(1)?];
                let to = [argument(2)?, argument(3)?];
                self.screen.draw_line(from, to, argument(4)?);
            }
            Procedure::DrawCircle => {
                let center = [argument(0)?, argument(1)?];
                self.screen.draw_circle(center, argument(2)?, argument(3)?);
            }
            Procedure::IndexError => return Err(Fault::IndexOutOfBounds.into()),
        }
        Ok(ControlFlow::Continue(()))
    }
}
