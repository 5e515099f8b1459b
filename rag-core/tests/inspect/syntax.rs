//! Terms in prefix notation: `7`, `x`, `let x 7`, `+ x 7`, `{ x 7 }`, `'note`, `# comment`.

use std::ops::Range;

use rag_core::Handle;

use self::ast::Term;

#[rag_core::ast]
pub mod ast {
    type Span = std::ops::Range<usize>;

    pub struct Root {
        pub terms: Vec<Term>,
    }

    #[rustfmt::skip]
    pub enum Term {
        Int { value: i32, #[span] span: Span },
        Use { name: String, #[span] span: Span },
        Let { name: String, value: Box<Term>, #[span] span: Span },
        Sum { left: Box<Term>, right: Box<Term>, #[span] span: Span },
        Block { body: Vec<Term>, #[span] span: Span },
        Note { text: super::Verbatim, secret: super::Opaque, #[span] span: Span },
    }
}

/// Prints with no quotes or escapes.
pub struct Verbatim(pub String);

impl std::fmt::Debug for Verbatim {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

/// Has no `Debug`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, rag_core::Value)]
pub struct Opaque;

pub fn parse(text: &str) -> ast::Root {
    let words = text.lines().flat_map(|line| line.split(' ').take_while(|word| *word != "#"));
    let mut words = words.filter(|word| !word.is_empty()).map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        (word, start..start + word.len())
    });
    ast::Root { terms: std::iter::from_fn(|| term(&mut words, &mut 0)).collect() }
}

pub fn note(text: &str, span: Range<usize>) -> Term {
    Term::Note { text: Verbatim(text.to_owned()), secret: Opaque, span }
}

/// The innermost node at the last `word` in `text`.
pub fn at<'t, H: Handle<'t>>(root: H, text: &str, word: &str) -> H::Node {
    rag_core::written_node_at(root, text.rfind(word).unwrap()).unwrap()
}

fn term(words: &mut dyn Iterator<Item = (&str, Range<usize>)>, end: &mut usize) -> Option<Term> {
    let (word, span) = words.next()?;
    *end = span.end;
    Some(match word {
        "}" => return None,
        "{" => Term::Block {
            body: std::iter::from_fn(|| term(words, end)).collect(),
            span: span.start..*end,
        },
        "let" => Term::Let {
            name: words.next()?.0.to_owned(),
            value: term(words, end)?.into(),
            span: span.start..*end,
        },
        "+" => Term::Sum {
            left: term(words, end)?.into(),
            right: term(words, end)?.into(),
            span: span.start..*end,
        },
        _ if word.starts_with('\'') => note(&word[1..], span),
        _ => match word.parse() {
            Ok(value) => Term::Int { value, span },
            Err(_) => Term::Use { name: word.to_owned(), span },
        },
    })
}
