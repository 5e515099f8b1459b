//! The expressions of an inference rule: its macros become calls of the solver.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, Token, parse_quote};

use crate::patterns::rules::checks::{fail, plain};
use crate::patterns::rules::variables::{Variables, bound_by};
use crate::support::tokens::{plain_name, regroup, shown_at};

/// Those whose value is a type.
const OF_TYPES: [&str; 4] = ["fresh", "type_of", "so_far", "previous"];

/// Whether the whole expression is one of the macros that give a type.
pub fn gives_type(expr: &Expr) -> bool {
    matches!(expr, Expr::Macro(call) if OF_TYPES.iter().any(|name| call.mac.path.is_ident(name)))
}

/// The variables in `types` are cloned at each use, so that a rule reads as if types were `Copy`.
pub fn expression(expr: &Expr, types: &Variables) -> syn::Result<TokenStream> {
    let mut expr = plain(expr)?;
    let mut hidden = Hidden(Variables::new());
    hidden.visit_expr(&expr);
    Cloning(&(types - &hidden.0)).visit_expr_mut(&mut expr);
    expand(expr.into_token_stream())
}

/// The names that an expression binds for itself.
struct Hidden(Variables);

impl Visit<'_> for Hidden {
    fn visit_pat(&mut self, pattern: &Pat) {
        self.0.extend(bound_by(pattern));
    }
}

struct Cloning<'a>(&'a Variables);

impl VisitMut for Cloning<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(path) if let Some(name) = path.path.get_ident() => {
                if self.0.contains(&plain_name(name)) {
                    let clone =
                        quote_spanned!(shown_at(name.span())=> ::core::clone::Clone::clone(&#name));
                    *expr = parse_quote!(#clone);
                }
            }
            // It may name an argument of `format!`.
            Expr::Assign(assignment) => self.visit_expr_mut(&mut assignment.right),
            Expr::Reference(reference) if matches!(*reference.expr, Expr::Path(_)) => {}
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token.get_or_insert_default();
        self.visit_expr_mut(&mut field.expr);
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        if let (Ok(mut arguments), false) = (arguments, call.path.is_ident("matches")) {
            arguments.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            call.tokens = arguments.into_token_stream();
        }
    }
}

fn expand(code: TokenStream) -> syn::Result<TokenStream> {
    let mut done: Vec<TokenTree> = Vec::new();
    for token in code {
        let TokenTree::Group(group) = token else {
            done.push(token);
            continue;
        };
        let inner = expand(group.stream())?;
        let call = match &done[..] {
            [.., TokenTree::Ident(name), TokenTree::Punct(bang)] if bang.as_char() == '!' => {
                call(name, &inner)?
            }
            _ => None,
        };
        match call {
            Some(call) => {
                done.truncate(done.len() - 2);
                done.extend(call);
            }
            None => done.push(regroup(&group, inner)),
        }
    }
    Ok(done.into_iter().collect())
}

/// What a macro of this name becomes, if it is one of ours.
fn call(name: &syn::Ident, arguments: &TokenStream) -> syn::Result<Option<TokenStream>> {
    let at = shown_at(name.span());
    let solver = quote!(__solver);
    Ok(Some(match (name.to_string().as_str(), arguments.is_empty()) {
        ("fresh", true) => quote_spanned!(at=> #solver.fresh()),
        ("previous", true) => quote_spanned!(at=> #solver.live(previous(#solver))),
        ("type_of", _) => quote_spanned!(at=> #solver.type_of(#arguments)),
        ("so_far", false) => quote_spanned!(at=> #solver.so_far(#solver.term(#arguments))),
        ("fresh" | "previous", false) => {
            return fail(arguments, &format!("`{name}!` takes nothing"));
        }
        ("so_far", true) => return fail(name, "`so_far!` takes a type"),
        ("unify", _) => {
            return fail(
                name,
                "`unify!` cannot be part of an expression\nhelp: make it a statement",
            );
        }
        ("known", _) => {
            let message = "`known!` cannot be part of an expression\nhelp: write `let PATTERN = known!(ty, error);`";
            return fail(name, message);
        }
        ("generalize", _) => {
            let message = "`generalize!` cannot be part of an expression\nhelp: put it around the whole conclusion";
            return fail(name, message);
        }
        _ => return Ok(None),
    }))
}
