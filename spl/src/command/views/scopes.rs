//! The declarations of each scope, with their types.

use std::io::{self, Write};

use spl::ast::Mode;
use spl::language::*;

/// One deep type may have many variables, so its spelling is cut short.
const MOST_DIMENSIONS: usize = 8;

pub fn scopes(out: &mut dyn Write, program: Program<'_>) -> io::Result<()> {
    writeln!(out, "predefined")?;
    program.predefined().iter().try_for_each(|global| declaration(out, global.into()))?;
    writeln!(out, "global")?;
    program.globals().iter().try_for_each(|global| declaration(out, global.into()))?;
    for procedure in program.procedures() {
        writeln!(out, "proc {}", procedure.name())?;
        procedure.declarations().into_iter().try_for_each(|decl| declaration(out, decl))?;
    }
    Ok(())
}

fn declaration(out: &mut dyn Write, decl: Decl<'_>) -> io::Result<()> {
    let name = decl.name();
    match decl {
        Decl::Type(it) => writeln!(out, "  type {name} = {}", spelling(it.ty())),
        Decl::Variable(it) => writeln!(out, "  {} {name}: {}", keyword(it), spelling(it.ty())),
        Decl::Proc(it) => {
            let types =
                it.params().iter().map(|it| format!("{} {}", keyword(it), spelling(it.ty())));
            writeln!(out, "  proc {name}({})", types.collect::<Vec<_>>().join(", "))
        }
    }
}

pub(super) fn keyword(variable: Variable<'_>) -> &'static str {
    match variable.mode() {
        Mode::Val => "val",
        Mode::Ref => "ref",
        Mode::Var => "var",
    }
}

/// `ty` with all names resolved, and `?` for one that is in error.
fn spelling(mut ty: Type<'_>) -> String {
    let mut text = String::new();
    for _ in 0..=MOST_DIMENSIONS {
        match ty {
            Type::Array(array) => {
                text += &format!("array [{}] of ", array.length());
                ty = array.element();
            }
            Type::Int(_) => return text + "int",
            _ => return text + "?",
        }
    }
    text + "..."
}
