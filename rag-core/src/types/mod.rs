//! Types whose parts are shared, and what unifies them: for inference in `#[rules]`, and for the
//! type arguments of one call.
//!
//! The [manual](crate::manual::types) shows how they work together.

mod cells;
mod local;
mod mismatch;
mod notation;
mod proof;
#[allow(missing_docs, reason = "what is `pub` in here is for generated code alone")]
pub(crate) mod solver;
mod table;
mod ty;

/// Implements [`Shape`](trait@Shape) for an enum or a struct.
///
/// The parts are the fields of the type `Type<Self>`, in any nest of tuples, arrays, `Box`,
/// `Option`, `Vec` and the values of a `BTreeMap`. The derive goes by the name `Type`, so it does
/// not see a part behind an alias, or inside another struct. Implement the trait by hand then.
pub use rag_macros::Shape;

pub use self::local::{TypeArguments, Unresolved, most_specific};
pub use self::mismatch::{Cause, Mismatch};
pub use self::proof::Constraint;
pub use self::ty::{Shape, Type};
