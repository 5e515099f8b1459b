//! From the documents in the editor and on disk to trees.

pub mod disk;
pub mod documents;
pub mod environment;
pub mod file;
pub mod files;
pub mod identity;
pub mod library;
pub mod repair;
pub mod unit;
pub mod units;
pub mod words;
pub mod workspace;
