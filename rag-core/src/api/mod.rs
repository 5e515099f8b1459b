//! What a user and generated code name, but for the tree itself.

pub(crate) mod extension;
pub(crate) mod files;
#[allow(missing_docs, reason = "what is `pub` in here is for generated code alone")]
pub(crate) mod glue;
pub(crate) mod handle;
pub(crate) mod input;
pub(crate) mod list;
pub(crate) mod node_id;
pub(crate) mod numbering;
#[allow(missing_docs, reason = "as above")]
pub(crate) mod patterns;
pub(crate) mod place;
pub(crate) mod position;
#[allow(missing_docs, reason = "as above")]
pub(crate) mod resolution;
#[allow(missing_docs, reason = "as above")]
pub(crate) mod scope_chains;
#[allow(missing_docs, reason = "as above")]
pub(crate) mod scope_table;
pub(crate) mod syntax;
pub(crate) mod value;
pub(crate) mod wrappers;
