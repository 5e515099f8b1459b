//! What one equation has read of one node or value.

use super::standing::{Memo, Standings};
use crate::base::id::Id;
use crate::nodes::part::Part;

/// One read, in eight bytes.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Edge {
    input: u32,
    pub(super) part: Part,
}

/// What can be read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Input {
    Node(Id),
    Memo(Memo),
}

impl Edge {
    #[inline]
    pub(super) fn to_node(node: Id, part: Part) -> Edge {
        Edge { input: node.word(), part }
    }

    #[inline]
    pub(super) fn to_memo(memo: Memo) -> Edge {
        Edge { input: memo.0, part: Part::WHOLE_VALUE }
    }

    pub(super) fn to_key(memo: Memo, key: Part) -> Edge {
        Edge { input: memo.0, part: key }
    }

    /// The value that was read, unless it was a node.
    #[inline]
    pub(super) fn memo(self) -> Option<Memo> {
        self.part.meets(Part::OF_VALUE).then_some(Memo(self.input))
    }

    #[inline]
    pub(super) fn has_input_of(self, other: Edge) -> bool {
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

/// The least height of a memo with these inputs, all of which are trusted.
#[inline]
pub(super) fn height_above(inputs: &[Edge], standings: &Standings) -> u32 {
    let memos = inputs.iter().filter_map(|edge| edge.memo());
    memos.map(|memo| standings.height(memo)).max().unwrap_or(0) + 1
}
