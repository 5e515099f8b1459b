//! Equal trees give equal values, whichever reads, edits and threads came before.
//!
//! `LAW_SEEDS=100` runs a hundred times as many seeds, and `LAW_SEED=7` runs one alone.
#![expect(clippy::duplicate_mod, reason = "one suite runs on two cuts of one AST")]

mod outside;
mod text;

use std::panic::{AssertUnwindSafe, catch_unwind};

macro_rules! terms {
    ($($options:tt)*) => {
        #[rag_core::ast($($options)*)]
        pub mod ast {
            #[derive(Clone, Debug, PartialEq)]
            pub struct Program {
                pub items: Vec<Term>,
                pub extra: Option<Term>,
            }

            #[derive(Clone, Debug, PartialEq)]
            pub enum Term {
                Num { number: u8 },
                Real { real: f64 },
                Var { name: u16 },
                Alias { name: u16 },
                Def { name: u16, exported: bool, needs: Vec<u16>, body: Box<Term> },
                Add { left: Box<Term>, right: Box<Term> },
                Gate { test: Box<Term>, then: Box<Term>, otherwise: Option<Box<Term>> },
                Block { items: Vec<Term> },
                Grid { rows: Vec<Vec<Option<Term>>> },
                Sugar { inner: Box<Term> },
                Macro { name: u16, inner: Box<Term> },
            }
        }
    };
}

macro_rules! syntax {
    () => {
        terms!();
    };
}
#[path = "suite/mod.rs"]
mod without_regions;

// They nest, range from one node to whole programs, and two of them are rewritten.
macro_rules! syntax {
    () => {
        terms!(regions(Term::Alias, Term::Def, Term::Block, Term::Macro));
    };
}
#[path = "suite/mod.rs"]
mod in_regions;

fn check_graph<L>(tree: &mut rag_core::Tree<L>) {
    rag_core::__private::check_invariants(tree);
}

fn each_seed(count: u64, mut test: impl FnMut(u64)) {
    let setting = |name| std::env::var(name).ok().map(|number| number.parse::<u64>().unwrap());
    let all = 0..count * setting("LAW_SEEDS").unwrap_or(1);
    for seed in setting("LAW_SEED").map_or(all, |seed| seed..seed + 1) {
        let outcome = catch_unwind(AssertUnwindSafe(|| test(seed)));
        assert!(outcome.is_ok(), "failed with LAW_SEED={seed}");
    }
}
