//! A compiler for SPL.
