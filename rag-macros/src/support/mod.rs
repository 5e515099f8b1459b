//! What all the macros share.

pub mod cfg;
pub mod description;
pub mod editor;
pub mod errors;
pub mod handle_methods;
pub mod lints;
pub mod reading;
pub mod taken;
pub mod tokens;
