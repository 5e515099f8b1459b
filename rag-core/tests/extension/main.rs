//! Syntax, patterns and checks that one crate adds to the language of another.

mod checks;
mod edits;
mod forwarding;
mod inspection;
mod name_spaces;
mod sharing;
mod sugar;
mod support;
mod variants;
