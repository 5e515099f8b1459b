//! Any text is assembled, or refused with a message that is safe to show.

#![no_main]

use spl::machine::Program;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The second form has the header that a fuzzer would take long to find.
    for text in [text.to_owned(), format!(".code\n.export main\nmain:\n{text}")] {
        if let Err(error) = Program::assemble(&text) {
            assert!((1..=text.split('\n').count()).contains(&error.line));
            assert!(!error.to_string().contains(char::is_control));
        }
    }
});
