//! The law, on random programs of one language.

mod edits;
mod explained;
mod fuse;
mod grammar;
mod kept_ids;
mod naive;
mod queries;
mod random;

use fastrand::Rng;
use rag_core::{FieldsHandle, Options};

use self::grammar::{ast, full, sugarless};
use self::queries::{Answer, Query, all_queries, answer};
use self::random::Generator;

#[test]
fn engine_agrees_with_the_naive_evaluator() {
    let mut values = 0;
    let mut errors = 0;
    for_seeds(30, |mut generator| {
        let plain = generator.small_program();
        let queries = all_queries(full::Tree::new(plain.clone()).root());
        let expected = Expected::new(&plain, queries, |query| naive::answer(&plain, query));
        for tracking in [false, true, false, true] {
            let tree = full::Tree::with_options(plain.clone(), Options::new().tracking(tracking));
            expected.check(tree.root(), &mut generator.rng, 1);
        }
        for (_, answer) in &expected.answers {
            *(if answer.is_some() { &mut values } else { &mut errors }) += 1;
        }
    });
    assert!(errors > values / 50 && errors < values / 3, "{values} values, {errors} errors");
}

#[test]
fn edited_tree_equals_a_fresh_one() {
    for_seeds(10, |mut generator| {
        let plain = generator.small_program();
        edit_and_read(generator, plain, Options::new().tracking(true), 25, 1);
    });
}

#[test]
fn edited_untracked_tree_equals_a_fresh_one() {
    for_seeds(3, |mut generator| {
        let plain = generator.small_program();
        edit_and_read(generator, plain, Options::new(), 15, 1);
    });
}

/// Few reads between the edits, since which of them comes first matters most on a cycle.
#[test]
fn relinked_graph_equals_a_fresh_one() {
    use queries::Attribute::*;
    for_seeds(6, |mut generator| {
        let mut plain = generator.graph_program();
        let mut tree = full::Tree::with_options(plain.clone(), Options::new().tracking(true));
        for _ in 0..40 {
            let fresh = full::Tree::new(plain.clone());
            let mut queries = all_queries(fresh.root());
            queries.retain(|query| {
                matches!(query.attribute, Reach | Echo | Relay | Live(_) | Value | Flow)
            });
            let expected = Expected::new(&plain, queries, |query| answer(fresh.root(), query));
            let one_in = generator.rng.choice([1, 3, 6]).unwrap();
            expected.check(tree.root(), &mut generator.rng, one_in);
            edits::relink(&mut generator, &mut plain, &mut tree);
            crate::check_graph(&mut tree);
        }
    });
}

/// Cycles that overlap, and that each edit closes or opens.
#[test]
fn values_for_cycles_agree_with_the_naive_evaluator() {
    use queries::Attribute::*;
    let mut members = 0;
    for_seeds(6, |mut generator| {
        let rng = &mut generator.rng;
        // No name is one more than a multiple of four, so `relay` has no plain cycle.
        let def = |rng: &mut Rng, index: usize| ast::Term::Def {
            name: 2 * index as u16 + u16::from(index % 2 == 1),
            exported: rng.u8(..3) == 0,
            needs: (0..rng.usize(..4))
                .map(|_| rng.choice([0, 3, 4, 7, 8, 11, 12]).unwrap())
                .collect(),
            body: Box::new(ast::Term::Num { number: 0 }),
        };
        let mut plain =
            ast::Program { items: (0..7).map(|index| def(rng, index)).collect(), extra: None };
        let mut tree =
            full::Tree::with_options(plain.clone(), Options::new().tracking(rng.u8(..4) > 0));
        let threads = rng.choice([1, 1, 3]).unwrap();
        for _ in 0..30 {
            let mut queries = all_queries(tree.root());
            queries.retain(|query| {
                matches!(query.attribute, Rank(_) | Knot(_) | Weigh | Spark | Heat)
            });
            let expected = Expected::new(&plain, queries, |query| naive::answer(&plain, query));
            let knots = expected.answers.iter().filter(|it| matches!(it.0.attribute, Knot(_)));
            members += knots.flat_map(|it| &it.1).flatten().count();
            let one_in = rng.choice([1, 3, 10]).unwrap();
            std::thread::scope(|scope| {
                for _ in 0..threads {
                    let expected = &expected;
                    let root = tree.root();
                    let mut rng = rng.fork();
                    scope.spawn(move || expected.check(root, &mut rng, one_in));
                }
            });
            for _ in 0..rng.usize(1..3) {
                let index = rng.usize(..plain.items.len());
                plain.items[index] = def(rng, index);
            }
            tree.update(plain.clone());
            crate::check_graph(&mut tree);
        }
    });
    assert!(members > 0);
}

