//! A parser that updates the tree itself.

use std::sync::mpsc::{self, Sender};

use rag_core::{FieldsHandle, Tree};
use rag_lsp::{Diagnostic, Edit, Parsed, Parser, Source};
use serde_json::json;

use crate::URI;
use crate::client::{Client, string};
use crate::language::{ast, described, parse, toy};

/// Parses only the new text if that is appended, and reports what it is asked.
#[derive(Clone)]
struct Appending(Sender<String>);

impl Parser<toy::Language> for Appending {
    type Ast = ast::File;

    fn parse(&mut self, source: Source<'_>) -> Parsed<ast::File> {
        self.0.send("parse".to_owned()).unwrap();
        parse(source)
    }

    fn reparse(
        &mut self,
        source: Source<'_>,
        Edit { removed, inserted, .. }: &Edit,
        tree: &mut Tree<toy::Language>,
    ) -> Option<Vec<Diagnostic>> {
        self.0.send(format!("{removed:?} to {inserted:?}")).unwrap();
        let new = &source.text[inserted.clone()];
        if !removed.is_empty() || inserted.end < source.text.len() {
            return None;
        }
        let padded = " ".repeat(inserted.start) + new;
        let mut tail = source;
        tail.text = &padded;
        for item in parse(tail).ast?.items {
            tree.insert(tree.root().places().items, tree.root().items().len(), item).unwrap();
            assert!(new != "halfway;", "the update breaks off");
        }
        Some(Vec::new())
    }
}

#[test]
fn the_hook_gets_each_edit_and_may_decline_or_panic() {
    let (sender, asked) = mpsc::channel();
    let serve = |input, output| described(Appending(sender)).serve(input, output);
    let mut client = Client::in_memory(serve).initialized(json!({}));
    let asked = || asked.try_iter().collect::<Vec<_>>();
    client.open(URI, "é;");
    assert_eq!((client.messages(URI), asked()), (vec!["0:0 no é".into()], vec!["parse".into()]));

    client.splice(URI, 3..3, "let é;");
    assert_eq!((client.messages(URI), asked()), (vec![], vec!["3..3 to 3..10".into()]));

    client.replace(URI, "é", "è");
    assert_eq!(client.messages(URI), ["0:0 no è"]);
    assert_eq!(asked(), ["0..2 to 0..2", "parse"]);

    client.splice(URI, 10..10, "halfway;");
    assert_eq!(client.messages(URI), ["0:0 no è", "0:8 no halfway"]);
    assert!(string(&client.next("window/logMessage")["message"]).contains("breaks off"));
}
