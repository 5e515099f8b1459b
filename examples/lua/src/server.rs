//! The language server. Navigation, completion and rename come from the scope markers.

use std::ops::Range;

use rag_core::Handle;
use rag_lsp::{Diagnostic, Edit, Kind, Parsed, Parser, Server, Source};

use crate::aspects::names::names::Sort;
use crate::finding::{ERROR, Finding, label};
use crate::language::*;
use crate::{ast, decode, parser};

/// The server of `lua lsp`.
pub fn server() -> Server<Language> {
    let tokens = ast::Token::ALL.iter().map(|token| token.text());
    let keywords = tokens.filter(|&text| text.starts_with(char::is_alphabetic) && text != "global");
    Server::<Language>::new("lua", "lua", Decoding(parser()))
        .diagnostics::<Chunk>(|chunk, _| chunk.report().iter().map(diagnostic).collect())
        .scopes::<Decl>()
        .scopes::<Label>()
        .name_range::<MethodIndexExpression>(|_| 0..0)
        .name_range::<Decl>(|decl| decl.place().source_range().unwrap_or_default())
        .symbol::<Decl>(symbol)
        .special_names(["_ENV", "..."])
        // The fields of a table are not known.
        .members::<Decl, Decl>(".", |_| Vec::new())
        .members::<Decl, Decl>(":", |_| Vec::new())
        .keywords(keywords.chain(["break", "false", "nil", "true"]))
        .line_comment("--")
        .kind::<FunctionDeclaration>(|_| Kind::Function)
        .kind::<Decl>(
            |decl| if decl.sort() == Sort::Argument { Kind::Parameter } else { Kind::Variable },
        )
        .description::<Decl>(description)
        .explain(["decl", "is_reachable", "is_read"])
}

/// Gives the grammar the text that `lua check` gives it.
#[derive(Clone)]
struct Decoding(rag_tree_sitter::Parser<ast::Chunk>);

impl Parser<Language> for Decoding {
    type Ast = ast::Chunk;

    fn parse(&mut self, source: Source<'_>) -> Parsed<ast::Chunk> {
        let text = decoded(source.text);
        Parser::<Language>::parse(&mut self.0, with_text(source, &text))
    }

    fn reparse(
        &mut self,
        source: Source<'_>,
        _: &Edit,
        tree: &mut Tree,
    ) -> Option<Vec<Diagnostic>> {
        let text = decoded(source.text);
        self.0.reparse(with_text(source, &text), &Edit::between(self.0.text(), &text), tree)
    }
}

fn with_text<'a>(mut source: Source<'a>, text: &'a str) -> Source<'a> {
    source.text = text;
    source
}

/// Keeps all offsets, which dropping a second byte-order mark would not.
fn decoded(text: &str) -> String {
    if text.starts_with('\u{feff}') { text.to_owned() } else { decode(text.as_bytes()) }
}

/// Each named function, local or not, and the variables after `local`.
fn symbol(decl: Decl<'_>) -> Option<Range<usize>> {
    let is_local = decl.is_variable() && decl.sort() == Sort::Variable;
    decl.place().source_range().filter(|_| is_local || matches!(decl, Decl::Function(_)))
}

/// Empty for a name in another role, such as a field's.
fn description(decl: Decl<'_>) -> String {
    if decl.is_variable() {
        format!("{} {}", decl.sort().noun(), decl.declared_name())
    } else {
        String::new()
    }
}

fn diagnostic(finding: &Finding<'_>) -> Diagnostic {
    let new = if finding.code == ERROR { Diagnostic::error } else { Diagnostic::warning };
    new(finding.range(), &finding.message).code(label(finding.code))
}
