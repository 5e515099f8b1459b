use std::io;
use std::sync::atomic::AtomicBool;

use spl::machine::{Controls, Fault, RunError, Screen};

use crate::support::{call, framed, program, run};

fn value_of_8(body: &str) -> i32 {
    let outcome = run(&framed(&format!("{body}\nstw $8,$29,0\njal printi")), b"");
    assert_eq!(outcome.fault, None, "{body}");
    outcome.text().parse().unwrap()
}

fn fault_of(body: &str) -> Option<Fault> {
    run(&program(body), b"").fault
}

#[test]
fn arithmetic_wraps_and_truncates() {
    for (operation, left, right, result) in [
        ("add", i32::MAX, 1, i32::MIN),
        ("sub", 3, 5, -2),
        ("sub", 0, i32::MIN, i32::MIN),
        ("mul", 65537, 65537, 131073),
        ("div", -7, 2, -3),
        ("div", i32::MIN, -1, i32::MIN),
        ("sll", 3, 31, i32::MIN),
        ("sll", 3, 34, 12),
        ("mulu", -1, 3, -3),
        ("divu", -2, 2, i32::MAX),
        ("rem", -7, 2, -1),
        ("rem", i32::MIN, -1, 0),
        ("remu", -1, 10, 5),
        ("and", 6, 3, 2),
        ("or", 6, 3, 7),
        ("xor", 6, 3, 5),
        ("xnor", 6, 3, -6),
        ("slr", -8, 29, 7),
        ("sar", -8, 2, -2),
    ] {
        let set_up = format!("add $9,$0,{left}\nadd $10,$0,{right}");
        assert_eq!(value_of_8(&format!("{set_up}\n{operation} $8,$9,$10")), result);
        assert_eq!(value_of_8(&format!("{set_up}\n{operation} $8,$9,{right}")), result);
    }
    assert_eq!(value_of_8("add $8,$0,4294967295"), -1);
    assert_eq!(fault_of("div $8,$9,$0"), Some(Fault::DivisionByZero));
    assert_eq!(fault_of("remu $8,$9,0"), Some(Fault::DivisionByZero));
    assert_eq!(fault_of("div $0,$9,0"), Some(Fault::DivisionByZero));
}

#[test]
fn branches_compare_with_sign_unless_they_end_in_u() {
    for (branch, taken) in [
        ("beq", [0, 1, 0]),
        ("bne", [1, 0, 1]),
        ("blt", [1, 0, 0]),
        ("ble", [1, 1, 0]),
        ("bgt", [0, 0, 1]),
        ("bge", [0, 1, 1]),
        ("bgeu", [1, 1, 1]),
        ("bgtu", [1, 0, 1]),
        ("bleu", [0, 1, 0]),
        ("bltu", [0, 0, 0]),
    ] {
        let outcome = |left| {
            value_of_8(&format!(
                "add $9,$0,{left}\nadd $8,$0,1\n{branch} $9,$8,end\nadd $8,$0,0\nend:"
            ))
        };
        assert_eq!([-1, 1, 2].map(outcome), taken, "{branch}");
        assert_eq!(
            outcome(0),
            i32::from(["bne", "blt", "ble", "bltu", "bleu"].contains(&branch)),
            "{branch}"
        );
    }
}

#[test]
fn register_zero_stays_zero() {
    assert_eq!(value_of_8("add $0,$0,7\nstw $29,$29,0\nldw $0,$29,0\nadd $8,$0,$0"), 0);
    assert_eq!(value_of_8("add $0,$0,7\nstw $0,$29,0\nldw $8,$29,0"), 0);
}

#[test]
fn the_stack_holds_exactly_64_mib() {
    assert_eq!(fault_of("sub $29,$29,67108864\nstw $8,$29,0\nstw $8,$29,67108860\njr $31"), None);
    for body in [
        "sub $29,$29,67108868",
        "add $29,$29,-67108868",
        "sub $29,$29,67108864\nsub $29,$29,0x40000000",
        "sub $29,$29,67108864\nsub $29,$29,0x80000000",
        "add $8,$0,0x40000000\nsub $29,$29,$8",
        "sub $8,$29,67108868\nstw $8,$29,-4\nldw $29,$29,-4",
    ] {
        assert_eq!(fault_of(body), Some(Fault::StackOverflow), "{body}");
    }
}

#[test]
fn wrong_code_is_a_fault() {
    for access in
        ["ldw $8,$29,0", "stw $8,$29,-6", "ldw $8,$0,0", "stw $8,$29,-67108868", "jal printi"]
    {
        assert!(matches!(fault_of(access), Some(Fault::BadAddress(_))), "{access}");
    }
    assert_eq!(fault_of("add $29,$29,4"), Some(Fault::StackUnderflow));
    assert_eq!(fault_of("jr $0"), Some(Fault::BadJump(0)));
    assert_eq!(fault_of(""), Some(Fault::EndOfCode));
}

#[test]
fn a_fault_comes_after_the_output_so_far() {
    let outcome = run(&framed(&(call("printi", &[1]) + "bgeu $0,$0,_indexError")), b"");
    assert_eq!((outcome.text(), outcome.fault), ("1", Some(Fault::IndexOutOfBounds)));
}

#[test]
fn a_library_call_loses_the_temporaries_and_keeps_the_frame_pointer() {
    let after_call = |number| {
        value_of_8(&format!("add ${number},$0,5\nstw $29,$29,0\njal time\nadd $8,${number},0"))
    };
    assert!((8..=23).all(|number| after_call(number) != 5));
    assert_eq!(after_call(25), 5);
}

#[test]
fn each_kind_of_loop_can_be_interrupted() {
    let flag = AtomicBool::new(true);
    for endless in ["a: j a", "a: jal a", "a: beq $0,$0,a", "jr $31"] {
        let controls = Controls::default().interrupt(&flag);
        let stop = program(endless).run_with(io::empty(), io::sink(), &mut Screen::new(), controls);
        assert!(matches!(stop.unwrap_err().cause, RunError::Interrupted), "{endless}");
    }
}
