//! Any bytes are refused, get diagnostics that are safe to show, or become assembly that assembles.

#![no_main]

use spl::machine::Program;
use spl::{Code, Report, Source, Target};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.spl", bytes) else { return };
    match spl::compile(source.text(), Target::Eco32) {
        Ok(assembly) => {
            Program::assemble(&assembly).expect("the compiler's output assembles");
            if let Err(errors) = spl::compile(source.text(), Target::X86_64) {
                assert!(errors.iter().all(|error| error.code == Code::Unsupported));
            }
        }
        Err(errors) => {
            assert!(!errors.is_empty() && errors.is_sorted_by_key(|error| error.span.start));
            let report = Report::new(&source, &errors);
            let shown = report.to_text() + &report.to_json();
            assert!(!shown.contains(|character: char| character.is_control() && character != '\n'));
        }
    }
});
