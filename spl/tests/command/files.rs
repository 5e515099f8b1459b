use std::fs::File;

use crate::support::*;

const VALID: &str = "// Größe\nproc main() {\n  printi('ä');\n}\n";
const FAULTY: &str = "// Größe\nproc main() {\n  printi('ä' + größer);\n  printi('ö' + y);\n}\n";
const ILL_TYPED: &str = "// Größe\nproc main() {\n  printi('ä' + x);\n}\n";

fn as_people_save(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let windows = text.replace('\n', "\r\n");
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16 without a mark", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("Windows-1252", windows.chars().map(|c| u8::try_from(c).unwrap()).collect()),
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace("  ", "\t\t").into()),
        ("form feeds", text.replace("  ", "\x0c ").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("no final newline", text.trim_end().into()),
        ("Ctrl-Z", format!("{windows}\x1a").into()),
    ]
}

#[test]
fn a_file_means_the_same_however_it_is_saved() {
    for (form, bytes) in as_people_save(VALID) {
        assert_eq!(with_input(&["run", "-"], bytes), outcome(0, "228", ""), "{form}");
    }
}

#[test]
fn errors_keep_their_lines_and_columns_however_the_file_is_saved() {
    let check = ["check", "--format", "json", "-"];
    for (text, position) in [(FAULTY, "<stdin>:3:18\n"), (ILL_TYPED, "<stdin>:3:16\n")] {
        let clean = with_input(&check, text);
        for (form, bytes) in as_people_save(text) {
            assert_eq!(with_input(&check, &bytes), clean, "{form}");
            let shown = with_input(&["check", "-"], bytes).err;
            assert!(shown.contains(position), "{form}: {shown}");
        }
    }
}

#[test]
fn paths_may_hold_spaces_and_accents() {
    let folder = Folder::with("Übung 1 é.spl", ILL_TYPED);
    assert!(folder.spl(&["check", "Übung 1 é.spl"]).err.contains("--> Übung 1 é.spl:3:16\n"));
    folder.write("Übung 1 é.spl", VALID);
    assert_eq!(folder.spl(&["compile", "Übung 1 é.spl", "-o", "Lösung 1.s"]), outcome(0, "", ""));
    assert!(folder.read("Lösung 1.s").contains(".export main"));
}

#[test]
fn what_is_no_source_gets_one_line() {
    let folder = Folder::with("a.out", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0");
    for (path, cause) in [("a.out", "binary data"), (".", "a folder"), ("gone.spl", "os error 2")] {
        for command in ["check", "compile", "run"] {
            let Outcome { status, out, err } = folder.spl(&[command, path]);
            assert_eq!((status, &*out, err.lines().count()), (2, "", 1), "{err}");
            assert!(err.starts_with(&format!("error: cannot read {path}: ")), "{err}");
            assert!(err.contains(cause), "{err}");
        }
    }
}

#[test]
fn an_oversized_file_is_refused_by_its_size() {
    let folder = Folder::with("big.spl", "");
    File::create(folder.path("big.spl")).unwrap().set_len((256 << 20) + 1).unwrap();
    let message = "error[E097]: big.spl: the source is larger than the limit of 256 MiB\n";
    assert_eq!(folder.spl(&["check", "big.spl"]), outcome(1, "", message));
    let json = folder.spl(&["check", "--format", "json", "big.spl"]);
    assert_eq!((json.status, json.out.contains(r#""code":"E097""#)), (1, true));
}

#[cfg(unix)]
#[test]
fn an_endless_stream_is_read_only_up_to_the_limit() {
    let checked = finish(&mut spl(&["check", "/dev/zero"]));
    assert_eq!((checked.status, &checked.err[..12]), (1, "error[E097]:"));
}

#[cfg(unix)]
#[test]
fn control_characters_in_text_and_paths_never_reach_the_terminal() {
    let name = "a\x1b[2J\n.spl";
    let folder = Folder::with(name, "proc main() { x := 1; } // \x1b]0;title\x07 \u{9b}\n");
    for args in [
        &["check", name][..],
        &["check", "--format", "json", name],
        &["check", "gone\x1b[2J"],
        &["compile", name, "-o", name],
        &["compile", name, "-o", "gone\x1b[2J/a.s"],
    ] {
        let Outcome { status, out, err } = folder.spl(args);
        let shown = out + &err;
        assert!(status != 0 && shown.contains("[2J"), "{shown}");
        assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
    }
}
