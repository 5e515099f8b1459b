//! The containers of a user's types, which fact 5 makes safe to share.

use crate::attributes::contribution::Sent;
use crate::glue::argument::Argument;
use crate::nodes::table::Row;

// SAFETY: fact 5, here and below.
unsafe impl<const N: usize, D> Send for Row<N, D> {}
unsafe impl<const N: usize, D> Sync for Row<N, D> {}
unsafe impl<T, const VALID: bool> Send for Argument<T, VALID> {}
unsafe impl<T, const VALID: bool> Sync for Argument<T, VALID> {}
unsafe impl<I> Send for Sent<I> {}
