//! The language server. Navigation, completion and rename come from the scope markers.

use rag_core::Handle;
use rag_lsp::{Diagnostic, Kind, Server};

use crate::aspects::names::names::Sort;
use crate::finding::{ERROR, Finding, label};
use crate::language::*;
use crate::{ast, parser};

/// The server of `lua lsp`.
pub fn server() -> Server<Language> {
    let tokens = ast::Token::ALL.iter().map(|token| token.text());
    let keywords = tokens.filter(|&text| text.starts_with(char::is_alphabetic) && text != "global");
    Server::<Language>::new("lua", "lua", parser())
        .diagnostics::<Chunk>(|chunk, _| chunk.report().iter().map(diagnostic).collect())
        .scopes::<Decl>()
        .scopes::<Label>()
        .name_range::<MethodIndexExpression>(|_| 0..0)
        .name_range::<Decl>(|decl| decl.place().source_range().unwrap_or_default())
        .keywords(keywords.chain(["break", "false", "nil", "true"]))
        .line_comment("--")
        .kind::<FunctionDeclaration>(|_| Kind::Function)
        .kind::<Decl>(
            |decl| if decl.sort() == Sort::Argument { Kind::Parameter } else { Kind::Variable },
        )
        .description::<Decl>(|decl| format!("{} {}", decl.sort().noun(), decl.declared_name()))
        .explain(["decl", "is_reachable", "is_read"])
}

fn diagnostic(finding: &Finding<'_>) -> Diagnostic {
    let new = if finding.code == ERROR { Diagnostic::error } else { Diagnostic::warning };
    new(finding.range(), &finding.message).code(label(finding.code))
}
