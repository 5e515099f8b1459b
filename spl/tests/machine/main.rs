//! The built-in ECO32 machine, and the native run-time support that must behave like it.

mod assembler;
mod executor;
mod library;
mod native;
mod screen;
mod support;
