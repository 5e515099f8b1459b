//! All that generated code needs. None of it is public API, and it changes with any version.

pub use core::compile_error;

pub use rag_macros::{
    __expand_aspect as expand_aspect, __expand_extension as expand_extension,
    __expand_language as expand_language,
};

pub use crate::api::glue::added::{Abilities, Added, Extends, Open, Shared, copy_added, extend};
pub use crate::api::glue::argument::{Argument, NodeArgument, Passed};
pub use crate::api::glue::convert::{
    AsRaw, CopyAst, CopyItem, CopySlot, FromRaw, HasFields, HasMovers, HasPlainType, Link, Unlock,
    View, Within, Word, copy_child, copy_field,
};
pub use crate::api::glue::cycles::cycle_members;
pub use crate::api::glue::demands;
pub use crate::api::glue::forwarding::{Forwarded, Unclonable, run_on};
pub use crate::api::glue::holders::{HoldsNodes, HoldsNone, Search};
pub use crate::api::glue::likeness::Likeness;
pub use crate::api::glue::locality::{Bare, Derived, Whole, searcher, verdict};
pub use crate::api::glue::probe::{Give, IfCopy, Lacks, Probe, Span, has_moved, restored};
pub use crate::api::glue::results::{Items, RuleResult, Targets};
pub use crate::api::glue::tables::{ByKey, NoMap};
pub use crate::api::patterns::{
    Lent, Name, Unspelt, any_node, attempt, binders_below, conclude, file_or_root, is_explained,
    is_near, is_plain, nodes_beside, owned, premise_without_error, report, search_nodes, unlisted,
    unwrapped, wrapped,
};
pub use crate::api::place::{child_place, data_place};
pub use crate::api::resolution::candidates::{Candidates, search_within};
pub use crate::api::resolution::inheritance::Inheritance;
pub use crate::api::resolution::meaning::{
    Failure, Meaning, alias_targets, choose, failure, has_error,
};
pub use crate::api::resolution::{Policy, Resolver};
pub use crate::api::scope_chains::{
    is_deep, landing, leap, outermost, reads_table, scope_around, search_inherited,
};
pub use crate::api::scope_table::{END, Point, ScopeTable, rebind};
pub use crate::attributes::attribute::Uncached;
pub use crate::attributes::cached::{Cached, Circular, Functions, ValueFunctions};
pub use crate::attributes::collection::sink::{Contributors, Sink};
pub use crate::attributes::collection::{Collection, CollectionFunctions};
pub use crate::base::detours::Detour;
pub use crate::base::id::Id;
pub use crate::base::stack::{has_room, with_more_room};
pub use crate::edit::merge::Merger;
pub use crate::edit::plain::{Compare, Form, Merge, Numbered, show_wrapper};
#[cfg(feature = "inspect")]
pub use crate::inspect::{
    hooks::{Call, apply_rule},
    print::{Shown, Unprintable},
    reflection::{Reflector, Show, Written, reflect},
};
pub use crate::nodes::build::{Build, Builder, Destination};
pub use crate::nodes::grammar::{ChildField, DataField, Grammar, Kind};
pub use crate::nodes::joint::Addition;
pub use crate::runtime::added::{AddedKinds, Copier};
pub use crate::runtime::cache::Instance;
pub use crate::runtime::cache::columns::Kinds;
pub use crate::runtime::cache::foreign::HandleSearch;
pub use crate::runtime::computed::rewrite::{Outcome, Site};
pub use crate::runtime::computed::show_subtree;
pub use crate::runtime::forwarding::routes::Translation;
pub use crate::runtime::linked::{Linked, name_hash};
pub use crate::runtime::node::{Raw, Slim};
pub use crate::runtime::observer::Look;
pub use crate::schema::declaration::{Declaration, Role};
#[cfg(feature = "inspect")]
pub use crate::tree::check_invariants;
pub use crate::types::solver::{Details, Groups, Membership, Rules, Solver, Term};
pub use crate::unchecked::family::{Family, Plain};
pub use crate::unchecked::records::Row;
pub use crate::unchecked::value_cell::ValueCell;
pub use crate::unchecked::word_cell::{SubtreeCell, WordCell};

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

/// An expression that is `Some` only with the feature.
#[cfg(feature = "inspect")]
#[doc(hidden)]
#[macro_export]
macro_rules! __some_if_inspect {
    ($kept:expr) => {
        ::core::option::Option::Some($kept)
    };
}

#[cfg(not(feature = "inspect"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __some_if_inspect {
    ($dropped:expr) => {
        ::core::option::Option::None
    };
}
