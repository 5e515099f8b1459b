//! After edits to the text, all positions and all that depends on them are those of a fresh parse.

mod grammar;

use std::ops::Range;

use fastrand::Rng;
use rag_core::{Options, Place, Syntax};

use self::grammar::brackets::*;
use self::grammar::{ast, parse_file, parse_items};
use crate::each_seed;

#[test]
fn edited_text_equals_a_fresh_parse() {
    each_seed(8, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut texts: Vec<String> = (0..3).map(|_| random_text(rng, 12, 3)).collect();
        let mut tree =
            Tree::with_options(project(&texts), Options::new().tracking(rng.u8(..5) > 0));
        for _ in 0..40 {
            let fresh = Tree::new(project(&texts));
            let found = nodes(tree.root());
            let expected = nodes(fresh.root());
            assert_eq!(found.len(), expected.len(), "in {texts:?}");
            let one_in = rng.choice([1, 1, 5]).unwrap();
            for (found, expected) in found.into_iter().zip(expected).step_by(one_in) {
                assert_eq!(facts(found), facts(expected), "in {texts:?}");
            }
            for _ in 0..rng.choice([1, 1, 3]).unwrap() {
                edit(rng, &mut texts, &mut tree);
            }
        }
    });
}

fn project(texts: &[String]) -> ast::Project {
    ast::Project { files: texts.iter().map(|text| parse_file(text)).collect() }
}

fn nodes(project: Project<'_>) -> Vec<Node<'_>> {
    let echoes =
        project.descendants().filter_map(|node| node.cast::<variant::Item::Block>()?.echo());
    let below = echoes.flat_map(|echo| echo.descendants().chain([echo.into()]));
    project.descendants().chain(below).collect()
}

fn facts(node: Node<'_>) -> String {
    let words = node.cast::<File>().map(|file| file.words());
    let copy = node.cast::<Item>().map(|item| item.to_ast());
    let range = node.source_range();
    let place = node.place();
    let spans = node.spans();
    let order = node.order();
    format!("{} {range:?} {place:?} {spans:?} {order:?} {words:?} {copy:?}", node.kind())
}

fn random_text(rng: &mut Rng, most: usize, depth: u8) -> String {
    let count = rng.usize(..=most);
    let piece = |_| match rng.usize(..if depth == 0 { 7 } else { 11 }) {
        leaf @ ..7 => ["a", "b", "C", "1", "_", " ", "  "][leaf].to_owned(),
        choice => {
            let (open, close) = [('{', '}'), ('{', '}'), ('[', ']'), ('(', ')')][choice - 7];
            format!("{open}{}{close}", random_text(rng, 4, depth - 1))
        }
    };
    (0..count).map(piece).collect()
}

/// Where each item between two brackets stands.
fn item_ranges(text: &str, within: Range<usize>) -> Vec<Range<usize>> {
    let mut ranges = Vec::<Range<usize>>::new();
    let mut depth = 0;
    for at in within {
        match text.as_bytes()[at] {
            b' ' => continue,
            _ if depth == 0 => ranges.push(at..at + 1),
            _ => ranges.last_mut().unwrap().end = at + 1,
        }
        depth += i32::from(text[at..].starts_with(['{', '[', '(']));
        depth -= i32::from(text[at..].starts_with(['}', ']', ')']));
    }
    ranges
}

/// A list in the tree as written.
#[derive(Clone, Copy)]
enum Holder {
    Items(Place<Vec<ast::Item>>),
    Cells(Place<Vec<ast::Cell>>),
}

fn list_in(item: Item<'_>) -> Option<(Holder, Vec<Item<'_>>)> {
    Some(match item {
        Item::Block(it) => {
            (Holder::Items(it.places().items), it.as_written().items.iter().collect())
        }
        Item::Section(wrapper) => {
            let it = wrapper.field0();
            (Holder::Items(it.places().items), it.as_written().items.iter().collect())
        }
        Item::Group(it) => {
            let items = it.cells().iter().map(|cell| cell.as_written().item);
            (Holder::Cells(it.places().cells), items.collect())
        }
        _ => return None,
    })
}

/// Replaces a few neighbours in one list by random text, and tells the tree in one of many ways.
fn edit(rng: &mut Rng, texts: &mut [String], tree: &mut Tree) {
    let index = rng.usize(..texts.len());
    let file = tree.root().files().get(index).unwrap();
    let text = &mut texts[index];
    let mut holder = Holder::Items(file.places().items);
    let mut within = 0..text.len();
    let mut items = file.as_written().items.iter().collect::<Vec<_>>();
    let mut around = Vec::new();
    while let Some(at) = rng.choice(0..items.len()).filter(|_| rng.u8(..5) > 0)
        && let Some(inner) = list_in(items[at])
    {
        let range = item_ranges(text, within)[at].clone();
        around.push((items[at].id(), range.clone()));
        (holder, items) = inner;
        within = range.start + 1..range.end - 1;
    }
    let ranges = item_ranges(text, within.clone());
    let first = rng.usize(..=ranges.len());
    let old = first..ranges.len().min(first + rng.usize(..3));
    let gap_before = |at: usize| {
        let start = at.checked_sub(1).map_or(within.start, |previous| ranges[previous].end);
        start..=ranges.get(at).map_or(within.end, |next| next.start)
    };
    let one = rng.usize(gap_before(old.start));
    let other = rng.usize(gap_before(old.end));
    let removed = one.min(other)..one.max(other);
    let most = rng.usize(..5);
    let inserted = random_text(rng, most, 2);
    let file = file.id();
    text.replace_range(removed.clone(), &inserted);

    let way = rng.u8(..12);
    if way > 1 || rng.bool() {
        tree.move_spans(file, removed.clone(), inserted.len()).unwrap();
    }
    let parse = |range: Range<usize>| parse_items(&text[..range.end], &mut range.start.clone());
    let new = parse(removed.start..removed.start + inserted.len());
    match (way, rng.choice(around), holder) {
        (0, ..) => tree.update(project(texts)),
        (1, ..) => tree.update_node(file, parse_file(text)).unwrap(),
        (2..5, Some((id, range)), _) => {
            let item = parse(range.start..range.end + inserted.len() - removed.len()).remove(0);
            if way == 2 { tree.replace(id, item) } else { tree.update_node(id, item) }.unwrap();
        }
        (_, _, Holder::Items(list)) => splice(rng, tree, list, old, new),
        (_, _, Holder::Cells(list)) => {
            splice(rng, tree, list, old, new.into_iter().map(|item| ast::Cell { item }).collect());
        }
    }
}

fn splice<T: Syntax>(
    rng: &mut Rng,
    tree: &mut Tree,
    list: Place<Vec<T>>,
    old: Range<usize>,
    new: Vec<T>,
) {
    if rng.u8(..3) > 0 {
        return tree.update_items(list, old, new).unwrap();
    }
    old.clone().for_each(|_| tree.remove(list, old.start).unwrap());
    new.into_iter().rev().for_each(|item| tree.insert(list, old.start, item).unwrap());
}
