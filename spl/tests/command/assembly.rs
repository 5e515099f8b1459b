//! `.s` files, as those who write their own compiler bring them.

use crate::support::*;

const CHECKS_AN_INDEX: &str = "\t.import _indexError\r\n\t.code\r\n\t.align 4\r\n\t.export main\r
main:\r\n\tadd $8,$0,7\r\n\tadd $9,$0,3\r\n\tbgeu $8,$9,_indexError ; a[7]\r\n\tjr $31\r\n";

#[test]
fn compiled_assembly_runs_as_its_source_does() {
    let folder = Folder::with("a.spl", include_str!("../../programs/gcd.spl"));
    assert_eq!(folder.spl(&["compile", "a.spl", "-o", "a.s"]).status, 0);
    assert_eq!(folder.spl(&["check", "a.s"]), outcome(0, "", ""));
    assert_eq!(folder.spl(&["run", "a.s"]), outcome(0, "5\n", ""));
}

#[test]
fn a_fault_shows_the_instruction_and_its_registers() {
    let expected = "error: index out of bounds
 --> a.s:8:2
  |
8 |     bgeu $8,$9,_indexError ; a[7]
  |     ^^^^^^^^^^^^^^^^^^^^^^
  |
  = note: $8 holds 7, $9 holds 3
";
    assert_eq!(Folder::with("a.s", CHECKS_AN_INDEX).spl(&["run", "a.s"]), outcome(3, "", expected));
    for wrong in ["ldw $8,$9,0", "jr $9", "add $29,$29,4", "jal printi"] {
        let text = CHECKS_AN_INDEX.replace("bgeu $8,$9,_indexError", wrong);
        let ran = Folder::with("a.s", text.replace("_indexError", "printi")).spl(&["run", "a.s"]);
        assert_eq!((ran.status, ran.err.contains("a.s:8:2\n")), (3, true), "{}", ran.err);
    }
}

#[test]
fn a_line_that_does_not_assemble_is_an_error() {
    let folder = Folder::with("a.s", CHECKS_AN_INDEX.replace("add $9", "mov $9"));
    let ran = folder.spl(&["run", "a.s"]);
    let start = "error[E129]: unknown instruction or directive `mov`\n --> a.s:7:2\n";
    assert_eq!((ran.status, ran.err.starts_with(start)), (1, true), "{}", ran.err);
    assert_eq!(folder.spl(&["check", "a.s"]), ran);
    folder.write("a.s", "");
    assert!(folder.spl(&["run", "a.s"]).err.contains("`.export main` is missing"));
}
