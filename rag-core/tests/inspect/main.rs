//! Reflection, explanations, profiles, graphs and the explorer's data, on one small language.

mod aspects;
mod dot;
mod explain;
mod explorer;
mod failures;
mod notes;
mod profile;
mod reflection;
mod spans;
mod syntax;

use syntax::ast;

rag_core::language!(mod sound = crate::ast + aspects::names + aspects::values + aspects::flow);
rag_core::language!(mod faulty = crate::ast + aspects::names + aspects::values + aspects::faults);
