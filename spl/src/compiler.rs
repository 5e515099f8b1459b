//! The way from a tree or a text to diagnostics and assembly.

use crate::language::*;
use crate::{Diagnostic, Error, messages, parse};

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
    assembly(Tree::new(parse(text)?).root(), target)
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
    let unsupported: &[Error<'_>] = match target {
        Target::Eco32 => &[],
        Target::X86_64 => program.x86_64_errors(),
    };
    let errors =
        [program.name_errors(), program.type_errors(), program.layout_errors(), unsupported];
    messages::explain(errors.into_iter().flatten().copied())
}
