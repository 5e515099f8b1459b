//! Errors in a program, and how they are shown.

mod code;
mod diagnostic;
mod excerpt;
mod json;
mod report;
mod suggestion;
mod terminal;
mod text;

pub use code::Code;
pub use diagnostic::{Diagnostic, Label};
pub(crate) use excerpt::{Excerpt, WIDTH};
pub use report::Report;
pub(crate) use suggestion::nearest_name;
pub use terminal::printable;
