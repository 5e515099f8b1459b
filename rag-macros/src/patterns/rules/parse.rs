//! From a rule's function to its steps.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::Visit;
use syn::{Expr, ExprIf, FnArg, Local, Macro, Pat, Stmt, Token, parse_quote};

use super::model::{Claim, Let, Nesting, Premise, Step};
use crate::aspect::surface::Method;
use crate::support::errors::suggestion;
use crate::support::tokens::{path_name, shown_at};

const PREMISES: [&str; 4] = ["premise", "has_type", "subtype", "same_type"];

pub fn rule(method: &Method, concludes: bool) -> syn::Result<Vec<Step>> {
    let name = &method.signature.ident;
    let Some(body) = &method.body else {
        return fail(name, "a rule needs a body\nhelp: to declare an attribute, mark it `#[syn]`");
    };
    let fields = method.signature.inputs.iter().skip(1).map(field);
    let mut all = fields.collect::<syn::Result<Vec<Step>>>()?;
    all.extend(steps(&syn::parse2::<syn::Block>(body.to_token_stream())?.stmts, concludes)?);
    if concludes && !has_conclusion(&all) {
        return fail(
            name,
            "this rule has a return type, but no conclusion\nhelp: end it with the node's type, or remove the return type",
        );
    }
    Ok(all)
}

fn has_conclusion(steps: &[Step]) -> bool {
    match steps.last() {
        Some(Step::Conclusion(_)) => true,
        Some(Step::Nested(_, branches)) => branches.iter().any(|steps| has_conclusion(steps)),
        _ => false,
    }
}

