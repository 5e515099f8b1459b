//! What one equation has read of one node or value.

use super::status::{Memo, Statuses};
use crate::base::id::Id;
use crate::nodes::mask::Mask;

/// One read, in eight bytes.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Dependency {
    input: u32,
    pub(super) mask: Mask,
}

/// What can be read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Input {
    Node(Id),
    Memo(Memo),
}

impl Dependency {
    #[inline]
    pub(super) fn on_node(node: Id, mask: Mask) -> Dependency {
        Dependency { input: node.word(), mask }
    }

    #[inline]
    pub(super) fn on_memo(memo: Memo) -> Dependency {
        Dependency { input: memo.0, mask: Mask::WHOLE_VALUE }
    }

    pub(super) fn on_key(memo: Memo, key: Mask) -> Dependency {
        Dependency { input: memo.0, mask: key }
    }

    /// The value that was read, unless it was a node.
    #[inline]
    pub(super) fn memo(self) -> Option<Memo> {
        self.mask.intersects(Mask::OF_VALUE).then_some(Memo(self.input))
    }

    #[inline]
    pub(super) fn has_input_of(self, other: Dependency) -> bool {
        self.input == other.input && self.memo().is_some() == other.memo().is_some()
    }

    #[inline]
    pub(super) fn hash_of_input(self) -> u8 {
        (self.input.wrapping_mul(0x9E37_79B9) >> 24) as u8
    }

    #[inline]
    pub(super) fn input(self) -> Input {
        match Id::from_word(self.input) {
            Some(node) if self.memo().is_none() => Input::Node(node),
            _ => Input::Memo(Memo(self.input)),
        }
    }
}

/// The least height of a memo with these inputs, all of which are verified.
#[inline]
pub(super) fn height_above(inputs: &[Dependency], statuses: &Statuses) -> u32 {
    let memos = inputs.iter().filter_map(|dependency| dependency.memo());
    memos.map(|memo| statuses.height(memo)).max().unwrap_or(0) + 1
}
