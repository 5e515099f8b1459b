//! After each keystroke, the errors and their places are those of a fresh check.

use std::ops::Range;

use fastrand::Rng;
use rag_core::Options;
use spl::linted::*;
use spl::{Code, Diagnostic, Name, Reparser, Target};

use crate::{programs, samples};

struct Editor {
    text: String,
    parser: Reparser,
    tree: Tree,
}

impl Editor {
    fn open(text: &str) -> Editor {
        let (parser, ast) = Reparser::new(text);
        let tree = Tree::with_options(ast, Options::new().tracking(true));
        Editor { text: text.to_owned(), parser, tree }
    }

    /// Returns the edit that undoes this one.
    fn edit(&mut self, removed: Range<usize>, inserted: &str) -> (Range<usize>, String) {
        let undo =
            (removed.start..removed.start + inserted.len(), self.text[removed.clone()].into());
        self.text.replace_range(removed.clone(), inserted);
        self.parser.reparse(&self.text, removed, &mut self.tree);
        undo
    }

    /// Says whether the text parses.
    fn assert_is_as_fresh(&self) -> bool {
        let text = &self.text;
        let (_parser, recovered) = Reparser::new(&self.text);
        assert_eq!(format!("{:?}", self.tree.root().to_ast()), copy(recovered), "in {text}");
        let fresh = spl::parse(text).map(|ast| diagnostics(&Tree::new(ast)));
        let errors = self.parser.errors();
        let found = if errors.is_empty() { Ok(diagnostics(&self.tree)) } else { Err(errors) };
        assert_eq!(found, fresh, "in {text}");
        fresh.is_ok()
    }
}

fn copy(program: spl::ast::Program) -> String {
    format!("{:?}", Tree::new(program).root().to_ast())
}

fn diagnostics(tree: &Tree) -> Vec<Diagnostic> {
    [spl::diagnostics(tree.root(), Target::Eco32), spl::warnings(tree)].concat()
}

#[rustfmt::skip]
const KEYS: [&str; 40] = [
    "a", "x", "i", "1", "_", " ", " ", "\n", "\n", ";", ";", "{", "}", "(", ")", "[", ",", ":", "=",
    "+", "-", "/", "*", "'", "\"", "é", "//", "/*", "*/", "proc ", "type ", "PROC ", "var ", "else",
    "for ", "if (", "x := 1;", "proc q() {}", "type t = int;", "} proc r() {",
];

/// Half of the edits are near the start of a declaration, where the pieces meet.
fn keystroke(text: &str, cursor: usize, rng: &mut Rng) -> (Range<usize>, &'static str) {
    let starts: Vec<_> = text.match_indices("proc").chain(text.match_indices("type")).collect();
    let at = match (rng.u8(..4), rng.choice(starts)) {
        (0 | 1, Some((start, _))) => (start + rng.usize(..12)).saturating_sub(4),
        (2, _) => cursor,
        _ => rng.usize(..=text.len()),
    };
    let (length, key) = match rng.u8(..20) {
        0 => (rng.usize(..200), ""),
        1..5 => (1, ""),
        _ => (0, rng.choice(KEYS).unwrap()),
    };
    (text.floor_char_boundary(at)..text.ceil_char_boundary(at + length), key)
}

/// `TYPING_SEEDS=100` types a hundred times as much.
#[test]
fn random_typing_gives_the_errors_of_a_fresh_check() {
    let rounds = std::env::var("TYPING_SEEDS").map_or(1, |count| count.parse().unwrap());
    let mut texts = samples();
    texts.retain(|text| text.len() < 1500);
    texts.extend([String::new(), programs::generate(2, 1).replace('\n', " ")]);
    let mut valid = 0;
    let mut broken = 0;
    for (seed, text) in (0..).zip(texts.iter().cycle().take(rounds * texts.len())) {
        let mut editor = Editor::open(text);
        let rng = &mut Rng::with_seed(seed);
        let mut undone = Vec::<(Range<usize>, String)>::new();
        let mut cursor = 0;
        for _ in 0..40 {
            if rng.usize(..4) < undone.len().min(3) {
                let (removed, inserted) = undone.pop().unwrap();
                editor.edit(removed, &inserted);
            } else {
                let (removed, key) = keystroke(&editor.text, cursor, rng);
                cursor = removed.start + key.len();
                undone.push(editor.edit(removed, key));
            }
            *if editor.assert_is_as_fresh() { &mut valid } else { &mut broken } += 1;
        }
    }
    assert!(valid > 200 && broken > 200, "{valid} texts parsed, and {broken} did not");
}

#[test]
fn a_keystroke_keeps_the_other_declarations_and_their_values() {
    let mut editor = Editor::open(&programs::generate(100, 1));
    assert_eq!(spl::diagnostics(editor.tree.root(), Target::Eco32), []);
    let first = editor.tree.evaluations().unwrap();
    let ids = |tree: &Tree| tree.root().globals().iter().map(|it| it.id()).collect::<Vec<_>>();
    let before = ids(&editor.tree);
    let at = editor.text.find("x := a;").unwrap();

    editor.edit(at..at, "{");
    assert_eq!(editor.parser.errors()[0].code, Code::Syntax);
    editor.edit(at + 8..at + 8, "}");
    editor.edit(at + 7..at + 7, "z");
    let errors = spl::diagnostics(editor.tree.root(), Target::Eco32);
    assert_eq!((errors.len(), errors[0].span.start as usize), (1, at + 6));
    assert_eq!(ids(&editor.tree), before);
    assert!(editor.tree.evaluations().unwrap() - first < first / 20);
}

#[test]
fn an_impossible_edit_parses_the_whole_text() {
    for removed in [Range { start: 3, end: 2 }, 5..500, 0..0] {
        let mut editor = Editor::open("proc main() { printi(1); } proc p() {}");
        editor.text = "proc main() { q(); }".to_owned();
        editor.parser.reparse(&editor.text, removed, &mut editor.tree);
        assert!(editor.assert_is_as_fresh());
    }
}

#[test]
fn a_name_is_forgotten_unless_something_else_has_met_it() {
    let mut editor =
        Editor::open("proc passing() {} proc asked() {} proc made() {} proc stays() {}");
    let names: Vec<_> = editor.tree.root().globals().iter().map(|it| it.name()).collect();
    let other = Editor::open("proc stays() {}");
    assert_eq!((names[1].as_str(), names[2]), ("asked", Name::new("made")));
    editor.edit(0..editor.text.len(), "");
    assert_eq!(format!("{names:?}"), "[<forgotten>, asked, made, stays]");
    assert_ne!(names[0], Name::new("passing"));
    assert_eq!(other.tree.root().globals().first().unwrap().name(), names[3]);
}

#[test]
fn a_cancelled_search_for_warnings_is_no_warning() {
    let Editor { tree, parser: _parser, .. } = Editor::open("proc main() { var idle: int; }");
    assert_eq!(spl::diagnostics(tree.root(), Target::Eco32), []);
    tree.canceller().cancel();
    let error = rag_core::catch(|| spl::warnings(&tree)).unwrap_err();
    assert_eq!(error.kind(), rag_core::ErrorKind::Cancelled);
    tree.canceller().resume();
    assert_eq!(spl::warnings(&tree)[0].code, Code::Unused);
}
