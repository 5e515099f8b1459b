//! The compiler proper: one aspect for each concern.

pub mod eco32;
pub mod layout;
pub mod names;
pub mod types;
pub mod x86_64;
