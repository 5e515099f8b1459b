//! Random edits, each made to a tree and to a plain copy of it.

use rag_core::{Place, Syntax};

use super::grammar::ast;
use super::grammar::full::*;
use super::random::{Generator, children_mut};

/// Checks the graph as the reads have left it, and as the edit leaves it.
pub fn edit(generator: &mut Generator, plain: &mut ast::Program, tree: &mut Tree) {
    crate::check_graph(tree);
    any_edit(generator, plain, tree);
    crate::check_graph(tree);
}

fn any_edit(generator: &mut Generator, plain: &mut ast::Program, tree: &mut Tree) {
    match generator.rng.u8(..60) {
        0 => tree.replace(tree.root().id(), plain.clone()).unwrap(),
        1..10 => {
            let mut scratch = Tree::new(plain.clone());
            for _ in 0..generator.rng.u8(..4) {
                typed_edit(generator, plain, &mut scratch);
            }
            if generator.rng.u8(..3) == 0 && !plain.items.is_empty() {
                let [one, other] = [(); 2].map(|()| generator.rng.usize(..plain.items.len()));
                plain.items.swap(one, other);
            }
            tree.update(plain.clone());
        }
        10..14 => {
            let more = generator.items(1);
            plain.items.extend(more.clone());
            tree.extend(tree.root().places().items, more).unwrap();
        }
        14..17 => {
            let start = generator.rng.usize(..=plain.items.len());
            let items = start..plain.items.len().min(start + 2);
            let new = generator.items(1);
            plain.items.splice(items.clone(), new.clone());
            tree.update_items(tree.root().places().items, items, new).unwrap();
        }
        _ => typed_edit(generator, plain, tree),
    }
}

/// Adds or takes away one of a definition's needs, or changes the definition that its body names.
pub fn relink(generator: &mut Generator, plain: &mut ast::Program, tree: &mut Tree) {
    let index = generator.rng.usize(..plain.items.len());
    let (Some(Term::Def(def)), ast::Term::Def { needs, body, .. }) =
        (tree.root().items().get(index), &mut plain.items[index])
    else {
        panic!("a graph holds only definitions")
    };
    let places = def.places();
    let name = generator.name();
    let mut new = needs.clone();
    if generator.rng.u8(..6) == 0 {
        return set(tree, places.body, body, Box::new(ast::Term::Var { name }));
    }
    // The graph stays sparse: in a dense one, everything lies on a cycle all the time.
    if generator.rng.usize(..3) < 2 * new.len() {
        new.remove(generator.rng.usize(..new.len()));
    } else {
        new.insert(generator.rng.usize(..=new.len()), name);
    }
    set(tree, places.needs, needs, new);
}

fn typed_edit(generator: &mut Generator, plain: &mut ast::Program, tree: &mut Tree) {
    let places = tree.root().places();
    let written = tree.root().as_written();
    let choice = generator.rng.u8(..12);
    if choice == 0 {
        return set(tree, places.extra, &mut plain.extra, generator.optional(2));
    }
    if choice < 3 || plain.items.is_empty() {
        let item = generator.item(2);
        return edit_list(generator, tree, places.items, &mut plain.items, item);
    }
    // The first items of a wide program are the ones that are read most.
    let count = plain.items.len() + usize::from(plain.extra.is_some());
    let among = if generator.rng.bool() { count } else { count.min(3) };
    let index = generator.rng.usize(..among);
    let mut term = plain.items.iter_mut().chain(&mut plain.extra).nth(index).unwrap();
    let mut handle = written.items.get(index).or(written.extra).unwrap();
    let mut depth = 0;
    while !written_children(handle).is_empty()
        && generator.rng.u8(..if depth > 2 { 20 } else { 3 }) > 0
    {
        let index = generator.rng.usize(..written_children(handle).len());
        term = children_mut(term).swap_remove(index);
        handle = written_children(handle)[index];
        depth += 1;
    }
    let below = 2_u8.saturating_sub(depth);
    let id = handle.id();
    let choice = generator.rng.u8(..4);
    match (handle, term) {
        (Term::Num(node), ast::Term::Num { number }) if choice > 1 => {
            set(tree, node.places().number, number, generator.number());
        }
        (Term::Real(node), ast::Term::Real { real }) if choice > 0 => {
            let new = if choice == 1 { generator.real() } else { -*real };
            set(tree, node.places().real, real, new);
        }
        (Term::Var(node), ast::Term::Var { name }) if choice > 1 => {
            set(tree, node.places().name, name, generator.name());
        }
        (Term::Macro(node), ast::Term::Macro { name, .. }) if choice > 1 => {
            set(tree, node.places().name, name, generator.name());
        }
        (Term::Def(node), ast::Term::Def { name, exported, needs, body }) => {
            let places = node.places();
            match choice {
                0 => set(tree, places.name, name, generator.name()),
                1 => set(tree, places.exported, exported, !*exported),
                2 => set(tree, places.needs, needs, generator.needs()),
                _ => set(tree, places.body, body, Box::new(generator.term(below))),
            }
        }
        (Term::Gate(node), ast::Term::Gate { otherwise, .. }) if choice > 1 => {
            set(tree, node.places().otherwise, otherwise, generator.optional(below).map(Box::new));
        }
        (Term::Block(node), ast::Term::Block { items }) if choice == 0 => {
            set(tree, node.places().items, items, generator.items(below));
        }
        (Term::Block(node), ast::Term::Block { items }) if choice > 1 => {
            let place = node.places().items;
            let item = generator.item(below);
            edit_list(generator, tree, place, items, item);
        }
        (Term::Grid(node), ast::Term::Grid { rows }) if choice > 0 => {
            let place = node.places().rows;
            let row = generator.row(below);
            edit_list(generator, tree, place, rows, row);
        }
        (_, term) => {
            *term = generator.term(below);
            tree.replace(id, term.clone()).unwrap();
        }
    }
}

fn set<T: Clone>(tree: &mut Tree, place: Place<T>, field: &mut T, value: T) {
    *field = value.clone();
    tree.set(place, value).unwrap();
}

fn edit_list<T: Syntax + Clone>(
    generator: &mut Generator,
    tree: &mut Tree,
    place: Place<Vec<T>>,
    list: &mut Vec<T>,
    item: T,
) {
    let index = generator.rng.usize(..=list.len());
    if index < list.len() && list.len() > 2 && generator.rng.u8(..3) > 0 {
        list.remove(index);
        tree.remove(place, index).unwrap();
    } else {
        list.insert(index, item.clone());
        tree.insert(place, index, item).unwrap();
    }
}

fn written_children(term: Term<'_>) -> Vec<Term<'_>> {
    match term {
        Term::Num(_) | Term::Real(_) | Term::Var(_) | Term::Alias(_) => vec![],
        Term::Def(def) => vec![def.as_written().body],
        Term::Sugar(sugar) => vec![sugar.as_written().inner],
        Term::Macro(owner) => vec![owner.as_written().inner],
        Term::Add(add) => vec![add.as_written().left, add.as_written().right],
        Term::Gate(gate) => {
            let written = gate.as_written();
            [written.test, written.then].into_iter().chain(written.otherwise).collect()
        }
        Term::Block(block) => block.as_written().items.iter().collect(),
        Term::Grid(grid) => grid.as_written().rows.iter().flatten().flatten().collect(),
    }
}
