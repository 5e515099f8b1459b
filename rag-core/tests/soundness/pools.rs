//! While an equation waits in rayon, the caller's other jobs run on its thread, inside it.

use rag_core::Options;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use self::language::*;
use crate::grammar::{self, READS, borrow, borrow_all};
use crate::loans::{Loans, tolerate};
use crate::spy::{Site, with_hook, without_hanging};

#[rag_core::ast]
mod ast {
    pub struct Root {
        pub number: u32,
        pub leaves: Vec<Leaf>,
    }

    pub struct Leaf {}
}

#[rag_core::aspect(ast)]
mod rules {
    /// A library with a pool of its own. The thread that waits for it "will try to keep busy".
    fn call_a_library() {
        super::pool(1).install(|| std::thread::sleep(std::time::Duration::from_millis(50)));
    }

    impl Root {
        #[syn(circular = "start".repeat(8))]
        fn text(self) -> String {
            call_a_library();
            "final".into()
        }

        #[syn]
        fn first_hub(self) -> u32 {
            call_a_library();
            self.number()
        }

        #[syn]
        fn second_hub(self) -> u32 {
            self.number()
        }

        #[syn]
        fn label(self) -> String {
            format!("label number {}", self.second_hub())
        }
    }

    impl Leaf {
        #[syn]
        fn sum(self) -> u32 {
            self.root().first_hub() + self.root().second_hub()
        }
    }
}

rag_core::language!(mod language = ast + rules);

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

fn read_in_two_jobs(tree: Tree, read: fn(Root<'_>) -> &String) {
    without_hanging(move || {
        let loans = Loans::default();
        let job = |_| tolerate(|| loans.keep(read(tree.root())));
        pool(1).install(|| (0..2).into_par_iter().for_each(job));
        assert!(loans.assert_intact() > 0);
    });
}

#[test]
fn stolen_job_in_a_cycle() {
    read_in_two_jobs(Tree::new(ast::Root { number: 1, leaves: vec![] }), |root| root.text());
}

#[test]
fn stolen_job_after_an_edit() {
    let root = ast::Root { number: 1, leaves: (0..64).map(|_| ast::Leaf {}).collect() };
    let mut tree = Tree::with_options(root, Options::new().tracking(true));
    tree.root().leaves().iter().for_each(|leaf| _ = leaf.sum());
    tree.root().label();
    tree.set(tree.root().places().number, 2).unwrap();
    read_in_two_jobs(tree, |root| root.label());
}

/// Each job borrows all values. At each call of `site`, the next waiting job runs.
fn steal_at(site: Site, tracking: bool, threads: usize) {
    without_hanging(move || {
        let pool = pool(threads);
        for first in 0..READS {
            let tree = grammar::edited_tree(tracking);
            let loans = Loans::default();
            let job = || {
                let hook = move |reached| {
                    if reached == site {
                        rayon::yield_now();
                    }
                    false
                };
                with_hook(hook, || {
                    borrow(tree.root(), first, &loans);
                    borrow_all(tree.root(), &loans);
                });
            };
            pool.scope(|jobs| (0..4).for_each(|_| jobs.spawn(|_| job())));
            assert!(loans.assert_intact() >= READS);
        }
    });
}

#[test]
fn jobs_stolen_by_any_equation() {
    steal_at(Site::Equation, false, 1);
}

#[test]
fn jobs_stolen_by_any_equation_after_an_edit() {
    steal_at(Site::Equation, true, 1);
}

#[test]
fn jobs_stolen_by_equations_on_several_threads() {
    steal_at(Site::Equation, false, 3);
}

#[test]
fn jobs_stolen_by_eq() {
    steal_at(Site::Eq, false, 1);
    steal_at(Site::Eq, true, 1);
}

#[test]
fn jobs_stolen_by_drop() {
    steal_at(Site::Drop, false, 1);
    steal_at(Site::Drop, true, 1);
}
