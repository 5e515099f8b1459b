use std::fs::{self, File};
use std::io;

use crate::support::*;

fn assembly() -> String {
    with_input(&["compile", "-"], PRINTS_42).out
}

#[test]
fn only_a_successful_compile_replaces_the_output() {
    let folder = Folder::with("a.s", "old");
    for faulty in ["proc main( {}", "proc main() { x := 1; }"] {
        folder.write("a.spl", faulty);
        assert_eq!(folder.spl(&["compile", "a.spl", "-o", "a.s"]).status, 1);
        assert_eq!(folder.spl(&["compile", "a.spl", "-o", "new.s"]).status, 1);
        assert_eq!(folder.spl(&["run", "a.spl", "--screen", "a.s"]).status, 1);
        assert_eq!(folder.read("a.s"), "old");
    }
    folder.write("a.spl", PRINTS_42);
    assert_eq!(folder.spl(&["compile", "a.spl", "-o", "a.s"]), outcome(0, "", ""));
    assert_eq!(folder.read("a.s"), assembly());
    assert_eq!(folder.names(), ["a.s", "a.spl"]);
}

#[test]
fn the_source_is_not_overwritten_under_any_name() {
    let folder = Folder::with("a.spl", PRINTS_42);
    fs::hard_link(folder.path("a.spl"), folder.path("hard")).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink("a.spl", folder.path("soft")).unwrap();
    for name in folder.names().into_iter().chain(["./a.spl".to_owned()]) {
        let refusal =
            outcome(2, "", &format!("error: refusing to overwrite the source file {name}\n"));
        assert_eq!(folder.spl(&["compile", "a.spl", "-o", &name]), refusal);
        assert_eq!(folder.spl(&["run", "a.spl", "--screen", &name]), refusal);
        let source = File::open(folder.path("a.spl")).unwrap();
        assert_eq!(finish(folder.command(&["compile", "-", "-o", &name]).stdin(source)), refusal);
    }
    assert_eq!(folder.read("a.spl"), PRINTS_42);
}

#[test]
fn an_output_that_cannot_be_made_is_reported_before_the_run() {
    let folder = Folder::with("a.spl", PRINTS_42);
    for path in ["gone/a.png", "."] {
        let Outcome { status, out, err } = folder.spl(&["run", "a.spl", "--screen", path]);
        assert_eq!((status, &*out, err.lines().count()), (2, "", 1), "{err}");
        assert!(err.starts_with(&format!("error: cannot write {path}: ")), "{err}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with("a.spl", "proc main() { while (0 = 0) printi(1); }");
    folder.write("faulty.spl", "proc");
    let into_closed_pipe = |args: &[&str]| {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        finish(folder.command(args).stdout(writer))
    };
    for target in targets() {
        for command in ["compile", "run"] {
            assert_eq!(
                into_closed_pipe(&[command, "--target", target, "a.spl"]),
                outcome(0, "", "")
            );
        }
    }
    assert_eq!(into_closed_pipe(&["check", "--format", "json", "a.spl"]), outcome(0, "", ""));
    assert_eq!(into_closed_pipe(&["check", "--format", "json", "faulty.spl"]), outcome(1, "", ""));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::with("a.spl", PRINTS_42);
    let into_full = |args: &[&str]| {
        finish(folder.command(args).stdout(File::options().write(true).open("/dev/full").unwrap()))
    };
    let runs = targets().iter().map(|target| into_full(&["run", "--target", target, "a.spl"]));
    for Outcome { status, err, .. } in runs.chain([
        into_full(&["compile", "a.spl"]),
        into_full(&["--help"]),
        into_full(&["check", "--format", "json", "a.spl"]),
        folder.spl(&["compile", "a.spl", "-o", "/dev/full"]),
        folder.spl(&["run", "a.spl", "--screen", "/dev/full"]),
    ]) {
        assert_eq!((status, err.lines().count()), (2, 1), "{err}");
        assert!(err.starts_with("error: cannot write "), "{err}");
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_old_output() {
    let folder = Folder::with("a.spl", format!("proc main() {{ {} }}", "printi(1);".repeat(500)));
    folder.write("a.s", "old");
    let script = r#"trap "" XFSZ; ulimit -f 1; exec "$0" compile a.spl -o a.s"#;
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_spl")]).current_dir(folder.path(""));
    let failed = finish(&mut shell);
    assert_eq!((failed.status, &failed.err[..24]), (2, "error: cannot write a.s:"));
    assert_eq!(folder.read("a.s"), "old");
    assert_eq!(folder.names(), ["a.s", "a.spl"]);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_of_the_output_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with("a.spl", PRINTS_42);
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    symlink("a.s", folder.path("link")).unwrap();
    assert_eq!(folder.spl(&["compile", "a.spl", "-o", "link"]).status, 0);
    assert_eq!(mode("a.s"), mode("a.spl"));
    fs::set_permissions(folder.path("a.s"), PermissionsExt::from_mode(0o640)).unwrap();
    assert_eq!(folder.spl(&["compile", "a.spl", "-o", "link"]).status, 0);
    assert!(folder.path("link").is_symlink());
    assert_eq!((folder.read("a.s"), mode("a.s")), (assembly(), 0o640));
}

#[cfg(target_os = "linux")]
#[test]
fn an_open_stream_is_written_to_and_not_replaced() {
    let folder = Folder::with("a.spl", PRINTS_42);
    for name in ["-", "/dev/stdout"] {
        assert_eq!(folder.spl(&["compile", "a.spl", "-o", name]), outcome(0, &assembly(), ""));
    }
    folder.write("log", "before\n");
    let log = || File::options().append(true).open(folder.path("log")).unwrap();
    finish(folder.command(&["compile", "a.spl", "-o", "/dev/stdout"]).stdout(log()));
    finish(folder.command(&["compile", "a.spl", "-o", "/dev/stderr"]).stderr(log()));
    assert_eq!(folder.read("log"), format!("before\n{0}{0}", assembly()));
}
