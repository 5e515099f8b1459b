//! Shows why an attribute has its value, for any language. It needs the feature `inspect`.
//!
//! | To | Use |
//! |---|---|
//! | read by name | [`fields`], [`attributes`], [`value`] |
//! | see what an attribute has read | [`explain`] |
//! | browse all of that on one page | [`Explorer`] |
//! | draw the tree | [`dot`] |
//! | count and time | [`Options::profile`](crate::Options::profile) |
//!
//! A node's kind and source range come from its [`Handle`](crate::Handle). None of this is meant
//! to be called from an equation.
//!
//! An equation's panic comes back as an [`Error`](crate::Error). To keep it off standard error,
//! the first call wraps the process's panic hook, which still gets all other panics.

mod dot;
mod explanation;
mod explorer;
#[allow(missing_docs, reason = "what is `pub` in here is for generated code alone")]
pub(crate) mod hooks;
mod kind;
mod notes;
mod outline;
mod panics;
#[allow(missing_docs, reason = "as above")]
pub(crate) mod print;
mod profile;
mod query;
mod record;
mod recorder;
#[allow(missing_docs, reason = "as above")]
pub(crate) mod reflection;
mod shadow;

pub use self::dot::dot;
pub use self::explanation::{Equation, Evaluation, Explanation, explain};
pub use self::explorer::Explorer;
pub use self::kind::Kind;
pub(crate) use self::profile::profiled;
pub use self::profile::{Profile, ProfileRow};
pub use self::query::{Attribute, Text, attributes, fields, value};
