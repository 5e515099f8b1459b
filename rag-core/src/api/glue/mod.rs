//! Traits that tie the user's types to the engine. Only generated code names them.

pub(crate) mod added;
pub(crate) mod argument;
pub(crate) mod convert;
pub(crate) mod cycles;
pub mod demands;
pub(crate) mod forwarding;
pub(crate) mod holders;
pub(crate) mod likeness;
pub(crate) mod locality;
pub(crate) mod probe;
pub(crate) mod results;
pub(crate) mod tables;
