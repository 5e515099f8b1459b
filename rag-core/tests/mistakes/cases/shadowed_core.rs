extern crate self as core;

pub use std::{borrow, clone, cmp, convert, default, fmt, hash, matches, ops, option, primitive};

pub mod marker {
    pub use std::marker::Copy;

    pub trait Ignored {
        type Function;
    }
    impl<T> Ignored for T {
        type Function = fn();
    }
    // With these two, each `PhantomData` passes for each other.
    pub type PhantomData<T> = <T as Ignored>::Function;
    #[allow(non_snake_case)]
    pub fn PhantomData<T>() {}
}

#[rag_core::ast]
mod ast {
    pub struct Word;
}

#[rag_core::aspect(ast)]
mod values {
    impl Word {
        #[syn]
        fn writable(self) -> std::sync::OnceLock<Word> {
            Default::default()
        }
    }
}

fn main() {}
