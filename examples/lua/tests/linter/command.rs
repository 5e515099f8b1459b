//! Files and folders in, lines and a status out.

use std::fs;

use rag_lua::command::check;
use tempfile::TempDir;

/// Writes the files, checks the paths, and gives the status and both streams.
fn run(files: &[(&str, &[u8])], paths: &[&str]) -> (u8, String, String) {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let paths = Vec::from_iter(paths.iter().map(|path| folder.path().join(path)));
    let mut output = Vec::new();
    let mut errors = Vec::new();
    let status = check(&paths, &mut output, &mut errors).unwrap();
    let prefix = folder.path().join("").display().to_string();
    let relative =
        |bytes| String::from_utf8(bytes).unwrap().replace(&prefix, "").replace('\\', "/");
    (status, relative(output), relative(errors))
}

#[test]
fn a_clean_or_empty_file_prints_nothing() {
    let files: [(&str, &[u8]); 2] = [("a.lua", b"print(1)"), ("b.lua", b"")];
    assert_eq!(run(&files, &["a.lua", "b.lua"]), (0, String::new(), String::new()));
}

#[test]
fn folders_are_searched_and_reports_come_in_order() {
    let files: [(&str, &[u8]); 4] = [
        ("src/b.lua", b"local b\n  x = y"),
        ("src/a/deep.lua", b"z.a = 1"),
        ("src/notes.txt", b"no Lua"),
        ("script", b"if then"),
    ];
    let (status, output, _) = run(&files, &["src", "script"]);
    let expected = "\
        src/a/deep.lua:1:1: (W112) the undefined global `z` is changed\n\
        src/b.lua:1:7: (W211) the variable `b` is never used\n\
        src/b.lua:2:3: (W111) the undefined global `x` is set\n\
        src/b.lua:2:7: (W113) the undefined global `y` is read\n\
        script:1:1: (E011) syntax error\n";
    assert_eq!((status, output.as_str()), (1, expected));
}

#[test]
fn it_goes_on_past_a_file_that_it_cannot_read() {
    let (status, output, errors) = run(&[("b.lua", b"x = 1")], &["absent.lua", "b.lua"]);
    assert_eq!(status, 2);
    assert!(output.starts_with("b.lua:1:1: (W111)"), "{output}");
    assert!(errors.starts_with("error: cannot read absent.lua: "), "{errors}");
}

#[test]
fn files_are_taken_as_people_save_them() {
    let texts: [&[u8]; 6] = [
        b"\xEF\xBB\xBF-- a mark\nprint('\xC3\xA9', x)",
        b"#!/usr/bin/lua\nprint('e', x)",
        b"\xEF\xBB\xBF#!/usr/bin/lua\r\nprint('e', x)\r\n",
        b"local _ = 'a\\\r\ntring','', x",
        b"-- old Mac\rprint('\0', x)\r",
        b"-- Latin-1: \xFC\nprint('\xE9', x)",
    ];
    for text in texts {
        let (_, output, _) = run(&[("a.lua", text)], &["a.lua"]);
        assert_eq!(output, "a.lua:2:12: (W113) the undefined global `x` is read\n", "{text:?}");
    }
}

#[test]
fn brackets_in_strings_and_short_comments_open_no_comment() {
    let lines = [
        r#"print(" --[[ text")"#,
        r#"print('--[==[', "\n--[[", "\"", '\z  --[[')"#,
        r#"print([["]], "--[[") --[=[ ]] ' ]=] print('--[[')"#,
        "----[[ a",
        "-- --[[ it's",
    ];
    for line in lines {
        let (_, output, _) =
            run(&[("a.lua", format!("{line}\nprint(x) --]]").as_bytes())], &["a.lua"]);
        assert_eq!(output, "a.lua:2:7: (W113) the undefined global `x` is read\n", "{line}");
    }
}
