//! ASTs and aspects as people write them, under the strictest lints. Clippy checks this crate too.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unreachable_pub, unused_qualifications, rust_2018_idioms)]
#![deny(clippy::pedantic)]

mod awkward_names;
mod conditional;
mod conditional_markers;
mod documented;
mod generated;
mod handle_methods;
mod lints;
mod macro_calls;
mod modules;
mod own_items;
mod raw_names;
mod regions;
mod shapes;
mod signatures;
mod values;
