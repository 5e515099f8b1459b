//! The declarations that every program starts with.

use crate::ast::{Global, Mode, Type, Variable};
use crate::{Name, Span};

const PROCEDURES: [(&str, Mode, &[&str]); 10] = [
    ("printi", Mode::Val, &["i"]),
    ("printc", Mode::Val, &["c"]),
    ("readi", Mode::Ref, &["i"]),
    ("readc", Mode::Ref, &["c"]),
    ("exit", Mode::Val, &[]),
    ("time", Mode::Ref, &["s"]),
    ("clearAll", Mode::Val, &["color"]),
    ("setPixel", Mode::Val, &["x", "y", "color"]),
    ("drawLine", Mode::Val, &["x1", "y1", "x2", "y2", "color"]),
    ("drawCircle", Mode::Val, &["x", "y", "radius", "color"]),
];

/// `int`, then the library's procedures with empty bodies. Their spans are empty.
pub fn declarations() -> Vec<Global> {
    let int = Name::new("int");
    let span = Span::default();
    let procedures = PROCEDURES.iter().map(|&(name, mode, params)| {
        let param = |&name: &&str| Variable {
            mode,
            name: Name::new(name),
            ty: Type::Named { name: int, span },
            span,
            name_span: span,
        };
        let params = params.iter().map(param).collect();
        Global::Proc {
            name: Name::new(name),
            params,
            locals: Vec::new(),
            body: Vec::new(),
            span,
            name_span: span,
        }
    });
    std::iter::once(Global::Type { name: int, ty: Type::Int, span, name_span: span })
        .chain(procedures)
        .collect()
}
