//! The kinds of attribute, each as the type of a `static` that `#[aspect]` emits.

pub(crate) mod broadcast;
pub(crate) mod cached;
pub(crate) mod collection;
pub(crate) mod computed;
pub(crate) mod contribution;
pub(crate) mod declaration;
pub(crate) mod linking;
#[cfg(feature = "rayon")]
mod parallel;
pub(crate) mod rewrite;
mod scan;
mod survey;
pub(crate) mod survey_plan;
pub(crate) mod uncached;
mod walk;
