//! Types and operands as values, and the relations between them.

mod assignability;
mod basic;
mod identity;
mod inference;
mod notation;
mod operand;
mod properties;
mod sizes;
mod ty;
mod type_set;

pub use self::assignability::is_assignable;
pub use self::basic::{Basic, Builtin, Class, Entity};
pub use self::identity::{Identity, Tags};
pub use self::inference::{Inference, Instance};
pub use self::notation::signature;
pub use self::operand::{Mode, Operand, Value, Values};
pub use self::properties::Properties;
pub use self::sizes::Layouts;
pub use self::ty::{FunctionDecl, Ty};
pub use self::type_set::{Constraints, Term, TypeSet};

pub type Type<'t> = rag_core::types::Type<Ty<'t>>;
