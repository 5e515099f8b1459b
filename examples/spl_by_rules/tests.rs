//! The rules against the `spl` crate's explicit equations.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use rag_core::Handle;
use spl::{Code, Source};

type Found = Vec<(Code, Option<Range<usize>>)>;

fn sorted<'a, 't: 'a>(errors: impl Iterator<Item = &'a spl::Error<'t>>) -> Found {
    let mut found: Found = errors.map(|error| (error.code, error.node.source_range())).collect();
    found.sort_by_key(|(code, range)| (*code, range.clone().map(|range| (range.start, range.end))));
    found
}

fn by_rules(program: spl::ast::Program) -> Found {
    use crate::by_rules::*;
    let tree = Tree::new(program);
    sorted(tree.root().name_errors().iter().chain(tree.root().type_errors()))
}

fn by_equations(program: spl::ast::Program) -> Found {
    use spl::language::*;
    let tree = Tree::new(program);
    let errors = tree.root().name_errors().iter().chain(tree.root().type_errors());
    sorted(errors.filter(|error| error.code != Code::TooLarge))
}

/// The errors that both find, unless the text does not parse.
fn compare(text: &str) -> Option<Found> {
    let program = spl::parse(text).ok()?;
    let found = by_rules(program.clone());
    assert_eq!(found, by_equations(program), "in\n{text}");
    Some(found)
}

fn cases() -> Vec<String> {
    let spl = Path::new(env!("CARGO_MANIFEST_DIR")).join("../spl");
    let folders = ["tests/cases/run", "tests/cases/reject", "programs"];
    let entries = folders.iter().flat_map(|folder| spl.join(folder).read_dir().unwrap());
    let paths: BTreeSet<_> = entries.map(|entry| entry.unwrap().path()).collect();
    let programs = paths.iter().filter(|path| path.extension().is_some_and(|end| end == "spl"));
    let decode = |path| Source::decode("case", &std::fs::read(path).unwrap()).unwrap();
    programs.map(|path| decode(path).text().to_owned()).collect()
}

/// Replaces a few names and numbers by others of the program, or by phrases made of them.
fn damage(text: &str, random: &mut fastrand::Rng) -> String {
    const KEYWORDS: [&str; 10] =
        ["array", "else", "if", "of", "proc", "ref", "type", "val", "var", "while"];
    let code: Vec<&str> = text.lines().map(|line| line.split("//").next().unwrap()).collect();
    let letters: Vec<char> = code.join("\n").chars().collect();
    let is_word = |letter: &char| letter.is_alphanumeric() || *letter == '_';
    let pieces = letters.chunk_by(|one, other| is_word(one) && is_word(other));
    let mut pieces: Vec<String> = pieces.map(String::from_iter).collect();
    let is_operand = |piece: &str| piece.chars().all(|c| is_word(&c)) && !KEYWORDS.contains(&piece);
    let places: Vec<usize> = (0..pieces.len()).filter(|&at| is_operand(&pieces[at])).collect();
    let words: Vec<String> = places.iter().map(|&at| pieces[at].clone()).collect();
    for _ in 0..random.usize(1..4).min(places.len()) {
        let at = random.choice(&places).unwrap();
        let word = random.choice(&words).unwrap();
        let old = &pieces[*at];
        pieces[*at] = match random.u8(..12) {
            0 => format!("{old}[{word}]"),
            1 => format!("({old} < {word})"),
            2 => format!("-{word}"),
            3 => format!("{old}, {word}"),
            4 => format!("array [2] of {word}"),
            5 => "unheard_of".to_owned(),
            _ => word.clone(),
        };
    }
    pieces.concat()
}

#[test]
fn every_case_gets_the_same_errors() {
    let found: Vec<Found> = cases().iter().filter_map(|text| compare(text)).collect();
    assert!(found.iter().filter(|errors| errors.is_empty()).count() >= 20);
    assert!(found.iter().filter(|errors| !errors.is_empty()).count() >= 20);
}

#[test]
fn damaged_programs_get_the_same_errors() {
    let cases = cases();
    let mut random = fastrand::Rng::with_seed(6);
    let damaged = (0..4000).map(|round| damage(&cases[round % cases.len()], &mut random));
    let found: Vec<Found> = damaged.filter_map(|text| compare(&text)).collect();
    let codes: BTreeSet<Code> = found.iter().flatten().map(|&(code, _)| code).collect();
    assert!(found.len() >= 1000, "only {} parse", found.len());
    assert_eq!(codes.len(), 20, "some rule was never broken: {codes:?}");
}

#[test]
fn tangled_synonyms_get_the_same_errors() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut cyclic = 0;
    for _ in 0..300 {
        let mut name = || random.choice(["a", "b", "c", "d", "int", "main"]).unwrap();
        let mut text = format!("proc p(x: {}, ref y: {}) {{ p(y, x[0]); }}", name(), name());
        for of in ["", "array [1] of ", "", "array [1] of array [2] of ", ""] {
            text += &format!("type {} = {of}{};\n", name(), name());
        }
        cyclic +=
            compare(&text).unwrap().iter().filter(|(code, _)| *code == Code::CyclicType).count();
    }
    assert!(cyclic >= 100);
}

#[test]
fn the_sample_has_each_independent_error_and_none_that_follows() {
    let mut out = Vec::new();
    assert!(!crate::check("sample", crate::SAMPLE.as_bytes(), &mut out).unwrap());
    let expected = "\
sample:6:11: E123 NotAnArray
sample:6:13: E124 IndexType
sample:7:10: E101 UndefinedName
sample:8:9: E114 ArgumentType
sample:8:9: E115 ArgumentNotAVariable
";
    assert_eq!(String::from_utf8(out).unwrap(), expected);
}
