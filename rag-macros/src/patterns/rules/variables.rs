//! Which variables a step reads and binds. That decides which premises build on which.

use std::collections::HashSet;

use proc_macro2::{TokenStream, TokenTree};
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Pat, Token};

use crate::support::tokens::plain_name;

pub type Variables = HashSet<String>;

/// The free variables.
pub fn read_by(expr: &Expr) -> Variables {
    let mut search = Search::default();
    search.visit_expr(expr);
    search.free
}

pub fn bound_by(pattern: &Pat) -> Variables {
    let mut search = Search::default();
    search.visit_pat(pattern);
    search.bound.into_iter().collect()
}

/// What the `let`s of an `if` or a guard bind.
pub fn bound_by_condition(condition: &Expr) -> Variables {
    let mut search = Search::default();
    search.visit_expr(condition);
    search.bound.into_iter().collect()
}

#[derive(Default)]
struct Search {
    bound: Vec<String>,
    free: Variables,
}

impl Search {
    fn read(&mut self, name: String) {
        if !self.bound.contains(&name) {
            self.free.insert(name);
        }
    }

    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        visit(self);
        self.bound.truncate(outer);
    }

    /// `{name}` and `{:name$}` in what may be a format string.
    fn captures(&mut self, text: &str) {
        for argument in text.replace("{{", "").split('{').skip(1) {
            let argument = argument.split('}').next().unwrap_or_default();
            let (name, format) = argument.split_once(':').unwrap_or((argument, ""));
            self.read(name.trim().to_owned());
            for width in format.split_inclusive('$').filter_map(|part| part.strip_suffix('$')) {
                let word = width.rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_');
                word.take(1).for_each(|word| self.read(word.trim_start_matches('0').to_owned()));
            }
        }
    }

    /// The arguments of what may be `format!`, where `name = value` hides a variable from the text.
    fn arguments(&mut self, arguments: &Punctuated<Expr, Token![,]>) {
        let mut names = Vec::new();
        let mut texts = Vec::new();
        for argument in arguments {
            if let Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) = argument {
                texts.push(text.value());
            } else if let Expr::Assign(named) = argument
                && let Expr::Path(name) = &*named.left
            {
                names.extend(name.path.get_ident().map(plain_name));
                self.visit_expr(&named.right);
            } else {
                self.visit_expr(argument);
            }
        }
        self.scoped(|search| {
            search.bound.extend(names);
            texts.iter().for_each(|text| search.captures(text));
        });
    }

    /// In a macro of unknown syntax, any name may be a variable, unless it follows one dot.
    fn tokens(&mut self, tokens: TokenStream) {
        let mut dots = 0;
        for token in tokens {
            match &token {
                TokenTree::Ident(name) if dots != 1 => self.read(plain_name(name)),
                TokenTree::Group(group) => self.tokens(group.stream()),
                TokenTree::Literal(literal) => self.captures(&literal.to_string()),
                _ => {}
            }
            let is_dot = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '.');
            dots = if is_dot { dots + 1 } else { 0 };
        }
    }
}

impl Visit<'_> for Search {
    fn visit_expr_path(&mut self, path: &syn::ExprPath) {
        if let Some(name) = path.path.get_ident() {
            self.read(plain_name(name));
        }
    }

    /// A capital marks a constant or a variant, such as `None`.
    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        let name = plain_name(&pattern.ident);
        if !name.starts_with(char::is_uppercase) {
            self.bound.push(name);
        }
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let matches = |input: syn::parse::ParseStream<'_>| {
            let value = input.parse::<Expr>()?;
            let _ = input.parse::<Token![,]>()?;
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
            input.parse::<Option<Token![,]>>().map(|_| (value, pattern, guard))
        };
        if call.path.segments.last().is_some_and(|last| last.ident == "matches")
            && let Ok((value, pattern, guard)) = call.parse_body_with(matches)
        {
            self.visit_expr(&value);
            return self.scoped(|search| {
                search.visit_pat(&pattern);
                guard.iter().for_each(|guard| search.visit_expr(guard));
            });
        }
        match call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) {
            Ok(arguments) => self.arguments(&arguments),
            Err(_) => self.tokens(call.tokens.clone()),
        }
    }

    fn visit_local(&mut self, local: &syn::Local) {
        local.init.iter().for_each(|init| self.visit_local_init(init));
        self.visit_pat(&local.pat);
    }

    fn visit_expr_let(&mut self, test: &syn::ExprLet) {
        self.visit_expr(&test.expr);
        self.visit_pat(&test.pat);
    }

    fn visit_expr_if(&mut self, choice: &syn::ExprIf) {
        self.scoped(|search| {
            search.visit_expr(&choice.cond);
            search.visit_block(&choice.then_branch);
        });
        choice.else_branch.iter().for_each(|(_, otherwise)| self.visit_expr(otherwise));
    }

    fn visit_expr_for_loop(&mut self, each: &syn::ExprForLoop) {
        self.visit_expr(&each.expr);
        self.scoped(|search| {
            search.visit_pat(&each.pat);
            search.visit_block(&each.body);
        });
    }

    fn visit_expr_while(&mut self, repeat: &syn::ExprWhile) {
        self.scoped(|search| visit::visit_expr_while(search, repeat));
    }

    fn visit_expr_closure(&mut self, closure: &syn::ExprClosure) {
        self.scoped(|search| visit::visit_expr_closure(search, closure));
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.scoped(|search| visit::visit_arm(search, arm));
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(|search| visit::visit_block(search, block));
    }
}
