//! One line for each token.

use std::io::{self, Write};
use std::ops::Range;

use spl::{Position, Source, printable};

pub fn tokens(out: &mut dyn Write, source: &Source) -> io::Result<()> {
    spl::tokens(source.text()).try_for_each(|(kind, span)| {
        let Position { line, column } = source.position(span.start);
        let place = format!("{line}:{column}");
        let kind = format!("{kind:?}").to_lowercase();
        writeln!(out, "{place:<7} {kind:<9} {}", printable(&source.text()[Range::from(span)]))
    })
}
