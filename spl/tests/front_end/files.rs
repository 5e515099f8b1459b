use std::path::Path;

use crate::{errors, source};

/// The line and code of each error that the text marks as one of the parser's.
fn marked(text: &str) -> Vec<(u32, String)> {
    let marks = text
        .lines()
        .zip(1..)
        .filter_map(|(line, number)| Some((number, line.split_once("// error:")?.1)));
    marks
        .flat_map(|(number, mark)| {
            ["E098", "E099", "E100"]
                .into_iter()
                .filter(move |code| mark.contains(code))
                .map(move |code| (number, code.to_owned()))
        })
        .collect()
}

#[test]
fn cases_and_programs_give_exactly_their_marked_errors() {
    for folder in ["tests/cases/reject", "tests/cases/run", "programs"] {
        let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
        let paths: Vec<_> = entries
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.extension().is_some_and(|extension| extension == "spl"))
            .collect();
        assert!(paths.len() >= 5, "{folder}");
        for path in paths {
            let source = source(&std::fs::read_to_string(&path).unwrap());
            let found: Vec<_> = errors(source.text())
                .iter()
                .map(|error| (source.position(error.span.start).line, error.code.to_string()))
                .collect();
            assert_eq!(found, marked(source.text()), "{}", path.display());
        }
    }
}
