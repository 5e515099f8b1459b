//! The places of a native program's faults, as data for `native/runtime.s`.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::place::Place;
use super::site;
use crate::language::*;
use crate::{Source, printable};

/// Assembly to put behind the x86_64 code of `program`, so that its faults name their places.
/// It holds the name of `source`, and each of its lines on which a fault can happen.
pub fn native_table(program: Program<'_>, source: &Source) -> String {
    let mut rows = "\n\t.section .rodata\n\t.subsection 2\n".to_owned();
    let mut texts = Texts::default();
    let file = texts.number_of(printable(source.name()));
    let mut last_form = None;
    for site in site::all(program) {
        let place = Place::of(source, site.span());
        let form = match last_form {
            Some((anchor, form)) if anchor == place.anchor => form,
            _ => texts.number_of(place.form("%s", "%u", &place.shown.replace('%', "%%"), "%*.*s")),
        };
        last_form = Some((place.anchor, form));
        let note = texts.number_of(site.note("%d").map_or(String::new(), |it| place.below(&it)));
        let (label, column, (end, length)) =
            (site.x86_label(), place.position.column, place.underline);
        let _ = writeln!(
            rows,
            "3:\t.long {label}-3b, .Lt{file}-3b, .Lt{form}-3b, {column}, {end}, {length}, .Lt{note}-3b"
        );
    }
    rows + "\t.subsection 4\n" + &texts.definitions + "\t.text\n"
}

/// Strings in assembly, each defined once.
#[derive(Default)]
struct Texts {
    numbers: FxHashMap<String, usize>,
    definitions: String,
}

impl Texts {
    fn number_of(&mut self, text: String) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(text).or_insert_with_key(|text| {
            let _ = writeln!(self.definitions, ".Lt{next}:\t.string \"{}\"", escaped(text));
            next
        })
    }
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for byte in text.bytes() {
        match byte {
            b'\n' => escaped += "\\n",
            b' '..=b'~' if !matches!(byte, b'"' | b'\\') => escaped.push(byte.into()),
            _ => escaped += &format!("\\{byte:03o}"),
        }
    }
    escaped
}
