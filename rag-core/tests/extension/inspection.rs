//! New kinds in explanations, profiles and the explorer.

use rag_core::inspect::{self, Explorer};

use crate::sugar::both::*;
use crate::sugar::desugared;
use crate::support::*;

#[test]
fn new_kinds_show_their_fields_and_attributes() {
    let tree = Tree::new(program([each('i', truth(), [])]));
    let each: Each<'_> = first(tree.root());
    let fields = inspect::fields(each).into_iter().map(|(name, text)| format!("{name}: {text}"));
    assert_eq!(Vec::from_iter(fields), ["limit: Test::True#0", "body: []", "name: 'i'"]);
    assert_eq!(inspect::value(each, "declared_name").unwrap().to_string(), "'i'");
}

#[test]
fn an_explanation_leads_through_the_translation() {
    let tree = Tree::new(program([once([stop()]), print(twice(number(1)))]));
    let text = inspect::explain(first::<Twice<'_>>(tree.root()), "text").unwrap().to_string();
    for step in ["Twice#0.text() = \"(1+1)\"", "Twice#0.sum() = Expr::Add*1", "Expr::Add*1.text()"]
    {
        assert!(text.contains(step), "{text}");
    }
    let stop: variant::Stmt::Break<'_> = first(tree.root());
    let loops = inspect::explain(stop, "loops").unwrap().to_string();
    assert!(loops.starts_with("Stmt::Break#0.loops() = 1  [from Stmt::Loop*1 for body"), "{loops}");
}

#[test]
fn the_explorer_and_the_profile_take_shared_nodes() {
    let written = program([nested([print(twice(var('x')))])]);
    let tree = desugared::Tree::with_options(written, rag_core::Options::new().profile(true));
    assert_eq!(*tree.root().errors(), ["no x"]);
    assert!(tree.profile().unwrap().to_string().contains("translation"));
    let page = Explorer::new(tree.root(), "").html();
    assert!(page.contains("Sugar::Nested") && page.contains("\"shared\""));
}
