//! What a rule may not hold, because its slices would not mean what the whole seems to.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, Pat};

pub const PREMISES: [&str; 4] = ["premise", "has_type", "subtype", "same_type"];

const NO_STATE: &str = "a rule's variables do not change, since each premise is checked on its own\nhelp: compute the value in one expression, which may be a block";

/// An expression may run in several slices, and so must hide no premise and no jump.
pub fn plain(expr: &Expr) -> syn::Result<Expr> {
    let mut jumps = Jumps { enclosed: false, found: Ok(()) };
    jumps.visit_expr(expr);
    jumps.found?;
    check_calls(quote!(#expr)).map(|()| expr.clone())
}

/// The value of a `let`. A slice leaves out the steps that would change it through a borrow.
pub fn constant_value(expr: &Expr) -> syn::Result<Expr> {
    match expr {
        Expr::Reference(syn::ExprReference { mutability: Some(at), .. }) => fail(at, NO_STATE),
        _ => plain(expr),
    }
}

/// A slice leaves out the steps that would change a variable.
pub fn constant(pattern: &Pat) -> syn::Result<Pat> {
    struct Mutable(syn::Result<()>);
    impl Visit<'_> for Mutable {
        fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
            if let Some(at) = pattern.mutability {
                self.0 = fail(at, NO_STATE);
            }
            visit::visit_pat_ident(self, pattern);
        }
    }
    let mut search = Mutable(Ok(()));
    search.visit_pat(pattern);
    search.0.map(|()| pattern.clone())
}

/// The condition of an `if` or a guard, whose `let`s bind variables for further steps.
pub fn condition(expr: &Expr) -> syn::Result<Expr> {
    match expr {
        Expr::Let(test) => drop(constant(&test.pat)?),
        Expr::Binary(chain) => drop((condition(&chain.left)?, condition(&chain.right)?)),
        _ => {}
    }
    plain(expr)
}

/// A premise whose pattern fits every value would never be reported.
pub fn refutable(pattern: &Pat) -> syn::Result<Pat> {
    fn fits_all(pattern: &Pat) -> bool {
        match pattern {
            Pat::Wild(_) | Pat::Rest(_) => true,
            Pat::Ident(name) => match &name.subpat {
                Some((_, inner)) => fits_all(inner),
                None => !name.ident.to_string().starts_with(char::is_uppercase),
            },
            Pat::Paren(inner) => fits_all(&inner.pat),
            Pat::Reference(inner) => fits_all(&inner.pat),
            Pat::Tuple(parts) => parts.elems.iter().all(fits_all),
            Pat::Or(choices) => choices.cases.iter().any(fits_all),
            _ => false,
        }
    }
    match pattern {
        Pat::Type(typed) => fail(&typed.ty, "a premise's pattern has no type\nhelp: remove it"),
        _ if fits_all(pattern) => fail(
            pattern,
            "this pattern fits every value, so the premise cannot fail\nhelp: demand a form, as in `let Some(decl) = premise!(…);`, or test a condition with `if premise!(…) { … }`",
        ),
        _ => constant(pattern),
    }
}

/// Slices are built from a step's parts, so a `#[cfg]` on it would be lost.
pub fn unmarked(attributes: &[Attribute]) -> syn::Result<()> {
    match attributes.iter().find(|attribute| !attribute.path().is_ident("doc")) {
        Some(found) => fail(found, "a step of a rule takes no attribute\nhelp: put it on the rule"),
        None => Ok(()),
    }
}

pub fn fail<T>(at: impl ToTokens, message: &str) -> syn::Result<T> {
    Err(syn::Error::new_spanned(at, message))
}

/// Finds a jump out of an expression.
struct Jumps {
    /// Whether a loop or a labelled block of the expression itself lies around this point.
    enclosed: bool,
    found: syn::Result<()>,
}

impl Visit<'_> for Jumps {
    fn visit_expr(&mut self, expr: &Expr) {
        let outer = self.enclosed;
        match expr {
            Expr::Closure(_) => return,
            Expr::Return(_) => {
                self.found = fail(
                    expr,
                    "a rule does not return early\nhelp: choose between conclusions with `if` or `match`; `?` gives up with the bottom type",
                );
            }
            Expr::Break(_) | Expr::Continue(_) if !outer => {
                self.found = fail(
                    expr,
                    "a rule's loop checks every item\nhelp: put the premises in an `if`, or filter the items; `?` gives up on one item",
                );
            }
            Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_) => self.enclosed = true,
            Expr::Block(block) if block.label.is_some() => self.enclosed = true,
            _ => {}
        }
        visit::visit_expr(self, expr);
        self.enclosed = outer;
    }

    fn visit_item(&mut self, _: &syn::Item) {}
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
