//! `#[ast(text_order)]`: fields whose children interleave in the text.

use rag_core::Options;

use self::language::*;

#[rag_core::ast(text_order, regions(Group))]
#[rustfmt::skip]
mod ast {
    use std::ops::Range;

    pub struct Group { pub items: Vec<Item>, pub notes: Vec<Letter>, #[span] pub span: Range<usize> }
    pub enum Item { Group(Group), Letter(Letter) }
    pub struct Letter { pub text: char, #[span] pub span: Range<usize> }
}

#[rag_core::aspect(ast)]
mod letters {
    impl Group {
        #[coll]
        fn letters(self) -> Vec<char>;

        #[syn]
        fn own_letters(self) -> String {
            let letter = |child| match child {
                Node::Letter(it) => Some(it.text()),
                Node::Item(Item::Letter(it)) => Some(it.text()),
                _ => None,
            };
            self.children().filter_map(letter).collect()
        }
    }

    impl Letter {
        #[contributes(Group::letters, to = self.root())]
        fn spell(self) -> char {
            self.text()
        }
    }
}

rag_core::language!(mod language = ast + letters);

/// Capitals are notes, and parentheses make a group.
fn parse(text: &str) -> ast::Group {
    let group = |span| ast::Group { items: Vec::new(), notes: Vec::new(), span };
    let mut open = vec![group(0..text.len())];
    for (at, text) in text.char_indices() {
        let letter = ast::Letter { text, span: at..at + 1 };
        match text {
            '(' => open.push(group(at..at)),
            ')' => {
                let mut closed = open.pop().unwrap();
                closed.span.end = at + 1;
                open.last_mut().unwrap().items.push(ast::Item::Group(closed));
            }
            'A'..='Z' => open.last_mut().unwrap().notes.push(letter),
            _ => open.last_mut().unwrap().items.push(ast::Item::Letter(letter)),
        }
    }
    open.pop().unwrap()
}

#[test]
fn children_descendants_and_collections_follow_the_text_through_edits() {
    let long = "aB(Cd)".repeat(100);
    // Some differ from the one before only in their spans.
    let texts = ["aBc(Def)G", "Bac(eDf)G", "BacG(efD)", "(Ab)", "(bA)", &long, &long[1..], "ab"];
    for tracking in [false, true] {
        let mut tree = Tree::with_options(parse(""), Options::new().tracking(tracking));
        for text in texts {
            tree.update(parse(text));
            let fresh = Tree::with_options(parse(text), Options::new().tracking(tracking));
            for root in [tree.root(), fresh.root()] {
                let letters = text.replace(['(', ')'], "");
                assert_eq!(String::from_iter(root.letters()), letters);
                let below = root.descendants().filter_map(|node| node.cast::<Letter<'_>>());
                assert_eq!(String::from_iter(below.map(|it| it.text())), letters);
                assert_eq!(
                    *root.own_letters(),
                    String::from_iter(text.split(['(', ')']).step_by(2))
                );
            }
        }
    }
}
