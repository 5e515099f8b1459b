//! The command and the runner of cases, each in a process of its own, which is this program again.

mod cases;
mod check;
#[path = "../server/language.rs"]
#[allow(dead_code, reason = "the tests of the server use the rest")]
mod language;

use std::path::Path;
use std::process::{Command, ExitCode, Output};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs};

use libtest_mimic::{Arguments, Trial};
use rag_lsp::{Cases, Diagnostic, Server};
use tempfile::TempDir;

use self::language::toy::*;

/// Says what the program is in a child process.
const ROLE: &str = "RAG_TEST_ROLE";

fn main() -> ExitCode {
    match env::var(ROLE).as_deref() {
        Ok("command") => rag_lsp::main(server),
        Ok("cases") => Cases::new().folder(".", server).run(),
        Ok("impure") => Cases::new().folder(".", impure).run(),
        _ => {
            let trials = check::TESTS.iter().chain(cases::TESTS).map(|&(name, test)| {
                Trial::test(name, move || {
                    test();
                    Ok(())
                })
            });
            libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
        }
    }
}

/// Lists functions with their names.
macro_rules! tests {
    ($($test:ident),* $(,)?) => {
        pub const TESTS: &[(&str, fn())] = &[$((stringify!($test), $test)),*];
    };
}
pub(crate) use tests;

fn server() -> Server<Language> {
    language::described(language::parse).diagnostics::<File>(|file, _| {
        let idle = file.items().iter().filter(|item| item.name() == "idle");
        idle.map(|item| Diagnostic::warning(item.source_range().unwrap(), "idle\nremove it"))
            .collect()
    })
}

/// Its second check finds what the first has not.
fn impure() -> Server<Language> {
    static CHECKS: AtomicUsize = AtomicUsize::new(0);
    server().diagnostics::<File>(|_, _| {
        Vec::from_iter(
            (CHECKS.fetch_add(1, Ordering::Relaxed) > 0).then(|| Diagnostic::error(0..1, "late")),
        )
    })
}

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

fn command(role: &str, folder: &Path) -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command
        .env(ROLE, role)
        .env_remove("UPDATE_CASES")
        .env_remove("CLICOLOR_FORCE")
        .current_dir(folder);
    command
}

/// The status, the output and the errors.
fn run(command: &mut Command) -> (i32, String, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap().replace(std::path::MAIN_SEPARATOR, "/");
    (status.code().unwrap(), text(stdout), text(stderr))
}
