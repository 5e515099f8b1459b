//! Ten times the input takes about ten times the evaluations.

use rag_core::Options;
use rag_lua::language::*;

/// Repeats the middle, with its number for each `#` and that of one of ten variables for each `@`.
fn evaluations([start, middle, end]: [&str; 3], count: usize) -> u64 {
    let line = |n: usize| middle.replace('#', &n.to_string()).replace('@', &(n % 10).to_string());
    let lines: String = (0..count).map(|n| line(n) + "\n").collect();
    let text = format!("local v0, v1, v2, v3, v4, v5, v6, v7, v8, v9 {start} {lines} {end}");
    let mut parser = rag_lua::parser();
    let tree = Tree::with_options(parser.parse(&text), Options::new().profile(true));
    assert_eq!(parser.faults(), []);
    assert!(tree.root().report().iter().all(|finding| !finding.is_fatal));
    tree.profile().unwrap().rows().iter().map(|row| row.evaluations + row.hits).sum()
}

#[test]
fn reads_grow_in_step_with_the_text() {
    let shapes = [
        ["", "if arg[1] then v0 = 1 end", "print(v0)"],
        ["while arg do", "if v@ then v@ = 1 end", "end"],
        ["", "print(function() v0 = 1 return v0 end)", ""],
        ["", "if arg then v0 = function() return v0 end end", "print(v0)"],
        ["", "if arg then goto l# end v@ = 1 ::l#::", "print(v0)"],
        ["::top::", "if v@ then goto top end v@ = 1", ""],
        ["", "do local a a = 1 print(a) end", ""],
        ["", "local a# a# = v0 v0 = a#", ""],
        ["local", "a# <const>,", "b = 1"],
        ["v0", ", v@", "= function() end print(v0)"],
    ];
    for shape in shapes {
        let small = evaluations(shape, 60);
        let large = evaluations(shape, 600);
        assert!(large < 13 * small, "{small} and {large} for {shape:?}");
    }
}
