//! What a contribution and a rewrite rule may return.

use super::convert::{AsRaw, Within};
use crate::api::handle::{AstHandle, Handle};
use crate::nodes::build::Build;
use crate::runtime::computed::rewrite::{Outcome, Site};
use crate::runtime::node::Raw;

pub struct One;
pub struct Many;
pub struct ManyBorrowed;

/// One item or any number. `Form` keeps the two apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "a contribution to a collection of `{I}` cannot return `{Self}`",
    label = "not the collection's item type",
    note = "return one item, an `Option` of one, or anything that iterates over them"
)]
pub trait Items<I, Form> {
    fn items(self) -> impl Iterator<Item = I>;
}

impl<I> Items<I, One> for I {
    #[inline]
    fn items(self) -> impl Iterator<Item = I> {
        std::iter::once(self)
    }
}

impl<I, T: IntoIterator<Item = I>> Items<I, Many> for T {
    #[inline]
    fn items(self) -> impl Iterator<Item = I> {
        self.into_iter()
    }
}

impl<'a, I: Clone + 'a, T: IntoIterator<Item = &'a I>> Items<I, ManyBorrowed> for T {
    fn items(self) -> impl Iterator<Item = I> {
        self.into_iter().cloned()
    }
}

/// One node or any number, each of which has the collection.
#[diagnostic::on_unimplemented(
    message = "a contribution to a collection on `{Owner}` cannot go to `{Self}`",
    label = "not a node that has the collection",
    note = "`to` takes one node, an `Option` of one, or anything that iterates over them"
)]
pub trait Targets<'t, Owner, Form> {
    fn targets(self) -> impl Iterator<Item = Raw<'t>>;
}

impl<'t, Owner, H: Handle<'t> + Within<Owner>> Targets<'t, Owner, One> for H {
    fn targets(self) -> impl Iterator<Item = Raw<'t>> {
        std::iter::once(self.raw())
    }
}

impl<'t, Owner, H: Handle<'t> + Within<Owner>, T: IntoIterator<Item = H>> Targets<'t, Owner, Many>
    for T
{
    fn targets(self) -> impl Iterator<Item = Raw<'t>> {
        self.into_iter().map(|target| target.raw())
    }
}

impl<'t, 'a, Owner, H: Handle<'t> + Within<Owner> + 'a, T: IntoIterator<Item = &'a H>>
    Targets<'t, Owner, ManyBorrowed> for T
{
    fn targets(self) -> impl Iterator<Item = Raw<'t>> {
        self.into_iter().map(H::raw)
    }
}

/// What a rule may return for a node whose type has the handle `H`. `Form` keeps the two apart.
#[diagnostic::on_unimplemented(
    message = "a rewrite of `{H}` cannot return `{Self}`",
    label = "not an `Option` of the rewritten node's own type",
    note = "return `Option<ast::T>` for a fresh subtree, or `Option<T>` for an existing node"
)]
pub trait RuleResult<'t, H, Form> {
    fn outcome(self, site: Site<'t>) -> Option<Outcome>;
}

pub struct Fresh;
pub struct Existing;

#[diagnostic::do_not_recommend]
impl<'t, H: AstHandle<'t, Ast = T>, T: Build> RuleResult<'t, H, Fresh> for Option<T> {
    #[inline]
    fn outcome(self, site: Site<'t>) -> Option<Outcome> {
        Some(site.build(self?))
    }
}

#[diagnostic::do_not_recommend]
impl<'t, H, T: AstHandle<'t, Whole = H>> RuleResult<'t, H, Existing> for Option<T> {
    #[inline]
    fn outcome(self, site: Site<'t>) -> Option<Outcome> {
        Some(Outcome::Existing(site.node().own(self?.raw())))
    }
}
