//! The rivals and the measuring harness.
