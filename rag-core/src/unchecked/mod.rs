//! The containers that need `unsafe`. They are generic, and know nothing of trees or attributes.
//!
//! Each has a sound interface, or an `unsafe fn` that states what its caller must prove. Those
//! proofs come to three facts:
//!
//! 1. **A stored value borrows nothing**, and threads may share it. It may hold handles, which
//!    are an address and a number. The macros have rustc check this for each [`Family`](family::Family).
//! 2. **Its handles outlive it.** Equations are generic over the tree's lifetime, so the handles
//!    that they return are of their own tree, of one that lives for ever, or of one that their own
//!    tree owns. A value with handles of another tree is dropped before whatever may own that.
//! 3. **Nothing that was lent is freed or moved before the next `&mut Tree`**: no stale value, and
//!    no approximation of a fixpoint. So it does not matter who reads, or from where.
#![allow(unsafe_code)]

mod address;
pub(crate) mod arena;
mod array;
pub(crate) mod blocks;
pub(crate) mod cell;
pub(crate) mod family;
pub(crate) mod grid;
pub(crate) mod local;
pub(crate) mod owner;
pub(crate) mod records;
pub(crate) mod segments;
mod slots;
pub(crate) mod typed;
pub(crate) mod value_cell;
pub(crate) mod word_cell;
