//! Values from outside the tree.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use rag_core::__private::check_invariants;
use rag_core::{ErrorKind, FieldsHandle, Input, Options, catch};

use self::language::*;

/// The numbers of the files that a file imports, if it exists.
#[derive(PartialEq, Eq, Hash)]
pub struct Imports(u32);

impl Input for Imports {
    type Value = Option<Vec<u32>>;
}

#[rag_core::ast(regions(Entry))]
mod ast {
    pub struct Project {
        pub entries: Vec<Entry>,
    }
    pub struct Entry {
        pub file: u32,
    }
    pub struct Library {
        pub number: u32,
        pub imports: Vec<u32>,
    }
}

#[rag_core::aspect(ast)]
mod loading {
    use std::collections::BTreeSet;

    impl Project {
        #[subtree]
        fn library(self, number: u32) -> Option<ast::Library> {
            let imports = rag_core::input(self, super::Imports(number)).clone()?;
            Some(ast::Library { number, imports })
        }
    }

    impl Library {
        #[syn(circular = BTreeSet::new())]
        fn reach(self) -> BTreeSet<u32> {
            let imported = self.imports().iter().filter_map(|&number| self.root().library(number));
            imported.flat_map(|library| library.reach()).copied().chain([self.number()]).collect()
        }
    }

    impl Entry {
        #[syn]
        fn exists(self) -> bool {
            rag_core::input(self, super::Imports(self.file())).is_some()
        }

        #[syn]
        fn needs(self) -> BTreeSet<u32> {
            self.root()
                .library(self.file())
                .map(|library| library.reach().clone())
                .unwrap_or_default()
        }
    }
}

rag_core::language!(mod language = ast + loading);

#[derive(Default)]
struct Disk {
    files: HashMap<u32, Vec<u32>>,
    loads: Vec<u32>,
}

fn open(disk: &Arc<Mutex<Disk>>, entries: u32, tracking: bool) -> Tree {
    let disk = Arc::clone(disk);
    let options = Options::new().tracking(tracking).loader(move |&Imports(number): &Imports| {
        let mut disk = disk.lock().unwrap();
        disk.loads.push(number);
        disk.files.get(&number).cloned()
    });
    let entries = (0..entries).map(|file| ast::Entry { file }).collect();
    Tree::with_options(ast::Project { entries }, options)
}

fn read(tree: &Tree) -> Vec<(bool, Vec<u32>)> {
    let entries = tree.root().entries().iter();
    entries.map(|entry| (entry.exists(), entry.needs().iter().copied().collect())).collect()
}

fn disk<const N: usize>(files: [(u32, Vec<u32>); N]) -> Arc<Mutex<Disk>> {
    Arc::new(Mutex::new(Disk { files: files.into(), loads: Vec::new() }))
}

#[test]
fn only_what_is_asked_for_is_loaded_and_only_once() {
    for tracking in [false, true] {
        let disk = disk([(0, vec![5, 9]), (5, vec![0]), (6, vec![])]);
        let mut tree = open(&disk, 1, tracking);
        std::thread::scope(|scope| {
            (0..3)
                .for_each(|_| drop(scope.spawn(|| assert_eq!(read(&tree), [(true, vec![0, 5])]))));
        });
        tree.insert(tree.root().places().entries, 1, ast::Entry { file: 5 }).unwrap();
        assert_eq!(read(&tree)[1], (true, vec![0, 5]));
        let mut loads = disk.lock().unwrap().loads.clone();
        loads.sort_unstable();
        assert_eq!(loads, [0, 5, 9]);
    }
}

#[test]
fn exactly_the_readers_of_an_input_run_again() {
    let mut tree = open(&disk([(0, vec![]), (1, vec![])]), 3, true);
    let runs = |tree: &Tree| {
        let before = tree.evaluations().unwrap();
        let found = tree.root().entries().iter().filter(|entry| entry.exists()).count();
        (found, tree.evaluations().unwrap() - before)
    };
    assert_eq!(runs(&tree), (2, 3));
    tree.set_input(Imports(2), Some(vec![])).unwrap();
    assert_eq!(runs(&tree), (3, 1));
    tree.set_input(Imports(2), Some(vec![])).unwrap();
    tree.forget_input(Imports(7)).unwrap();
    assert_eq!(runs(&tree), (3, 0));
    tree.forget_input(Imports(2)).unwrap();
    assert_eq!(runs(&tree), (2, 1));
}

#[test]
fn a_tree_follows_files_that_change_appear_and_vanish() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let disk = disk([]);
        let mut tree = open(&disk, 4, seed % 4 > 0);
        for _ in 0..60 {
            let number = rng.u32(..8);
            let imports =
                (rng.u8(..4) > 0).then(|| (0..rng.u8(..3)).map(|_| rng.u32(..8)).collect());
            match imports.clone() {
                Some(imports) => disk.lock().unwrap().files.insert(number, imports),
                None => disk.lock().unwrap().files.remove(&number),
            };
            match rng.bool() {
                true => tree.set_input(Imports(number), imports).unwrap(),
                false => tree.forget_input(Imports(number)).unwrap(),
            }
            check_invariants(&mut tree);
            if rng.u8(..3) > 0 {
                let fresh = read(&open(&disk, 4, false));
                std::thread::scope(|scope| {
                    scope.spawn(|| assert_eq!(read(&tree), fresh, "seed {seed}"));
                    assert_eq!(read(&tree), fresh, "seed {seed}");
                });
            }
        }
    }
}

#[test]
fn unread_inputs_are_dropped_unless_they_were_set() {
    let disk = disk([]);
    let mut tree = open(&disk, 1, true);
    tree.set_input(Imports(1), Some(vec![])).unwrap();
    let file = tree.root().entries().get(0).unwrap().places().file;
    for number in (0..3_000).chain([0, 1]) {
        tree.set(file, number).unwrap();
        assert_eq!(read(&tree)[0].0, number == 1);
    }
    check_invariants(&mut tree);
    assert_eq!(disk.lock().unwrap().loads.iter().filter(|&&number| number == 0).count(), 2);
}

#[test]
fn a_cancelled_read_loads_nothing() {
    let disk = disk([]);
    let tree = open(&disk, 1, true);
    tree.canceller().cancel();
    let outcome = catch(|| rag_core::input(tree.root(), Imports(0)).is_some());
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(disk.lock().unwrap().loads.is_empty());
}

#[test]
fn an_input_without_a_loader_is_an_error() {
    let mut tree = Tree::new(ast::Project { entries: vec![ast::Entry { file: 0 }] });
    let error = catch(|| read(&tree)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoLoader);
    assert!(error.to_string().contains("Imports"), "{error}");
    assert_eq!(tree.set_input(Imports(0), None).unwrap_err().kind(), ErrorKind::NoLoader);
}
