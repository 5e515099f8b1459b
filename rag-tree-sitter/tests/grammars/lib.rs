//! Compiles and runs the code in the manual and the README.
#![cfg(doctest)]

#[doc = include_str!("../../../docs/tree-sitter.md")]
struct Manual;

#[doc = include_str!("../../README.md")]
struct Readme;
