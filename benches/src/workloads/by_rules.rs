//! SPL's analysis as the example `spl_by_rules` states it.

#[path = "../../../examples/spl_by_rules/names.rs"]
mod names;
#[path = "../../../examples/spl_by_rules/types.rs"]
mod types;

pub use self::language::Tree;
use self::language::*;
use crate::findings::{Finding, of_errors};

rag_core::language!(pub mod language = spl::ast + names::name_rules + types::type_rules);

pub fn findings(tree: &Tree) -> Vec<Finding> {
    of_errors(tree.root().name_errors().iter().chain(tree.root().type_errors()))
}
