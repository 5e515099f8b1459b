//! The protocol's framing and data. Nothing here knows of languages.

pub mod buffer;
pub mod client;
pub mod interrupt;
pub mod process;
pub mod progress;
pub mod transport;
pub mod types;
pub mod unicode;
pub mod uri;
