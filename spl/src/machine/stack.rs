//! The stack, which is all the data memory that the machine has.

use super::Fault;

const SIZE: u32 = 64 << 20;
/// In the middle of the address space, so that even a frame of 2 GiB cannot wrap around.
const BOTTOM: u32 = 1 << 31;
pub const TOP: u32 = BOTTOM + SIZE;

pub struct Stack(Vec<i32>);

impl Stack {
    pub fn new() -> Self {
        // Zeroed pages cost nothing until they are touched.
        Self(vec![0; SIZE as usize / 4])
    }

    #[inline]
    pub fn word(&mut self, base: i32, offset: i32) -> Result<&mut i32, Fault> {
        let address = base.wrapping_add(offset) as u32;
        // Rotating moves the bits of a misalignment to the top, where the bounds check sees them.
        let index = address.wrapping_sub(BOTTOM).rotate_right(2);
        self.0.get_mut(index as usize).ok_or(Fault::BadAddress(address))
    }
}

#[inline]
pub fn check_pointer(pointer: i32) -> Result<(), Fault> {
    match pointer as u32 {
        ..BOTTOM => Err(Fault::StackOverflow),
        BOTTOM..=TOP => Ok(()),
        _ => Err(Fault::StackUnderflow),
    }
}
