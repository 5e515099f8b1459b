use crate::support::*;

#[test]
fn wrong_usage_has_status_2_and_names_the_cause() {
    for (args, cause) in [
        (&[][..], "Usage"),
        (&["check"], "<FILE>"),
        (&["compile", "--target", "arm", "-"], "eco32, x86_64"),
        (&["check", "--jobs", "0", "-"], "1..=256"),
        (&["check", "--watch", "--jobs", "2", "programs/gcd.spl"], "--jobs"),
        (&["check", "--watch", "-"], "regular file"),
        (&["check", "--watch", "gone.spl"], "cannot read gone.spl"),
        (&["run", "--target", "x86_64", "--screen", "a.png", "-"], "--target eco32"),
        (&["run", "--target", "x86_64", "a.s"], "with `cc`"),
        (&["check", "--watch", "a.spl", "b.spl"], "one file"),
        (&["check", "--print", "tree", "--format", "json", "-"], "--format"),
    ] {
        let Outcome { status, out, err } = finish(&mut spl(args));
        assert_eq!((status, &*out), (2, ""), "{args:?}");
        assert!(err.contains(cause), "{err}");
    }
}

#[test]
fn timings_name_each_phase() {
    let Outcome { status, out, err } = with_input(&["check", "--timings", "-"], PRINTS_42);
    let phases: Vec<_> = err.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!((status, &*out), (0, ""));
    assert_eq!(phases, ["read", "parse", "tree", "names", "types", "layout", "messages", "total"]);
}

#[test]
fn compile_writes_what_the_library_gives() {
    for (name, target) in [("eco32", spl::Target::Eco32), ("x86_64", spl::Target::X86_64)] {
        let assembly = spl::compile(PRINTS_42, target).unwrap();
        let compiled = with_input(&["compile", "--target", name, "-"], PRINTS_42);
        assert_eq!((compiled.status, &*compiled.err), (0, ""));
        let table = compiled.out.strip_prefix(&assembly).unwrap();
        assert_eq!(table.is_empty(), target == spl::Target::Eco32);
    }
}

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
#[test]
fn a_missing_cc_is_named() {
    let folder = Folder::with("a.spl", PRINTS_42);
    let mut command = folder.command(&["run", "--target", "x86_64", "a.spl"]);
    let ran = finish(command.env("PATH", folder.path("")));
    assert_eq!((ran.status, ran.err.contains("needs `cc`")), (2, true), "{}", ran.err);
}
