//! Compares stored subtrees, of one tree or of two.

use super::Nodes;
use super::grammar::DataField;
use crate::base::id::Id;

impl Nodes {
    /// Whether two nodes of one kind agree in this data field.
    pub(crate) fn same_data(&self, one: Id, others: &Nodes, other: Id, field: usize) -> bool {
        (self.kind_info(one).data[field].same)(self.data(one, field), others.data(other, field))
    }

    /// Whether two slots hold the same shapes and data, as written.
    pub(crate) fn same_subtree(&self, one: Id, other: Id) -> bool {
        self.pair_up(one, self, other, |_| true, &mut Vec::new())
    }

    /// Whether two slots hold the same shapes, and the same data where that `counts`. If so,
    /// `pairs` lists each node and list with its counterpart.
    pub(crate) fn pair_up(
        &self,
        one: Id,
        others: &Nodes,
        other: Id,
        counts: impl Fn(&DataField) -> bool,
        pairs: &mut Vec<(Id, Id)>,
    ) -> bool {
        pairs.clear();
        let add = |pairs: &mut Vec<(Id, Id)>, one: Id, other: Id| {
            if one == Id::NONE || other == Id::NONE {
                return one == other;
            }
            pairs.push((one, other));
            self.kind(one) == self.kind(other)
        };
        let (mut same, mut next) = (add(pairs, one, other), 0);
        while let Some(&(one, other)) = pairs.get(next).filter(|_| same) {
            let (left, right) = (self.contents(one), others.contents(other));
            let mut fields = self.kind_info(one).data.iter().enumerate();
            same = left.len() == right.len()
                && fields.all(|(field, info)| {
                    !counts(info) || self.same_data(one, others, other, field)
                })
                && left.iter().zip(right).all(|(&one, &other)| add(pairs, one, other));
            next += 1;
        }
        same
    }
}
