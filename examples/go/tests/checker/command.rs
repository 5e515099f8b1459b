//! `go check` and `go facts`.

use rag_go::command::Verb;

use crate::{Disk, check};

#[test]
fn facts_give_declarations_types_and_values() {
    let text =
        "package p\nconst c = 1 << 70\nvar v = map[byte]func(a ...any) error{}\nvar _ = len(v)\n";
    let facts = Disk::new(&[("work/a.go", text)]).run(Verb::Facts, &["."]);
    for fact in [
        "work/a.go:2:7\tconst\tuntyped int = 1180591620717411303424",
        "work/a.go:3:5\tvar\tmap[byte]func(a ...any) error",
        "work/a.go:3:23\tvar\t[]any",
        "work/a.go:4:9\tuse\tbuiltin",
        "work/a.go:4:13\tuse\twork/a.go:3:5",
    ] {
        assert!(facts.iter().any(|it| it == fact), "no {fact} in {facts:#?}");
    }
}

#[test]
fn an_import_is_found_wherever_go_keeps_code() {
    let manifest = "module m\nrequire (\n\tx.org/Cached v1.2.0 // indirect\n\tx.org/near v1.0.0\n\tx.org/old v1.0.0\n)\n\
        replace x.org/near => ../near\nreplace x.org/old v1.0.0 => x.org/new v2.0.0\nrequire x.org/deep v0.1.0\n";
    let paths =
        ["fmt", "m/own", "x.org/kept", "x.org/Cached/sub", "x.org/near", "x.org/old", "legacy"];
    let imports = paths.iter().enumerate().map(|(at, path)| format!("import p{at} {path:?}\n"));
    let uses = (0..paths.len()).map(|at| format!("var _ [p{at}.N]int = [{at}]int{{}}\n"));
    let main = format!("package m\n{}", String::from_iter(imports.chain(uses)));
    let disk = Disk::new(&[
        ("work/go.mod", manifest),
        ("work/a.go", &main),
        ("root/src/fmt/a.go", "package fmt\nimport \"x.org/text\"\nconst N = text.N"),
        ("root/src/vendor/x.org/text/a.go", "package text\nconst N = 0"),
        ("work/own/a.go", "package own\nconst N = 1"),
        ("work/vendor/x.org/kept/a.go", "package kept\nconst N = 2"),
        (
            "cache/x.org/!cached@v1.2.0/sub/a.go",
            "package sub\nimport \"x.org/deep\"\nconst N = deep.N",
        ),
        ("cache/x.org/deep@v0.1.0/a.go", "package deep\nconst N = 3"),
        ("near/a.go", "package near\nconst N = 4"),
        ("cache/x.org/new@v2.0.0/a.go", "package old\nconst N = 5"),
        ("path/src/legacy/a.go", "package legacy\nconst N = 6"),
    ]);
    assert_eq!(disk.run(Verb::Check, &[".", "fmt", "x.org/Cached/sub"]), [""; 0]);
    // A constant in error would be passed over in silence.
    let facts = disk.run(Verb::Facts, &["fmt", "x.org/Cached/sub"]);
    assert_eq!(facts.iter().filter(|it| it.contains("\tconst\t")).count(), 2);
}

#[test]
fn only_the_files_of_the_target_are_checked() {
    let files = [
        ("work/a_linux_amd64.go", "", true),
        ("work/b_windows.go", "", false),
        ("work/c_linux_arm64.go", "", false),
        ("work/d_test.go", "", false),
        ("work/_e.go", "", false),
        ("work/f.go", "//go:build unix && !(cgo || go1.26)\n", true),
        ("work/g.go", "//go:build ignore\n", false),
        ("work/h.go", "// +build darwin linux,!amd64\n\n", false),
        ("work/i.go", "/*\n//go:build ignore\n*/\n", true),
        ("work/windows.go", "", true),
    ];
    let texts =
        files.map(|(name, header, _)| (name, format!("{header}package p\nvar _ int = nil")));
    let errors = Disk::new(&texts).run(Verb::Check, &["."]);
    let reported = errors.iter().map(|line| line.split(':').next().unwrap());
    assert!(reported.eq(files.iter().filter(|it| it.2).map(|it| it.0)), "{errors:#?}");
}

#[test]
fn dots_stand_for_the_packages_below_a_folder() {
    let folders = ["a", "a/b", "testdata", "vendor/v", "_c", "other"];
    let names = folders.map(|folder| format!("work/{folder}/f.go"));
    let mut files =
        Vec::from_iter(names.iter().map(|name| (name.as_str(), "package p\nvar _ = x")));
    files.push(("work/other/go.mod", "module other"));
    let errors = Disk::new(&files).run(Verb::Check, &["./..."]);
    assert_eq!(
        errors,
        ["work/a/f.go:2:9: `x` is not declared", "work/a/b/f.go:2:9: `x` is not declared"]
    );
}

#[test]
fn what_is_no_package_is_named_and_the_rest_is_checked() {
    let disk = Disk::new(&[("work/a.go", "package p\nvar _ = x"), ("work/empty/notes.txt", "")]);
    let expected = [
        "work/a.go:2:9: `x` is not declared",
        "no/such: cannot find this package",
        "work/empty: there are no Go files for linux/amd64",
    ];
    assert_eq!(disk.run(Verb::Check, &["no/such", "./empty", "."]), expected);
}

#[test]
fn a_file_reports_only_its_first_syntax_error() {
    let errors = check("package p\nvar _ = x\nfunc f() { g(1 2) }\nvar = 3\n");
    assert_eq!(errors, ["work/a.go:3:16: syntax error: expected `)`, found `2`"]);
}

#[test]
fn a_byte_order_mark_and_carriage_returns_are_no_errors() {
    let text = "\u{feff}package p\r\nvar _ [len(`a\r\nb`)]int = [3]int{}\r\nvar _ = x\r\n";
    assert_eq!(check(text), ["work/a.go:4:9: `x` is not declared"]);
}
