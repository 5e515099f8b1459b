//! A fault names its place, in the same words on each target.

use crate::support::*;

/// What the fault of `text` prints.
#[track_caller]
fn fault_in(name: &str, text: &str) -> String {
    let folder = Folder::with(name, text);
    let ran = folder.spl(&["run", name]);
    assert_eq!(ran.status, 3, "{}", ran.err);
    for target in &targets()[1..] {
        assert_eq!(folder.spl(&["run", "--target", target, name]), ran);
    }
    ran.err
}

/// The fault is at the `@` in the statements, and its text holds `words`.
#[track_caller]
fn faults_at(marked: &str, words: &str) {
    let text = format!(
        "proc main() {{ var a: array [3] of array [5] of int; var e: array [0] of int;
         var i: int; var z: int; i := 4; z := 0;\n{}\n}}",
        marked.replace('@', "")
    );
    let shown = fault_in("a.spl", &text);
    let column = marked.find('@').unwrap() + 1;
    assert!(shown.contains(&format!("--> a.spl:3:{column}\n")), "{marked}\n{shown}");
    assert!(shown.contains(words), "{marked}\n{shown}");
}

#[test]
fn each_kind_of_fault_has_its_place() {
    faults_at("a[0][i] := 1; @a[i][0] := 1;", "the index is 4, and the array's length is 3");
    faults_at("printi(a[z][z] + @a[z][-i]);", "the index is -4, and the array's length is 5");
    faults_at("readi(@a[1][5]);", "the index is 5, and the array's length is 5");
    faults_at("while (a[@e[i]][0] = 0) ;", "the index is 4, and the array's length is 0");
    faults_at("printi(i / i + @i / z + i / z);", "division by zero");
    faults_at("if (i / 2 = 2) printi(@i / -0);", "division by zero");
    faults_at("printi(1); @readi(a[z][i]); readi(i);", "found the end of the input");
    let waiting = "i + (".repeat(20);
    faults_at(&format!("printi({waiting}@a[z][i + 3]{});", ")".repeat(20)), "the index is 7,");
}

#[test]
fn a_stack_overflow_names_the_procedure() {
    let shown = fault_in("a.spl", "proc main() { deeper(); }\nproc deeper() { deeper(); }");
    assert!(shown.starts_with("error: stack overflow\n --> a.spl:2:6\n"), "{shown}");
    assert!(shown.contains("a call of `deeper`"), "{shown}");
    let shown = fault_in("a.spl", "proc main() { var a: array [20000000] of int; }");
    assert!(shown.contains("`main`, whose frame takes 80000008 bytes"), "{shown}");
}

#[test]
fn a_long_line_is_cut_around_the_place() {
    let filler = "i := i / 1 + z / i;".repeat(50);
    faults_at(&format!("{filler} @e[z] := 1; {filler}"), "3 | ...");
    let shown = fault_in("a.spl", &format!("proc main() {{{}printi(1 / 0); }}", ";".repeat(999)));
    let lines: Vec<_> = shown.lines().collect();
    assert_eq!(lines[3].find("1 / 0"), lines[4].find("^^^^^"));
}

#[cfg(unix)]
#[test]
fn a_name_and_a_line_stay_text() {
    let text = "proc main() {\n\tprinti('世' + 1 / 0); // %s %n \"\\ \x1b[2J\n}";
    let expected = r#"error: division by zero
 --> %n "\␊.spl:2:15
  |
2 |     printi('世' + 1 / 0); // %s %n "\ ␛[2J
  |                   ^^^^^
"#;
    assert_eq!(fault_in("%n \"\\\n.spl", text), expected);
}

#[test]
fn readi_leaves_the_rest_of_a_line_unless_it_is_blank() {
    let echo = "readi(n); printi(n); readc(n); printc(n);".repeat(3);
    let folder = Folder::with("a.spl", format!("proc main() {{ var n: int; {echo} }}"));
    folder.write("in", "\n1  +2 \r\nx3\n\n");
    for target in targets() {
        let input = std::fs::File::open(folder.path("in")).unwrap();
        let ran = finish(folder.command(&["run", "--target", target, "a.spl"]).stdin(input));
        assert_eq!(ran, outcome(0, "1+2x3\n", ""));
    }
}
