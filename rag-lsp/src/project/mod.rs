//! From the documents in the editor and on disk to trees.

pub mod disk;
pub mod repair;
pub mod unit;
pub mod workspace;
