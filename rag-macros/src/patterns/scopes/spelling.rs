//! Lets `#[named]` give a `String` where a lookup takes a `&str`.

use syn::spanned::Spanned;
use syn::{Block, Expr, Stmt, parse_quote_spanned};

use crate::support::tokens::{Engine, respan, shown_at};

/// Has the tree keep the value of each branch that proves to be a `String`. The branches are taken
/// one by one, so that those which are references are still coerced.
pub fn lend(name: &mut Expr) {
    match name {
        Expr::If(choice) => {
            lend_last(&mut choice.then_branch);
            choice.else_branch.iter_mut().for_each(|(_, branch)| lend(branch));
        }
        Expr::Match(choice) => choice.arms.iter_mut().for_each(|arm| lend(&mut arm.body)),
        Expr::Block(block) => lend_last(&mut block.block),
        Expr::Paren(inner) => lend(&mut inner.expr),
        Expr::Group(inner) => lend(&mut inner.expr),
        // These infer the type of their branches from the type that is expected.
        Expr::MethodCall(call) if call.method == "map_or" || call.method == "map_or_else" => {}
        // It may never return, and then has no type to ask.
        Expr::Macro(call)
            if call.mac.path.segments.last().is_none_or(|it| it.ident != "format") => {}
        Expr::MethodCall(_) | Expr::Call(_) | Expr::Macro(_) | Expr::Binary(_) | Expr::Path(_) => {
            let private = respan(Engine::find().private(), shown_at(name.span()));
            let receiver = quote::quote!(self);
            *name = parse_quote_spanned!(shown_at(name.span())=> #private::Name(#name).__lent(#receiver));
        }
        _ => {}
    }
}

fn lend_last(block: &mut Block) {
    if let Some(Stmt::Expr(last, None)) = block.stmts.last_mut() {
        lend(last);
    }
}
