use std::collections::BTreeSet;
use std::fs;

use crate::support::*;

#[test]
fn the_greatest_common_divisor_is_five() {
    assert_eq!(finish(&mut spl(&["run", "programs/gcd.spl"])), outcome(0, "5\n", ""));
}

#[test]
fn each_run_case_prints_its_output_on_each_target() {
    for target in targets() {
        for path in programs_in("tests/cases/run") {
            let text = fs::read_to_string(&path).unwrap();
            let input = fs::read(path.with_extension("in")).unwrap_or_default();
            let output = fs::read(path.with_extension("out")).unwrap();
            let output = String::from_utf8_lossy(&output);
            let expected = match text.lines().next().unwrap().strip_prefix("// fault: ") {
                Some(fault) => outcome(3, &output, &format!("error: {fault}\n")),
                None => outcome(0, &output, ""),
            };
            let mut ran = with_input(&["run", "--target", target, path.to_str().unwrap()], input);
            ran.err.truncate(ran.err.find(" --> ").unwrap_or(ran.err.len()));
            ran.err.truncate(ran.err.trim_end_matches(' ').len());
            assert_eq!(ran, expected, "{} on {target}", path.display());
        }
    }
}

#[test]
fn each_reject_case_gives_exactly_its_marked_errors() {
    for path in programs_in("tests/cases/reject") {
        let text = fs::read_to_string(&path).unwrap();
        let marks = text.lines().zip(1..).filter_map(|(line, number)| {
            Some((number, line.split_once("// error: ")?.1.trim().to_owned()))
        });
        let found: Vec<(u64, String)> = json_diagnostics(&text)
            .iter()
            .map(|error| {
                let line = error["span"]["start"]["line"].as_u64().unwrap();
                (line, error["code"].as_str().unwrap().to_owned())
            })
            .collect();
        assert!(found.is_sorted_by_key(|(line, _)| line), "{}", path.display());
        assert_eq!(BTreeSet::from_iter(found), marks.collect(), "{}", path.display());
    }
}

#[test]
fn check_compile_and_run_reject_alike() {
    for path in programs_in("tests/cases/reject") {
        let [checked, compiled, ran] =
            ["check", "compile", "run"].map(|command| finish(spl(&[command]).arg(&path)));
        assert_eq!((checked.status, &*checked.out), (1, ""), "{}", path.display());
        assert!(checked.err.starts_with("error[E"), "{}", checked.err);
        assert_eq!([&compiled, &ran], [&checked; 2]);
    }
}

#[test]
fn the_sample_programs_check_silently() {
    for path in programs_in("programs") {
        assert_eq!(finish(spl(&["check"]).arg(path)), outcome(0, "", ""));
    }
}
