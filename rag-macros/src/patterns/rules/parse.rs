//! From a rule's function to its steps.

use proc_macro2::Span;
use quote::{ToTokens, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, ExprIf, FnArg, Local, Macro, Pat, Stmt, Token, parse_quote};

use super::checks::{
    PREMISES, condition, constant, constant_value, fail, plain, refutable, unmarked,
};
use super::model::{Claim, Expectation, Let, Nesting, Premise, Step};
use crate::support::errors::suggestion;
use crate::support::tokens::{Engine, path_name, plain_name, pointing_at, shown_at};
use crate::surface::Method;

pub const NO_CONCLUSION: &str = "this rule has a return type, but no conclusion\nhelp: end it with the node's type, or remove the return type";
pub const NO_CONCLUSION_HERE: &str = "in this case the rule has no conclusion\nhelp: end each branch with the node's type, which may be the bottom type; only `if premise!(…)` needs no `else`";
pub const NO_ITEMS: &str = "a rule holds no items\nhelp: move this to the aspect's module";

pub fn statements(method: &Method) -> syn::Result<Vec<Stmt>> {
    let Some(body) = &method.body else {
        let message = "a rule needs a body\nhelp: to declare an attribute, mark it `#[syn]`";
        return fail(&method.signature.ident, message);
    };
    Ok(syn::parse2::<syn::Block>(body.to_token_stream())?.stmts)
}

pub fn rule(method: &Method, concludes: bool) -> syn::Result<Vec<Step>> {
    let name = &method.signature.ident;
    let statements = statements(method)?;
    let fields = method.signature.inputs.iter().skip(1).map(field);
    let mut all = fields.collect::<syn::Result<Vec<Step>>>()?;
    all.extend(steps(&statements, concludes)?);
    if let Some(at) = first_previous(&all).filter(|_| !method.is_bare_refinement()) {
        let message = "`previous!` stands for the premises of the rule that this one refines\nhelp: mark this one `#[refine]`";
        return Err(syn::Error::new(at, message));
    }
    if concludes && !is_concluded(&all) {
        return fail(name, NO_CONCLUSION);
    }
    Ok(all)
}

fn first_previous(steps: &[Step]) -> Option<Span> {
    steps.iter().find_map(|step| match step {
        Step::Previous(at) => Some(*at),
        Step::Nested(_, branches) => branches.iter().find_map(|steps| first_previous(steps)),
        _ => None,
    })
}

/// Of a last `if` or `match`, `concluding` has checked each branch.
fn is_concluded(steps: &[Step]) -> bool {
    match steps.last() {
        Some(Step::Conclusion(_)) => true,
        Some(Step::Nested(_, branches)) => branches.iter().any(|steps| is_concluded(steps)),
        _ => false,
    }
}

/// A branch with no conclusion would give the bottom type, and no error to account for it.
fn concluding(steps: Vec<Step>, concludes: bool, at: impl ToTokens) -> syn::Result<Vec<Step>> {
    if concludes && !is_concluded(&steps) {
        return fail(at, NO_CONCLUSION_HERE);
    }
    Ok(steps)
}

