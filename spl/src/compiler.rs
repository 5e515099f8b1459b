//! The way from a tree or a text to diagnostics and assembly.

use std::panic::resume_unwind;

use rag_core::{ErrorKind, Options};

use crate::language::*;
use crate::{Code, Diagnostic, Error, Span, linted, messages, parse_tree};

/// A machine to write assembly for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// A 32-bit RISC machine for teaching.
    #[default]
    Eco32,
    /// GNU assembly for Linux, with its run-time support.
    X86_64,
}

/// Compiles a source text.
///
/// ```
/// use spl::{Code, Target};
///
/// let assembly = spl::compile("proc main() { printi(42); }", Target::Eco32).unwrap();
/// assert!(assembly.contains(".export main"));
///
/// let errors = spl::compile("proc main() { print(42); }", Target::Eco32).unwrap_err();
/// assert_eq!(errors[0].code, Code::UndefinedName);
/// ```
///
/// # Errors
///
/// Those of the parser, or else the [`diagnostics`] of the tree.
pub fn compile(text: &str, target: Target) -> Result<String, Vec<Diagnostic>> {
    let tree: Tree = parse_tree(text, Options::new())?;
    assembly(tree.root(), target)
}

/// The assembly of a program.
///
/// # Errors
///
/// The program's [`diagnostics`], if it has any.
pub fn assembly(program: Program<'_>, target: Target) -> Result<String, Vec<Diagnostic>> {
    let errors = diagnostics(program, target);
    if !errors.is_empty() {
        return Err(errors);
    }
    Ok(match target {
        Target::Eco32 => program.eco32().to_string(),
        Target::X86_64 => program.x86_64().to_string(),
    })
}

/// All that keeps a program from being compiled for `target`, in source order.
///
/// Advice that takes a search, such as the nearest name, is given for the first 100 only.
pub fn diagnostics(program: Program<'_>, target: Target) -> Vec<Diagnostic> {
    messages::explain(unworded_errors(program, target))
}

pub(crate) fn unworded_errors(
    program: Program<'_>,
    target: Target,
) -> impl Iterator<Item = Error<'_>> {
    let unsupported: &[Error<'_>] = match target {
        Target::Eco32 => &[],
        Target::X86_64 => program.x86_64_errors(),
    };
    let errors =
        [program.name_errors(), program.type_errors(), program.layout_errors(), unsupported];
    errors.into_iter().flatten().copied()
}

/// What is doubtful in a program, in source order. A program with errors gets no warnings.
///
/// ```
/// let ast = spl::parse("proc main() { var sum: int; printi(sum); }").unwrap();
/// let tree = spl::linted::Tree::new(ast);
/// assert!(spl::diagnostics(tree.root(), spl::Target::Eco32).is_empty());
/// assert_eq!(spl::warnings(&tree)[0].message, "`sum` may be read before it is set");
/// ```
pub fn warnings(tree: &linted::Tree) -> Vec<Diagnostic> {
    match unworded_warnings(tree) {
        Ok(warnings) => messages::explain(warnings.iter().copied()),
        Err(limit) => vec![*limit],
    }
}

/// The error is the one warning of a program that is too intricate.
pub(crate) fn unworded_warnings(tree: &linted::Tree) -> Result<&[Error<'_>], Box<Diagnostic>> {
    use linted::*;

    let program = tree.root();
    let errors = [program.name_errors(), program.type_errors(), program.layout_errors()];
    if errors.iter().any(|errors| !errors.is_empty()) {
        return Ok(&[]);
    }
    match rag_core::catch(|| program.warnings()) {
        Ok(warnings) => Ok(warnings),
        // Cancellation is the caller's to catch.
        Err(error) if error.kind() == ErrorKind::Cancelled => resume_unwind(Box::new(error)),
        // A valid program must not fail for the sake of its warnings.
        Err(limit) => {
            let message = "the program is too intricate to be searched for warnings";
            let diagnostic = Diagnostic::new(Code::NotAnalysed, Span::default(), message);
            Err(diagnostic.with_note(limit.to_string().lines().next().unwrap_or_default()).into())
        }
    }
}
