//! Syntax, patterns and checks that one crate adds to the language of another.

mod checks;
mod edits;
mod forwarding;
#[cfg(feature = "inspect")]
mod inspection;
mod name_spaces;
mod sharing;
mod sugar;
mod support;
mod variants;