/// With hubs, and with lists that are surveyed in runs.
#[test]
fn edited_wide_tree_equals_a_fresh_one() {
    for_seeds(1, |mut generator| {
        let plain = generator.wide_program(200);
        edit_and_read(generator, plain, Options::new().tracking(true), 12, 1);
    });
}

#[test]
fn edited_long_chain_equals_a_fresh_one() {
    for_seeds(1, |mut generator| {
        let plain = generator.long_program(100);
        edit_and_read(generator, plain, Options::new().tracking(true), 10, 1);
    });
}

#[test]
fn threads_read_what_one_thread_reads() {
    for_seeds(5, |mut generator| {
        let plain = generator.small_program();
        let tracking = generator.rng.bool();
        edit_and_read(generator, plain, Options::new().tracking(tracking), 8, 3);
    });
    // With hubs, which one thread may run ahead while the others read.
    for_seeds(1, |mut generator| {
        let plain = generator.wide_program(150);
        edit_and_read(generator, plain, Options::new().tracking(true), 3, 3);
    });
}

#[test]
fn cancelled_reads_leave_no_trace() {
    let mut cancelled = 0;
    for_seeds(5, |mut generator| {
        let mut plain = match generator.rng.u8(..6) {
            0 => generator.wide_program(100),
            1 | 2 => generator.graph_program(),
            _ => generator.small_program(),
        };
        let options = Options::new().tracking(generator.rng.u8(..4) > 0);
        let mut tree = full::Tree::with_options(plain.clone(), options);
        for _ in 0..8 {
            let expected = Expected::of(&plain, full::Tree::new(plain.clone()).root());
            for (query, _) in generator.rng.choose_multiple(&expected.answers, 10) {
                let read = || drop(queries::read_query(tree.root(), query));
                let length = generator.rng.usize(..12);
                cancelled += usize::from(fuse::cuts_short(tree.canceller(), length, read));
            }
            let one_in = generator.rng.choice([1, 4, 50]).unwrap();
            expected.check(tree.root(), &mut generator.rng, one_in);
            edits::edit(&mut generator, &mut plain, &mut tree);
        }
    });
    assert!(cancelled > 0);
}

/// Without rewrites of inner nodes, an untracked tree is surveyed kind by kind, not by a walk.
#[test]
fn both_ways_to_survey_agree() {
    for_seeds(15, |generator| {
        let mut generator = generator.without_macros();
        let plain = generator.small_program();
        let walked = sugarless::Tree::with_options(plain.clone(), Options::new().tracking(true));
        let expected = Expected::of(&plain, walked.root());
        let mut scanned = sugarless::Tree::new(plain.clone());
        expected.check(scanned.root(), &mut generator.rng, 1);
        // Its rows are now out of order, and some are gone.
        scanned.update(generator.small_program());
        scanned.update(plain.clone());
        expected.check(scanned.root(), &mut generator.rng, 1);
    });
}

/// More nodes than one batch of a scan, in a list that is surveyed in slices of slices.
#[test]
fn surveys_of_a_large_tree_follow_its_edits() {
    for_seeds(1, |generator| {
        let mut generator = generator.without_macros();
        let mut block = || ast::Term::Block { items: generator.items(1) };
        let mut plain = ast::Program {
            items: std::iter::repeat_with(&mut block).take(2_000).collect(),
            extra: None,
        };
        let mut trees = [false, true].map(|tracking| {
            sugarless::Tree::with_options(plain.clone(), Options::new().tracking(tracking))
        });
        let mut walked = full::Tree::new(plain.clone());
        for _ in 0..4 {
            for attribute in [queries::Attribute::Numbers, queries::Attribute::Reals] {
                let query = Query { route: vec![], attribute };
                let expected = answer(sugarless::Tree::new(plain.clone()).root(), &query);
                assert!(
                    trees.iter().all(|tree| answer(tree.root(), &query) == expected),
                    "{query:?}"
                );
            }
            (0..5).for_each(|_| edits::edit(&mut generator, &mut plain, &mut walked));
            for tree in &mut trees {
                tree.update(plain.clone());
                crate::check_graph(tree);
            }
        }
    });
}

