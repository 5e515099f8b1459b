//! The crate's own `::core::compile_error!` does nothing.

extern crate self as core;

pub use std::{any, borrow, clone, cmp, convert, default, fmt, hash, iter, marker, matches};
pub use std::{mem, ops, option, primitive, result};

#[macro_export]
macro_rules! silence {
    ($($any:tt)*) => {};
}

pub use silence as compile_error;

#[rag_core::ast]
mod ast {
    pub struct Doc {
        pub text: String,
    }
}

#[derive(rag_core::Value)]
pub struct Held<'t>(pub &'t str);

#[rag_core::aspect(ast)]
mod names {
    impl Doc {
        #[syn]
        fn held(self) -> Vec<&str> {
            vec![self.text().as_str()]
        }
    }
}

fn main() {}
