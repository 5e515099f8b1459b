//! The places of a native program's faults, as data for `native/runtime.s`.

use std::fmt::{self, Write};

use super::place::Place;
use super::site;
use crate::language::*;
use crate::{Source, printable};

/// Assembly to put behind the x86_64 code of `program`, so that its faults name their places.
/// It holds the name of `source`, and each of its lines on which a fault can happen.
pub fn native_table(program: Program<'_>, source: &Source) -> impl fmt::Display {
    fmt::from_fn(move |out| {
        out.write_str("\n\t.section .rodata\n")?;
        define(out, FILE, &printable(source.name()))?;
        let mut last_anchor = None;
        let mut last_note = None;
        for site in site::all(program) {
            let place = Place::of(source, site.span());
            if last_anchor.replace(place.anchor) != Some(place.anchor) {
                let form = place.form("%s", "%u", &place.shown.replace('%', "%%"), "%*.*s");
                define(out, FORM, &form)?;
            }
            let note = site.note("%d").map_or(String::new(), |note| place.below(&note));
            if last_note.as_ref() != Some(&note) {
                define(out, NOTE, last_note.insert(note))?;
            }
            let label = site.x86_label();
            let column = place.position.column;
            let (end, length) = place.underline;
            write!(out, "{ROW}:\t.long {label}-{ROW}b,{FILE}b-{ROW}b,{FORM}b-{ROW}b,")?;
            writeln!(out, "{column},{end},{length},{NOTE}b-{ROW}b")?;
        }
        out.write_str("\t.text\n")
    })
}

// Local labels. With a `b` behind it, each means its latest definition.
const ROW: u8 = 3;
const FILE: u8 = 4;
const FORM: u8 = 5;
const NOTE: u8 = 6;

/// Puts a string aside, and returns to the rows.
fn define(out: &mut fmt::Formatter<'_>, label: u8, text: &str) -> fmt::Result {
    write!(out, "\t.subsection 4\n{label}:\t.string \"")?;
    text.bytes().try_for_each(|byte| match byte {
        b'\n' => out.write_str("\\n"),
        b' '..=b'~' if !matches!(byte, b'"' | b'\\') => out.write_char(byte.into()),
        _ => write!(out, "\\{byte:03o}"),
    })?;
    out.write_str("\"\n\t.subsection 2\n")
}
