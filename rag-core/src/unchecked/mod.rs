//! All of the engine's `unsafe` code. It rests on five facts, which the macros and the rest of
//! this crate keep true:
//!
//! 1. **Types follow numbers.** The table of a kind, and the equations and cells of an attribute,
//!    are made and read with the types that one macro expansion names for that number.
//! 2. **`'static` stays inside.** The engine runs equations as if the tree lived for ever.
//!    Equations are generic over the lifetime and cannot tell, and each generated method shortens
//!    its result to the lifetime of its handle again.
//! 3. **A cached value borrows nothing.** It may hold handles of its own tree, which are an
//!    address and a number, but no references: see [`Value`](crate::Value).
//! 4. **Memory is freed or changed only under `&mut Tree`**, when no handle is alive outside the
//!    caches. The exceptions are values that no reader can hold: a stale one in a tracked tree,
//!    and a fixpoint's approximation between rounds.
//! 5. **A user's data, values and arguments are `Send + Sync`.** The macros assert that once for
//!    each type. As a bound in here it would turn one mistake into a dozen errors.
//!
//! Fact 2 has one known gap. An equation that reaches its own tree through a `static` gets
//! `'static` references, and can keep one to an approximation past the end of its round.
#![allow(unsafe_code)]

pub(crate) mod cell;
pub(crate) mod raw;
mod shareable;
pub(crate) mod slots;
pub(crate) mod tables;
pub(crate) mod turns;

/// Lends a cached value or an approximation for as long as the engine pretends the tree lives.
#[inline]
pub(crate) fn lend<T: ?Sized>(value: &T) -> &'static T {
    // SAFETY: facts 2 and 4. Callers pass only what the tree owns, or the evaluating thread.
    unsafe { &*std::ptr::from_ref(value) }
}

/// Restores the type of what was made under an attribute's or a kind's number.
#[inline]
pub(crate) fn restore<T: 'static>(erased: &dyn std::any::Any) -> &T {
    debug_assert!(erased.is::<T>());
    // SAFETY: fact 1.
    unsafe { &*std::ptr::from_ref(erased).cast::<T>() }
}

/// [`restore`], to change the value.
#[inline]
pub(crate) fn restore_mut<T: 'static>(erased: &mut dyn std::any::Any) -> &mut T {
    debug_assert!(erased.is::<T>());
    // SAFETY: fact 1.
    unsafe { &mut *std::ptr::from_mut(erased).cast::<T>() }
}
