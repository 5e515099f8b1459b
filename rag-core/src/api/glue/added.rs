//! Between an open enum and the plain types that extend it.

use std::any::Any;
use std::fmt;
use std::hash::Hasher;

use super::convert::{AsRaw, CopyAst, View, Within, copy_target};
use crate::api::extension::Extension;
use crate::api::handle::AstHandle;
use crate::api::list::List;
use crate::base::id::Id;
use crate::edit::merge::Merger;
use crate::edit::plain::{Compare, Form, Merge};
use crate::nodes::build::{Build, Builder, Destination};
use crate::nodes::mask::Mask;
use crate::nodes::proxy::{Referent, not_shareable};
use crate::runtime::node::Raw;

pub trait Open: Sized {
    fn extended(extension: Extension<Self>) -> Self;
}

/// A plain type that extends an open enum.
pub trait Extends: Merge + Send + Sync + 'static {
    type Whole: Open;
    const ABILITIES: Abilities<Self>;
}

/// The macros have checked that each is there if the enum has that trait.
pub struct Abilities<T> {
    pub clone: Option<fn(&T) -> T>,
    pub debug: Option<fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result>,
    pub eq: Option<fn(&T, &T) -> bool>,
    pub hash: Option<fn(&T, &mut dyn Hasher)>,
}

pub fn extend<T: Extends>(value: T) -> T::Whole {
    Open::extended(Extension::new(value))
}

/// The handle of such a type, or of one of its variants.
pub trait Added {
    type Whole;
}

/// The way by which it is within a group that an earlier aspect has declared.
pub struct ByWhole<Way>(Way);

#[diagnostic::do_not_recommend]
impl<H: Added<Whole: Within<Group, Way>>, Group, Way> Within<Group, ByWhole<Way>> for H {}

/// What an [`Extension`] holds.
pub(crate) trait Variant: Any + Compare + Send + Sync {
    fn build_boxed(self: Box<Self>, builder: &mut Builder<'_>, destination: Destination) -> Id;
    fn merge_boxed(self: Box<Self>, merger: &mut Merger<'_>, slot: Id);
    fn cloned(&self) -> Box<dyn Variant>;
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
    fn equals(&self, other: &dyn Any) -> bool;
    fn hash_into(&self, state: &mut dyn Hasher);
}

const CHECKED: &str = "an extension has the traits of its enum";

impl<T: Extends> Variant for T {
    fn build_boxed(self: Box<Self>, builder: &mut Builder<'_>, destination: Destination) -> Id {
        self.build(builder, destination)
    }

    fn merge_boxed(self: Box<Self>, merger: &mut Merger<'_>, slot: Id) {
        self.merge(merger, slot);
    }

    fn cloned(&self) -> Box<dyn Variant> {
        Box::new(T::ABILITIES.clone.expect(CHECKED)(self))
    }

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::ABILITIES.debug.expect(CHECKED)(self, f)
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref().is_some_and(|other| T::ABILITIES.eq.expect(CHECKED)(self, other))
    }

    fn hash_into(&self, state: &mut dyn Hasher) {
        T::ABILITIES.hash.expect(CHECKED)(self, state);
    }
}

/// Only an update compares plain values with the tree's, and that takes no shared node.
impl Compare for Referent {
    fn show_form(&self, look: &mut dyn FnMut(Form<'_, '_>)) {
        look(Form::Shared);
    }

    fn matches(&self, _: &Merger<'_>, _: Id) -> bool {
        not_shareable().raise()
    }
}

impl Variant for Referent {
    fn build_boxed(self: Box<Self>, builder: &mut Builder<'_>, destination: Destination) -> Id {
        self.build(builder, destination)
    }

    fn merge_boxed(self: Box<Self>, _: &mut Merger<'_>, _: Id) {
        not_shareable().raise()
    }

    fn cloned(&self) -> Box<dyn Variant> {
        Box::new(*self)
    }

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("shared")
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn hash_into(&self, mut state: &mut dyn Hasher) {
        std::hash::Hash::hash(self, &mut state);
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be shared",
    note = "`share` takes a node of an open enum, or an `Option` or a `List` of them",
    note = "list the enum in `#[ast(open(…))]`, or copy the node with `to_ast()`"
)]
pub trait Shared<'t> {
    type Plain;
    fn shared(self) -> Self::Plain;
}

#[diagnostic::do_not_recommend]
impl<'t, H: AstHandle<'t, Ast: Open>> Shared<'t> for H {
    type Plain = H::Ast;

    fn shared(self) -> H::Ast {
        let node = self.raw();
        node.depend_on(Mask::ANCESTORS);
        Open::extended(Extension::new(node.store().nodes.as_referent(node.id)))
    }
}

#[diagnostic::do_not_recommend]
impl<'t, T: Shared<'t>> Shared<'t> for Option<T> {
    type Plain = Option<T::Plain>;

    fn shared(self) -> Self::Plain {
        self.map(T::shared)
    }
}

#[diagnostic::do_not_recommend]
impl<'t, T: Shared<'t> + View<'t>> Shared<'t> for List<'t, T> {
    type Plain = Vec<T::Plain>;

    /// An item's rewrite may ask for its place in the very subtree that is being made.
    fn shared(self) -> Self::Plain {
        self.as_written().iter().map(T::shared).collect()
    }
}

/// For [`CopyAst`] on an open enum, whose own variants the node is none of.
pub fn copy_added<T: CopyAst + 'static>(node: Raw<'_>) -> T {
    if node.is_proxy() {
        return copy_target(node);
    }
    let copy = node.store().language.copiers[node.kind()].expect(CHECKED);
    *copy(node).downcast().expect("a kind extends one enum")
}
