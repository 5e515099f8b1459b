//! The names of real languages, by the scope markers alone.

mod java;
mod options;
mod rust;
