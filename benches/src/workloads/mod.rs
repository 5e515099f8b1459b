//! Small languages that each load one path of the engine, with the same work done by hand.

pub(crate) mod by_rules;
pub(crate) mod client;
pub(crate) mod desugaring;
pub(crate) mod flow;
pub(crate) mod globs;
#[cfg(target_os = "linux")]
pub(crate) mod go;
pub(crate) mod inference;
pub(crate) mod lua_packages;
pub(crate) mod modules;
pub(crate) mod terms;
pub(crate) mod terms_by_hand;
