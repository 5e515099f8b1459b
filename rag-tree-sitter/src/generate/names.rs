//! Rust names for a grammar's kinds, fields and tokens.

use std::collections::BTreeSet;

/// The generated module, a language or Rust's prelude has these, and a handle would hide them.
const TAKEN_TYPES: &str = "AnyNode Box Clone Copy Default Drop Eq Err Fn Fragment From Handle \
    Into IntoIterator Iterator Language Node None Ok Option Ord PartialEq Result Self Send Sized \
    Some String Sync SyntaxError Token Tree Vec";

const TAKEN_FIELDS: &str = "field0 inner into span syntax_errors tokens \
    abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return \
    self static struct super trait true try type typeof unsafe unsized use virtual where while yield";

/// The names of one Rust name space.
pub struct Names {
    taken: BTreeSet<String>,
    suffix: &'static str,
}

impl Names {
    pub fn of_types() -> Self {
        Names::new(TAKEN_TYPES, "Node")
    }

    pub fn of_fields() -> Self {
        Names::new(TAKEN_FIELDS, "_")
    }

    /// For one more field of a struct.
    pub fn beside<'a>(fields: impl Iterator<Item = &'a str>) -> Self {
        let mut names = Names::of_fields();
        names.taken.extend(fields.map(str::to_owned));
        names
    }

    pub fn of_tokens() -> Self {
        Names::new("Self ALL", "Token")
    }

    fn new(taken: &str, suffix: &'static str) -> Self {
        Names { taken: taken.split_whitespace().map(str::to_owned).collect(), suffix }
    }

    /// `wanted`, or else that with the suffix, or else that with a number too.
    pub fn claim(&mut self, wanted: &str) -> String {
        let suffixed = format!("{wanted}{}", self.suffix);
        let numbered = (2_usize..).map(|number| format!("{suffixed}{number}"));
        let mut names = [wanted.to_owned(), suffixed.clone()].into_iter().chain(numbered);
        names.find(|name| self.taken.insert(name.clone())).expect("numbers do not run out")
    }
}

/// `if_statement` gives `IfStatement`, `not in` gives `NotIn`, and `<=` gives `LessEqual`.
pub fn type_name(text: &str) -> String {
    let has_words = text.contains(|letter: char| letter.is_ascii_alphanumeric());
    let mut name = String::new();
    let mut starts_word = true;
    for letter in text.chars() {
        match letter {
            'a'..='z' if starts_word => name.push(letter.to_ascii_uppercase()),
            _ if letter.is_ascii_alphanumeric() => name.push(letter),
            '_' | ' ' if has_words => {}
            _ => {
                name +=
                    &sign(letter).map_or_else(|| format!("U{:X}", u32::from(letter)), str::to_owned)
            }
        }
        starts_word = !letter.is_ascii_alphanumeric();
    }
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name
    } else {
        format!("N{name}")
    }
}

/// `typeArguments` gives `type_arguments`.
pub fn field_name(text: &str) -> String {
    let mut name = String::new();
    for letter in text.trim_start_matches('_').chars() {
        if letter.is_ascii_uppercase() && name.ends_with(|last: char| last != '_') {
            name.push('_');
        }
        name.push(if letter.is_ascii_alphanumeric() { letter.to_ascii_lowercase() } else { '_' });
    }
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name
    } else {
        format!("n{name}")
    }
}

fn sign(letter: char) -> Option<&'static str> {
    const SIGNS: &str = "!Bang \"Quote #Hash $Dollar %Percent &Ampersand 'Apostrophe (OpenParen \
        )CloseParen *Star +Plus ,Comma -Minus .Dot /Slash :Colon ;Semicolon <Less =Equal >Greater \
        ?Question @At [OpenBracket \\Backslash ]CloseBracket ^Caret _Underscore `Backtick \
        {OpenBrace |Bar }CloseBrace ~Tilde \nNewline \rReturn \tTab";
    if letter == ' ' {
        Some("Space")
    } else {
        SIGNS.split(' ').find_map(|it| it.strip_prefix(letter))
    }
}
