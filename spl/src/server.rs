//! The language server.

use rag_lsp::{Diagnostic, Edit, Hint, Kind, Parsed, Parser, Server, Source};

use crate::ast::{self, Mode};
use crate::compiler::{unworded_errors, unworded_warnings};
use crate::language::*;
use crate::syntax::without_ctrl_z;
use crate::{Code, Error, Reparser, Report, Span, Target, linted, messages};

/// What `spl lsp` runs.
// Inline, so that only a program that serves has all of this compiled.
#[inline]
pub fn server() -> Server<linted::Language> {
    Server::<linted::Language>::new("spl", "spl", Reparser::new("").0)
        .diagnostics::<Program<'_>>(|program, _| {
            worded(unworded_errors(program, Target::default()))
        })
        .diagnostics::<Program<'_>>(|_, tree| match unworded_warnings(tree) {
            Ok(warnings) => worded(warnings.iter().copied()),
            Err(limit) => vec![diagnostic(*limit)],
        })
        .declarations::<Decl<'_>>(|decl| decl.name().to_string())
        .uses::<Use<'_>, Decl<'_>>(|usage| usage.name().to_string(), |usage| usage.decl())
        .name_range::<Decl<'_>>(|decl| decl.name_span().into())
        .local::<Variable<'_>, Node<'_>>(|variable| variable.parent())
        .visible::<Node<'_>, Decl<'_>>(visible)
        .keywords(["array", "else", "if", "of", "proc", "ref", "type", "var", "while"])
        .line_comment("//")
        .doc_comment("///")
        .doc_comment("//")
        .kind::<Decl<'_>>(kind)
        .description::<Decl<'_>>(description)
        .parameters::<variant::Global::Proc<'_>>(parameters)
        .type_definition::<Variable<'_>, Decl<'_>>(|variable| named_type(variable.as_written().ty))
        .calls::<variant::Stmt::Call<'_>, Decl<'_>>(|call| {
            call.decl().filter(|it| matches!(it, Decl::Proc(_)))
        })
        .inlay_hints::<Expr<'_>>(parameter_hint)
        .explain(["decl", "ty"])
}

impl Parser<linted::Language> for Reparser {
    type Ast = ast::Program;

    fn parse(&mut self, source: Source<'_>) -> Parsed<ast::Program> {
        let ast;
        (*self, ast) = Reparser::new(without_ctrl_z(source.text));
        Parsed { ast: Some(ast), errors: self.errors().into_iter().map(diagnostic).collect() }
    }

    fn reparse(
        &mut self,
        source: Source<'_>,
        edit: &Edit,
        tree: &mut linted::Tree,
    ) -> Option<Vec<Diagnostic>> {
        let old_len = source.text.len() + edit.removed.len() - edit.inserted.len();
        // The edit counts an end mark, which the reparser never sees.
        (old_len == self.text_len() && without_ctrl_z(source.text).len() == source.text.len()).then(
            || {
                Reparser::reparse(self, source.text, edit.removed.clone(), tree);
                self.errors().into_iter().map(diagnostic).collect()
            },
        )
    }
}

/// There may be thousands, so their words come from an attribute.
fn worded<'t>(found: impl Iterator<Item = Error<'t>>) -> Vec<Diagnostic> {
    use linted::*;

    let each = messages::placed(found).into_iter().enumerate().map(|(index, (span, it))| {
        let words = it.node.advice(it.code, index < Report::SHOWN && !it.code.is_warning());
        for_editor(words.unplaced(), span, words.label_spans())
    });
    each.collect()
}

fn diagnostic(found: crate::Diagnostic) -> Diagnostic {
    for_editor(&found, found.span, found.labels.iter().map(|label| label.span))
}

fn for_editor(
    found: &crate::Diagnostic,
    span: Span,
    label_spans: impl Iterator<Item = Span>,
) -> Diagnostic {
    let new = if found.code.is_warning() { Diagnostic::warning } else { Diagnostic::error };
    let mut diagnostic = new(span, messages::in_one_text(found)).code(found.code);
    for (label, span) in found.labels.iter().zip(label_spans) {
        diagnostic = diagnostic.related(span, &label.message);
    }
    match found.help.as_deref().and_then(|help| replacement(found.code, help)) {
        Some(text) => diagnostic.fix(format!("Write `{text}`"), span, text),
        None => diagnostic,
    }
}

