//! The nodes whose code may end in a fault.

use std::fmt::Display;

use crate::Span;
use crate::aspects::layout::frame_layout::{divides, is_read};
use crate::language::*;

#[derive(Clone, Copy)]
pub(super) enum Site<'t> {
    /// A procedure takes its frame.
    Stack(variant::Global::Proc<'t>),
    Index(variant::Expr::Access<'t>),
    Division(Expr<'t>),
    /// `readi` is called with this argument.
    Input(Expr<'t>),
}

pub(super) fn all(program: Program<'_>) -> impl Iterator<Item = Site<'_>> {
    program.procedures().into_iter().flat_map(|procedure| {
        let in_body = procedure.descendants().filter_map(|node| node.cast()).flat_map(of_expr);
        std::iter::once(Site::Stack(procedure)).chain(in_body)
    })
}

fn of_expr(expr: Expr<'_>) -> impl Iterator<Item = Site<'_>> {
    let own = match expr {
        Expr::Access(access) => access.displacement().is_none().then_some(Site::Index(access)),
        _ => divides(expr).then_some(Site::Division(expr)),
    };
    own.into_iter().chain(is_read(expr).then_some(Site::Input(expr)))
}

impl Site<'_> {
    pub(super) fn eco32_label(self) -> String {
        match self {
            Site::Stack(procedure) => procedure.label().clone(),
            Site::Index(access) => access.label() + ".index",
            Site::Division(division) => division.label() + ".division",
            Site::Input(argument) => argument.label() + ".input",
        }
    }

    pub(super) fn x86_label(self) -> String {
        let suffix = if matches!(self, Site::Stack(_)) { ".stack" } else { "" };
        format!(".L.{}{suffix}", self.eco32_label())
    }

    pub(super) fn span(self) -> Span {
        match self {
            Site::Stack(procedure) => procedure.name_span(),
            Site::Index(access) => access.span(),
            Site::Division(division) => division.span(),
            Site::Input(argument) => {
                let call = argument.parent().and_then(|parent| parent.cast::<Stmt<'_>>());
                call.map_or(argument.span(), |call| call.span())
            }
        }
    }

    /// The register of ECO32 that holds a bad index.
    pub(super) fn index_register(self) -> Option<usize> {
        let Site::Index(access) = self else { return None };
        Some(access.index().register() as usize)
    }

    /// What the fault's name and place leave unsaid. Only `index` can bring a `%` into it.
    pub(super) fn note(self, index: impl Display) -> Option<String> {
        match self {
            Site::Stack(procedure) => Some(format!(
                "the stack has no room for a call of `{:.60}`, whose frame takes {} bytes",
                procedure.name(),
                procedure.frame_size()
            )),
            Site::Index(access) => {
                let Type::Array(array) = access.array().ty() else { return None };
                Some(format!("the index is {index}, and the array's length is {}", array.length()))
            }
            Site::Division(_) | Site::Input(_) => None,
        }
    }
}
