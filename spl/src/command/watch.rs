//! `spl check --watch`: one tracked tree follows a file as it is edited.

use std::thread::sleep;
use std::time::{Duration, Instant};

use rag_core::Options;
use rag_lsp::Edit;
use spl::linted::Tree;
use spl::{Diagnostic, Reparser, Source};

use super::check::Check;
use super::failure::Failure;
use super::input::Input;
use super::terminal;
use super::timings::Timings;

/// Ends only if the file cannot be read at the start, or the results cannot be written.
pub fn watch(check: &Check, input: &Input) -> Result<(), Failure> {
    if input.path().is_none_or(|path| path.exists() && !path.is_file() && !path.is_dir()) {
        return Err(Failure::trouble("`--watch` needs a regular file, not a stream"));
    }
    let mut contents = Ok(input.read_bytes()?);
    let mut followed = None;
    loop {
        let source = contents.as_ref().map_err(Failure::clone);
        let summary = match source.and_then(|bytes| input.decode(bytes)) {
            Ok(source) => check_again(check, &source, &mut followed)?,
            Err(failure) => {
                failure.report();
                "not checked".to_owned()
            }
        };
        if !terminal::say(format_args!("watching {}: {summary}", spl::printable(&input.name()))) {
            return Err(Failure::ClosedPipe);
        }
        contents = next_change(input, &contents);
    }
}

type Contents = Result<Vec<u8>, Failure>;

const POLL_INTERVAL: Duration = Duration::from_millis(100);
/// How long a file must stay the same to count as saved.
const SETTLING_TIME: Duration = Duration::from_millis(30);
/// The pause is this many times a read, so that watching a huge file does not occupy a core.
const IDLE_FACTOR: u32 = 20;

/// Shows the diagnostics, and sums them up. A text that does not parse leaves the tree as it was.
fn check_again(
    check: &Check,
    source: &Source,
    followed: &mut Option<Followed>,
) -> Result<String, Failure> {
    let mut timings = Timings::default();
    let before = evaluations(followed);
    let (diagnostics, effort) = match follow(followed, source.text(), &mut timings) {
        Ok(tree) => {
            let diagnostics = check.analyse(tree, &mut timings);
            (diagnostics, format!("attribute values computed: {}", evaluations(followed) - before))
        }
        Err(errors) => (errors, "the file does not parse".to_owned()),
    };
    check.show(source, &diagnostics, &timings)?;
    let warnings = diagnostics.iter().filter(|diagnostic| diagnostic.code.is_warning()).count();
    Ok(match (diagnostics.len() - warnings, warnings) {
        (0, 0) => format!("no errors; {effort}"),
        (0, 1) => format!("no errors, 1 warning; {effort}"),
        (0, count) => format!("no errors, {count} warnings; {effort}"),
        (1, _) => format!("1 error; {effort}"),
        (count, _) => format!("{count} errors; {effort}"),
    })
}

/// The last text that has parsed.
struct Followed {
    text: String,
    parser: Reparser,
    tree: Tree,
}

fn follow<'a>(
    followed: &'a mut Option<Followed>,
    new: &str,
    timings: &mut Timings,
) -> Result<&'a Tree, Vec<Diagnostic>> {
    match followed {
        Some(Followed { text, parser, tree }) => {
            let reparse = || parser.reparse_if_valid(new, Edit::between(text, new).removed, tree);
            timings.time("reparse", reparse)?;
            new.clone_into(text);
            Ok(tree)
        }
        None => {
            let (parser, ast) = timings.time("parse", || Reparser::new(new));
            let errors = parser.errors();
            if !errors.is_empty() {
                spl::dispose(ast);
                return Err(errors);
            }
            let tree =
                timings.time("tree", || Tree::with_options(ast, Options::new().tracking(true)));
            Ok(&followed.insert(Followed { text: new.to_owned(), parser, tree }).tree)
        }
    }
}

fn evaluations(followed: &Option<Followed>) -> u64 {
    followed.as_ref().and_then(|followed| followed.tree.evaluations()).unwrap_or(0)
}

/// Reads by path and compares bytes, which misses neither a save by rename nor two saves within
/// one tick of the file system's clock.
fn next_change(input: &Input, known: &Contents) -> Contents {
    loop {
        let start = Instant::now();
        let seen = input.read_bytes();
        if seen == *known {
            sleep(POLL_INTERVAL.max(start.elapsed() * IDLE_FACTOR));
            continue;
        }
        sleep(SETTLING_TIME);
        if input.read_bytes() == seen {
            return seen;
        }
    }
}
