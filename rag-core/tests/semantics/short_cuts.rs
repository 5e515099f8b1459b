//! Each short cut that the engine keeps fires. No value shows that, so these count its detours.

use rag_core::__private::Detour;
use rag_core::{FieldsHandle, Handle, Options};

use self::language::*;

#[rag_core::ast(regions(Function))]
mod ast {
    pub struct Program {
        pub functions: Vec<Function>,
    }
    pub struct Function {
        pub name: u32,
        pub calls: Vec<Call>,
    }
    pub struct Call {
        pub callee: u32,
        pub weight: u32,
    }
}

#[rag_core::aspect(ast)]
mod calls {
    use std::collections::HashMap;

    impl Program {
        #[coll]
        fn undefined(self) -> Vec<u32>;

        #[syn]
        fn scope(self) -> HashMap<u32, Function> {
            self.functions().iter().map(|function| (function.label(), function)).collect()
        }

        #[eq(functions)]
        fn lookup(self, name: u32) -> Option<Function> {
            self.scope().get(&name).copied()
        }

        #[eq(functions[index])]
        fn is_own_cause(self) -> bool {
            super::RUNS.set(super::RUNS.get() + 1);
            self.functions().get(index).unwrap().is_own_cause()
        }
    }

    impl Function {
        #[inh(circular = false)]
        fn is_own_cause(self) -> bool;

        #[syn]
        fn label(self) -> u32 {
            self.name()
        }

        #[syn]
        fn is_heavy(self) -> bool {
            self.calls().iter().any(|call| call.weight() > 100)
        }

        #[syn]
        fn has_known_callees(self) -> bool {
            self.calls().iter().all(|call| call.target().is_some() && !call.is_dangling())
        }

        #[syn]
        fn is_light(self) -> bool {
            !self.is_heavy()
        }
    }

    impl Call {
        #[inh(uncached)]
        fn lookup(self, name: u32) -> Option<Function>;

        #[syn]
        fn target(self) -> Option<Function> {
            self.lookup(self.callee())
        }

        #[syn]
        fn is_cheap(self) -> bool {
            self.target().is_some_and(|target| target.is_light())
        }

        #[syn(uncached)]
        fn is_dangling(self) -> bool {
            self.target().is_none() && !self.is_cheap()
        }

        #[contributes(undefined)]
        fn dangles(self) -> Option<u32> {
            (self.is_dangling() || self.target().is_none()).then(|| self.callee())
        }
    }
}

rag_core::language!(mod language = ast + calls);

thread_local!(static RUNS: std::cell::Cell<u32> = const { std::cell::Cell::new(0) });

const FUNCTIONS: u32 = 200;
const CALLS: u32 = 50;
/// Far fewer than there are functions.
const FEW: usize = 20;

/// Each call is one of the first function.
fn functions() -> Vec<ast::Function> {
    let calls = || (0..CALLS).map(|_| ast::Call { callee: 0, weight: 1 }).collect();
    (0..FUNCTIONS).map(|name| ast::Function { name, calls: calls() }).collect()
}

fn tracked() -> Tree {
    Tree::with_options(ast::Program { functions: functions() }, Options::new().tracking(true))
}

fn analyse(tree: &Tree) {
    assert_eq!(*tree.root().undefined(), [0; 0]);
}

fn count<const N: usize>(detours: [Detour; N], work: impl FnOnce()) -> [usize; N] {
    let before = detours.map(Detour::count);
    work();
    std::array::from_fn(|index| detours[index].count() - before[index])
}

fn set_weight(tree: &mut Tree, function: usize, weight: u32) {
    let call = tree.root().functions().get(function).unwrap().calls().get(0).unwrap();
    tree.set(call.places().weight, weight).unwrap();
}

#[test]
fn an_untracked_analysis_stays_on_the_fast_paths() {
    let built = Tree::new(ast::Program { functions: functions() });
    let mut extended = Tree::new(ast::Program { functions: Vec::new() });
    extended.extend(extended.root().places().functions, functions()).unwrap();
    for tree in [built, extended] {
        use Detour::*;
        let [reads, others @ ..] =
            count([SlowRead, SlowField, SlowClimb, Dispatch, Walk], || analyse(&tree));
        assert!((1..FEW).contains(&reads), "only the first read of a column is slow: {reads}");
        assert_eq!(others, [0; 4]);
    }
}

