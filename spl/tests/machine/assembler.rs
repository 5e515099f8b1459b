use spl::machine::Program;

use crate::support::HEADER;

#[track_caller]
fn assert_refused(text: &str, line: usize, cause: &str) {
    let error = Program::assemble(text).unwrap_err();
    assert!(error.line == line && error.cause.contains(cause), "{error}, not {line}: {cause}");
}

#[test]
fn a_bad_line_is_refused_with_its_cause() {
    for (line, cause) in [
        ("mov $8,$9", "unknown instruction or directive `mov`"),
        (".data", "unknown instruction or directive `.data`"),
        (".code 1", "takes no operand"),
        (".align 2", "`.align 4`"),
        ("add $8,$9", "three operands"),
        ("add $8,$9,$10,$11", "three operands"),
        ("add $8,$9,", "a number, but found nothing"),
        ("add $8,$+9,1", "a register"),
        ("add $8,$9,+1", "a number"),
        ("add $8,$9,--1", "a number"),
        ("add $8,$9,010", "octal"),
        ("add $8,$9,4294967296", "32 bits"),
        ("add $8,$9,-2147483649", "32 bits"),
        ("ldw $8,$9,$10", "a number"),
        ("beq $8,0,main", "a register, but found `0`"),
        ("j nowhere", "`nowhere` is not defined"),
        ("j Main", "`Main` is not defined"),
        ("jal printi", "`.import printi` is missing"),
        ("bgeu $8,$9,_indexError", "`.import _indexError` is missing"),
        (".import puts", "no `puts`"),
        (".export other", "`other` is not defined"),
        ("exit: .export exit", "already exports `exit`"),
        ("main:", "already defined on line 4"),
        ("time: .import time", "already defined on line 5"),
        ("1st:", "a label"),
        ("größe:", "a label"),
        (":", "a label, but found nothing"),
        ("\x1b[2J", "`\\u{1b}[2J`"),
    ] {
        assert_refused(&format!("{HEADER}{line}\njr $31"), 5, cause);
    }
    assert_refused(&format!(".import time\n{HEADER}time:"), 6, "already imported on line 1");
}

#[test]
fn the_directives_are_required() {
    assert_refused("", 1, "`.export main` is missing");
    assert_refused(".code\n.align 4\nmain: jr $31", 3, "`.export main` is missing");
    assert_refused(".align 4\n.export main\nmain: jr $31", 3, "`.code`");
    assert_refused(".code\n.export main\nmain: jr $31", 3, "`.align 4`");
}

#[test]
fn only_the_conventional_registers_are_allowed() {
    let allowed: Vec<_> = (0..300)
        .filter(|number| Program::assemble(&format!("{HEADER}add $8,${number},1")).is_ok())
        .collect();
    assert_eq!(allowed, [0].into_iter().chain(8..=23).chain([25, 29, 31]).collect::<Vec<_>>());
    assert_refused(&format!("{HEADER}jr $24"), 5, "$24 is forbidden");
}

#[test]
fn a_line_stays_under_160_bytes() {
    Program::assemble(&format!("{HEADER};{}", "x".repeat(158))).unwrap();
    assert_refused(&format!("{HEADER};{}", "x".repeat(159)), 5, "160 bytes long");
}

#[test]
fn blanks_comments_and_awkward_labels_are_accepted() {
    let text = "add: a.1:\tadd $8 , $0 , 0xFFffFFff ; ü: 1,2\n\nprinti: j add\n.L_0: j printi";
    Program::assemble(&format!("{HEADER}{text}")).unwrap();
}

#[test]
fn branch_reach_counts_the_expansion_of_large_numbers() {
    for (filler, size) in [
        ("sub $29,$29,32767\n", 1),
        ("ldw $8,$25,-32768\n", 1),
        ("add $8,$0,32768\n", 3),
        ("stw $8,$25,-32772\n", 4),
    ] {
        let text = |count: usize| format!("{HEADER}beq $8,$9,end\n{}end:", filler.repeat(count));
        Program::assemble(&text(32767 / size)).unwrap();
        assert_refused(&text(32767 / size + 1), 5, "reach");
    }
}

#[test]
fn a_backward_branch_has_a_reach_and_a_jump_goes_further() {
    let text = |count, last| format!("{HEADER}{}{last}", "jr $31\n".repeat(count));
    Program::assemble(&text(32767, "bne $8,$9,main")).unwrap();
    assert_refused(&text(32768, "bne $8,$9,main"), 32773, "32769 machine instructions");
    Program::assemble(&text(40000, "j main")).unwrap();
}

#[test]
fn the_library_lies_behind_the_whole_program() {
    let text = |count| {
        format!(".import _indexError\n{HEADER}bgeu $8,$9,_indexError\n{}", "jr $31\n".repeat(count))
    };
    Program::assemble(&text(32000)).unwrap();
    assert_refused(&text(32001), 6, "`_indexError` is out of");
}

#[test]
fn mangled_text_is_assembled_or_refused_in_plain_words() {
    let lines = [".import exit", "a: add $8,$9,-0x10", "ldw $29,$25,4", "bge $8,$0,a", "jal exit"];
    let pieces =
        ["$", ",", ":", ";", "-", " ", "\n", "\r", "\0", "é", "0x", "99999999999", ".", ""];
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    let mut refused = 0;
    for _ in 0..5000 {
        let mut text: Vec<String> =
            format!("{HEADER}{}", lines.join("\n")).chars().map(String::from).collect();
        for _ in 0..random.usize(1..4) {
            let position = random.usize(..text.len());
            text[position] = random.choice(pieces).unwrap().into();
        }
        let text = text.concat();
        match Program::assemble(&text) {
            Ok(_) => accepted += 1,
            Err(error) => {
                assert!((1..=text.lines().count()).contains(&error.line), "{text:?}");
                assert!(!error.cause.contains(char::is_control), "{text:?}");
                refused += 1;
            }
        }
    }
    assert!(accepted > 10 && refused > 10, "{accepted} accepted, {refused} refused");
}
