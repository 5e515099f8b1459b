//! `spl check --print`: what each phase has found, to compare another compiler with.

mod frames;
mod scopes;
mod tokens;
mod tree;

pub use frames::frames;
pub use scopes::scopes;
pub use tokens::tokens;
pub use tree::tree;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum View {
    /// Each token with its place
    Tokens,
    /// The syntax tree, if the text parses
    Tree,
    /// Each scope's declarations with their types, if the text parses
    Scopes,
    /// Each procedure's frame, if there are no errors
    Frames,
}
