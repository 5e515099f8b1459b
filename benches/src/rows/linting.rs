//! Three commands that lint a folder of Lua. Each report is held against our linter's library.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use rag_lua::language::*;

use crate::harness::{Meter, Side};
use crate::workloads::lua_packages;

/// The number of a file, a line in it, and luacheck's code.
type Warning = (usize, usize, u16);

/// The codes of luacheck that our linter has.
const SHARED: [u16; 18] =
    [111, 112, 113, 211, 212, 213, 311, 321, 411, 412, 413, 421, 422, 423, 431, 432, 433, 511];
const SETS_GLOBAL: u16 = 111;
const UNDEFINED_GLOBAL: u16 = 113;
/// Globals of Lua 5.1, which selene checks by default, that Lua 5.4 lacks.
const OUTDATED: [&str; 4] = ["getfenv", "loadstring", "setfenv", "unpack"];

pub(super) fn ours() -> Side {
    let expected = warnings(|_| true);
    linting(example(), &["check"], move |report| assert_eq!(coded(report), expected))
}

pub(super) fn luacheck() -> Side {
    let expected = warnings(|_| true);
    let options = ["--no-config", "--std", "lua54", "--formatter", "plain", "--codes"];
    linting("luacheck".into(), &options, move |report| {
        let shared = coded(report).into_iter().filter(|(_, _, code)| SHARED.contains(code));
        assert_eq!(Vec::from_iter(shared), expected);
    })
}

/// Its rules are not luacheck's, and a file may define a global by setting it. It must find each
/// other undefined global, and say the same in each round.
pub(super) fn selene() -> Side {
    let all = warnings(|name| !OUTDATED.contains(&name));
    let sets_one = |file| all.iter().any(|&(its, _, code)| (its, code) == (file, SETS_GLOBAL));
    let is_expected = |&(file, _, code): &Warning| code == UNDEFINED_GLOBAL && !sets_one(file);
    let globals = Vec::from_iter(all.iter().copied().filter(is_expected));
    assert!(!globals.is_empty());
    let mut first_report = None;
    linting("selene".into(), &["--quiet"], move |report| {
        let mut lines = Vec::from_iter(report.lines().map(str::to_owned));
        lines.sort();
        let undefined = lines.iter().filter(|line| line.contains("[undefined_variable]"));
        let undefined = Vec::from_iter(undefined.filter_map(|line| place(line)));
        let missed = globals.iter().filter(|&&(file, line, _)| !undefined.contains(&(file, line)));
        assert_eq!(Vec::from_iter(missed), [] as [&Warning; 0]);
        assert_eq!(*first_report.get_or_insert_with(|| lines.clone()), lines);
    })
}

pub(super) fn missing_selene() -> Option<String> {
    let is_missing = Command::new("selene").arg("--version").output().is_err();
    is_missing.then(|| "it needs conda-forge's selene on the PATH".to_owned())
}

fn linting(program: PathBuf, arguments: &[&str], mut check: impl FnMut(&str) + 'static) -> Side {
    let folder = lua_packages::folder();
    let mut command = Command::new(program);
    command.args(arguments).arg(".");
    Box::new(move |meter: &mut Meter| {
        command.current_dir(folder.path());
        let ended = meter.time(|| command.output());
        let ended = ended.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        check(&String::from_utf8_lossy(&ended.stdout));
    })
}

/// Cargo puts the package's commands above the folder of the benchmark.
fn example() -> PathBuf {
    let benchmark = env::current_exe().expect("a process has a program");
    benchmark.with_file_name(format!("../lua-example{}", env::consts::EXE_SUFFIX))
}

/// The warnings that the library finds in the folder, in order, at the texts that are `wanted`.
fn warnings(wanted: fn(&str) -> bool) -> Vec<Warning> {
    let mut parser = rag_lua::parser();
    let mut all = Vec::new();
    for (file, text) in lua_packages::texts().iter().enumerate() {
        let tree = Tree::new(parser.parse(text));
        let findings = tree.root().report().iter().filter(|_| parser.faults().is_empty());
        let warnings = findings.filter(|it| SHARED.contains(&it.code) && wanted(&text[it.range()]));
        for finding in warnings {
            all.push((file, 1 + text[..finding.range().start].matches('\n').count(), finding.code));
        }
    }
    all.sort_unstable();
    all
}

/// The warnings of a report in luacheck's format, in order.
fn coded(report: &str) -> Vec<Warning> {
    let warning = |text: &str| {
        let (file, line) = place(text)?;
        Some((file, line, text.split_once("(W")?.1.get(..3)?.parse().ok()?))
    };
    let mut all = Vec::from_iter(report.lines().filter_map(warning));
    all.sort_unstable();
    all
}

/// From `./12.lua:34:…`.
fn place(line: &str) -> Option<(usize, usize)> {
    let (file, rest) = line.trim_start_matches("./").split_once(".lua:")?;
    Some((file.parse().ok()?, rest.split(':').next()?.parse().ok()?))
}
