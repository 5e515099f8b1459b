//! A language of many files, as one tree, with its language server.
//!
//! `cargo run --example modules` serves the files in the editor's folder that end in `.defs`.
//! Each is a module, named after its file. `sample` has two that import each other:
//!
//! ```text
//! import shapes;
//! def area = width shapes.height;
//! ```

mod names;
mod parser;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use rag_lsp::{Diagnostic, Kind, Server};

use self::modules::*;

#[rag_core::ast]
mod ast {
    type Span = std::ops::Range<usize>;

    pub struct Project {
        pub files: Vec<File>,
    }

    /// The spans below it count from its own start.
    pub struct File {
        pub path: std::path::PathBuf,
        pub name: String,
        pub imports: Vec<Module>,
        pub defs: Vec<Def>,
    }

    /// The name of a module.
    pub struct Module {
        pub name: String,
        #[span]
        pub span: Span,
    }

    /// `def name = parts;`
    pub struct Def {
        pub name: String,
        pub parts: Vec<Part>,
        #[span]
        pub span: Span,
    }

    #[rustfmt::skip]
    pub enum Part {
        /// `name`
        Simple { name: String, #[span] span: Span },
        /// `module.name`
        Qualified { module: Module, name: String, #[span] span: Span },
    }
}

rag_core::language!(mod modules = ast + names::name_analysis);

fn main() -> ExitCode {
    server().run()
}

fn server() -> Server<Language> {
    let empty = || ast::Project { files: Vec::new() };
    Server::<Language>::project("modules", "defs", parser::parse, empty, |project| {
        project.places().files
    })
    .diagnostics::<File>(|file, _| file.errors().iter().map(diagnostic).collect())
    .scopes::<Decl>()
    .scopes::<ModuleDecl>()
    // A module's name stands in no text.
    .name_range::<File>(|_| 0..0)
    .members::<File, Def>(".", |file| file.defs().iter().collect())
    .line_comment("//")
    .kind::<File>(|_| Kind::Module)
    .kind::<Def>(|_| Kind::Constant)
    .explain(["decl", "module_decl"])
}

fn diagnostic((node, message): &(Node<'_>, String)) -> Diagnostic {
    let error = Diagnostic::error(node.source_range().unwrap_or_default(), message);
    match node.cast::<ModuleDecl>().and_then(|module| module.module_duplicate_of()) {
        Some(first) => error.related_in(first.path(), 0..0, "the other one"),
        None => error,
    }
}