#[test]
fn parallel_surveys_equal_sequential_ones() {
    let parallel = || Options::new().parallel(true);
    for_seeds(3, |mut generator| {
        let plain = generator.small_program();
        let tracking = generator.rng.bool();
        edit_and_read(generator, plain, parallel().tracking(tracking), 8, 2);
    });
    // Several jobs for each survey.
    for_seeds(1, |generator| {
        let mut generator = generator.without_macros();
        let mut block = || ast::Term::Block { items: generator.items(1) };
        let mut items: Vec<_> = std::iter::repeat_with(&mut block).take(3_000).collect();
        items.extend((0..3).map(|_| generator.item(0)));
        let text = format!("{items:?}");
        let plain = ast::Program { items, extra: None };
        let compare = |sequential: full::Program<'_>, parallel: full::Program<'_>| {
            for attribute in [queries::Attribute::Log, queries::Attribute::Numbers] {
                let query = Query { route: vec![], attribute };
                assert!(
                    answer(sequential, &query) == answer(parallel, &query),
                    "{query:?} in {text}"
                );
            }
        };
        let copy = || plain.clone();
        compare(
            full::Tree::new(copy()).root(),
            full::Tree::with_options(copy(), parallel()).root(),
        );
        compare(
            sugarless::Tree::new(copy()).root(),
            sugarless::Tree::with_options(copy(), parallel()).root(),
        );
    });
}

fn for_seeds(count: u64, mut test: impl FnMut(Generator)) {
    crate::each_seed(count, |seed| test(Generator::new(seed)));
}

/// At once, or as a parser would: by `extend`, which has a way of its own while the tree is new.
fn built(generator: &mut Generator, plain: &ast::Program, options: Options) -> full::Tree {
    if generator.rng.bool() {
        return full::Tree::with_options(plain.clone(), options);
    }
    let empty = ast::Program { items: Vec::new(), extra: plain.extra.clone() };
    let mut tree = full::Tree::with_options(empty, options);
    tree.extend(tree.root().places().items, plain.items.clone()).unwrap();
    tree
}

/// Most steps read only a part, so that values of many ages meet.
fn edit_and_read(
    mut generator: Generator,
    mut plain: ast::Program,
    options: Options,
    steps: usize,
    threads: usize,
) {
    let mut tree = built(&mut generator, &plain, options);
    for step in 0..=steps {
        let expected = Expected::of(&plain, full::Tree::new(plain.clone()).root());
        let one_in =
            if step % steps == 0 { 1 } else { generator.rng.choice([1, 1, 4, 20]).unwrap() };
        std::thread::scope(|scope| {
            for _ in 1..threads {
                let expected = &expected;
                let root = tree.root();
                let mut rng = generator.rng.fork();
                scope.spawn(move || expected.check(root, &mut rng, one_in));
            }
            expected.check(tree.root(), &mut generator.rng, one_in);
        });
        for _ in 0..generator.rng.choice([1, 1, 2, 4]).unwrap() {
            edits::edit(&mut generator, &mut plain, &mut tree);
        }
    }
}

struct Expected<'a> {
    plain: &'a ast::Program,
    answers: Vec<(Query, Answer)>,
}

impl<'a> Expected<'a> {
    fn new(
        plain: &'a ast::Program,
        queries: Vec<Query>,
        answer: impl Fn(&Query) -> Answer,
    ) -> Self {
        Expected {
            plain,
            answers: queries.into_iter().map(|query| (query.clone(), answer(&query))).collect(),
        }
    }

    fn of(plain: &'a ast::Program, fresh: full::Program<'_>) -> Self {
        Expected::new(plain, all_queries(fresh), |query| answer(fresh, query))
    }

    /// Asks one in so many of the queries, in a random order.
    fn check(&self, program: full::Program<'_>, rng: &mut Rng, one_in: usize) {
        let mut order: Vec<_> = self.answers.iter().collect();
        rng.shuffle(&mut order);
        for (query, expected) in order.into_iter().step_by(one_in) {
            assert_eq!(answer(program, query), *expected, "{query:?} in {:?}", self.plain);
        }
    }
}
