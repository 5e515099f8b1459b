//! A tree that is edited for ever needs no more memory than one that was edited a little.
//!
//! Names and numbers never repeat, so whatever is kept for an old one shows as growth.

mod budget;
mod failures;
mod grammar;
mod groups;

use allocation_counter::measure;
use fastrand::Rng;
use rag_core::Options;

use self::grammar::ast;
use self::grammar::language::*;

const ITEMS: usize = 3;

#[test]
fn memory_stays_flat_in_a_tracked_tree() {
    assert_flat(tracked(), 20_000, Editor::edit_and_read);
}

#[test]
fn memory_stays_flat_in_an_untracked_tree() {
    assert_flat(Options::new(), 6_000, Editor::edit_and_read);
}

#[test]
fn memory_stays_flat_while_nobody_reads() {
    assert_flat(tracked(), 10_000, Editor::edit);
}

#[test]
fn a_chain_of_values_for_an_old_argument_is_freed_as_a_whole() {
    assert_flat(tracked(), 5_000, |editor| {
        editor.edit();
        let name = editor.fresh();
        assert_eq!(editor.tree.root().find_after(30, name), None);
    });
}

fn tracked() -> Options {
    Options::new().tracking(true)
}

fn assert_flat(options: Options, edits: usize, step: fn(&mut Editor)) {
    let start = || {
        let editor = Editor::new(options);
        editor.read();
        editor
    };
    let (editor, [early, late]) = peaks(start, edits, step);
    editor.read();
    // Less than a byte for each edit.
    assert!(late <= early + edits as u64 / 2, "the peak grew from {early} bytes to {late}");
}

/// Garbage is collected in batches, so tests compare peaks: of the first fifth, and of the rest.
fn peaks<T>(start: impl FnOnce() -> T, edits: usize, step: impl Fn(&mut T)) -> (T, [u64; 2]) {
    let mut state = None;
    let early = measure(|| {
        let state = state.insert(start());
        (0..edits / 5).for_each(|_| step(state));
    });
    let mut state = state.unwrap();
    let late = measure(|| (edits / 5..edits).for_each(|_| step(&mut state)));
    let late_peak = early.bytes_current.unsigned_abs() + late.bytes_max;
    println!("peaks: {} bytes, then {late_peak}", early.bytes_max);
    (state, [early.bytes_max, late_peak])
}

struct Editor {
    tree: Tree,
    /// What the tree should be.
    plain: ast::Program,
    rng: Rng,
    serial: u32,
}

impl Editor {
    fn new(options: Options) -> Editor {
        let items = (0..ITEMS as u32).map(|name| def(name, ast::Term::Var { name: 0 })).collect();
        let plain = ast::Program { items, extra: None };
        let tree = Tree::with_options(plain.clone(), options);
        Editor { tree, plain, rng: Rng::with_seed(1), serial: ITEMS as u32 }
    }

    fn edit_and_read(&mut self) {
        self.edit();
        self.read();
    }

    fn edit(&mut self) {
        let index = self.rng.usize(..self.plain.items.len());
        let name = self.fresh();
        let term = self.term();
        let Editor { tree, plain, rng, .. } = self;
        let program = tree.root().places();
        let item = tree.root().items().get(index).unwrap();
        match rng.u8(..6) {
            0 => {
                plain.items[index].name = name;
                tree.set(item.places().name, name)
            }
            1 => {
                plain.items[index].body = term.clone();
                tree.replace(item.as_written().body.id(), term)
            }
            2 => {
                plain.extra = rng.bool().then_some(term);
                tree.set(program.extra, plain.extra.clone())
            }
            3 if plain.items.len() < ITEMS => {
                plain.items.insert(index, def(name, term));
                tree.insert(program.items, index, plain.items[index].clone())
            }
            3 => {
                plain.items.remove(index);
                tree.remove(program.items, index)
            }
            choice => {
                plain.items[index].body = term;
                plain.items.rotate_left(usize::from(choice % 2));
                return tree.update(plain.clone());
            }
        }
        .unwrap();
    }

    fn read(&self) {
        let program = self.tree.root();
        let uses: usize = program.items().iter().map(|def| def.uses().len()).sum();
        assert_eq!(uses + program.undefined().len(), self.names_used());
        assert!(program.items().iter().all(|def| def.body().value() <= self.serial));
        // An argument that only the caller ever gives.
        assert_eq!(program.find(self.serial + 1), None);
    }

    fn names_used(&self) -> usize {
        let terms = self.plain.items.iter().map(|def| &def.body).chain(&self.plain.extra);
        terms.filter(|term| !matches!(term, ast::Term::Num { .. })).count()
    }

    fn term(&mut self) -> ast::Term {
        let defined = self.rng.choice(&self.plain.items).unwrap().name;
        let name = if self.rng.u8(..4) == 0 { self.fresh() } else { defined };
        match self.rng.u8(..4) {
            0 => ast::Term::Num { number: self.fresh() },
            1 => ast::Term::Var { name },
            2 => ast::Term::Sugar { name },
            _ => ast::Term::Macro { name },
        }
    }

    fn fresh(&mut self) -> u32 {
        self.serial += 1;
        self.serial
    }
}

fn def(name: u32, body: ast::Term) -> ast::Def {
    ast::Def { name, body }
}