/// `index: Expr` stands for `let index: Expr = self.index();`.
pub fn field(parameter: &FnArg) -> syn::Result<Step> {
    if let FnArg::Typed(typed) = parameter
        && let Pat::Ident(syn::PatIdent { ident, .. }) = &*typed.pat
    {
        unmarked(&typed.attrs)?;
        let value = quote_spanned!(shown_at(ident.span())=> self.#ident());
        let pattern = constant(&Pat::Type(typed.clone()))?;
        let value = parse_quote!(#value);
        return Ok(Step::Let(Let { pattern, value, is_parameter: true, is_needed: false.into() }));
    }
    fail(
        parameter,
        "a rule's parameters are fields or attributes of its node\nhelp: name one, as in `index: Expr`",
    )
}

/// With `concludes`, a last expression is the conclusion.
fn steps(statements: &[Stmt], concludes: bool) -> syn::Result<Vec<Step>> {
    let (last, earlier) = match statements {
        [earlier @ .., Stmt::Expr(last, None)] if concludes => (last_steps(last), earlier),
        all => (Ok(Vec::new()), all),
    };
    let step = |statement: &Stmt| match statement {
        Stmt::Local(local) => binding(local),
        Stmt::Macro(call) => {
            let attrs = call.attrs.clone();
            let mac = call.mac.clone();
            step(&Expr::Macro(syn::ExprMacro { attrs, mac }), false)
        }
        Stmt::Expr(expr, _) => step(expr, false),
        Stmt::Item(item) => fail(item, NO_ITEMS),
    };
    let mut all = earlier.iter().map(step).collect::<syn::Result<Vec<Step>>>()?;
    all.extend(last?);
    Ok(all)
}

/// A conclusion. If it is `premise!(result)`, that is a premise and then its value.
fn last_steps(expr: &Expr) -> syn::Result<Vec<Step>> {
    Ok(match (step(expr, true)?, premise_call(expr)) {
        (Step::Premise(Premise { error: None, .. }), Some(call)) => {
            let value = parse_quote!(__concluded);
            let premise = premise(call, Some(&parse_quote!(__concluded)))?;
            vec![Step::Premise(premise), Step::Conclusion(value)]
        }
        (other, _) => vec![other],
    })
}

pub fn value_of(local: &Local) -> syn::Result<&Expr> {
    unmarked(&local.attrs)?;
    let Some(init) = local.init.as_ref().filter(|init| init.diverge.is_none()) else {
        return fail(
            local,
            "in a rule, a `let` has a value and no `else`\nhelp: to demand a pattern, write `let PATTERN = premise!(value, error);`",
        );
    };
    Ok(&init.expr)
}

fn binding(local: &Local) -> syn::Result<Step> {
    let value = value_of(local)?;
    match premise_call(value) {
        Some(call) => premise(call, Some(&local.pat)).map(Step::Premise),
        None => {
            let pattern = constant(&local.pat)?;
            let value = constant_value(value)?;
            Ok(Step::Let(Let { pattern, value, is_parameter: false, is_needed: false.into() }))
        }
    }
}

fn step(expr: &Expr, concludes: bool) -> syn::Result<Step> {
    if let Expr::Macro(syn::ExprMacro { attrs, .. })
    | Expr::ForLoop(syn::ExprForLoop { attrs, .. })
    | Expr::If(ExprIf { attrs, .. })
    | Expr::Match(syn::ExprMatch { attrs, .. }) = expr
    {
        unmarked(attrs)?;
    }
    if let Some(call) = premise_call(expr) {
        return premise(call, None).map(Step::Premise);
    }
    match expr {
        Expr::ForLoop(each) => {
            let nesting = Nesting::For(constant(&each.pat)?, plain(&each.expr)?);
            Ok(Step::Nested(nesting, vec![steps(&each.body.stmts, false)?]))
        }
        Expr::If(choice) => conditional(choice, concludes),
        Expr::Match(choice) => {
            let head = |arm: &syn::Arm| {
                unmarked(&arm.attrs)?;
                let guard = arm.guard.as_ref().map(|(_, guard)| condition(guard)).transpose()?;
                Ok((constant(&arm.pat)?, guard))
            };
            let heads = choice.arms.iter().map(head).collect::<syn::Result<_>>()?;
            let branches = choice
                .arms
                .iter()
                .map(|arm| concluding(branch(&arm.body, concludes)?, concludes, &arm.pat));
            let nesting = Nesting::Match(plain(&choice.expr)?, heads);
            Ok(Step::Nested(nesting, branches.collect::<syn::Result<_>>()?))
        }
        Expr::Macro(syn::ExprMacro { mac, .. })
            if mac.path.is_ident("previous") && mac.tokens.is_empty() =>
        {
            Ok(Step::Previous(mac.path.span()))
        }
        _ if concludes => plain(expr).map(Step::Conclusion),
        Expr::Macro(call) if call.mac.path.is_ident("expect") => {
            expectation(&call.mac).map(Step::Expectation)
        }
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

/// `expect!(value, ty)` or `expect!(args[index], ty)`.
fn expectation(call: &Macro) -> syn::Result<Expectation> {
    let name = |expr: &Expr| match expr {
        Expr::Path(name) => name.path.get_ident().cloned(),
        _ => None,
    };
    let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
    let found = match Vec::from_iter(&arguments)[..] {
        [Expr::Index(item), ty] => {
            name(&item.expr).zip(name(&item.index)).map(|(list, index)| (list, Some(index), ty))
        }
        [child, ty] => name(child).map(|child| (child, None, ty)),
        _ => None,
    };
    let Some((child, index, ty)) = found else {
        let message = "`expect!` takes a child field and a type\nhelp: write `expect!(value, ty)`, or for each item of a list `expect!(args[index], ty)`";
        return fail(call, message);
    };
    Ok(Expectation { child, index, ty: plain(ty)? })
}

fn conditional(choice: &ExprIf, concludes: bool) -> syn::Result<Step> {
    let (pattern, tested) = match &*choice.cond {
        Expr::Let(test) => (Some(&*test.pat), &*test.expr),
        whole => (None, whole),
    };
    let nesting = match premise_call(tested) {
        Some(call) => Nesting::IfPremise(premise(call, pattern)?),
        None => Nesting::If(condition(&choice.cond)?),
    };
    let then = steps(&choice.then_branch.stmts, concludes)?;
    let then = concluding(then, concludes, &choice.cond)?;
    let must_conclude = concludes && matches!(nesting, Nesting::If(_));
    let otherwise = match &choice.else_branch {
        Some((word, body)) => concluding(branch(body, concludes)?, must_conclude, word)?,
        None => concluding(Vec::new(), must_conclude, choice.if_token)?,
    };
    Ok(Step::Nested(nesting, vec![then, otherwise]))
}

fn branch(body: &Expr, concludes: bool) -> syn::Result<Vec<Step>> {
    match body {
        Expr::Block(body) => steps(&body.block.stmts, concludes),
        Expr::Tuple(unit) if unit.elems.is_empty() => Ok(Vec::new()),
        _ if concludes => last_steps(body),
        _ => Ok(vec![step(body, false)?]),
    }
}

fn premise_call(expr: &Expr) -> Option<&Macro> {
    let Expr::Macro(call) = expr else { return None };
    PREMISES.iter().any(|name| call.mac.path.is_ident(name)).then_some(&call.mac)
}

/// `premise!(result)`, whose error is the `Err`.
fn success(result: &Expr, pattern: Option<&Pat>, span: Span) -> syn::Result<Premise> {
    if let Some(pattern) = pattern.filter(|pattern| !is_names(pattern)) {
        return fail(
            pattern,
            "a premise without an error takes a `Result`, and only names its value\nhelp: to demand a pattern, write `let PATTERN = premise!(value, error);`",
        );
    }
    let pattern = pattern.map_or(Ok(parse_quote!(_)), constant)?;
    let private = Engine::find().private();
    let result = pointing_at(result, quote!(#private::premise_without_error(#result)));
    let claim =
        Claim::Matches(parse_quote!(::core::result::Result::Ok(#pattern)), parse_quote!(#result));
    Ok(Premise { claim, error: None, span })
}

fn is_names(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(name) => {
            name.subpat.is_none() && !plain_name(&name.ident).starts_with(char::is_uppercase)
        }
        Pat::Tuple(tuple) => tuple.elems.iter().all(is_names),
        other => matches!(other, Pat::Wild(_)),
    }
}

pub fn premise(call: &Macro, pattern: Option<&Pat>) -> syn::Result<Premise> {
    let name = path_name(&call.path);
    let span = call.path.span();
    let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
    let arguments = arguments.iter().map(plain).collect::<syn::Result<Vec<Expr>>>()?;
    let (claim, error) = match (name.as_str(), &arguments[..], pattern) {
        ("premise", [result], _) => return success(result, pattern, span),
        ("premise", [test @ Expr::Let(_), _], _) => {
            return fail(
                test,
                "the pattern goes in front\nhelp: write `let PATTERN = premise!(value, error);`",
            );
        }
        ("premise", [value, error], Some(pattern)) => {
            (Claim::Matches(refutable(pattern)?, value.clone()), error)
        }
        ("premise", [test, error], None) => (Claim::Holds(test.clone()), error),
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
    Ok(Premise { claim, error: Some(error.clone()), span })
}
