//! One aspect for each section of the specification, in about its order.

mod assignments;
mod builtins;
mod calls;
mod composites;
mod control;
mod expansion;
mod functions;
mod indexing;
mod initialization;
mod interfaces;
mod labels;
mod operands;
mod operators;
mod packages;
mod roles;
mod scopes;
mod selectors;
mod switches;
mod termination;
mod type_declarations;
mod type_literals;
mod usage;
mod value_declarations;

pub use self::selectors::{Identifier, Selections};
use self::{
    operands::operand_rules, packages::package_rules, scopes::scope_rules,
    selectors::selector_rules,
};
use crate::syntax::ast;

rag_core::language!(
    pub mod language = ast
        + package_rules
        + scope_rules
        + labels::label_rules
        + type_literals::type_literal_rules
        + interfaces::interface_rules
        + type_declarations::type_declaration_rules
        + value_declarations::value_declaration_rules
        + functions::function_rules
        + operand_rules
        + roles::role_rules
        + composites::composite_rules
        + selector_rules
        + indexing::index_rules
        + calls::call_rules
        + expansion::expansion_rules
        + operators::operator_rules
        + assignments::assignment_rules
        + control::control_rules
        + switches::switch_rules
        + termination::termination_rules
        + usage::usage_rules
        + initialization::initialization_rules
);