#[test]
fn tracking_takes_a_few_detours_for_each_region() {
    use Detour::*;
    let tree = tracked();
    let detours = [SlowRead, MemoLookup, SlowField, SlowClimb, Walk];
    let [reads, lookups, fields, climbs, walks] = count(detours, || analyse(&tree));
    let functions = FUNCTIONS as usize;
    assert!(reads < 5 * functions && fields < 3 * functions, "{reads} reads, {fields} fields");
    // Each function's first read of the scope is slow, but finds its memo verified.
    assert!(lookups + functions / 2 < reads, "{lookups} of {reads}");
    assert_eq!(climbs, 0);
    assert!((1..functions / 2).contains(&walks), "regions are scanned: {walks}");
}

#[test]
fn a_run_reads_its_own_values_of_later_nodes_without_a_memo() {
    let mut tree = tracked();
    analyse(&tree);
    tree.insert(tree.root().places().functions, 1, functions().remove(1)).unwrap();
    let function = tree.root().functions().get(1).unwrap();
    assert_eq!(function.calls().get(0).unwrap().target().unwrap().name(), 0);
    let [reads, lookups] = count([Detour::SlowRead, Detour::MemoLookup], || {
        assert!(function.has_known_callees());
    });
    // Each call's target is read twice. The second read finds it in the group that is being filled.
    let calls = CALLS as usize;
    assert!(reads >= 2 * calls && lookups < calls + FEW, "{lookups} of {reads}");
}

#[test]
fn an_edit_that_changes_no_contribution_is_not_spread() {
    let mut tree = tracked();
    analyse(&tree);
    let [suspects] = count([Detour::Suspicion], || {
        set_weight(&mut tree, 100, 2);
        analyse(&tree);
    });
    // Only the global scope, which has read the function's label, is in doubt.
    assert!(suspects <= 1, "{suspects}");
}

#[test]
fn an_edit_stops_at_a_value_with_many_distant_readers() {
    let mut tree = tracked();
    let are_cheap = |tree: &Tree| {
        let mut calls = tree.root().functions().iter().flat_map(|function| function.calls());
        calls.all(|call| call.is_cheap())
    };
    assert!(are_cheap(&tree));
    let mut suspects = |weight| {
        count([Detour::Suspicion], || {
            set_weight(&mut tree, 0, weight);
            assert_eq!(are_cheap(&tree), weight <= 100);
        })[0]
    };
    assert!(suspects(2) < FEW);
}

#[test]
fn an_insertion_tells_no_later_item_unless_indices_are_read() {
    let mut tree = tracked();
    analyse(&tree);
    let new = ast::Function { name: FUNCTIONS, calls: Vec::new() };
    let list = tree.root().places().functions;
    let [changes] = count([Detour::NodeChange], || tree.insert(list, 0, new).unwrap());
    assert!((1..FEW).contains(&changes), "{changes}");
    assert_eq!(tree.root().children().len(), FUNCTIONS as usize + 1);
}

#[test]
fn an_edit_seeks_no_reader_of_a_field_that_nobody_has_read_by_itself() {
    let mut tree = tracked();
    analyse(&tree);
    let counts = count([Detour::NodeChange, Detour::ReaderSearch], || set_weight(&mut tree, 7, 2));
    // The one search is for those who depend on the whole function.
    assert_eq!(counts, [1, 1]);
}

#[test]
fn a_circular_inherited_attribute_meets_its_cycle_at_once() {
    let tree = Tree::new(ast::Program { functions: functions() });
    assert!(!tree.root().functions().iter().any(|function| function.is_own_cause()));
    assert_eq!(RUNS.get(), FUNCTIONS);
}

#[test]
fn an_edited_region_is_scanned_until_its_rows_are_scattered() {
    let mut callees = Vec::from_iter(1..=5_000);
    let calls = callees.iter().map(|&callee| ast::Call { callee, weight: 1 }).collect();
    let program = ast::Program { functions: vec![ast::Function { name: 0, calls }] };
    let mut tree = Tree::with_options(program, Options::new().tracking(true));
    assert_eq!(*tree.root().undefined(), callees);
    let mut replace_and_count_walks = |indices: &mut dyn Iterator<Item = usize>| {
        for index in indices {
            callees[index] += 10_000;
            let old = tree.root().functions().get(0).unwrap().calls().get(index).unwrap().id();
            tree.replace(old, ast::Call { callee: callees[index], weight: 1 }).unwrap();
        }
        count([Detour::Walk], || assert_eq!(*tree.root().undefined(), callees))[0]
    };
    let above_the_region = replace_and_count_walks(&mut [0, 7, 8, 7, 4_999, 0].into_iter());
    assert_eq!(replace_and_count_walks(&mut (0..5_000).step_by(2)), above_the_region + 1);
}

