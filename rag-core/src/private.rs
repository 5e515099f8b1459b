//! All that generated code needs. None of it is public API, and it changes with any version.

pub use rag_macros::{__expand_aspect as expand_aspect, __expand_language as expand_language};

pub use crate::api::place::{child_place, data_place};
pub use crate::api::value::Derived;
pub use crate::attributes::cached::Cached;
pub use crate::attributes::collection::Collection;
pub use crate::attributes::contribution::{Items, Sink, Targets};
pub use crate::attributes::declaration::{Declaration, Role};
pub use crate::attributes::linking::Linked;
pub use crate::attributes::rewrite::RuleResult;
pub use crate::attributes::uncached::{Uncached, mark};
pub use crate::eval::cache::Instance;
pub use crate::glue::argument::{Argument, NodeArgument};
pub use crate::glue::convert::{
    AsRaw, CopyAst, CopySlot, FromRaw, HasFields, HasPlainType, Link, Unlock, View, Within, Word,
    copy_child,
};
pub use crate::glue::demands;
pub use crate::glue::holders::{HoldsNodes, HoldsNone, Search};
pub use crate::glue::probe::{Give, IfCopy, Lacks, Probe, Span};
#[cfg(feature = "inspect")]
pub use crate::inspect::{
    hooks::{Call, apply_rule},
    print::{Look, Shown, Unprintable, restored},
    reflection::{Reflector, Show, Written},
};
pub use crate::nodes::build::{Builder, Plant};
pub use crate::nodes::grammar::{ChildField, DataField, Grammar, Kind};
pub use crate::nodes::id::Id;
pub use crate::nodes::table::{Row, new_table};
pub use crate::patterns::{
    Name, ScopeTable, Unspelt, any_node, attempt, conclude, nodes_beside, report, scopes_among,
    search_inherited, wrapped,
};
pub use crate::stack::deep;
pub use crate::unchecked::cell::{SubtreeCell, ValueCell, WordCell};
pub use crate::unchecked::raw::{Raw, Slim};

/// Keeps its input only with the feature. The macros' own crate cannot tell, since one build of it
/// may serve several builds of this one.
#[cfg(feature = "inspect")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_inspect {
    ($($kept:tt)*) => { $($kept)* };
}

#[cfg(not(feature = "inspect"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_inspect {
    ($($dropped:tt)*) => {};
}
