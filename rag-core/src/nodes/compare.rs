//! Compares stored subtrees.

use super::Nodes;
use super::id::Id;

impl Nodes {
    /// Whether two nodes of one kind agree in this data field.
    pub(crate) fn same_data(&self, one: Id, other: Id, field: usize) -> bool {
        (self.kind_info(one).data[field].same)(self.data(one, field), self.data(other, field))
    }

    /// Whether two slots hold the same shapes and data, as written.
    pub(crate) fn same_subtree(&self, one: Id, other: Id) -> bool {
        let mut pairs = vec![(one, other)];
        while let Some((one, other)) = pairs.pop() {
            if one == Id::NONE || other == Id::NONE {
                if one != other {
                    return false;
                }
                continue;
            }
            let (left, right) = (self.contents(one), self.contents(other));
            let same = self.kind(one) == self.kind(other)
                && left.len() == right.len()
                && (0..self.kind_info(one).data.len())
                    .all(|field| self.same_data(one, other, field));
            if !same {
                return false;
            }
            pairs.extend(left.iter().copied().zip(right.iter().copied()));
        }
        true
    }
}