mod walked {
    use self::language::*;
    use super::{Detour, count};

    #[rag_core::ast]
    mod ast {
        pub struct Program {
            pub calls: Vec<Call>,
        }
        pub struct Call {
            pub callee: u32,
        }
    }

    #[rag_core::aspect(ast)]
    mod callees {
        impl Program {
            #[coll]
            fn callees(self) -> Vec<u32>;

            /// A computed contributor beside written children rules out a scan.
            #[subtree(contributes)]
            fn implicit_call(self) -> ast::Call {
                ast::Call { callee: 100 }
            }
        }

        impl Call {
            #[contributes(callees)]
            fn calls(self) -> u32 {
                self.callee()
            }
        }
    }

    rag_core::language!(mod language = ast + callees);

    #[test]
    fn a_walk_leaves_its_tight_loop_only_for_the_computed_node() {
        let calls = (0..100).map(|callee| ast::Call { callee }).collect();
        let tree = Tree::new(ast::Program { calls });
        let counts = count([Detour::Walk, Detour::SlowVisit], || {
            assert_eq!(*tree.root().callees(), Vec::from_iter(0..=100));
        });
        assert_eq!(counts, [1, 1]);
    }
}

mod initial_files {
    use rag_core::{FieldsHandle, Options, load};

    use self::language::*;
    use super::{Detour, count};

    #[rag_core::ast]
    mod ast {
        pub struct Project {
            pub files: Vec<File>,
        }
        pub struct File {
            pub words: Vec<Word>,
        }
        pub enum Word {
            Plain { number: u32 },
            Doubled { number: u32 },
        }
    }

    #[rag_core::aspect(ast)]
    mod numbers {
        impl File {
            #[coll(root = File)]
            fn numbers(self) -> Vec<u32>;
        }

        impl Word {
            #[contributes(numbers)]
            fn own(self) -> u32 {
                match self {
                    Word::Plain(word) => word.number(),
                    Word::Doubled(word) => word.number(),
                }
            }
        }

        impl Word::Doubled {
            #[subtree(contributes)]
            fn double(self) -> ast::Word {
                ast::Word::Plain { number: 2 * self.number() }
            }
        }
    }

    rag_core::language!(mod language = ast + numbers);

    fn project() -> Tree {
        let options = Options::new().file_loader(|_| Ok(ast::File { words: Vec::new() }));
        let file = |first: u32| {
            let doubled = ast::Word::Doubled { number: first + 1 };
            let [before, after] = [first, first + 2].map(|number| ast::Word::Plain { number });
            ast::File { words: vec![before, doubled, after] }
        };
        Tree::with_files(ast::Project { files: Vec::new() }, options, |files| {
            std::thread::scope(|scope| {
                let other = scope.spawn(|| files.add("a", file(10)));
                files.add("b", file(30)).and(other.join().unwrap())
            })
        })
        .unwrap()
    }

    fn file<'t>(tree: &'t Tree, path: &str) -> File<'t> {
        load(tree.root(), path).unwrap()
    }

    #[test]
    fn a_file_is_scanned_until_it_loses_a_node() {
        let mut tree = project();
        let [in_a_scan] = count([Detour::SlowVisit], || {
            assert_eq!(*file(&tree, "a").numbers(), [10, 11, 22, 12]);
        });
        tree.remove(file(&tree, "a").places().words, 2).unwrap();
        let [in_a_walk] = count([Detour::SlowVisit], || {
            assert_eq!(*file(&tree, "a").numbers(), [10, 11, 22]);
        });
        // Both walk to the computed word, and only the walk to its owner.
        assert_eq!([in_a_scan, in_a_walk], [1, 2]);
    }

    #[test]
    fn a_file_that_has_gained_a_node_gives_its_item_in_order() {
        let mut tree = project();
        let words = file(&tree, "b").places().words;
        tree.insert(words, 1, ast::Word::Doubled { number: 1 }).unwrap();
        assert_eq!(*file(&tree, "b").numbers(), [30, 1, 2, 31, 62, 32]);
        assert_eq!(*file(&tree, "a").numbers(), [10, 11, 22, 12]);
    }
}
