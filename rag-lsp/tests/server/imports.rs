//! Aliases, private names and ambiguity, which the server has from the scope markers.

use std::ops::Range;

use rag_core::scopes::NameSpace;
use rag_lsp::{Diagnostic, Parsed, Server, Source};
use serde_json::json;

use self::language::*;
use crate::URI;
use crate::client::{Client, starts};

#[rag_core::ast]
mod ast {
    use std::ops::Range;

    pub struct File {
        pub items: Vec<Item>,
        #[span]
        pub span: Range<usize>,
    }

    /// An item whose name ends in `_` is private.
    pub enum Item {
        Module {
            name: String,
            items: Vec<Item>,
            #[span]
            span: Range<usize>,
        },
        Let {
            name: String,
            #[span]
            span: Range<usize>,
        },
        Import {
            path: Path,
            name: String,
            #[span]
            span: Range<usize>,
        },
        Glob {
            path: Path,
            #[span]
            span: Range<usize>,
        },
        Read {
            path: Path,
            #[span]
            span: Range<usize>,
        },
    }

    pub enum Path {
        Name {
            name: String,
            #[span]
            span: Range<usize>,
        },
        Member {
            owner: Box<Path>,
            name: String,
            #[span]
            span: Range<usize>,
        },
    }
}

#[rag_core::aspect(ast)]
mod names {
    #[binders(name: String, unique, access = |from| self.is_public() || from.ancestors().any(|it| Some(it) == self.parent()))]
    pub enum Decl {
        Module(Item::Module),
        Let(Item::Let),
        #[named(alias = self.path())]
        Import(Item::Import),
    }

    #[uses(Decl)]
    pub enum Use {
        Name(Path::Name),
        #[within(Use::from(self.owner()).candidates())]
        Member(Path::Member),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(items)]
        File,
        #[binds(items)]
        #[inherits(self.items().iter().filter_map(|it| it.globbed()), private)]
        Module(Item::Module),
    }

    impl Decl {
        #[syn(uncached)]
        fn is_public(self) -> bool {
            !self.name().ends_with('_')
        }
    }

    impl Item {
        #[syn(uncached)]
        fn globbed(self) -> Option<Decl> {
            self.root().lookup_in_scope(self.cast::<Item::Glob>()?.path().name())
        }
    }
}

rag_core::language!(mod language = ast + names);

/// One item on a line, but for modules. A line that is not finished counts as empty.
fn parse(source: Source<'_>) -> Parsed<ast::File> {
    let mut open = vec![(String::new(), 0, Vec::new())];
    for line in source.text.lines() {
        let range = |part: &str| {
            let start = part.as_ptr().addr() - source.text.as_ptr().addr();
            start..start + part.len()
        };
        let span = range(line.trim());
        let path = |text| path(text, range(text));
        let item = match Vec::from_iter(line.split_whitespace())[..] {
            ["mod", name, "{"] => {
                open.push((name.to_owned(), span.start, Vec::new()));
                continue;
            }
            ["}"] => {
                let (name, start, items) = open.pop().unwrap();
                ast::Item::Module { name, items, span: start..span.end }
            }
            ["let", name] => ast::Item::Let { name: name.to_owned(), span },
            ["use", text, "as", name] => {
                ast::Item::Import { path: path(text), name: name.to_owned(), span }
            }
            ["use", text] => ast::Item::Import {
                path: path(text),
                name: text.rsplit('.').next().unwrap().to_owned(),
                span,
            },
            ["all", text] => ast::Item::Glob { path: path(text), span },
            [text] if !text.ends_with('.') => ast::Item::Read { path: path(text), span },
            _ => continue,
        };
        open.last_mut().unwrap().2.push(item);
    }
    Ok::<_, Vec<Diagnostic>>(ast::File { items: open.remove(0).2, span: 0..source.text.len() })
        .into()
}

fn path(text: &str, span: Range<usize>) -> ast::Path {
    let Some((owner, name)) = text.rsplit_once('.') else {
        return ast::Path::Name { name: text.to_owned(), span };
    };
    let owner = Box::new(path(owner, span.start..span.start + owner.len()));
    ast::Path::Member { owner, name: name.to_owned(), span }
}

fn server() -> Server<Language> {
    Server::<Language>::new("imports", "toy", parse)
        .scopes::<Decl>()
        .members::<Decl, Decl>(".", |decl| Decl::members(decl.into()))
}

const TEXT: &str = "mod shapes {
  let dot
  let ring
  let secret_
}
mod maps {
  let road
}
mod main {
  use shapes.dot as point
  use shapes.ring
  use shapes as forms
  point
  ring
  forms.dot
}
mod both {
  all shapes
  all maps
  road
}
";

fn editing(text: &str) -> Client {
    let mut client =
        Client::in_memory(|input, output| server().serve(input, output)).initialized(json!({}));
    client.open(URI, text);
    client
}

#[test]
fn completion_lists_what_is_visible_and_accessible() {
    let mut client = editing(&format!("{TEXT}both.\n"));
    let around = ["shapes", "maps", "main", "both"];
    assert_eq!(
        client.completions(URI, "  ro|ad\n}\nboth"),
        [&["dot", "ring", "road"][..], &around].concat()
    );
    assert_eq!(client.completions(URI, "forms.|dot"), ["dot", "ring"]);
    assert_eq!(client.completions(URI, "both.|"), [""; 0]);
}

#[test]
fn definition_and_references_go_through_an_alias() {
    let mut client = editing(TEXT);
    for context in ["\n  |point", "as |point", "forms.|dot"] {
        assert_eq!(client.definition(URI, context), "1:6", "{context}");
    }
    let references = starts(&client.ask("references", URI, "let |dot"));
    assert_eq!(references, ["1:6", "9:13", "9:20", "12:2", "14:8"]);
}

#[test]
fn rename_stops_at_an_alias_that_gives_another_name() {
    let mut client = editing(TEXT);
    for (context, old) in [
        ("let |dot", "dot"),
        ("\n  |point", "point"),
        ("as |point", "point"),
        ("\n  |ring", "ring"),
        ("|forms.dot", "forms"),
    ] {
        let edit = client.rename(URI, context, "new").unwrap();
        assert_eq!(client.edited(URI, &edit), TEXT.replace(old, "new"), "{context}");
    }
}

#[test]
fn a_rename_that_makes_a_name_ambiguous_is_refused() {
    let mut client = editing(TEXT);
    for (context, name) in [("let |road", "dot"), ("let |dot", "road")] {
        let reason = client.rename(URI, context, name).unwrap_err();
        assert_eq!(reason, format!("`{name}` would be ambiguous at 20:3"));
    }
    let mut client = editing(&TEXT.replace("road", "dot"));
    assert_eq!(client.rename(URI, "maps\n  |dot", "spot").unwrap_err(), "`dot` is ambiguous");
}
