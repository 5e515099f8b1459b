//! A compiler for the teaching language SPL, in which every analysis and both back ends are
//! attributes on [`rag_core`]. `docs/spl.md` describes the language and the `spl` command.
//!
//! # Compile and run
//!
//! ```
//! use spl::machine::{Program, Screen};
//!
//! let assembly = spl::compile("proc main() { printi(6 * 7); }", spl::Target::Eco32).unwrap();
//! let mut output = Vec::new();
//! Program::assemble(&assembly)?.run(std::io::empty(), &mut output, &mut Screen::new())?;
//! assert_eq!(output, b"42");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`compile`] joins the middle steps of this way, and each can be taken alone:
//!
//! | From | To | By |
//! |---|---|---|
//! | A file's bytes | Its text, lines and columns | [`Source::decode`] |
//! | Text | A plain [`ast::Program`] | [`parse`] |
//! | A plain AST | Nodes with attributes | [`language::Tree`] |
//! | Text | Those nodes at once | [`parse_tree`] |
//! | An edit to the text | The tree, brought up to date | [`Reparser`] |
//! | The tree's root | Errors, or assembly | [`diagnostics()`], [`assembly`] |
//! | A [`linted::Tree`] | Warnings | [`warnings`] |
//! | Errors | Text or JSON | [`Report`] |
//! | Assembly | A running program | [`machine`] for ECO32, [`native`] for x86_64 |
//! | A fault | Its place in the source | [`faults`] |
//!
//! # Add an aspect
//!
//! Another crate can read every attribute, and add its own. This one finds unused variables:
//!
//! ```
//! #[rag_core::aspect(spl::language)]
//! mod usage {
//!     impl Variable {
//!         #[coll]
//!         fn uses(self) -> Vec<Expr::Var>;
//!     }
//!
//!     impl Expr::Var {
//!         #[contributes(Variable::uses, to = self.variable())]
//!         fn is_a_use(self) -> Self {
//!             self
//!         }
//!     }
//! }
//!
//! rag_core::language!(mod linted = spl::language + usage);
//!
//! fn main() {
//!     use linted::*;
//!
//!     let text = "proc main() { var used: int; var idle: int; readi(used); }";
//!     let tree = Tree::new(spl::parse(text).unwrap());
//!     assert!(spl::diagnostics(tree.root(), spl::Target::Eco32).is_empty());
//!
//!     let variables = tree.root().descendants().filter_map(|node| node.cast::<Variable>());
//!     let unused = variables.filter(|variable| variable.uses().is_empty());
//!     assert_eq!(unused.map(|variable| variable.name().as_str()).collect::<Vec<_>>(), ["idle"]);
//! }
//! ```
//!
//! To take only a part of the compiler, start from [`ast`] and name the [`aspects`] that you want.
//!
//! # What may change
//!
//! The syntax tree and the attributes of names, types and layout are stable. The wording of
//! messages and the instructions chosen are not, and neither are the attributes by which a back end
//! arrives at its text: get that from [`assembly`]. [`Listing`] and [`native::RUNTIME`] change with
//! them, and so may the hasher of an attribute that is a hash map. The attributes that [`linted`]
//! adds are not stable either: get their result from [`warnings`].

pub mod aspects;
pub mod faults;
pub mod machine;
pub mod native;
pub mod predefined;

mod compiler;
mod diagnostics;
mod error;
mod listing;
mod messages;
mod server;
mod syntax;
mod syntax_tree;
mod x86;

pub use compiler::{Target, assembly, compile, diagnostics, warnings};
pub use diagnostics::{Code, Diagnostic, Label, Report, printable};
pub use error::{Error, require};
pub use listing::Listing;
pub use server::server;
pub use syntax::{
    Name, Position, Reparser, Source, SourceError, Span, TokenKind, dispose, parse, parse_tree,
    tokens,
};
pub use syntax_tree::ast;

rag_core::language! {
    /// SPL with the aspects that compile it: the tree, the handles and their attributes.
    pub mod language = ast
        + aspects::names::name_analysis
        + aspects::types::type_analysis
        + aspects::layout::frame_layout
        + aspects::eco32::eco32_code
        + aspects::x86_64::x86_64_code;
}

rag_core::language! {
    /// The dialect that also finds [`warnings`]. Its attributes take no names from other dialects.
    pub mod linted = language
        + aspects::control_flow::graph
        + aspects::dataflow::flow
        + aspects::warnings::lints
        + aspects::advice::words;
}
