#[path = "../../rag-lsp/tests/server/client.rs"]
mod client;

use oberon_l4::ast;
use oberon_l4::language::*;

use self::client::{Client, starts};
use super::parser::parse;
use super::{SAMPLE, check};

/// A module with the variables `i` and `b`. `decls` stand on line 2, and `stmts` on line 3.
fn module(decls: &str, stmts: &str) -> String {
    let (types, procedures) = decls.split_at(decls.find("PROCEDURE").unwrap_or(decls.len()));
    let var = if types.contains("VAR") { "" } else { "VAR" };
    format!("MODULE M;\n{types} {var} i: INTEGER; b: BOOLEAN; {procedures} BEGIN\n{stmts}\nEND M.")
}

/// Each `^` marks the place of the next message.
#[track_caller]
fn fails(decls: &str, stmts: &str, messages: &[&str]) {
    let marked = module(decls, stmts);
    let places = marked.lines().zip(1..).flat_map(|(line, number)| {
        let columns =
            line.match_indices('^').enumerate().map(|(earlier, (at, _))| at - earlier + 1);
        columns.map(move |column| format!("{number}:{column}"))
    });
    assert_eq!(places.clone().count(), messages.len());
    let expected = places.zip(messages).map(|(place, message)| format!("{place}: {message}"));
    assert_eq!(check(&marked.replace('^', "")), Vec::from_iter(expected));
}

#[test]
fn the_sample_has_errors_of_each_level() {
    let expected = [
        "12:16: Point has no field `z`",
        "18:7: expected INTEGER, found BOOLEAN",
        "18:36: Path has no item 3",
        "19:9: expected BOOLEAN, found INTEGER",
        "19:22: expected Point, found Path",
        "19:28: unknown name `stop`",
    ];
    assert_eq!(check(SAMPLE), expected);
}

#[test]
fn a_message_cuts_a_long_type_short() {
    let arrays = "ARRAY 2 OF ".repeat(5000);
    let message = format!("expected INTEGER, found {}...", &arrays[..100]);
    let stmts = format!("i := a{}; i := ^a", "[0]".repeat(5000));
    fails(&format!("VAR a: {arrays} INTEGER;"), &stmts, &[&message]);
}

#[test]
fn broken_text_gets_one_error() {
    assert_eq!(check(""), ["1:1: expected MODULE"]);
    assert_eq!(check("\u{feff}MODULE M;\r\n(* é *) END ."), ["2:13: expected a name"]);
    assert_eq!(check(&module("", "i := 1 2")), ["3:8: expected `;` or END or an operator"]);
    for endless in ["(", "-", "i[", "(*"].map(|part| format!("i := {}", part.repeat(100_000))) {
        assert_eq!(check(&module("", &endless)).len(), 1);
    }
    let deep = check(&module("", &"WHILE b DO ".repeat(1_000_000)));
    assert!(deep[0].ends_with(": this is nested too deeply"), "{deep:?}");
}

#[test]
fn any_line_end_counts_once() {
    for end in ["\r", "\r\n"] {
        assert_eq!(check(&SAMPLE.replace('\n', end)), check(SAMPLE));
    }
}

#[test]
fn a_comment_that_is_not_closed_is_reported_at_its_start() {
    for stmts in ["^(* a", "i := ^(* a (* b *)", "Write^(*)", "Write(^(* é", "(* a *) i := 1 ^(*"]
    {
        fails("", stmts, &["this comment is not closed"]);
    }
    assert_eq!(check("MODULE M; END M. (*"), ["1:18: this comment is not closed"]);
    assert_eq!(check(&module("", "i := 1 2 (*")), ["3:8: expected `;` or END or an operator"]);
    fails("", &("(*".repeat(1_000_000) + &"*)".repeat(1_000_000)), &[]);
}

#[test]
fn an_earlier_level_runs_beside_the_top() {
    let level_1 = |stmts| oberon_l1::language::Tree::new(parse(&module("", stmts)).unwrap());
    assert_eq!(level_1("WHILE b DO Write := 1 END").root().errors()[0].1, "unknown name `Write`");
    let error = rag_core::catch(|| level_1("FOR i := 1 TO 2 DO END")).unwrap_err();
    assert!(error.to_string().contains("`ast` of the package `oberon-l2`"), "{error}");
}

