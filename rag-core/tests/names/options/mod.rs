//! Each option of the scope markers that Java and Rust do without, on one small syntax.

mod embedding;
mod files;
mod imports;
mod mixins;
mod scripts;

#[rag_core::ast]
pub mod ast {
    pub struct Program {
        pub items: Vec<Item>,
    }

    pub enum Item {
        /// `Name(uses){items}`: a type with its bases, a module with its imports, or a function.
        Holder { name: String, number: usize, heads: Vec<Item>, items: Vec<Item> },
        /// `{items}`
        Block { items: Vec<Item> },
        /// `+name`, or with another sign.
        Field { sign: char, name: String, number: usize },
        /// `name`
        Name { name: String },
        /// `owner.name`
        Select { owner: Box<Item>, name: String },
    }
}

/// A declaration may have digits after its name, by which a test tells it from others.
fn parse(text: &str) -> ast::Program {
    ast::Program { items: items(&mut &text[..]) }
}

fn items(text: &mut &str) -> Vec<ast::Item> {
    let mut all = Vec::new();
    loop {
        *text = text.trim_start();
        if text.is_empty() || eat(text, '}') || eat(text, ')') {
            return all;
        }
        all.push(stacker::maybe_grow(1 << 16, 1 << 20, || item(text)));
    }
}

fn item(text: &mut &str) -> ast::Item {
    if eat(text, '{') {
        return ast::Item::Block { items: items(text) };
    }
    let sign = ['+', '-', '^'].into_iter().find(|&sign| eat(text, sign));
    let name = take(text, char::is_alphabetic);
    let number = take(text, char::is_numeric).parse().unwrap_or(0);
    if let Some(sign) = sign {
        return ast::Item::Field { sign, name, number };
    }
    let heads = if eat(text, '(') { items(text) } else { Vec::new() };
    if eat(text, '{') {
        return ast::Item::Holder { name, number, heads, items: items(text) };
    }
    let mut path = ast::Item::Name { name };
    while eat(text, '.') {
        path = ast::Item::Select { owner: Box::new(path), name: take(text, char::is_alphabetic) };
    }
    path
}

fn eat(text: &mut &str, sign: char) -> bool {
    text.strip_prefix(sign).map(|rest| *text = rest).is_some()
}

fn take(text: &mut &str, belongs: fn(char) -> bool) -> String {
    let (word, rest) = text.split_at(text.find(|it| !belongs(it)).unwrap_or(text.len()));
    *text = rest;
    word.to_owned()
}
