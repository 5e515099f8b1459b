//! A language of brackets, with regions of every size and each type of span.

use std::ops::Range;

use rag_core::Extent;

/// A span that is read by value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Small(pub usize, pub usize);

impl From<Range<usize>> for Small {
    fn from(range: Range<usize>) -> Small {
        Small(range.start, range.end)
    }
}

impl From<Small> for Range<usize> {
    fn from(span: Small) -> Range<usize> {
        span.0..span.1
    }
}

#[rag_core::ast(regions(File, Item::Block, Section))]
#[rustfmt::skip]
pub mod ast {
    use std::ops::Range;

    #[derive(Clone, Debug)]
    pub struct Project { pub files: Vec<File> }

    #[derive(Clone, Debug)]
    pub struct File { pub items: Vec<Item>, #[span] pub span: Range<usize> }

    #[derive(Clone, Debug)]
    pub enum Item {
        /// A small letter.
        Word { letter: char, #[span] span: Range<usize> },
        /// A capital, which is rewritten.
        Shout { letter: char, #[span] span: rag_core::Extent },
        /// A digit, which is rewritten by a rule that reads its position.
        Stamp { #[span] span: super::Small },
        /// `_`, which has no span.
        Gap,
        /// `{ items }`. Its first span is not its start.
        Block { items: Vec<Item>, #[span] close: super::Small, #[span] span: Range<usize> },
        /// `[ items ]`
        Section(Section),
        /// `( items )`, each in a node that is no region.
        Group { cells: Vec<Cell>, #[span] span: rag_core::Extent },
    }

    #[derive(Clone, Debug)]
    pub struct Section { pub items: Vec<Item>, #[span] pub span: super::Small }

    #[derive(Clone, Debug)]
    pub struct Cell { pub item: Item }
}

#[rag_core::aspect(ast)]
mod places {
    use rag_core::starts_before;

    impl Node {
        #[syn]
        fn place(self) -> Option<std::ops::Range<usize>> {
            self.source_range()
        }

        /// Whether it starts before, and after, some nodes near it and far from it.
        #[syn]
        fn order(self) -> Vec<[bool; 2]> {
            let others = self.ancestors().take(3).flat_map(|above| above.children().take(3));
            let both = |other| [starts_before(self, other), starts_before(other, self)];
            others.map(both).collect()
        }

        /// All spans, as the accessors give them.
        #[syn]
        fn spans(self) -> Vec<std::ops::Range<usize>> {
            match self.cast::<Item>() {
                Some(Item::Word(word)) => vec![word.span().clone()],
                Some(Item::Block(block)) => vec![block.close().into(), block.span().clone()],
                Some(Item::Section(section)) => vec![section.span().into()],
                Some(Item::Group(group)) => vec![rag_core::locate(self, group.span())],
                _ => Vec::new(),
            }
        }
    }

    impl File {
        #[coll]
        fn words(self) -> Vec<(char, usize)>;
    }

    impl Item::Word {
        #[contributes(words)]
        fn is_listed(self) -> (char, usize) {
            (self.letter(), self.span().end)
        }
    }

    impl Item::Shout {
        #[rewrite]
        fn grouped(self) -> Option<ast::Item> {
            Some(ast::Item::Group { cells: Vec::new(), span: self.span() })
        }
    }

    impl Item::Stamp {
        #[rewrite]
        fn stamped(self) -> Option<ast::Item> {
            let letter = char::from(b'a' + (self.span().0 % 26) as u8);
            Some(ast::Item::Word { letter, span: self.span().into() })
        }
    }

    impl Item::Block {
        #[subtree]
        fn echo(self) -> Option<ast::Item> {
            Some(self.items().first()?.to_ast())
        }
    }
}

rag_core::language!(pub mod brackets = ast + places);

pub fn parse_file(text: &str) -> ast::File {
    ast::File { items: parse_items(text, &mut 0), span: 0..text.len() }
}

/// Up to a closing bracket or the end of the text.
pub fn parse_items(text: &str, at: &mut usize) -> Vec<ast::Item> {
    let mut items = Vec::new();
    while let Some(first) = text[*at..].chars().next().filter(|next| !"}])".contains(*next)) {
        let start = *at;
        *at += 1;
        let mut inner = Vec::new();
        if "{[(".contains(first) {
            inner = parse_items(text, at);
            *at += 1;
        }
        let span = start..*at;
        items.push(match first {
            ' ' => continue,
            '_' => ast::Item::Gap,
            '0'..='9' => ast::Item::Stamp { span: span.into() },
            'A'..='Z' => ast::Item::Shout { letter: first, span: span.into() },
            '{' => ast::Item::Block { items: inner, close: Small(*at - 1, *at), span },
            '[' => ast::Item::Section(ast::Section { items: inner, span: span.into() }),
            '(' => {
                let cells = inner.into_iter().map(|item| ast::Cell { item }).collect();
                ast::Item::Group { cells, span: Extent::from(span) }
            }
            letter => ast::Item::Word { letter, span },
        });
    }
    items
}
