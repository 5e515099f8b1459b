//! The analysis on rayon's threads.

use rag_core::Options;
use spl::language::Tree;

use super::sample::{PROCEDURES, Sample};
use crate::findings;
use crate::harness::{Meter, Row, Side, Target};

pub(super) fn rows() -> Vec<Row> {
    let sequential = || on_pool(1, false);
    vec![
        Row::new("threads/two", || on_pool(2, true), "one, not parallel", sequential)
            .target(Target::Faster(1.6)),
        // What dividing the work costs where it gains nothing.
        Row::new("threads/pool-of-one", || on_pool(1, true), "one, not parallel", sequential)
            .target(Target::AtMost(1.1)),
    ]
}

/// The sequential side runs on a pool too, so that all get their memory in the same way.
fn on_pool(threads: usize, is_parallel: bool) -> Side {
    let sample = Sample::valid(PROCEDURES);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads start");
    Box::new(move |meter: &mut Meter| {
        pool.install(|| {
            let tree = Tree::with_options(sample.parse(), Options::new().parallel(is_parallel));
            sample.assert_errors(meter.time(|| findings::of_tree(&tree)));
        });
    })
}
