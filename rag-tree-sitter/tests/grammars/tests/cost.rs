//! An edit builds only the nodes that it changes. Allocations show that without a clock.
#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use rag_core::AstHandle;

use crate::python::{self, language::Tree};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: each call goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}

fn counted<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = ALLOCATIONS.get();
    (work(), ALLOCATIONS.get() - before)
}

#[test]
fn an_edit_allocates_a_hundredth_of_a_parse() {
    let function = |number| format!("def f{number}(a, b):\n    return g(a + {number}, [b])\n");
    let mut parser = python::parser();
    let (ast, whole) = counted(|| parser.parse(&String::from_iter((0..2000).map(function))));
    let mut tree = Tree::new(ast);
    let edits = [
        ("+ 1000,", "+ 1001 * b,"),
        ("def f1200(", "x = 1\ndef f1200("),
        ("def f1300(a", "def renamed(c"),
        ("1400, [b])", "1400, [b])  # note"),
        ("g(a + 700,", "g(a + ,"),
        ("g(a + ,", "g(a + ?,"),
        ("g(a + ?,", "g(a + b,"),
        (&function(1500), ""),
    ];
    for (old, new) in edits {
        let at = parser.text().find(old).unwrap();
        let ((), part) = counted(|| parser.edit(&mut tree, at..at + old.len(), new).unwrap());
        assert!(part * 100 < whole, "{part} against {whole} for {new:?}");
    }
    assert!(tree.root().to_ast() == python::parser().parse(parser.text()));
}
