//! What one equation has read of one node or value.

use super::graph::Memo;
use crate::base::id::Id;
use crate::nodes::part::Part;

/// One read, in eight bytes.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    input: u32,
    pub(super) part: Part,
}

/// What can be read.
#[derive(Clone, Copy)]
pub(super) enum Input {
    Node(Id),
    Memo(Memo),
}

impl Edge {
    const VALUE: Part = Part::NONE;

    #[inline]
    pub(super) fn to_node(node: Id, part: Part) -> Edge {
        Edge { input: node.word(), part }
    }

    #[inline]
    pub(super) fn to_memo(memo: Memo) -> Edge {
        Edge { input: memo.0, part: Edge::VALUE }
    }

    /// The value that was read, unless it was a node.
    #[inline]
    pub(super) fn memo(self) -> Option<Memo> {
        (self.part == Edge::VALUE).then_some(Memo(self.input))
    }

    #[inline]
    fn has_input_of(self, other: Edge) -> bool {
        self.input == other.input && (self.part == Edge::VALUE) == (other.part == Edge::VALUE)
    }

    #[inline]
    pub(super) fn input(self) -> Input {
        match Id::from_word(self.input) {
            Some(node) if self.part != Edge::VALUE => Input::Node(node),
            _ => Input::Memo(Memo(self.input)),
        }
    }
}

/// Joins most repeated reads of one input into the first. `recent` guesses where that one is.
#[inline]
pub(super) fn without_repeats<'a>(reads: &'a mut [Edge], recent: &mut [u32; 256]) -> &'a [Edge] {
    let mut kept = 0;
    for index in 0..reads.len() {
        let read = reads[index];
        let guess = &mut recent[(read.input.wrapping_mul(0x9E37_79B9) >> 24) as usize];
        match reads[..kept].get_mut(*guess as usize) {
            Some(edge) if edge.has_input_of(read) => edge.part = edge.part.and(read.part),
            _ => {
                (reads[kept], *guess) = (read, kept as u32);
                kept += 1;
            }
        }
    }
    &reads[..kept]
}
