//! An SPL program with its known errors.

use spl::ast::Program;

use crate::findings::{Finding, sorted};
use crate::harness::{Meter, Side};
use crate::programs;
use crate::rivals::handwritten;

/// The size of the program wherever a row's name gives none.
pub(super) const PROCEDURES: usize = 5_000;

pub(super) struct Sample {
    pub(super) text: String,
    errors: Vec<Finding>,
}

impl Sample {
    pub(super) fn valid(procedures: usize) -> Self {
        Sample { text: programs::generate(procedures, 1), errors: Vec::new() }
    }

    pub(super) fn faulty(procedures: usize) -> Self {
        let text = programs::damage(&programs::generate(procedures, 1), 200, 1);
        let errors = sorted(handwritten::check(&parse(&text)));
        assert!(!errors.is_empty(), "the damage must cause errors");
        Sample { text, errors }
    }

    pub(super) fn parse(&self) -> Program {
        parse(&self.text)
    }

    pub(super) fn assert_errors(&self, found: Vec<Finding>) {
        assert_eq!(sorted(found), self.errors);
    }

    /// Times `check` on what `prepare` makes of a fresh parse.
    pub(super) fn checked<T>(
        self,
        prepare: impl Fn(Program) -> T + 'static,
        check: impl Fn(&T) -> Vec<Finding> + 'static,
    ) -> Side {
        Box::new(move |meter: &mut Meter| {
            let prepared = prepare(self.parse());
            self.assert_errors(meter.time(|| check(&prepared)));
        })
    }
}

pub(super) fn parse(text: &str) -> Program {
    spl::parse(text).expect("a generated program parses")
}
