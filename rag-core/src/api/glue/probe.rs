//! Asks at compile time which traits a user's type has.
//!
//! An inherent constant is preferred to a trait's, but only where its bounds hold.

use std::any::{Any, type_name};
use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::Range;

use rustc_hash::FxHasher;

use super::added::{Extends, extend};
use super::argument::ToldApart;
use super::convert::CopyAst;
use crate::api::syntax::MovableSpans;
use crate::nodes::extent::Extent;
use crate::nodes::grammar::Mover;
use crate::nodes::table::{Data, Table};
use crate::runtime::added::Copier;
use crate::runtime::node::Raw;
use crate::unchecked::records::Row;

pub struct Probe<T: ?Sized>(PhantomData<T>);

/// The answers for a type that lacks the trait.
pub trait Lacks<T> {
    const COPY: bool = false;
    const DROP: bool = false;
    const HASH: bool = false;
    const KEY: bool = false;
    const TOLD_APART: bool = false;
    const HASH_DATA: fn(&dyn Any, &mut FxHasher) = |_, _| {};
    const MOVER: Option<Mover> = None;
    /// The macros report such data, unless a type's spelling hides it from them.
    const NEW_TABLE: fn() -> Table =
        || panic!("a node's data must be `Send` and `Sync`, but is `{}`", type_name::<T>());
    const CLONE: Option<fn(&T) -> T> = None;
    const DEBUG: Option<fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result> = None;
    const EQ: Option<fn(&T, &T) -> bool> = None;
    const TOTAL_EQ: Option<()> = None;
    const HASHER: Option<fn(&T, &mut dyn Hasher)> = None;
    const COPIER: Option<Copier> = None;
    const TO_AST: Option<()> = None;
    const MOVABLE: Option<()> = None;
}

impl<T> Lacks<T> for Probe<T> {}

impl<T: Copy> Probe<T> {
    pub const COPY: bool = true;
}

#[allow(drop_bounds, reason = "only a type's own `Drop` keeps its fields from being moved")]
impl<T: Drop> Probe<T> {
    pub const DROP: bool = true;
}

impl<const N: usize, D: Data + Send + Sync> Probe<Row<N, D>> {
    pub const NEW_TABLE: fn() -> Table = Table::new::<N, D>;
}

impl<T: ToldApart> Probe<T> {
    pub const TOLD_APART: bool = true;
}

impl<T: Hash + Eq + Clone + Send + Sync> Probe<T> {
    pub const KEY: bool = true;
}

impl<T: Hash + 'static> Probe<T> {
    pub const HASH: bool = true;
    pub const HASH_DATA: fn(&dyn Any, &mut FxHasher) =
        |data, hasher| data.downcast_ref::<T>().hash(hasher);
}

impl<T: Clone> Probe<T> {
    pub const CLONE: Option<fn(&T) -> T> = Some(T::clone);
}

impl<T: Debug> Probe<T> {
    pub const DEBUG: Option<fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result> = Some(T::fmt);
}

impl<T: PartialEq> Probe<T> {
    pub const EQ: Option<fn(&T, &T) -> bool> = Some(T::eq);
}

impl<T: Eq> Probe<T> {
    pub const TOTAL_EQ: Option<()> = Some(());
}

impl<T: Hash> Probe<T> {
    pub const HASHER: Option<fn(&T, &mut dyn Hasher)> =
        Some(|value, mut state| value.hash(&mut state));
}

impl<T: Extends<Whole: 'static> + CopyAst> Probe<T> {
    pub const COPIER: Option<Copier> = Some(|node| Box::new(extend(T::copy_node(node))));
}

impl<T: CopyAst> Probe<T> {
    pub const TO_AST: Option<()> = Some(());
}

impl<T: MovableSpans> Probe<T> {
    pub const MOVABLE: Option<()> = Some(());
}

impl<T: From<Range<usize>> + Send + Sync + 'static> Probe<T> {
    pub const MOVER: Option<Mover> = Some(Mover {
        set: |span, range| *span.downcast_mut().expect("a field keeps its type") = T::from(range),
        boxed: |range| Box::new(T::from(range)),
    });
}

/// The type of a `#[span]` field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `#[span]`",
    note = "a span is `Clone` and `Into<Range<usize>>`, giving byte offsets in the source"
)]
pub trait Span: 'static {
    fn range(data: &dyn Any) -> Range<usize>;
}

#[diagnostic::do_not_recommend]
impl<T: Clone + Into<Range<usize>> + 'static> Span for T {
    fn range(data: &dyn Any) -> Range<usize> {
        restored::<T>(data).clone().into()
    }
}

#[diagnostic::do_not_recommend]
impl Span for Extent {
    fn range(data: &dyn Any) -> Range<usize> {
        restored::<Extent>(data).recorded()
    }
}

/// Whether a span field changes. `same` alone does not tell: the `==` of many spans is always true.
#[inline]
pub fn has_moved<T: 'static>(
    old: &T,
    new: &T,
    range: fn(&dyn Any) -> Range<usize>,
    same: impl FnOnce(&T, &T) -> bool,
) -> bool {
    range(old) != range(new) || !same(old, new)
}

pub struct IfCopy<const COPY: bool>;

pub trait Give<'t, T> {
    type Given;
    fn give(value: &'t T) -> Self::Given;
    fn give_span(node: Raw<'t>, stored: &'t T, field: usize) -> Self::Given
    where
        T: 'static;
}

impl<'t, T: Copy> Give<'t, T> for IfCopy<true> {
    type Given = T;

    #[inline]
    fn give(value: &'t T) -> T {
        *value
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_span(node: Raw<'t>, stored: &'t T, field: usize) -> T
    where
        T: 'static,
    {
        node.copied_span(stored, field)
    }
}

impl<'t, T: 't> Give<'t, T> for IfCopy<false> {
    type Given = &'t T;

    #[inline]
    fn give(value: &'t T) -> &'t T {
        value
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_span(node: Raw<'t>, stored: &'t T, field: usize) -> &'t T
    where
        T: 'static,
    {
        node.lent_span(stored, field)
    }
}

/// A data field's value, as the type that the macros gave it.
#[inline]
pub fn restored<T: 'static>(value: &dyn Any) -> &T {
    value.downcast_ref().expect("a field keeps its type")
}
