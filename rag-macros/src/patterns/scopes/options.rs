//! Reads what stands between the parentheses of a scope marker.

use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Expr, ExprClosure, Ident, Token, parse_quote};

use super::model::{Inheritance, Rank, Scope, Test};
use crate::support::errors::suggestion;
use crate::support::tokens::plain_name;

/// Reads options up to the end, with a comma between any two. `read` takes what follows a name.
pub fn options(
    input: ParseStream<'_>,
    known: &[&str],
    mut read: impl FnMut(&Ident) -> syn::Result<()>,
) -> syn::Result<()> {
    let mut given = Vec::new();
    while !input.is_empty() {
        let name = input.call(Ident::parse_any)?;
        let label = plain_name(&name);
        if !known.contains(&label.as_str()) {
            let help = suggestion(&label, known, "options");
            return Err(syn::Error::new_spanned(
                name,
                format!("there is no option `{label}` here\nhelp: {help}"),
            ));
        }
        if given.contains(&label) {
            return Err(syn::Error::new_spanned(name, format!("`{label}` is given twice")));
        }
        given.push(label);
        read(&name)?;
        end_of_argument(input)?;
    }
    Ok(())
}

pub fn end_of_argument(input: ParseStream<'_>) -> syn::Result<()> {
    if input.is_empty() { Ok(()) } else { input.parse::<Token![,]>().map(drop) }
}

/// `= value`.
pub fn value<T: syn::parse::Parse>(input: ParseStream<'_>) -> syn::Result<T> {
    input.parse::<Token![=]>()?;
    input.parse()
}

/// `= |parameter| condition`.
pub fn test(input: ParseStream<'_>, parameter: &str) -> syn::Result<Test> {
    match value(input)? {
        Expr::Closure(ExprClosure { mut inputs, body, .. }) if inputs.len() == 1 => {
            let parameter = match inputs.pop().expect("it has one").into_value() {
                syn::Pat::Type(typed) => *typed.pat,
                pattern => pattern,
            };
            Ok(Test { parameter, body: *body })
        }
        other => {
            let message = format!(
                "expected a closure with one parameter\nhelp: write `|{parameter}| condition`"
            );
            Err(syn::Error::new_spanned(other, message))
        }
    }
}

/// An expression, the one option `name = expression`, or both.
pub fn with_option(
    input: ParseStream<'_>,
    name: &str,
) -> syn::Result<(Option<Expr>, Option<Expr>)> {
    let mut first = None;
    if !is_at_option(input) {
        first = Some(input.parse()?);
        end_of_argument(input)?;
    }
    let mut option = None;
    options(input, &[name], |_| value(input).map(|value| option = Some(value)))?;
    Ok((first, option))
}

pub fn inheritance(input: ParseStream<'_>) -> syn::Result<Inheritance> {
    let scopes = input.parse()?;
    end_of_argument(input)?;
    let mut edge = Inheritance {
        scopes,
        rank: Rank::Equal,
        filter: None,
        region: None,
        is_qualified: false,
        option: None,
    };
    options(input, &["rank", "only", "private", "qualified"], |name| {
        edge.option.get_or_insert_with(|| name.clone());
        match plain_name(name).as_str() {
            "rank" => edge.rank = rank(value(input)?)?,
            "only" => edge.filter = Some(test(input, "decl")?),
            "private" if input.peek(Token![=]) => edge.region = Some(value(input)?),
            "private" => edge.region = Some(parse_quote!(self)),
            _ => edge.is_qualified = true,
        }
        Ok(())
    })?;
    Ok(edge)
}

fn rank(word: Ident) -> syn::Result<Rank> {
    match plain_name(&word).as_str() {
        "depth" => Ok(Rank::Depth),
        "position" => Ok(Rank::Position),
        _ => Err(syn::Error::new_spanned(
            word,
            "scopes are ranked by `depth` or by `position`\nhelp: without a rank they count equally",
        )),
    }
}

/// `globals`, or `params, body.. in body`, perhaps with `nested = |name| condition` at the end.
pub fn binds(input: ParseStream<'_>, scope: &mut Scope) -> syn::Result<()> {
    let mut deep = Vec::new();
    let sources = each_name(input, |name| {
        if name != "self" && input.parse::<Option<Token![..]>>()?.is_some() {
            deep.push(name.clone());
        }
        Ok(())
    })?;
    let over = viewers(input)?;
    options(input, &["nested"], |_| test(input, "name").map(|test| scope.nested = Some(test)))?;
    scope.sources = sources;
    scope.deep = deep;
    scope.over = over;
    Ok(())
}

/// `body in condition`.
pub fn extends(input: ParseStream<'_>) -> syn::Result<(Vec<Ident>, Vec<Ident>)> {
    let scopes = names(input)?;
    Ok((scopes, viewers(input)?))
}

/// `iterable, outside = node`.
pub fn detour(input: ParseStream<'_>) -> syn::Result<(Vec<Ident>, Expr)> {
    let children = names(input)?;
    let mut outside = None;
    options(input, &["outside"], |_| value(input).map(|node| outside = Some(node)))?;
    let usage = "expected children, and where their lookups go on\nhelp: write `#[barrier(child, outside = node)]`, or a bare `#[barrier]`";
    Ok((children, outside.ok_or_else(|| input.error(usage))?))
}

pub fn names(input: ParseStream<'_>) -> syn::Result<Vec<Ident>> {
    each_name(input, |_| Ok(()))
}

/// `in body`, or nothing.
fn viewers(input: ParseStream<'_>) -> syn::Result<Vec<Ident>> {
    let over = match input.parse::<Option<Token![in]>>()? {
        Some(_) => names(input)?,
        None => Vec::new(),
    };
    if input.is_empty() || is_at_option(input) {
        Ok(over)
    } else {
        Err(input.error("expected `,` or `in`"))
    }
}

/// `suffix` reads what may follow a name.
fn each_name(
    input: ParseStream<'_>,
    mut suffix: impl FnMut(&Ident) -> syn::Result<()>,
) -> syn::Result<Vec<Ident>> {
    let mut names = Vec::new();
    loop {
        if !input.peek(Ident) && !input.peek(Token![self]) {
            return Err(input.error("expected the name of a child"));
        }
        let name = input.call(Ident::parse_any)?;
        if names.contains(&name) {
            return Err(syn::Error::new_spanned(&name, format!("`{name}` is named twice")));
        }
        suffix(&name)?;
        names.push(name);
        if input.parse::<Option<Token![,]>>()?.is_none() || input.is_empty() || is_at_option(input)
        {
            return Ok(names);
        }
    }
}

fn is_at_option(input: ParseStream<'_>) -> bool {
    input.peek(Ident) && input.peek2(Token![=]) && !input.peek2(Token![==])
}
