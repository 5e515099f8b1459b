//! Premises that are a `Result`, and rules that only check.

use rag_core::types::{Shape, Type};

use self::language::*;

#[rag_core::ast]
mod ast {
    pub struct Row {
        pub cells: Vec<Cell>,
    }
    pub struct Cell {
        pub text: String,
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Shape)]
pub struct Digits(usize);

fn number(text: &str) -> Result<u8, String> {
    text.parse().map_err(|_| format!("`{text}` is no number"))
}

fn small(number: u8) -> Result<(), String> {
    if number < 10 { Ok(()) } else { Err(format!("{number} is large")) }
}

#[rag_core::aspect(ast)]
mod checks {
    use super::{Digits, Type, number, small};

    impl Row {
        #[coll]
        fn errors(self) -> Vec<String>;

        #[coll]
        fn inferred_errors(self) -> Vec<String>;
    }

    #[rules(errors = errors)]
    impl Row {
        fn filled(self, cells: _) {
            premise!(!cells.is_empty(), "empty".into());
        }
    }

    #[rules(attribute = value, errors = errors, bottom = 0)]
    impl Cell {
        #[syn]
        fn value(self) -> u8;

        fn cell(self, text: &str) -> u8 {
            let parsed = number(text);
            let value = premise!(parsed);
            premise!(small(value));
            premise!(value.checked_mul(2).ok_or(format!("{value} overflows")))
        }
    }

    #[rules(attribute = ty, errors = inferred_errors, infer = Digits, unit = Cell, mismatch = |_, _| String::new())]
    impl Cell {
        #[syn]
        fn ty(self) -> Type<Digits>;

        fn digits(self, text: &str) -> Digits {
            let value = premise!(number(text));
            premise!(small(value));
            Digits(text.len())
        }
    }
}

rag_core::language!(mod language = ast + checks);

fn row(texts: &[&str]) -> Tree {
    Tree::new(ast::Row {
        cells: texts.iter().map(|&text| ast::Cell { text: text.into() }).collect(),
    })
}

#[test]
fn the_err_is_the_error_and_the_ok_is_the_value() {
    let tree = row(&["7", "x", "12", "200"]);
    let cells = tree.root().cells();
    assert!(cells.iter().map(|cell| cell.value()).eq([14, 0, 24, 0]));
    assert!(cells.iter().map(|cell| cell.ty().shape().map(|it| it.0)).eq([
        Some(1),
        None,
        Some(2),
        Some(3)
    ]));
    let errors = ["`x` is no number", "12 is large", "200 is large", "200 overflows"];
    assert_eq!(tree.root().errors(), &errors);
    assert_eq!(tree.root().inferred_errors(), &errors[..3]);
}

#[test]
fn rules_without_types_need_no_attribute() {
    assert_eq!(row(&[]).root().errors(), &["empty"]);
}
