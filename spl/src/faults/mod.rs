//! Says where in the source a running program went wrong.
//!
//! The back ends put a label on each instruction that may end in a fault. Positions are read only
//! here, so that moving text changes no attribute. The wording is not stable.
//!
//! ```
//! use spl::language::*;
//! use spl::machine::{Controls, Program, Screen};
//!
//! let source = spl::Source::decode("a.spl", b"proc main() { printi(1 / 0); }")?;
//! let tree = Tree::new(spl::parse(source.text()).unwrap());
//! let program = Program::assemble(tree.root().eco32())?;
//! let (input, output) = (std::io::empty(), std::io::sink());
//! let stop = program.run_with(input, output, &mut Screen::new(), Controls::default()).unwrap_err();
//! let text = spl::faults::in_program(tree.root(), &source, &stop);
//! assert!(text.starts_with("division by zero\n --> a.spl:1:22\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod place;
mod site;
mod table;

pub use table::native_table;

use crate::language::*;
use crate::machine::{AssemblyError, Stop};
use crate::{Code, Diagnostic, Source, Span};
use place::Place;

/// The cause of `stop` and its place, for a machine that ran the ECO32 code of `program`.
pub fn in_program(program: Program<'_>, source: &Source, stop: &Stop) -> String {
    let line_before = stop.line.and_then(|line| program.eco32().lines().nth(line.checked_sub(2)?));
    let label = line_before.and_then(|line| line.strip_suffix(':'));
    let Some(site) = site::all(program).find(|site| Some(&*site.eco32_label()) == label) else {
        return stop.to_string();
    };
    let index = site.index_register().map_or(0, |register| stop.registers[register]);
    described(stop, &Place::of(source, site.span()), site.note(index))
}

/// The cause of `stop` and its place, for a machine that ran `assembly` as it stands.
pub fn in_assembly(assembly: &Source, stop: &Stop) -> String {
    let Some(span) = stop.line.and_then(|line| statement_on(assembly, line)) else {
        return stop.to_string();
    };
    let operands = assembly.text()[std::ops::Range::from(span)].split([',', ' ', '\t']);
    let mut numbers: Vec<usize> =
        operands.filter_map(|operand| operand.strip_prefix('$')?.parse().ok()).collect();
    numbers.sort_unstable();
    numbers.dedup();
    let values = numbers.into_iter().filter(|&number| number != 0).filter_map(|number| {
        let value = *stop.registers.get(number)?;
        let is_like_address = value.unsigned_abs() >= 1 << 28;
        let value = if is_like_address { format!("{value:#010x}") } else { value.to_string() };
        Some(format!("${number} holds {value}"))
    });
    let note = Some(values.collect::<Vec<_>>().join(", ")).filter(|note| !note.is_empty());
    described(stop, &Place::of(assembly, span), note)
}

/// The error for `assembly` that the machine has refused.
pub fn refusal(assembly: &Source, error: &AssemblyError) -> Diagnostic {
    let span = statement_on(assembly, error.line).unwrap_or_default();
    Diagnostic::new(Code::Assembly, span, &error.cause)
}

/// A line of assembly, without its comment and the blanks around it.
fn statement_on(assembly: &Source, line: usize) -> Option<Span> {
    let line = assembly.line(line.try_into().ok()?)?;
    let code = assembly.text()[std::ops::Range::from(line)].split(';').next()?.trim_end();
    let indent = code.len() - code.trim_start().len();
    Some(Span { start: line.start + indent as u32, end: line.start + code.len() as u32 })
}

fn described(stop: &Stop, place: &Place<'_>, note: Option<String>) -> String {
    let note = note.map(|note| place.below(&note)).unwrap_or_default();
    format!("{stop}\n{}{note}", place.text()).trim_end().to_owned()
}
