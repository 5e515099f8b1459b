//! What the author of a large language waits for: Python's generated AST, a checker over it, and the
//! checker for Go.

use std::fs;
use std::path::Path;
use std::time::Duration;

use crate::cargo::{Result, cargo, checkout};

const PYTHON_CHECKER: &str = include_str!("python_checker.rs");
const PYTHON_ROLES: &str =
    include_str!("../../rag-tree-sitter/tests/grammars/python_names/roles.rs");
const PYTHON_BUILD_SCRIPT: &str = r#"fn main() -> Result<(), rag_tree_sitter::GenerateError> {
    println!("cargo::rerun-if-changed=build.rs");
    rag_tree_sitter::Generator::new(tree_sitter_python::NODE_TYPES)
        .regions(["function_definition", "class_definition"])
        .write("python.rs")
}"#;
const PYTHON_MAIN: &str = "use syntax::ast;
mod python_checker;
mod roles;
fn main() -> std::process::ExitCode { python_checker::server().run() }";

const INCREMENTAL_CHECKER: &str = "profile.release.package.checker.incremental=true";

/// A change to the body of one equation.
struct Change {
    file: &'static str,
    old: &'static str,
    new: &'static str,
}

const IN_PYTHON: Change = Change {
    file: "checker/src/python_checker.rs",
    old: "let is_name = self.role() == Target;",
    new: "let is_name = matches!(self.role(), Target | Walrus);",
};
const IN_GO: Change = Change {
    file: "examples/go/src/aspects/calls.rs",
    old: "args.len() == 1 && !spreads",
    new: "args.len() < 2 && !spreads",
};

/// Each measure, with its time and what that is compared with. `other` is another checkout.
pub fn table(directory: &Path, other: Option<&Path>) -> Result<String> {
    let ours = python(&directory.join("python"), &checkout()?)?;
    let theirs =
        other.map(|it| python(&directory.join("other"), &it.canonicalize()?)).transpose()?;
    let [from_nothing, check, debug] = go(&directory.join("go"))?;
    let of_other = |index: usize| theirs.map(|times| (times[index], "the other checkout"));
    let of_whole = Some((from_nothing, "`build` from nothing"));
    let rows = [
        ("Python's AST: `check` from nothing", ours[0], of_other(0)),
        ("its checker: `build --release` again", ours[1], of_other(1)),
        ("the same, incremental", ours[2], of_other(2)),
        ("Go: `check` again", check, of_whole),
        ("Go: `build` again", debug, of_whole),
    ];
    let mut table = String::from(
        "\n| crate and cargo                      |    time | against              |    time | ratio |\
         \n| ------------------------------------ | ------: | -------------------- | ------: | ----: |\n",
    );
    for (name, time, rival) in rows {
        let seconds = |time: Duration| format!("{:.1} s", time.as_secs_f64());
        let (against, its_time, ratio) = rival.map_or_else(Default::default, |(its, against)| {
            (against, seconds(its), format!("{:.2}", time.div_duration_f64(its)))
        });
        let time = seconds(time);
        table +=
            &format!("| {name:<36} | {time:>7} | {against:<20} | {its_time:>7} | {ratio:>5} |\n");
    }
    Ok(table)
}

/// The check of the AST's crate, and the release build of the checker after a change: as cargo
/// does it by default, and incrementally.
fn python(directory: &Path, engine: &Path) -> Result<[Duration; 3]> {
    eprintln!("Python, with {}", engine.display());
    // Rust quotes a path's quotes and backslashes as TOML does.
    let at =
        |name: &str, rest: &str| format!("{name} = {{ path = {:?}{rest} }}\n", engine.join(name));
    let grammar = "tree-sitter-python = \"0.25.0\"\n";
    let manifest = |name: &str, own: &[&str]| {
        let engine = [at("rag-core", ""), at("rag-tree-sitter", ", features = [\"lsp\"]")].concat();
        format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n[dependencies]\n{engine}{}",
            own.concat()
        )
    };
    let generator = at("rag-tree-sitter", ", features = [\"generate\"]");
    let files = [
        ("Cargo.toml", "[workspace]\nmembers = [\"syntax\", \"checker\"]\nresolver = \"3\"\n"),
        ("Cargo.lock", &fs::read_to_string(engine.join("Cargo.lock"))?),
        (
            "syntax/Cargo.toml",
            &manifest("syntax", &["[build-dependencies]\n", grammar, &generator]),
        ),
        ("syntax/build.rs", PYTHON_BUILD_SCRIPT),
        ("syntax/src/lib.rs", "include!(concat!(env!(\"OUT_DIR\"), \"/python.rs\"));"),
        (
            "checker/Cargo.toml",
            &manifest("checker", &["syntax.path = \"../syntax\"\n", grammar, &at("rag-lsp", "")]),
        ),
        ("checker/src/main.rs", PYTHON_MAIN),
        ("checker/src/python_checker.rs", PYTHON_CHECKER),
        ("checker/src/roles.rs", PYTHON_ROLES),
    ];
    for (path, text) in files {
        write(&directory.join(path), text.as_bytes())?;
    }
    let check = from_nothing(directory, "check", "syntax", "syntax/src/lib.rs")?;
    let release = again(directory, &["build", "--release"], "checker", &IN_PYTHON)?;
    let incrementally = ["build", "--release", "--config", INCREMENTAL_CHECKER];
    Ok([check, release, again(directory, &incrementally, "checker", &IN_PYTHON)?])
}

/// The debug build from nothing, and the check and the debug build after a change.
fn go(directory: &Path) -> Result<[Duration; 3]> {
    eprintln!("Go");
    copy(&checkout()?, directory)?;
    let whole = from_nothing(directory, "build", "rag-go", "examples/go/src/lib.rs")?;
    let debug = again(directory, &["build"], "rag-go", &IN_GO)?;
    Ok([whole, again(directory, &["check"], "rag-go", &IN_GO)?, debug])
}

/// Without its dependencies and its build script.
fn from_nothing(directory: &Path, verb: &str, package: &str, top: &str) -> Result<Duration> {
    cargo(directory, &[verb], package)?;
    fs::remove_dir_all(directory.join("target/debug/incremental"))?;
    let top = directory.join(top);
    fs::write(&top, fs::read(&top)?)?;
    Ok(cargo(directory, &[verb], package)?.time)
}

/// Builds without the change, and then with it. The second build is timed.
fn again(directory: &Path, command: &[&str], package: &str, change: &Change) -> Result<Duration> {
    let path = directory.join(change.file);
    let text = fs::read_to_string(&path)?;
    if !text.contains(change.old) {
        return Err(format!("{} no longer has `{}`", change.file, change.old).into());
    }
    cargo(directory, command, package)?;
    fs::write(&path, text.replacen(change.old, change.new, 1))?;
    let time = cargo(directory, command, package)?.time;
    fs::write(&path, text)?;
    Ok(time)
}

/// Copies the sources of a checkout, but not into themselves.
fn copy(from: &Path, to: &Path) -> Result<()> {
    let outputs = to.parent().ok_or("the copy needs a folder")?.canonicalize()?;
    let is_source = |entry: &walkdir::DirEntry| {
        let is_output =
            [".git", "target", "node_modules"].iter().any(|it| entry.file_name() == *it);
        !is_output && entry.path() != outputs
    };
    for entry in walkdir::WalkDir::new(from).into_iter().filter_entry(is_source) {
        let entry = entry?;
        if entry.path().is_file() {
            write(&to.join(entry.path().strip_prefix(from)?), &fs::read(entry.path())?)?;
        }
    }
    Ok(())
}

fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    Ok(fs::write(path, bytes)?)
}
