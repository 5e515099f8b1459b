//! Finds paths in tokens, so that those in the bodies of macros count too.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Its segments. A glob ends in `*`.
pub type Path = Vec<String>;

const QUOTING: [&str; 4] = ["quote", "quote_spanned", "parse_quote", "parse_quote_spanned"];

/// All paths of several segments, with the braces of a `use` multiplied out. Those that are quoted
/// or start with `$crate` are left out: they become code of whoever calls the macro.
pub fn paths_in(tokens: TokenStream) -> Vec<Path> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut found = Vec::new();
    let mut rest = &tokens[..];
    loop {
        rest = match rest {
            [] => return found,
            [TokenTree::Group(group), rest @ ..] => {
                found.extend(paths_in(group.stream()));
                rest
            }
            [TokenTree::Ident(name), bang, TokenTree::Group(_), rest @ ..]
                if is(bang, '!') && QUOTING.iter().any(|quoting| name == quoting) =>
            {
                rest
            }
            [dollar, rest @ ..] if is(dollar, '$') => take_path(rest).1,
            [TokenTree::Ident(_), ..] => {
                let (paths, rest) = take_path(rest);
                found.extend(paths.into_iter().filter(|path| path.len() > 1));
                rest
            }
            [_, rest @ ..] => rest,
        };
    }
}

/// The path or the tree of paths at the start, and the tokens after it.
fn take_path(tokens: &[TokenTree]) -> (Vec<Path>, &[TokenTree]) {
    match tokens {
        [TokenTree::Ident(name), one, other, rest @ ..] if is(one, ':') && is(other, ':') => {
            let (tails, rest) = take_path(rest);
            let prepend = |tail: Path| [name.to_string()].into_iter().chain(tail).collect();
            (tails.into_iter().map(prepend).collect(), rest)
        }
        [TokenTree::Ident(name), rest @ ..] => (vec![vec![name.to_string()]], rest),
        [star, rest @ ..] if is(star, '*') => (vec![vec!["*".into()]], rest),
        [TokenTree::Group(group), rest @ ..] if group.delimiter() == Delimiter::Brace => {
            let inner: Vec<TokenTree> = group.stream().into_iter().collect();
            (inner.split(|token| is(token, ',')).flat_map(|item| take_path(item).0).collect(), rest)
        }
        _ => (vec![Path::new()], tokens),
    }
}

fn is(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}
