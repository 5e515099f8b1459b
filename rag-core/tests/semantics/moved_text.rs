//! Edits to the text: `move_spans`, `update_items` and `update_node`.

use std::cell::Cell;
use std::ops::Range;

use rag_core::{ErrorKind, Extent};

use self::language::*;
use crate::support::tracked;

thread_local! {
    static SPANS_MADE: Cell<usize> = const { Cell::new(0) };
}

/// Counts how often the engine makes one.
#[derive(Clone, Copy, PartialEq)]
pub struct Counted(usize, usize);

impl From<Range<usize>> for Counted {
    fn from(range: Range<usize>) -> Counted {
        SPANS_MADE.set(SPANS_MADE.get() + 1);
        Counted(range.start, range.end)
    }
}

impl From<Counted> for Range<usize> {
    fn from(span: Counted) -> Range<usize> {
        span.0..span.1
    }
}

#[rag_core::ast(regions(Line))]
#[rustfmt::skip]
mod ast {
    #[derive(Clone)]
    pub struct Text { pub lines: Vec<Line> }

    #[derive(Clone)]
    pub struct Line { pub term: Term, #[span] pub span: super::Counted }

    #[derive(Clone)]
    pub enum Term {
        Number { value: u32, #[span] span: rag_core::Extent },
        Twice { inner: Box<Term>, #[span] span: rag_core::Extent },
        Sum { left: Box<Term>, right: Box<Term>, #[span] span: rag_core::Extent },
    }
}

#[rag_core::aspect(ast)]
mod values {
    impl Term {
        #[syn]
        fn total(self) -> u32 {
            match self {
                Term::Number(number) => number.value(),
                Term::Twice(_) => unreachable!("it is rewritten"),
                Term::Sum(sum) => sum.left().total() + sum.right().total(),
            }
        }

        #[syn]
        fn start(self) -> usize {
            rag_core::locate(self, self.span()).start
        }
    }

    impl Line {
        #[syn]
        fn has_margin(self) -> bool {
            rag_core::starts_before(self, self.term())
        }

        #[syn]
        fn leads_last_term(self) -> bool {
            self.root().lines().last().is_some_and(|it| rag_core::starts_before(self, it.term()))
        }
    }

    impl Term::Twice {
        #[rewrite]
        fn as_sum(self) -> Option<ast::Term> {
            let copy = || Box::new(self.inner().to_ast());
            Some(ast::Term::Sum { left: copy(), right: copy(), span: self.span() })
        }
    }
}

rag_core::language!(mod language = ast + values);

/// `2*N;`
fn line(value: u32, at: usize) -> ast::Line {
    let inner = Box::new(ast::Term::Number { value, span: (at + 2..at + 3).into() });
    ast::Line {
        term: ast::Term::Twice { inner, span: (at..at + 3).into() },
        span: Counted(at, at + 4),
    }
}

fn text(lines: usize, margin: usize) -> ast::Text {
    ast::Text { lines: (0..lines).map(|index| line(1, margin + 10 * index)).collect() }
}

fn total(tree: &Tree) -> u32 {
    tree.root().lines().iter().map(|line| line.term().total()).sum()
}

fn term(tree: &Tree, line: usize) -> Term<'_> {
    tree.root().lines().get(line).unwrap().term()
}

fn ranges(term: Term<'_>) -> Vec<Range<usize>> {
    let all = std::iter::once(term.into()).chain(term.descendants());
    all.map(|node: Node<'_>| node.source_range().unwrap()).collect()
}

#[test]
fn regions_behind_an_edit_are_not_visited() {
    let mut tree = Tree::with_options(text(1000, 0), tracked());
    tree.move_spans(tree.root().id(), 15..16, 8).unwrap();
    assert!(SPANS_MADE.get() <= 2, "{} spans were made", SPANS_MADE.get());
    let spans =
        [1, 2, 999].map(|index| Range::from(tree.root().lines().get(index).unwrap().span()));
    assert_eq!(spans, [10..14, 27..31, 9997..10001]);
}

#[test]
fn copies_of_extents_follow_the_text_and_run_nothing() {
    let mut tree = Tree::with_options(text(5, 0), tracked());
    assert_eq!((total(&tree), ranges(term(&tree, 4))), (10, vec![40..43, 42..43, 42..43]));
    let evaluations = tree.evaluations();
    tree.move_spans(tree.root().id(), 1..1, 100).unwrap();
    assert_eq!(ranges(term(&tree, 0)), [0..103, 102..103, 102..103]);
    assert_eq!(ranges(term(&tree, 4)), [140..143, 142..143, 142..143]);
    assert_eq!((total(&tree), tree.evaluations()), (10, evaluations));
    tree.update(text(5, 7));
    assert_eq!(ranges(term(&tree, 4)), [47..50, 49..50, 49..50]);
    assert_eq!((total(&tree), tree.evaluations()), (10, evaluations));
}

#[test]
fn equation_that_reads_a_position_runs_again() {
    let mut tree = Tree::with_options(text(5, 0), tracked());
    assert_eq!(term(&tree, 4).start(), 40);
    tree.move_spans(tree.root().id(), 5..8, 0).unwrap();
    assert_eq!(term(&tree, 4).start(), 37);
    let Term::Twice(twice) = term(&tree, 4).original() else { panic!("it is written so") };
    tree.set(twice.places().span, Extent::from(36..40)).unwrap();
    assert_eq!(ranges(term(&tree, 4)), [36..40, 39..40, 39..40]);
    assert_eq!(term(&tree, 4).start(), 36);
}

#[test]
fn order_inside_a_region_outlasts_its_shift() {
    let mut plain = text(5, 0);
    plain.lines[4].span = Counted(39, 44);
    let mut tree = Tree::with_options(plain, tracked());
    let margins = |tree: &Tree| [3, 4].map(|at| tree.root().lines().get(at).unwrap().has_margin());
    assert_eq!(margins(&tree), [false, true]);
    let evaluations = tree.evaluations();
    tree.move_spans(tree.root().id(), 5..5, 100).unwrap();
    assert_eq!((margins(&tree), tree.evaluations()), ([false, true], evaluations));
    tree.move_spans(tree.root().id(), 139..140, 0).unwrap();
    assert_eq!(margins(&tree), [false, false]);
}

#[test]
fn order_of_two_regions_follows_their_spans() {
    let mut tree = Tree::with_options(text(5, 0), tracked());
    let leads = |tree: &Tree| tree.root().lines().first().unwrap().leads_last_term();
    assert!(leads(&tree));
    tree.move_spans(tree.root().id(), 0..40, 0).unwrap();
    assert!(!leads(&tree));
    assert!(!rag_core::starts_before(tree.root(), term(&tree, 4)), "the root has no span");
}

#[test]
fn copy_in_an_edit_or_another_tree_stands_on_its_own() {
    let mut tree = Tree::with_options(text(5, 0), tracked());
    tree.move_spans(tree.root().id(), 5..5, 2).unwrap();
    let copy = tree.root().to_ast();
    tree.move_spans(tree.root().id(), 5..5, 100).unwrap();
    assert_eq!(ranges(term(&Tree::new(copy.clone()), 4)), [42..45, 44..45, 44..45]);
    tree.update(copy);
    assert_eq!(ranges(term(&tree, 4)), [42..45, 44..45, 44..45]);
}

#[test]
fn updated_items_keep_identity_and_values() {
    let mut tree = Tree::with_options(text(4, 0), tracked());
    assert_eq!(total(&tree), 8);
    let ids = |tree: &Tree| tree.root().lines().iter().map(|line| line.id()).collect::<Vec<_>>();
    let before = ids(&tree);
    let kept = term(&tree, 2).id();
    tree.move_spans(tree.root().id(), 10..10, 10).unwrap();
    tree.update_items(tree.root().places().lines, 1..2, vec![line(9, 10), line(1, 20)]).unwrap();
    assert_eq!((total(&tree), &ids(&tree)[2..]), (26, &before[1..]));
    assert_eq!(tree.get(kept).unwrap().source_range(), Some(30..33));
    tree.update_node(before[3], line(2, 40)).unwrap();
    assert_eq!((total(&tree), &ids(&tree)[2..]), (28, &before[1..]));
}

#[test]
fn items_between_distant_changes_keep_identity() {
    let lines =
        |values: &[u32]| ast::Text { lines: values.iter().map(|&it| line(it, 0)).collect() };
    let old: Vec<u32> = (0..40).collect();
    let mut new = old.clone();
    new.splice(33..34, [100, 101, 102]);
    new.drain(20..23);
    new.remove(12);
    new.insert(8, 103);
    new[2] = 104;
    let mut tree = Tree::new(lines(&old));
    let ids: Vec<_> = tree.root().lines().iter().map(|line| line.id()).collect();
    tree.update(lines(&new));
    for (line, &value) in tree.root().lines().iter().zip(&new) {
        assert_eq!(line.term().total(), 2 * value);
        assert!(value >= 100 || line.id() == ids[value as usize], "{value} has a new id");
    }
}

#[test]
fn spans_deep_in_a_moved_region_are_read_in_linear_time() {
    let mut plain = text(4, 0);
    let number = || ast::Term::Number { value: 1, span: (30..31).into() };
    plain.lines[3].term = (0..50_000).fold(number(), |left, _| ast::Term::Sum {
        left: Box::new(left),
        right: Box::new(number()),
        span: (30..31).into(),
    });
    let mut tree = Tree::with_options(plain, tracked());
    tree.move_spans(tree.root().id(), 5..5, 1).unwrap();
    assert!(ranges(term(&tree, 3)).into_iter().all(|range| range == (31..32)));
}

#[test]
fn impossible_edits_are_refused() {
    let mut tree = Tree::new(text(2, 0));
    let root = tree.root().id();
    let lines = tree.root().places().lines;
    let computed = term(&tree, 0).id();
    let backwards = Range { start: 2, end: 1 };
    let refusals = [
        tree.move_spans(root, backwards.clone(), 0),
        tree.move_spans(root, 1..1, usize::MAX),
        tree.update_items(lines, backwards, Vec::new()),
        tree.update_items(lines, 1..3, Vec::new()),
    ];
    assert_eq!(refusals.map(|it| it.unwrap_err().kind()), [ErrorKind::IndexOutOfRange; 4]);
    assert_eq!(tree.move_spans(computed, 0..0, 1).unwrap_err().kind(), ErrorKind::ComputedNode);
    assert_eq!((total(&tree), term(&tree, 1).source_range()), (4, Some(10..13)));
}

#[test]
fn a_copy_of_a_rewritten_node_has_the_spans_of_now() {
    let mut tree = Tree::with_options(text(1, 0), tracked());
    assert_eq!(total(&tree), 2);
    tree.update(text(1, 100));
    let copy = Tree::new(tree.root().to_ast());
    assert_eq!(term(&copy, 0).source_range(), Some(100..103));
}

/// A common way to compare ASTs without their positions.
mod always_equal {
    use super::{Range, tracked};

    #[derive(Clone)]
    pub struct Span(Range<usize>);

    impl PartialEq for Span {
        fn eq(&self, _: &Span) -> bool {
            true
        }
    }

    impl From<Span> for Range<usize> {
        fn from(span: Span) -> Range<usize> {
            span.0
        }
    }

    #[rag_core::ast]
    mod ast {
        pub struct Word {
            #[span]
            pub span: super::Span,
        }
    }

    #[rag_core::aspect(ast)]
    mod places {
        impl Word {
            #[syn]
            fn start(self) -> usize {
                self.source_range().unwrap().start
            }
        }
    }

    rag_core::language!(mod words = ast + places);

    #[test]
    fn an_update_moves_a_span_that_equals_every_other() {
        use words::*;
        let mut tree = Tree::with_options(ast::Word { span: Span(0..1) }, tracked());
        assert_eq!(tree.root().start(), 0);
        tree.update(ast::Word { span: Span(9..10) });
        assert_eq!(tree.root().start(), 9);
    }
}

/// One variant is a region, so each list is one of regions, and each block shifts on its own.
mod nested {
    use rag_core::Handle;

    use self::blocks::*;
    use crate::support::both_modes;

    #[rag_core::ast(regions(Stmt::Function))]
    #[rustfmt::skip]
    mod ast {
        pub enum Stmt {
            Block { body: Vec<Stmt>, #[span] span: std::ops::Range<usize> },
            Function { body: Vec<Stmt>, #[span] span: std::ops::Range<usize> },
        }
    }

    #[rag_core::aspect(ast)]
    mod places {
        impl Stmt {
            #[syn]
            fn start(self) -> usize {
                self.span().start
            }

            #[syn]
            fn follows_root(self) -> bool {
                rag_core::starts_before(self.root(), self)
            }
        }
    }

    rag_core::language!(mod blocks = ast + places);

    /// Each level takes ten bytes: it opens, and has two empty blocks before the next.
    fn nest(depth: usize) -> ast::Stmt {
        let block = |body, span| ast::Stmt::Block { body, span };
        let end = 20 * depth;
        (0..depth).rev().fold(block(vec![], 10 * depth..end), |inner, level| {
            let at = 10 * level;
            let body = vec![block(vec![], at + 2..at + 4), block(vec![], at + 6..at + 8), inner];
            if level == 3 {
                ast::Stmt::Function { body, span: at..end }
            } else {
                block(body, at..end)
            }
        })
    }

    fn starts(tree: &Tree) -> Vec<usize> {
        let all = tree.root().descendants().filter_map(|node| node.cast::<Stmt<'_>>());
        all.inspect(|stmt| assert!(stmt.follows_root())).map(|stmt| stmt.start()).collect()
    }

    /// At this depth, a read that visited all levels above it would take minutes.
    #[test]
    #[cfg_attr(miri, ignore = "too slow")]
    fn spans_follow_shifts_at_any_depth() {
        for options in both_modes() {
            let mut tree = Tree::with_options(nest(4_000), options);
            let mut expected = starts(&tree);
            for at in [3, 705, 53] {
                tree.move_spans(tree.root().id(), at..at, 1).unwrap();
                expected.iter_mut().for_each(|start| *start += usize::from(*start >= at));
                assert_eq!(starts(&tree), expected);
            }
        }
    }
}
