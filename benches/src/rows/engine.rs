//! One path of the engine at a time.

use std::fmt::Debug;
use std::hint::black_box;

use crate::harness::{Meter, Row};
use crate::workloads::terms::ast::Sheet;
use crate::workloads::terms::{self, folded, plain};
use crate::workloads::terms_by_hand as by_hand;

pub(super) fn rows() -> Vec<Row> {
    vec![
        cached_read(),
        first_read(),
        broadcast("engine/broadcast-wide", wide),
        broadcast("engine/broadcast-deep", || terms::deep(150_000)),
        arguments(),
        collection(),
        rewrite(),
    ]
}

/// 300,000 nodes.
fn wide() -> Sheet {
    terms::wide(20_000)
}

/// The time of one read. The nodes are few, so that the processor's caches hold both sides.
fn cached_read() -> Row {
    const TERMS: usize = 200;
    const PASSES: usize = 300;
    fn totals() -> Vec<i64> {
        let mut totals = Vec::new();
        terms::wide(TERMS).terms.iter().for_each(|term| _ = by_hand::total(term, &mut totals));
        totals
    }
    fn read_all<N: Copy>(meter: &mut Meter, nodes: &[N], read: impl Fn(N) -> i64) {
        let pass = || black_box(nodes).iter().map(|&node| read(node)).sum::<i64>();
        let expected: i64 = totals().iter().sum();
        assert_eq!(pass(), expected);
        let sum: i64 = meter.time_each(PASSES * nodes.len(), || (0..PASSES).map(|_| pass()).sum());
        assert_eq!(sum, expected * PASSES as i64);
    }
    let ours = |meter: &mut Meter| {
        use plain::*;
        let tree = Tree::new(terms::wide(TERMS));
        let nodes: Vec<Term> = tree.root().descendants().filter_map(|node| node.cast()).collect();
        read_all(meter, &nodes, |term| term.total());
    };
    let rival = |meter: &mut Meter| {
        let totals = totals();
        read_all(meter, &Vec::from_iter(0..totals.len()), |index| totals[index]);
    };
    Row::new(
        "engine/cached-read",
        move || Box::new(ours),
        "indexing a Vec",
        move || Box::new(rival),
    )
}

fn first_read() -> Row {
    use plain::*;
    let ours = |tree: &Tree| tree.root().terms().iter().map(|term| term.total()).sum::<i64>();
    contest("engine/first-read", wide, ours, "recursion, into a Vec", |sheet| {
        let mut totals = Vec::new();
        (sheet.terms.iter().map(|term| by_hand::total(term, &mut totals)).sum(), totals)
    })
}

fn broadcast(name: &str, sheet: fn() -> terms::ast::Sheet) -> Row {
    use plain::*;
    let ours = |tree: &Tree| {
        let numbers =
            tree.root().descendants().filter_map(|node| node.cast::<variant::Term::Number>());
        numbers.map(|number| number.value() * number.unit()).sum::<i64>()
    };
    contest(name, sheet, ours, "passing a parameter", |sheet| (by_hand::scaled_sum(sheet), ()))
}

/// Every node gets three arguments, and each term is then asked for them again.
fn arguments() -> Row {
    use plain::*;
    const UNKNOWNS: [i64; 6] = [1, 2, 3, 1, 2, 3];
    let ours = |tree: &Tree| {
        UNKNOWNS.map(|unknown| {
            tree.root().terms().iter().map(|term| term.total_at(unknown)).sum::<i64>()
        })
    };
    contest("engine/arguments", wide, ours, "recursion, into a map", |sheet| {
        let mut memo = by_hand::Memo::default();
        let total_at = |unknown: i64| {
            sheet.terms.iter().map(|term| by_hand::total_at(term, unknown, &mut memo)).sum()
        };
        (UNKNOWNS.map(total_at), memo)
    })
}

fn collection() -> Row {
    use plain::*;
    let ours = |tree: &Tree| tree.root().odd_numbers().clone();
    contest("engine/collection", wide, ours, "a visitor", |sheet| (by_hand::odd_numbers(sheet), ()))
}

/// Folds constants, then reads the result.
fn rewrite() -> Row {
    use folded::*;
    fn squares(term: Term<'_>) -> i64 {
        match term {
            Term::Number(number) => number.value().pow(2),
            Term::Unknown(_) => 0,
            Term::Add(add) => squares(add.left()) + squares(add.right()),
        }
    }
    let ours = |tree: &Tree| tree.root().terms().iter().map(squares).sum::<i64>();
    contest("engine/rewrite", wide, ours, "changing in place", |sheet| {
        let fold_and_read = |term: &mut terms::ast::Term| {
            by_hand::fold(term);
            by_hand::squares(term)
        };
        (sheet.terms.iter_mut().map(fold_and_read).sum(), ())
    })
}

/// Both sides start from a fresh sheet. The rival also returns its tables, to drop them untimed.
fn contest<L, A, Tables>(
    name: &str,
    sheet: fn() -> Sheet,
    ours: fn(&rag_core::Tree<L>) -> A,
    rival_name: &'static str,
    rival: fn(&mut Sheet) -> (A, Tables),
) -> Row
where
    L: rag_core::Language<Ast = Sheet> + 'static,
    A: PartialEq + Debug + 'static,
    Tables: 'static,
{
    let by_attributes = move |meter: &mut Meter| {
        let tree = rag_core::Tree::new(sheet());
        meter.time(|| ours(&tree))
    };
    let by_hand = move |meter: &mut Meter| {
        let mut sheet = sheet();
        let (answer, _tables) = meter.time(|| rival(&mut sheet));
        terms::dispose(sheet);
        answer
    };
    Row::agreeing(name, by_attributes, rival_name, by_hand)
}