/// The text that the advice would have in the error's place, if it says no more than that.
fn replacement(code: Code, help: &str) -> Option<&str> {
    let (before, rest) = help.split_once('`')?;
    let (text, after) = rest.split_once('`')?;
    match (code, before, after) {
        (_, "did you mean ", "?")
        | (Code::Syntax, "add ", " here")
        | (Code::Syntax, "write ", "" | " to assign") => {
            Some(text).filter(|it| !it.contains("..."))
        }
        _ => None,
    }
}

/// For a use, only what is of the right sort.
fn visible(node: Node<'_>) -> Vec<Decl<'_>> {
    let around = std::iter::once(node).chain(node.ancestors());
    let all = around.filter_map(|node| node.cast::<Scope<'_>>()).flat_map(|it| it.declarations());
    // The parser takes a name alone for an assignment, but it may yet become a call.
    let assignment = node.parent().and_then(|parent| parent.cast::<variant::Stmt::Assign<'_>>());
    let is_alone =
        assignment.and_then(|it| it.value().source_range()).is_some_and(|it| it.is_empty());
    let suits = |&decl: &Decl<'_>| match (node.cast(), decl) {
        (None, _) => true,
        (Some(Use::Var(_)), Decl::Proc(_)) => is_alone,
        (Some(Use::Type(_)), Decl::Type(_))
        | (Some(Use::Call(_)), Decl::Proc(_))
        | (Some(Use::Var(_)), Decl::Variable(_)) => node.lookup(decl.name()) == Some(decl),
        _ => false,
    };
    all.filter(suits).collect()
}

/// The declaration of the name that ends a type, such as the `Row` of `array [2] of Row`.
fn named_type(mut ty: Type<'_>) -> Option<Decl<'_>> {
    while let Type::Array(array) = ty {
        ty = array.as_written().element;
    }
    ty.cast::<Use<'_>>()?.decl()
}

/// An argument gets its parameter's name, unless it is the only one or has that name itself.
fn parameter_hint(argument: Expr<'_>) -> Option<Hint> {
    let call = argument.parent()?.cast::<variant::Stmt::Call<'_>>()?;
    let Decl::Proc(callee) = call.decl()? else { return None };
    let (_, parameter) = call.args().iter().zip(callee.params()).find(|&(it, _)| it == argument)?;
    let is_namesake = matches!(argument, Expr::Var(it) if it.name() == parameter.name());
    let start = argument.source_range().filter(|range| !range.is_empty())?.start;
    (callee.params().len() > 1 && !is_namesake)
        .then(|| Hint::of_parameter(start, format!("{}:", parameter.name())))
}

fn kind(decl: Decl<'_>) -> Kind {
    match decl {
        Decl::Type(_) => Kind::Type,
        Decl::Proc(_) => Kind::Function,
        Decl::Variable(variable) if variable.mode() == Mode::Var => Kind::Variable,
        Decl::Variable(_) => Kind::Parameter,
    }
}

fn description(decl: Decl<'_>) -> String {
    match decl {
        Decl::Type(it) if matches!(it.as_written().ty, Type::Int(_)) => "type int".to_owned(),
        Decl::Type(it) => format!("type {} = {}", it.name(), spelling(it.as_written().ty)),
        Decl::Proc(it) => format!("proc {}({})", it.name(), parameters(it).join(", ")),
        Decl::Variable(it) => variable(it),
    }
}

fn parameters(procedure: variant::Global::Proc<'_>) -> Vec<String> {
    procedure.params().iter().map(variable).collect()
}

fn variable(variable: Variable<'_>) -> String {
    let mode = match variable.mode() {
        Mode::Val => "",
        Mode::Ref => "ref ",
        Mode::Var => "var ",
    };
    format!("{mode}{}: {}", variable.name(), spelling(variable.as_written().ty))
}

/// A type as it is written.
fn spelling(mut ty: Type<'_>) -> String {
    let mut text = String::new();
    while let Type::Array(array) = ty {
        text += &format!("array [{}] of ", array.length());
        ty = array.as_written().element;
    }
    text + &ty.cast::<Use<'_>>().map_or("int".to_owned(), |named| named.name().to_string())
}
