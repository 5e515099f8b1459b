//! Which bodies are always inlined.
//!
//! Each read has a rare way round, which makes a body look far larger to the compiler than it is.
//! And a call is dear, since it passes handles through memory.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::model::{Aspect, Caching, Function, Role};

/// There may be a copy of a contribution for each kind of its owner.
const NARROW: usize = 4;
/// The method calls that an uncached attribute may bring to each place that reads it.
const CALLS: usize = 24;

pub fn is_always_inlined(aspect: &Aspect, function: &Function) -> bool {
    match function.role {
        // Most return nothing, which then costs nothing.
        Role::Contribution(_) => function.owner.kinds.len() <= NARROW,
        _ => {
            runs_in_place(function)
                && calls_left(aspect, body_of(function), &[function], CALLS).is_some()
        }
    }
}

fn runs_in_place(function: &Function) -> bool {
    function.inlines_default()
        && function.declaration().is_some_and(|declaration| declaration.caching != Caching::Always)
}

fn body_of(function: &Function) -> TokenStream {
    function.body.as_ref().map(|body| body.stream()).unwrap_or_default()
}

/// Counts the calls in `code`, and in the bodies that would be inlined there. `None` if there are
/// more than `budget`. No body is inlined into itself, so those on the `path` count once.
fn calls_left(
    aspect: &Aspect,
    code: TokenStream,
    path: &[&Function],
    mut budget: usize,
) -> Option<usize> {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else { continue };
        if let (Delimiter::Parenthesis, [.., TokenTree::Punct(dot), TokenTree::Ident(name)]) =
            (group.delimiter(), &tokens[..index])
            && dot.as_char() == '.'
        {
            budget = budget.checked_sub(1)?;
            let is_new = |one: &Function| path.iter().all(|outer| outer.number != one.number);
            let callees =
                aspect.functions.iter().filter(|one| one.name == *name && runs_in_place(one));
            for callee in callees.filter(|one| is_new(one)) {
                budget = calls_left(aspect, body_of(callee), &[path, &[callee]].concat(), budget)?;
            }
        }
        budget = calls_left(aspect, group.stream(), path, budget)?;
    }
    Some(budget)
}
