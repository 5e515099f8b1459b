//! Typing for ever takes no more memory than typing a little.
//!
//! A program of its own, since all threads share the table of names.

use allocation_counter::measure;
use rag_core::Options;
use spl::language::*;
use spl::{Code, Reparser, Target};

const KEYSTROKES: usize = 100_000;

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

    /// Counts on in the name of the procedure or of the call, so that no name comes twice.
    fn press(&mut self, number: usize) {
        let start = self.text.find(["p_", "q_"][number % 2]).unwrap() + 2;
        let digits = start..start + 6;
        self.text.replace_range(digits.clone(), &format!("{number:06}"));
        self.parser.reparse(&self.text, digits, &mut self.tree);
        assert_eq!(self.tree.root().name_errors()[0].code, Code::UndefinedName);
        // Wording is slow, and must keep no name either.
        if number.is_multiple_of(16) {
            assert_eq!(spl::diagnostics(self.tree.root(), Target::Eco32).len(), 1);
        }
    }
}

#[test]
fn memory_stays_flat_over_100_000_keystrokes_with_new_names() {
    let mut editor = Editor::open("proc main() { q_000000(); }\nproc p_000000() {}");
    let early = measure(|| (0..KEYSTROKES / 5).for_each(|number| editor.press(number)));
    let late = measure(|| (KEYSTROKES / 5..KEYSTROKES).for_each(|number| editor.press(number)));
    // Garbage is collected in batches, so the peaks are compared.
    let growth = early.bytes_current + late.bytes_max.cast_signed() - early.bytes_max.cast_signed();
    assert!(growth < KEYSTROKES as i64 / 2, "the peak grew by {growth} bytes");
}
