//! Two servers for one language: with all files in the tree, and with those that are needed.

use rag_core::{Handle, Options};
use rag_lsp::{Diagnostic, Kind, Parsed, Served, Server, Source};

pub use self::loaded::Language as OnDemand;
use self::loaded::*;
pub use self::modules::Language as Listed;
use super::syntax::ast;
use super::{loading, names, parser};

rag_core::language!(pub mod modules = ast + names::name_analysis);
rag_core::language!(pub mod loaded = ast + names::name_analysis + loading::loading);

/// Each file of the workspace is read at the start, and is a module wherever it lies.
pub fn listed() -> Server<Listed> {
    let server = Server::<Listed>::project("modules", "defs", parse, empty, |project| {
        project.places().files
    });
    described(server).diagnostics::<File>(|file, _| diagnostics(file))
}

/// It starts from the open files, and checks the others when it has time.
pub fn on_demand(options: Options) -> Server<OnDemand> {
    described(Server::<OnDemand>::on_demand("modules", "defs", parse, empty))
        .options(options)
        .workspace_diagnostics::<File>(|file, _| diagnostics(file))
        .leave_out(|path| path.starts_with("vendor"))
        .outline::<Def>(|def| !def.name().starts_with('_'))
        .request::<Project>("modules/all", |project, _| Ok(project.module_names().clone().into()))
}

/// What both servers know.
fn described<L: for<'t> Served<Node<'t> = Node<'t>>>(server: Server<L>) -> Server<L> {
    server
        .scopes::<Decl>()
        .scopes::<ModuleDecl>()
        // A module's name stands in no text.
        .name_range::<File>(|_| 0..0)
        .members::<File, Def>(".", |file| file.defs().iter().collect())
        .line_comment("//")
        .kind::<File>(|_| Kind::Module)
        .kind::<Def>(|_| Kind::Constant)
        .description::<Def>(|def| format!("def {}", def.name()))
        .explain(["decl", "module_decl"])
}

fn empty() -> ast::Project {
    ast::Project { files: Vec::new() }
}

fn parse(source: Source<'_>) -> Parsed<ast::File> {
    let errors = |(range, message)| vec![Diagnostic::error(range, message)];
    parser::parse(source.path, source.text).map_err(errors).into()
}

fn diagnostics(file: File<'_>) -> Vec<Diagnostic> {
    let diagnostic = |(node, message): &(Node<'_>, String)| {
        let error = Diagnostic::error(node.source_range().unwrap_or_default(), message);
        if let Some(first) = node.cast::<ModuleDecl>().and_then(|it| it.module_duplicate_of()) {
            return error.related_in(first.path(), 0..0, "the other one");
        }
        let Some(Part::Qualified(part)) = node.parent().and_then(|parent| parent.cast()) else {
            return error;
        };
        let name = part.module().name();
        error.fix_by_edits(
            format!("Remove each `{name}.`"),
            qualifiers(file, name).map(|it| (it, "")),
        )
    };
    file.errors().iter().map(diagnostic).collect()
}

/// From the start of each `module.name` to its name.
fn qualifiers(file: File<'_>, module: &str) -> impl Iterator<Item = std::ops::Range<usize>> {
    let parts = file.defs().iter().flat_map(|def| def.parts());
    parts.filter_map(move |part| match part {
        Part::Qualified(it) if it.module().name() == module => {
            Some(it.span().start..it.span().end - it.name().len())
        }
        _ => None,
    })
}
