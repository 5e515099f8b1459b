//! What the generator makes of odd and of wrong input.

use rag_tree_sitter::Generator;

fn refusal(generator: Generator<'_>) -> String {
    generator.generate().unwrap_err().to_string()
}

fn with_child(kind: &str, field: &str, child: &str) -> String {
    format!(
        r#"{{"type": "{kind}", "named": true, "fields": {{"{field}":
            {{"multiple": false, "required": true, "types": [{{"type": "{child}", "named": true}}]}}}}}}"#
    )
}

#[test]
fn wrong_input_is_named() {
    let json = || Generator::new(tree_sitter_json::NODE_TYPES);
    assert!(refusal(Generator::new("{}")).starts_with("this is no `node-types.json`"));
    assert_eq!(refusal(json().leaves(["strng"])), "the grammar has no kind of node `strng`");
    assert_eq!(
        refusal(json().regions(["_value"])),
        "`_value` is a supertype: name the kinds under it"
    );
    assert_eq!(refusal(json().root("null")), "the root `null` has no children");
    assert!(refusal(json().branches(["pair"])).ends_with("take it out of `branches`"));
    assert_eq!(refusal(json().optional("pair", "vlaue")), "`pair` requires no single `vlaue`");
    let endless = format!("[{}]", with_child("a", "next", "a"));
    assert!(refusal(Generator::new(&endless)).contains("does not mark its root"));
    assert_eq!(refusal(Generator::new(&endless).root("a")), "`a` requires children without end");
}

mod awkward {
    include!(concat!(env!("OUT_DIR"), "/awkward.rs"));
    rag_core::language!(pub mod language = ast);
}

#[test]
fn any_name_serves() {
    use awkward::language::*;
    // That the module compiles is most of the test.
    fn fields(top: Top<'_>) -> [Option<Any<'_>>; 4] {
        [top.into_(), top.clone(), top.parent(), top.extras()]
    }
    let _: fn(Top<'_>) -> [Option<Any<'_>>; 4] = fields;
    assert!(
        include_str!(concat!(env!("OUT_DIR"), "/awkward.rs")).contains("extras_: Vec<ExtraNode>")
    );
}

#[test]
fn names_that_rust_has_or_forbids_are_changed() {
    let kinds = [("self", "match", "2d"), ("2d", "typeArguments", "a_b"), ("a_b", "span", "aB")];
    let kinds = kinds.map(|(kind, field, child)| with_child(kind, field, child));
    let module = Generator::new(&format!("[{}]", kinds.join(","))).generate().unwrap();
    for line in
        ["struct SelfNode ", "match_: Box<N2d>", "type_arguments: Box<ABNode>", "span_: Box<AB>"]
    {
        assert!(module.contains(line), "no {line:?} in\n{module}");
    }
}
