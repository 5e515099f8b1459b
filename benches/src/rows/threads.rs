//! The analysis on rayon's threads.

use rag_core::Options;
use spl::language::Tree;

use super::sample::{PROCEDURES, Sample};
use crate::findings;
use crate::harness::{Meter, Row, Side};

pub(super) fn rows() -> Vec<Row> {
    let untracked = Options::new;
    let tracked = || Options::new().tracking(true);
    let row = |name: &str, threads: usize, options: fn() -> Options| {
        let ours = move || on_pool(threads, options().parallel(true));
        let rival = move || on_pool(1, options());
        Row::new(name, ours, "one, not parallel", rival)
    };
    vec![
        row("threads/two", 2, untracked),
        row("threads/tracked", 2, tracked),
        // What dividing the work costs where it gains nothing.
        row("threads/pool-of-one", 1, untracked),
    ]
}

/// The sequential side runs on a pool too, so that all get their memory in the same way.
fn on_pool(threads: usize, options: Options) -> Side {
    let sample = Sample::valid(PROCEDURES);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads start");
    Box::new(move |meter: &mut Meter| {
        pool.install(|| {
            let tree = Tree::with_options(sample.parse(), options.clone());
            sample.assert_errors(meter.time(|| findings::of_tree(&tree)));
        });
    })
}
