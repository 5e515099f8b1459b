//! What rustdoc makes of a language.

use std::path::Path;
use std::process::Command;

#[test]
fn doc_comments_reach_the_users_rustdoc() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let output = Command::new(env!("CARGO"))
        .args(["doc", "--offline", "--no-deps", "--package", "rag-renamed", "--target-dir"])
        .arg(target)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    for (page, text) in [
        ("values/trait.ValuesOfTerm.html", "The number that this term stands for."),
        ("values/trait.ValuesOfSum.html", "The terms that could be left out."),
        ("values/enum.Parent.html", "Whatever has terms."),
        ("ast/node/enum.Term.html", "How many parentheses stand around this term."),
        ("ast/node/struct.Sum.html", "What is added up."),
        ("ast/node/variant/Term/struct.Number.html", "counts towards its <a href="),
        ("sums/index.html", "Sums with their values."),
        ("sums/trait.ValuesOfParent.html", "The sum of the terms."),
    ] {
        let html = std::fs::read_to_string(target.join("doc/rag_renamed").join(page)).unwrap();
        assert!(html.contains(text), "{page} lacks: {text}");
    }
}
