//! From the statements of an inference rule to the body of its equation, which gives the
//! conclusion as an `Option`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, ExprIf, Ident, Local, Macro, Pat, Stmt, Token};

use super::expressions::{expression, gives_type};
use crate::patterns::rules::checks::{condition, constant, fail, unmarked};
use crate::patterns::rules::model::{Claim, Let, Step};
use crate::patterns::rules::parse::{self, NO_CONCLUSION, NO_CONCLUSION_HERE};
use crate::patterns::rules::variables::{Variables, bound_by, bound_by_condition};
use crate::support::errors::suggestion;
use crate::support::tokens::{Engine, path_name, plain_name, pointing_at, shown_at};
use crate::surface::Method;

const STEPS: [&str; 6] = ["has_type", "unify", "premise", "type_of", "generalize", "previous"];

pub fn rule(method: &Method) -> syn::Result<TokenStream> {
    let concludes = matches!(method.signature.output, syn::ReturnType::Type(..));
    let statements = parse::statements(method)?;
    let mut code =
        quote!(if let __term @ ::core::option::Option::Some(_) = __solver.forward_to(self) {
            return __term;
        });
    for parameter in method.signature.inputs.iter().skip(1) {
        if let Step::Let(Let { pattern, value, .. }) = parse::field(parameter)? {
            code.extend(quote!(let #pattern = #value;));
        }
    }
    if concludes && last_expression(&statements).is_none() {
        return fail(&method.signature.ident, NO_CONCLUSION);
    }
    let context = Context { concludes, types: Vec::new(), has_waited: false };
    code.extend(context.block(&statements)?);
    Ok(code)
}

/// What holds at one place in a rule.
#[derive(Clone)]
struct Context {
    /// Whether the last expression of these statements is the conclusion.
    concludes: bool,
    /// The variables that are known to hold types.
    types: Vec<Ident>,
    has_waited: bool,
}

impl Context {
    fn block(&self, statements: &[Stmt]) -> syn::Result<TokenStream> {
        // The steps before it belong to the binding too.
        let generalization = match statements.iter().filter_map(call_of).find(is_generalization) {
            Some(call) if self.has_waited => {
                return fail(call, "`generalize!` cannot depend on what a rule has waited for");
            }
            Some(_) => quote!(__solver.generalize();),
            None => quote!(),
        };
        let steps = self.steps(statements)?;
        Ok(quote!(#generalization #steps))
    }

    fn steps(&self, statements: &[Stmt]) -> syn::Result<TokenStream> {
        if let ([_], Some(last), true) = (statements, last_expression(statements), self.concludes) {
            return self.conclusion(&last);
        }
        let Some((first, rest)) = statements.split_first() else {
            return Ok(quote!(::core::option::Option::None));
        };
        let checking = Context { concludes: false, ..self.clone() };
        let step = match first {
            Stmt::Local(local) => return self.binding(local, rest),
            Stmt::Macro(call) => unmarked(&call.attrs).and_then(|()| checking.demand(&call.mac))?,
            Stmt::Expr(expr, _) => checking.step(expr)?,
            Stmt::Item(item) => return fail(item, parse::NO_ITEMS),
        };
        let rest = self.steps(rest)?;
        Ok(quote!(#step #rest))
    }

    fn conclusion(&self, expr: &Expr) -> syn::Result<TokenStream> {
        match expr {
            Expr::If(_) | Expr::Match(_) => self.choice(expr),
            Expr::Macro(call) if is_generalization(&&call.mac) => {
                match &arguments(&call.mac)?[..] {
                    [ty] => self.conclusion(ty),
                    _ => usage(&call.mac, "type"),
                }
            }
            _ => {
                let term = self.term(expr)?;
                Ok(quote!(::core::option::Option::Some(#term)))
            }
        }
    }

    fn step(&self, expr: &Expr) -> syn::Result<TokenStream> {
        let private = Engine::find().private();
        match expr {
            Expr::Macro(call) => self.demand(&call.mac),
            Expr::If(_) | Expr::Match(_) => {
                let choice = self.choice(expr)?;
                Ok(quote!(let _: ::core::option::Option<#private::Term> = #choice;))
            }
            Expr::ForLoop(each) => {
                let pattern = constant(&each.pat)?;
                let items = self.value(&each.expr)?;
                let body = self.hiding(&bound_by(&pattern)).block(&each.body.stmts)?;
                // One item that is in error does not hide the errors of the next.
                Ok(quote!(for #pattern in #items {
                    #private::attempt(|| { let _: ::core::option::Option<#private::Term> = { #body }; ::core::option::Option::Some(()) });
                }))
            }
            _ => fail(
                expr,
                "this is neither a demand nor the conclusion\nhelp: a demand is `has_type!(node, ty);`, and a conclusion is the last expression of a rule that has a return type",
            ),
        }
    }

    /// A macro that stands as a statement.
    fn demand(&self, call: &Macro) -> syn::Result<TokenStream> {
        let name = path_name(&call.path);
        let at = shown_at(call.path.span());
        let solver = quote!(__solver);
        let (demand, error) = match (name.as_str(), &arguments(call)?[..]) {
            ("has_type", [node, ty, error @ ..]) if error.len() < 2 => {
                let node = self.value(node)?;
                let ty = self.term(ty)?;
                (quote_spanned!(at=> #solver.has_type(#node, #ty)), error.first().cloned())
            }
            ("unify", [found, expected, error @ ..]) if error.len() < 2 => {
                let found = self.term(found)?;
                let expected = self.term(expected)?;
                (quote_spanned!(at=> #solver.unify(#found, #expected)), error.first().cloned())
            }
            ("premise", _) => {
                let (test, report) = self.premise(call, None)?;
                return Ok(quote!(if #test {} else { #report }));
            }
            ("type_of", [node]) => {
                let node = self.value(node)?;
                return Ok(quote_spanned!(at=> #solver.infer(#node);));
            }
            ("previous", []) => return Ok(quote_spanned!(at=> previous(#solver);)),
            ("generalize", []) => return Ok(quote!()),
            ("has_type", _) => return usage(call, "node, type"),
            ("unify", _) => return usage(call, "found, expected"),
            ("type_of", _) => return usage(call, "node"),
            ("previous" | "generalize", _) => return usage(call, ""),
            _ => {
                let help = suggestion(&name, &STEPS, "steps");
                let message = format!("`{name}!` is no step of an inference rule\nhelp: {help}");
                return fail(&call.path, &message);
            }
        };
        Ok(match error.map(|error| self.value(&error)).transpose()? {
            Some(error) => quote_spanned!(at=> #solver.blame_with(#demand, #error);),
            None => quote_spanned!(at=> #solver.blame(#demand);),
        })
    }

    /// A `premise!` as the condition of an `if`, and the statement that reports it.
    fn premise(
        &self,
        call: &Macro,
        pattern: Option<&Pat>,
    ) -> syn::Result<(TokenStream, TokenStream)> {
        let premise = parse::premise(call, pattern)?;
        let grouped = |value: &Expr| {
            let expanded = self.value(value)?;
            syn::Result::Ok(pointing_at(value, quote!((#expanded))))
        };
        let test = match &premise.claim {
            Claim::Holds(test) | Claim::Related(test, ..) => grouped(test)?,
            Claim::Matches(pattern, value) => {
                let value = grouped(value)?;
                let report = premise
                    .error
                    .is_none()
                    .then(|| quote!(.map_err(|__error| __solver.report(__error))));
                quote!(let (#pattern) = #value #report)
            }
        };
        let Some(error) = &premise.error else { return Ok((test, TokenStream::new())) };
        let error = self.value(error)?;
        Ok((test, quote!(__solver.report(#error);)))
    }

    fn binding(&self, local: &Local, rest: &[Stmt]) -> syn::Result<TokenStream> {
        let value = parse::value_of(local)?;
        let pattern = constant(&local.pat)?;
        let mut after = self.hiding(&bound_by(&pattern));
        let binding = match value {
            Expr::Macro(call) if call.mac.path.is_ident("known") => {
                after.has_waited = true;
                return self.wait(&call.mac, &pattern, &after.steps(rest)?);
            }
            Expr::Macro(call) if call.mac.path.is_ident("premise") => {
                let (test, report) = self.premise(&call.mac, Some(&pattern))?;
                quote!(#test else { #report return ::core::option::Option::None };)
            }
            _ => {
                if let (Pat::Ident(name), true) = (&pattern, gives_type(value)) {
                    after.types.push(name.ident.clone());
                }
                let value = self.value(value)?;
                quote!(let #pattern = #value;)
            }
        };
        let rest = after.steps(rest)?;
        Ok(quote!(#binding #rest))
    }

    /// `let PATTERN = known!(ty, error);`, and the `rest` that waits.
    fn wait(&self, call: &Macro, pattern: &Pat, rest: &TokenStream) -> syn::Result<TokenStream> {
        let [ty, error] = &arguments(call)?[..] else { return usage(call, "type, error") };
        let ty = self.term(ty)?;
        let error = self.value(error)?;
        let types = &self.types;
        Ok(quote! {
            // The steps after an enclosing `if` or `for` still need theirs.
            #(let #types = ::core::clone::Clone::clone(&#types);)*
            __solver.when_known(#ty, move |__solver, __shape| {
                let ::core::option::Option::Some(#pattern) = __shape else {
                    __solver.report(#error);
                    return ::core::option::Option::None;
                };
                #rest
            })
        })
    }

    /// An `if` or a `match`, as an expression.
    fn choice(&self, expr: &Expr) -> syn::Result<TokenStream> {
        match expr {
            Expr::If(choice) => self.conditional(choice),
            Expr::Match(choice) => {
                let value = self.value(&choice.expr)?;
                let arms = choice.arms.iter().map(|arm| self.arm(arm));
                let arms = arms.collect::<syn::Result<TokenStream>>()?;
                Ok(quote!(match (#value) { #arms }))
            }
            _ => unreachable!("the caller has matched it"),
        }
    }

    fn arm(&self, arm: &syn::Arm) -> syn::Result<TokenStream> {
        unmarked(&arm.attrs)?;
        let pattern = constant(&arm.pat)?;
        let mut inside = self.hiding(&bound_by(&pattern));
        let mut guard = quote!();
        if let Some((word, test)) = &arm.guard {
            let expanded = inside.value(&condition(test)?)?;
            guard = quote!(#word #expanded);
            inside = inside.hiding(&bound_by_condition(test));
        }
        let body = inside.branch(&arm.body)?;
        Ok(quote!(#pattern #guard => { #body }))
    }

    fn conditional(&self, choice: &ExprIf) -> syn::Result<TokenStream> {
        let (pattern, tested) = match &*choice.cond {
            Expr::Let(test) => (Some(&*test.pat), &*test.expr),
            whole => (None, whole),
        };
        let (test, report) = match tested {
            Expr::Macro(call) if call.mac.path.is_ident("premise") => {
                self.premise(&call.mac, pattern)?
            }
            _ => (self.value(&condition(&choice.cond)?)?, quote!()),
        };
        let inside = self.hiding(&bound_by_condition(&choice.cond));
        let then = inside.concluding(&choice.then_branch.stmts, &choice.cond)?;
        let otherwise = match &choice.else_branch {
            Some((_, body)) => self.branch(body)?,
            None if report.is_empty() => self.concluding(&[], choice.if_token)?,
            None => self.block(&[])?,
        };
        Ok(quote!(if #test { #then } else { #report #otherwise }))
    }

    fn branch(&self, body: &Expr) -> syn::Result<TokenStream> {
        match body {
            Expr::Block(block) => self.concluding(&block.block.stmts, body),
            Expr::Tuple(unit) if unit.elems.is_empty() => self.concluding(&[], body),
            _ => self.block(&[Stmt::Expr(body.clone(), None)]),
        }
    }

    /// A branch with no conclusion would give the bottom type, and no error to account for it.
    fn concluding(&self, statements: &[Stmt], at: impl ToTokens) -> syn::Result<TokenStream> {
        if self.concludes && last_expression(statements).is_none() {
            return fail(at, NO_CONCLUSION_HERE);
        }
        self.block(statements)
    }

    fn hiding(&self, names: &Variables) -> Context {
        let mut inside = self.clone();
        inside.types.retain(|name| !names.contains(&plain_name(name)));
        inside
    }

    fn value(&self, expr: &Expr) -> syn::Result<TokenStream> {
        expression(expr, &self.types.iter().map(plain_name).collect())
    }

    fn term(&self, ty: &Expr) -> syn::Result<TokenStream> {
        let value = self.value(ty)?;
        Ok(quote!(__solver.term(#value)))
    }
}

fn last_expression(statements: &[Stmt]) -> Option<Expr> {
    match statements.last()? {
        Stmt::Expr(Expr::ForLoop(_), _) => None,
        Stmt::Expr(expr, None) => Some(expr.clone()),
        _ => None,
    }
}

fn call_of(statement: &Stmt) -> Option<&Macro> {
    match statement {
        Stmt::Macro(call) => Some(&call.mac),
        Stmt::Expr(Expr::Macro(call), _) => Some(&call.mac),
        _ => None,
    }
}

fn is_generalization(call: &&Macro) -> bool {
    call.path.is_ident("generalize")
}

fn arguments(call: &Macro) -> syn::Result<Vec<Expr>> {
    Ok(Vec::from_iter(call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?))
}

fn usage<T>(call: &Macro, arguments: &str) -> syn::Result<T> {
    let name = path_name(&call.path);
    fail(
        call,
        &format!("this has the wrong number of arguments\nhelp: write `{name}!({arguments})`"),
    )
}
