//! The difference between two texts.

use std::ops::Range;

/// The part in which two texts differ. Both ranges start at the same offset.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is gone from the old text.
    pub removed: Range<usize>,
    /// What stands for it in the new text.
    pub inserted: Range<usize>,
}

impl Edit {
    /// The one edit that leads from `old` to `new`, and leaves most of both ends alone.
    #[must_use]
    pub fn between(old: &str, new: &str) -> Edit {
        let left = old.as_bytes();
        let right = new.as_bytes();
        let start = equal_length(left.chunks(BLOCK), right.chunks(BLOCK), |one, other| {
            one.iter().zip(other).take_while(|(one, other)| one == other).count()
        });
        let start = new.floor_char_boundary(start);
        let left = left[start..].rchunks(BLOCK);
        let right = right[start..].rchunks(BLOCK);
        let kept = equal_length(left, right, |one, other| {
            one.iter().rev().zip(other.iter().rev()).take_while(|(one, other)| one == other).count()
        });
        let kept = new.len() - new.ceil_char_boundary(new.len() - kept);
        Edit { removed: start..old.len() - kept, inserted: start..new.len() - kept }
    }
}

/// Whole blocks are compared many times as fast as bytes.
const BLOCK: usize = 1024;

fn equal_length<'a>(
    old: impl Iterator<Item = &'a [u8]>,
    new: impl Iterator<Item = &'a [u8]>,
    within_block: fn(&[u8], &[u8]) -> usize,
) -> usize {
    let mut length = 0;
    for (old, new) in old.zip(new) {
        if old != new {
            return length + within_block(old, new);
        }
        length += old.len();
    }
    length
}
