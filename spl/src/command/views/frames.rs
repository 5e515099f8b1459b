//! Each procedure's frame, from high addresses to low.

use std::io::{self, Write};

use spl::ast::Mode;
use spl::language::*;

use super::scopes::keyword;

const WORD: i64 = 4;

pub fn frames(out: &mut dyn Write, program: Program<'_>) -> io::Result<()> {
    for procedure in program.procedures() {
        let size = procedure.frame_size();
        let arguments = procedure.arguments_size();
        writeln!(out, "proc {}: a frame of {size} bytes", procedure.name())?;
        let mut row = |offset: i64, bytes: i64, what: &str| {
            writeln!(out, "  {:<9} {bytes:>6}  {what}", format!("fp{offset:+}"))
        };
        let params: Vec<_> = procedure.params().iter().collect();
        for variable in params.into_iter().rev().chain(procedure.locals()) {
            let bytes = if variable.mode() == Mode::Var { variable.ty().size() } else { WORD };
            row(variable.offset(), bytes, &format!("{} {}", keyword(variable), variable.name()))?;
        }
        let saved = arguments - size;
        let spills = -procedure.locals_size() - (saved + 2 * WORD);
        if spills > 0 {
            row(saved + 2 * WORD, spills, "spilled temporaries")?;
        }
        row(saved + WORD, WORD, "the caller's frame pointer")?;
        row(saved, WORD, "the return address")?;
        if arguments > 0 {
            row(-size, arguments, "outgoing arguments")?;
        }
    }
    Ok(())
}
