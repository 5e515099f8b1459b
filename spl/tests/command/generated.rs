use crate::programs::{damage, generate};
use crate::support::*;

#[test]
fn a_generated_program_checks_and_runs_alike_on_each_target() {
    let text = generate(200, 1);
    assert_eq!(with_input(&["check", "-"], &text), outcome(0, "", ""));
    let ran = with_input(&["run", "-"], &text);
    let checksums: Vec<i32> = ran.out.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!((ran.status, checksums.len()), (0, 50));
    for target in &targets()[1..] {
        assert_eq!(with_input(&["run", "--target", target, "-"], &text), ran);
    }
}

#[test]
fn jobs_change_no_result() {
    let valid = generate(100, 2);
    let faulty = damage(&valid, 20, 3);
    for (args, text, status) in
        [(&["compile", "-"][..], valid, 0), (&["check", "--format", "json", "-"], faulty, 1)]
    {
        let alone = with_input(args, &text);
        assert_eq!((alone.status, alone.out.len() > 10_000), (status, true));
        assert_eq!(with_input(&[args, &["--jobs", "3"]].concat(), &text), alone);
    }
}
