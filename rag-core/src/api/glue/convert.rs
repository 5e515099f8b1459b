//! Between the engine's ids and the user's handles and plain values.

use std::cell::Cell;

use crate::api::handle::{AstHandle, Handle};
use crate::base::id::Id;
use crate::base::sync::thread_local;
use crate::runtime::linked::Linked;
use crate::runtime::node::Raw;

pub trait Link {
    fn linked() -> &'static Linked;
}

/// A bound on `Handle` brings its supertraits' methods into scope. Without this key, safe generic
/// code could take one handle's node and make a handle of another type from it.
pub struct Unlock(());

pub trait FromRaw<'t>: Sized {
    fn unlock(&self, key: Unlock) -> Raw<'t>;
    /// The node must be one that the type [admits](FromRaw::admits).
    fn from_raw(node: Raw<'t>) -> Self;
    fn admits(node: Raw<'t>) -> bool;
}

pub trait AsRaw<'t>: FromRaw<'t> {
    #[inline]
    fn raw(&self) -> Raw<'t> {
        self.unlock(Unlock(()))
    }
}

impl<'t, H: FromRaw<'t>> AsRaw<'t> for H {}

/// Each node of this handle type is also one of `Owner`. Unlike `Into`, no user adds to it.
///
/// A later crate may add to an open group, and names a type of its own as the `Way`.
pub trait Within<Owner, Way = ()> {}

/// Seals `AstHandle`: given to a group, it would read one kind's table as another's.
#[diagnostic::on_unimplemented(message = "only `#[ast]` implements `AstHandle`")]
pub trait HasPlainType {}

/// Seals `FieldsHandle`.
#[diagnostic::on_unimplemented(message = "only `#[ast]` implements `FieldsHandle`")]
pub trait HasFields {}

/// Seals `MovableSpans`.
#[diagnostic::on_unimplemented(message = "only `#[ast]` implements `MovableSpans`")]
pub trait HasMovers {}

/// What an accessor makes of a child field.
pub trait View<'t>: Copy + std::fmt::Debug {
    fn view(slot: Raw<'t>, rewrite: bool) -> Self;
}

impl<'t, T: View<'t>> View<'t> for Option<T> {
    #[inline]
    fn view(slot: Raw<'t>, rewrite: bool) -> Self {
        (slot.id != Id::NONE).then(|| T::view(slot, rewrite))
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be copied: each data field of the AST must be `Clone`"
)]
pub trait CopyAst: Sized {
    fn copy_node(node: Raw<'_>) -> Self;
}

/// Copies what a child field holds.
pub trait CopySlot: Sized {
    fn copy_slot(slot: Raw<'_>) -> Self;
}

/// For [`CopyAst`]: a copy of what one child field holds.
#[inline]
pub fn copy_field<T: CopySlot>(node: Raw<'_>, field: usize) -> T {
    T::copy_slot(node.to(node.slot(field)))
}

/// For [`CopySlot`] on a node type.
pub fn copy_child<T: CopyAst>(child: Raw<'_>) -> T {
    copy_below(|above| child.descend(above).unwrap_or((child, above)))
}

/// Copies what a proxy stands for, where it does not stand in for it. That may hold the proxy again.
pub(super) fn copy_target<T: CopyAst>(proxy: Raw<'_>) -> T {
    let target = proxy.unshared();
    let maker = &proxy.store().language.rewritten.declaration;
    copy_below(|above| {
        let above = target.count_nested_subtree(maker, above);
        target.descend(above).unwrap_or((target, above))
    })
}

thread_local! {
    /// The replacements on the way down from where the copy started.
    static REWRITES_ABOVE: Cell<u32> = const { Cell::new(0) };
}

#[inline]
fn copy_below<'t, T: CopyAst>(step: impl FnOnce(u32) -> (Raw<'t>, u32)) -> T {
    struct Restore(u32);
    impl Drop for Restore {
        fn drop(&mut self) {
            REWRITES_ABOVE.with(|above| above.set(self.0));
        }
    }
    let above = Restore(REWRITES_ABOVE.with(Cell::get));
    let (node, rewrites) = step(above.0);
    REWRITES_ABOVE.with(|above| above.set(rewrites));
    crate::base::stack::deep(|| T::copy_node(node))
}

/// An item of a list, as `to_ast` copies it.
pub trait CopyItem<'t> {
    type Plain;
    fn copied(self) -> Self::Plain;
}

impl<'t, H: AstHandle<'t, Ast: CopyAst>> CopyItem<'t> for H {
    type Plain = H::Ast;

    fn copied(self) -> H::Ast {
        self.to_ast()
    }
}

impl<'t, T: CopyItem<'t>> CopyItem<'t> for Option<T> {
    type Plain = Option<T::Plain>;

    fn copied(self) -> Self::Plain {
        self.map(T::copied)
    }
}

impl<T: CopySlot> CopySlot for Box<T> {
    fn copy_slot(slot: Raw<'_>) -> Self {
        Box::new(T::copy_slot(slot))
    }
}

impl<T: CopySlot> CopySlot for Option<T> {
    fn copy_slot(slot: Raw<'_>) -> Self {
        (slot.id != Id::NONE).then(|| T::copy_slot(slot))
    }
}

impl<T: CopySlot> CopySlot for Vec<T> {
    fn copy_slot(slot: Raw<'_>) -> Self {
        slot.store().nodes.list(slot.id).iter().map(|&item| T::copy_slot(slot.to(item))).collect()
    }
}

/// A value that fits a word cell.
pub trait Word<'t>: Sized {
    fn pack(self, tree: Raw<'t>) -> Id;
    fn unpack(word: Id, tree: Raw<'t>) -> Self;
}

impl<'t, H: Handle<'t>> Word<'t> for H {
    #[inline]
    fn pack(self, tree: Raw<'t>) -> Id {
        tree.own(self.raw())
    }

    #[inline]
    fn unpack(word: Id, tree: Raw<'t>) -> Self {
        H::from_raw(tree.to(word))
    }
}

impl<'t, H: Handle<'t>> Word<'t> for Option<H> {
    #[inline]
    fn pack(self, tree: Raw<'t>) -> Id {
        self.map_or(Id::NONE, |handle| handle.pack(tree))
    }

    #[inline]
    fn unpack(word: Id, tree: Raw<'t>) -> Self {
        (word != Id::NONE).then(|| H::unpack(word, tree))
    }
}

impl<'t> Word<'t> for bool {
    #[inline]
    fn pack(self, _: Raw<'t>) -> Id {
        Id::from_word(u32::from(self)).unwrap_or(Id::NONE)
    }

    #[inline]
    fn unpack(word: Id, _: Raw<'t>) -> Self {
        word != Id::NONE
    }
}
