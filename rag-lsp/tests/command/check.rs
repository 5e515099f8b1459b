//! `check`.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::{command, folder, run};

crate::tests![
    an_error_is_shown_with_its_line_and_what_it_points_at,
    files_are_read_as_they_were_saved_and_reported_in_order,
    tools_get_a_line_of_json_for_each,
    the_status_tells_warnings_from_errors_and_from_trouble,
    a_closed_pipe_ends_the_check_quietly,
    a_long_line_is_cut_and_a_control_character_is_escaped,
];

fn check(files: &[(&str, &[u8])], arguments: &str) -> (i32, String, String) {
    run(command("command", folder(files).path()).args(arguments.split(' ')))
}

fn an_error_is_shown_with_its_line_and_what_it_points_at() {
    let expected = "\
error[2]: declared twice
 --> a.toy:2:2
  |
2 |     let a; idle;
  |     ^^^^^^
  |
note: first here
 --> a.toy:1:1
  |
1 | let a; let idle;
  | ^^^^^^
";
    let files: &[(&str, &[u8])] = &[("a.toy", b"let a; let idle;\n\tlet a; idle;")];
    let (status, output, errors) = check(files, "check a.toy");
    assert_eq!((status, errors.as_str()), (1, ""));
    assert!(output.contains(expected), "{output}");
    assert!(
        output.contains("= remove it\n") && output.ends_with("1 error and 2 warnings in 1 file\n"),
        "{output}"
    );
    let coloured = run(command("command", folder(files).path())
        .args(["check", "."])
        .env("CLICOLOR_FORCE", "1"));
    assert!(coloured.1.contains("\x1b["));
}

fn files_are_read_as_they_were_saved_and_reported_in_order() {
    let wide = Vec::from_iter("\u{feff}let é;\r\né; x;".encode_utf16().flat_map(u16::to_le_bytes));
    let files: &[(&str, &[u8])] = &[
        ("b/marked.toy", b"\xef\xbb\xbfx;"),
        ("b/old.toy", b"let a;\r\r x;"),
        ("a/wide.toy", &wide),
        ("a/latin.toy", b"# \xe9\nx;"),
        ("a/.hidden.toy", b"x;"),
        ("a/other.txt", b"x;"),
    ];
    let (_, output, _) = check(files, "check --format=short b a a/other.txt b/../a/wide.toy");
    let places = [
        "b/marked.toy:1:1",
        "b/old.toy:3:2",
        "a/latin.toy:2:1",
        "a/wide.toy:2:4",
        "a/other.txt:1:1",
    ];
    assert_eq!(output, places.map(|place| format!("{place}: no x\n")).concat());
}

fn tools_get_a_line_of_json_for_each() {
    let (_, output, _) = check(&[("a.toy", b"let a;\nlet a;")], "check --format json .");
    let place = |line, message| {
        json!({
            "file": "a.toy", "line": line, "column": 1, "end_line": line, "end_column": 7, "message": message,
        })
    };
    let mut expected = place(2, "declared twice");
    expected["severity"] = "error".into();
    expected["code"] = "2".into();
    expected["related"] = json!([place(1, "first here")]);
    assert_eq!(serde_json::from_str::<Value>(&output).unwrap(), expected);
}

fn the_status_tells_warnings_from_errors_and_from_trouble() {
    let files: &[(&str, &[u8])] = &[
        ("idle.toy", b"let idle;"),
        ("a.toy", b"explode;"),
        ("b.toy", b"crash"),
        ("c.toy", b"let;"),
        ("d/e", b""),
    ];
    let short = |paths: &str| check(files, &format!("check --format short {paths}"));
    assert_eq!(short("idle.toy"), (0, "idle.toy:1:1: warning: idle\n".into(), String::new()));
    assert_eq!(short("c.toy").0, 1);
    for (path, reason) in [
        ("no.toy", "cannot read no.toy"),
        ("a.toy", "cannot check a.toy: panicked"),
        ("b.toy", "the parser has failed"),
        ("d", "d has no .toy files"),
    ] {
        let (status, output, errors) = short(&format!("{path} c.toy"));
        assert_eq!((status, output.as_str()), (2, "c.toy:1:4: syntax error\n"));
        assert!(errors.contains(reason), "{errors}");
    }
    for wrong in ["check", "check --format long a.toy", "lsp a.toy", "a.toy"] {
        let (status, _, errors) = check(files, wrong);
        assert!(status == 2 && errors.contains("Usage: toy check"), "{wrong}: {errors}");
    }
    assert_eq!(check(files, "--help").0, 0);
}

fn a_closed_pipe_ends_the_check_quietly() {
    let folder = folder(&[("a.toy", b"x;")]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = command("command", folder.path());
    assert_eq!(
        run(command.args(["check", "."]).stdout(Stdio::from(writer))),
        (1, String::new(), String::new())
    );
}

fn a_long_line_is_cut_and_a_control_character_is_escaped() {
    let text = format!("{}x; # \x1b[31m\u{202e}", " ".repeat(100_000));
    let (_, output, _) = check(&[("a.toy", text.as_bytes())], "check a.toy");
    assert!(output.len() < 1000 && output.contains("a.toy:1:100001\n"), "{output}");
    assert!(output.contains("u{1b}[31m") && !output.contains(['\x1b', '\u{202e}']), "{output}");
}
