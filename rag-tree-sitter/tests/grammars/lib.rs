//! Compiles and runs the code in the manual.
#![cfg(doctest)]

#[doc = include_str!("../../../docs/tree-sitter.md")]
struct Manual;