/// An interpreter that knows level 1 alone. It tells which values are assigned to `i`.
#[rag_core::aspect(oberon_l1::language)]
mod running {
    fn run(stmts: rag_core::List<'_, Stmt<'_>>, so_far: Vec<i32>) -> Vec<i32> {
        stmts.iter().fold(so_far, |so_far, stmt| stmt.after(so_far))
    }

    #[syn(uncached)]
    impl Expr {
        fn value(self, so_far: &[i32]) -> i32 {
            let Expr::Binary(it) = self else {
                let is_true = matches!(self, Expr::Bool(_)).then_some(1);
                return is_true.or(self.number()).or(so_far.last().copied()).unwrap();
            };
            let left = it.left().value(so_far);
            let right = it.right().value(so_far);
            match it.op() {
                Op::Add | Op::Or => left + right,
                Op::Mul | Op::And => left * right,
                Op::Le => i32::from(left <= right),
                Op::Ge => i32::from(left >= right),
                _ => i32::from(left == right),
            }
        }
    }

    impl Stmt {
        #[syn(uncached)]
        fn after(self, so_far: Vec<i32>) -> Vec<i32>;
    }

    impl Stmt::Assign {
        fn after(self, mut so_far: Vec<i32>) -> Vec<i32> {
            so_far.push(self.value().value(&so_far));
            so_far
        }
    }

    impl If {
        fn after(self, so_far: Vec<i32>) -> Vec<i32> {
            let taken = self.arms().iter().find(|arm| arm.condition().value(&so_far) != 0);
            run(taken.map_or(self.otherwise(), |arm| arm.body()), so_far)
        }
    }

    impl While {
        fn after(self, mut so_far: Vec<i32>) -> Vec<i32> {
            while self.arm().condition().value(&so_far) != 0 {
                so_far = run(self.arm().body(), so_far);
            }
            so_far
        }
    }
}

rag_core::language!(mod interpreted = oberon_l2::language + running + oberon_l2::desugaring);

#[test]
fn for_and_case_mean_their_translations() {
    use interpreted::*;
    let case = "CASE i OF 1, 3..4: i := i * 2 | 7: ELSE i := i + 0 END";
    let text = module("", &format!("FOR i := 1 TO 9 DO {case} END; FOR i := 5 TO 1 BY -3 DO END"));
    let tree = Tree::new(parse(&text).unwrap());
    let [up, down] =
        [0, 1].map(|at| tree.root().module().block().as_written().stmts.get(at).unwrap());
    assert_eq!((up.kind(), up.after(Vec::new())), ("For", vec![1, 2, 3, 6, 7, 8, 8, 9, 9, 10]));
    assert_eq!(down.after(Vec::new()), [5, 2, -1]);

    let core: ast::Program = tree.root().to_ast();
    assert!(oberon_l1::language::Tree::new(core).root().errors().is_empty());
}

#[test]
fn the_server_knows_the_nodes_of_all_levels() {
    const URI: &str = "file:///nowhere/sample.ob";
    let client = Client::in_memory(|input, output| super::server().serve(input, output));
    let mut client = client.initialized(serde_json::json!({}));
    client.open(URI, SAMPLE);
    assert_eq!(client.messages(URI).len(), 6);
    assert_eq!(client.definition(URI, "point.x + |by"), "6:35");
    assert_eq!(client.definition(URI, "DO |Move(path["), "6:12");
    assert_eq!(
        starts(&client.ask("references", URI, "; |by: INTEGER")),
        ["6:35", "8:9", "10:37", "11:20"]
    );
    assert_eq!(client.ask("hover", URI, "|point.x + by")["contents"]["value"], "point: Point");
    assert_eq!(client.completions(URI, "point.z := |by")[..2], ["point", "by"]);
    let edit = client.rename(URI, "FOR |step", "index").unwrap();
    assert_eq!(client.edited(URI, &edit), SAMPLE.replace("step", "index"));
    client.replace(URI, "point.z", "point.y");
    assert_eq!(client.messages(URI).len(), 5);
}
