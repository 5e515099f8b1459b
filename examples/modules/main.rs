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
mod projects;
mod syntax;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use rag_lsp::{Diagnostic, Kind, Parsed, Server, Source};

use self::modules::*;
use self::syntax::ast;

rag_core::language!(mod modules = ast + names::name_analysis);

fn main() -> ExitCode {
    server().run()
}

fn server() -> Server<Language> {
    let empty = || ast::Project { files: Vec::new() };
    Server::<Language>::project("modules", "defs", parse, empty, |project| project.places().files)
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

fn parse(source: Source<'_>) -> Parsed<ast::File> {
    let errors = |(range, message)| vec![Diagnostic::error(range, message)];
    parser::parse(source.path, source.text).map_err(errors).into()
}

fn diagnostic((node, message): &(Node<'_>, String)) -> Diagnostic {
    let error = Diagnostic::error(node.source_range().unwrap_or_default(), message);
    match node.cast::<ModuleDecl>().and_then(|module| module.module_duplicate_of()) {
        Some(first) => error.related_in(first.path(), 0..0, "the other one"),
        None => error,
    }
}
