//! Compares stored subtrees.

use super::Nodes;
use crate::base::id::Id;

impl Nodes {
    /// Whether two slots hold the same shapes and data, as written.
    pub(crate) fn same_subtree(&self, one: Id, other: Id) -> bool {
        let mut waiting = vec![(one, other)];
        while let Some((one, other)) = waiting.pop() {
            if one == Id::NONE && other == Id::NONE {
                continue;
            }
            if one == Id::NONE || other == Id::NONE || self.kind(one) != self.kind(other) {
                return false;
            }
            let left = self.contents(one);
            let right = self.contents(other);
            let mut fields = self.kind_info(one).data.iter().enumerate();
            if left.len() != right.len()
                || !fields.all(|(at, info)| (info.same)(self.data(one, at), self.data(other, at)))
            {
                return false;
            }
            waiting.extend(left.iter().copied().zip(right.iter().copied()));
        }
        true
    }
}