/// `index: Expr` stands for `let index: Expr = self.index();`.
fn field(parameter: &FnArg) -> syn::Result<Step> {
    if let FnArg::Typed(typed) = parameter
        && let Pat::Ident(syn::PatIdent { ident, .. }) = &*typed.pat
    {
        let value = quote_spanned!(shown_at(ident.span())=> self.#ident());
        let (pattern, value) = (Pat::Type(typed.clone()), parse_quote!(#value));
        return Ok(Step::Let(Let { pattern, value, is_needed: false.into() }));
    }
    fail(
        parameter,
        "a rule's parameters are fields or attributes of its node\nhelp: name one, as in `index: Expr`",
    )
}

/// With `concludes`, a last expression is the conclusion.
fn steps(statements: &[Stmt], concludes: bool) -> syn::Result<Vec<Step>> {
    let step = |(index, statement): (usize, &Stmt)| match statement {
        Stmt::Local(local) => binding(local),
        Stmt::Macro(call) => {
            step(&Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac: call.mac.clone() }), false)
        }
        Stmt::Expr(expr, semicolon) => {
            step(expr, concludes && semicolon.is_none() && index + 1 == statements.len())
        }
        Stmt::Item(item) => {
            fail(item, "a rule holds no items\nhelp: move this to the aspect's module")
        }
    };
    statements.iter().enumerate().map(step).collect()
}

fn binding(local: &Local) -> syn::Result<Step> {
    let Some(init) = local.init.as_ref().filter(|init| init.diverge.is_none()) else {
        return fail(
            local,
            "in a rule, a `let` has a value and no `else`\nhelp: to demand a pattern, write `let PATTERN = premise!(value, error);`",
        );
    };
    match premise_call(&init.expr) {
        Some(call) => premise(call, Some(&local.pat)).map(Step::Premise),
        None => {
            let (pattern, value) = (local.pat.clone(), plain(&init.expr)?);
            Ok(Step::Let(Let { pattern, value, is_needed: false.into() }))
        }
    }
}

fn step(expr: &Expr, concludes: bool) -> syn::Result<Step> {
    if let Some(call) = premise_call(expr) {
        return premise(call, None).map(Step::Premise);
    }
    match expr {
        Expr::ForLoop(each) => {
            let nesting = Nesting::For((*each.pat).clone(), plain(&each.expr)?);
            Ok(Step::Nested(nesting, vec![steps(&each.body.stmts, false)?]))
        }
        Expr::If(choice) => conditional(choice, concludes),
        Expr::Match(choice) => {
            let head = |arm: &syn::Arm| {
                let guard = arm.guard.as_ref().map(|(_, guard)| plain(guard)).transpose()?;
                Ok((arm.pat.clone(), guard))
            };
            let heads = choice.arms.iter().map(head).collect::<syn::Result<_>>()?;
            let branches = choice.arms.iter().map(|arm| branch(&arm.body, concludes));
            let nesting = Nesting::Match(plain(&choice.expr)?, heads);
            Ok(Step::Nested(nesting, branches.collect::<syn::Result<_>>()?))
        }
        _ if concludes => plain(expr).map(Step::Conclusion),
        Expr::Macro(call) => {
            let name = path_name(&call.mac.path);
            let help = suggestion(&name, &PREMISES, "premises");
            fail(&call.mac.path, &format!("`{name}!` is no premise\nhelp: {help}"))
        }
        _ => fail(
            plain(expr)?,
            "this is neither a premise nor the conclusion\nhelp: a premise is `premise!(condition, error);`, and a conclusion is the last expression of a rule that has a return type",
        ),
    }
}

fn conditional(choice: &ExprIf, concludes: bool) -> syn::Result<Step> {
    let (pattern, tested) = match &*choice.cond {
        Expr::Let(test) => (Some(&*test.pat), &*test.expr),
        condition => (None, condition),
    };
    let nesting = match premise_call(tested) {
        Some(call) => Nesting::IfPremise(premise(call, pattern)?),
        None => Nesting::If(plain(&choice.cond)?),
    };
    let otherwise = choice.else_branch.as_ref().map(|(_, otherwise)| branch(otherwise, concludes));
    let then = steps(&choice.then_branch.stmts, concludes)?;
    Ok(Step::Nested(nesting, vec![then, otherwise.transpose()?.unwrap_or_default()]))
}

fn branch(body: &Expr, concludes: bool) -> syn::Result<Vec<Step>> {
    match body {
        Expr::Block(body) => steps(&body.block.stmts, concludes),
        Expr::Tuple(unit) if unit.elems.is_empty() => Ok(Vec::new()),
        _ => Ok(vec![step(body, concludes)?]),
    }
}

fn premise_call(expr: &Expr) -> Option<&Macro> {
    let Expr::Macro(call) = expr else { return None };
    PREMISES.iter().any(|name| call.mac.path.is_ident(name)).then_some(&call.mac)
}

fn premise(call: &Macro, pattern: Option<&Pat>) -> syn::Result<Premise> {
    let (name, span) = (path_name(&call.path), call.path.span());
    let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
    let arguments = arguments.iter().map(plain).collect::<syn::Result<Vec<Expr>>>()?;
    let (claim, error) = match (name.as_str(), &arguments[..], pattern) {
        ("premise", [test @ Expr::Let(_), _], _) => {
            return fail(
                test,
                "the pattern goes in front\nhelp: write `let PATTERN = premise!(value, error);`",
            );
        }
        ("premise", [_, _], Some(Pat::Type(typed))) => {
            return fail(&typed.ty, "a premise's pattern has no type\nhelp: remove it");
        }
        ("premise", [value, error], Some(pattern)) => {
            (Claim::Matches(pattern.clone(), value.clone()), error)
        }
        ("premise", [condition, error], None) => (Claim::Holds(condition.clone()), error),
        (_, [_, _, _], Some(pattern)) if name != "premise" => {
            return fail(
                pattern,
                &format!(
                    "`{name}!` has no value\nhelp: to make other steps depend on it, put them in `if {name}!(…) {{ … }}`"
                ),
            );
        }
        ("has_type", [node, expected, error], _) => {
            let found = quote_spanned!(shown_at(span)=> __type_or_bottom!(#node));
            (Claim::Related(parse_quote!(#found), "is_subtype_of", expected.clone()), error)
        }
        ("subtype", [sub, sup, error], _) => {
            (Claim::Related(sub.clone(), "is_subtype_of", sup.clone()), error)
        }
        ("same_type", [one, other, error], _) => {
            (Claim::Related(one.clone(), "is_equal_to", other.clone()), error)
        }
        _ => {
            let expected = match name.as_str() {
                "premise" if pattern.is_some() => "value",
                "premise" => "condition",
                "has_type" => "node, type",
                _ => "type, type",
            };
            let message = format!(
                "this premise has the wrong number of arguments\nhelp: write `{name}!({expected}, error)`"
            );
            return fail(call, &message);
        }
    };
    Ok(Premise { claim, error: error.clone(), span })
}

/// An expression that may run in several slices, and so must hide no premise.
fn plain(expr: &Expr) -> syn::Result<Expr> {
    struct Returns<'a>(Option<&'a syn::ExprReturn>);
    impl<'a> Visit<'a> for Returns<'a> {
        fn visit_expr_return(&mut self, found: &'a syn::ExprReturn) {
            self.0 = Some(found);
        }

        fn visit_expr_closure(&mut self, _: &'a syn::ExprClosure) {}
        fn visit_item(&mut self, _: &'a syn::Item) {}
    }
    let mut returns = Returns(None);
    returns.visit_expr(expr);
    if let Some(found) = returns.0 {
        return fail(
            found,
            "a rule does not return early\nhelp: choose between conclusions with `if` or `match`; `?` gives up with the bottom type",
        );
    }
    check_calls(quote!(#expr)).map(|()| expr.clone())
}

fn check_calls(tokens: TokenStream) -> syn::Result<()> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        if let [TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(arguments), ..] =
            &tokens[index..]
            && bang.as_char() == '!'
        {
            if name == "type_of" && syn::parse2::<Expr>(arguments.stream()).is_err() {
                return fail(
                    arguments,
                    "`type_of!` takes one node\nhelp: to demand a form of the type, write `let PATTERN = premise!(type_of!(node), error);`",
                );
            }
            if PREMISES.iter().any(|premise| name == premise) {
                return fail(
                    name,
                    "a premise cannot be part of an expression\nhelp: make it a statement, the value of a `let`, or the whole condition of an `if`; for a list, use `for`",
                );
            }
        }
        if let TokenTree::Group(group) = token {
            check_calls(group.stream())?;
        }
    }
    Ok(())
}

fn fail<T>(at: impl ToTokens, message: &str) -> syn::Result<T> {
    Err(syn::Error::new_spanned(at, message))
}
