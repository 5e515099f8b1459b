//! Many files of one grammar, under a root of the user's.

#[path = "../../../../rag-lsp/tests/server/client.rs"]
mod client;

use std::path::Path;

use fastrand::Rng;
use rag_core::{AstHandle, Options};
use rag_lsp::{Diagnostic, Server};
use rag_tree_sitter::{Error, Parser};
use serde_json::json;

use self::client::{Client, uri_of};
use self::language::*;

include!(concat!(env!("OUT_DIR"), "/project.rs"));

/// A string that ends in `.json` names a file beside its own.
#[rag_core::aspect(ast)]
mod includes {
    use rag_core::Unwrap;

    impl File {
        #[coll]
        fn missing(self) -> Vec<StringNode>;
    }

    impl StringNode {
        #[syn]
        fn file(self) -> Option<File> {
            let own: File = self.ancestors().find_map(|node| node.cast())?;
            let path = own.path().with_file_name(self.text().trim_matches('"'));
            let listed = self.root().files().iter().find(|file| *file.path() == path);
            listed.or_else(|| self.root().strict().then(|| rag_core::load(self, path).ok())?)
        }

        #[contributes(missing)]
        fn is_missing(self) -> Option<StringNode> {
            let is_item = matches!(self.enclosing(), Some(Node::Array(_)));
            (is_item && self.text().ends_with(".json\"") && self.file().is_none()).then_some(self)
        }
    }
}

rag_core::language!(mod language = ast + includes);

fn parser() -> Parser<ast::Document> {
    Parser::new(tree_sitter_json::LANGUAGE, tree_sitter_json::NODE_TYPES).unwrap()
}

fn file(path: &Path, document: ast::Document) -> ast::File {
    ast::File { path: path.to_owned(), document }
}

#[test]
fn an_edit_changes_one_file_as_a_fresh_parse_would() {
    const PIECES: [&str; 7] = ["", "1", ",", "[", "]", "\"a\", ", " "];
    let rng = &mut Rng::with_seed(1);
    let mut parsers = [(); 3].map(|()| parser());
    let files = parsers.iter_mut().map(|parser| file("f".as_ref(), parser.parse("[1, [2], 3]")));
    let project = ast::Project { strict: false, files: files.collect() };
    let mut tree = Tree::with_options(project, Options::new().tracking(true));
    let roots = Vec::from_iter(tree.root().files().iter().map(|file| file.document().id()));
    for _ in 0..300 {
        let index = rng.usize(..3);
        let length = parsers[index].text().len();
        let start = rng.usize(..=length);
        let removed = start..length.min(start + rng.usize(..3));
        parsers[index]
            .edit_file(&mut tree, roots[index], removed, rng.choice(PIECES).unwrap())
            .unwrap();
        for (own, &root) in parsers.iter().zip(&roots) {
            assert_eq!(tree.get(root).unwrap().to_ast(), parser().parse(own.text()));
        }
    }
    tree.remove(tree.root().places().files, 0).unwrap();
    assert!(matches!(parsers[0].edit_file(&mut tree, roots[0], 0..0, "1"), Err(Error::OtherTree)));
}

#[test]
fn a_server_takes_the_parser_for_listed_files_and_for_loaded_ones() {
    let servers: [fn() -> Server<Language>; 2] = [
        || {
            let empty = || ast::Project { strict: false, files: Vec::new() };
            Server::project("json", "json", parser().in_file(file), empty, |it: Project<'_>| {
                it.places().files
            })
        },
        || {
            let empty = || ast::Project { strict: true, files: Vec::new() };
            Server::on_demand("json", "json", parser().in_file(file), empty)
        },
    ];
    for server in servers {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.json"), "[]").unwrap();
        let client = Client::in_memory(move |input, output| {
            let missing = |it: &StringNode<'_>| Diagnostic::error(it.span().clone(), "missing");
            server()
                .diagnostics::<File>(move |file, _| file.missing().iter().map(missing).collect())
                .serve(input, output)
        });
        let root = uri_of(folder.path());
        let mut client = client.initialized(json!({ "rootUri": root }));
        let uri = format!("{root}/main.json");
        client.open(&uri, r#"[{"key": "no.json"}, "a.json"]"#);
        assert_eq!(client.messages(&uri), [""; 0]);
        client.replace(&uri, "a.json", "ab.json");
        assert_eq!(client.messages(&uri), ["0:21 missing"]);
        client.replace(&uri, "]", "");
        assert_eq!(client.messages(&uri).len(), 1);
        client.splice(&uri, 30..30, "]");
        client.replace(&uri, "ab.json", "a.json");
        assert_eq!(client.messages(&uri), [""; 0]);
    }
}
