//! SPL's name and type analysis, written without attributes.

pub mod handwritten;
