//! Guesses which items of an old list live on in a new one. A wrong guess costs time, no more.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use crate::nodes::Nodes;
use crate::nodes::id::Id;

/// A hash of each subtree, by kind and row, that leaves source positions out.
pub(super) struct Likeness(Vec<Vec<u64>>);

impl Likeness {
    pub(super) fn of(nodes: &Nodes, tops: [Id; 2]) -> Likeness {
        let mut likeness = Likeness(vec![Vec::new(); nodes.tables.len()]);
        let mut parents_first = Vec::new();
        let mut waiting = tops.to_vec();
        while let Some(id) = waiting.pop() {
            parents_first.push(id);
            waiting.extend(nodes.contents(id).iter().filter(|&&slot| slot != Id::NONE));
        }
        for &id in parents_first.iter().rev() {
            let mut hasher = own_hasher(nodes, id);
            nodes
                .contents(id)
                .iter()
                .for_each(|&slot| hasher.write_u64(likeness.whole(nodes, slot)));
            let (hashes, row) = (&mut likeness.0[nodes.kind(id)], nodes.row(id));
            if hashes.len() <= row {
                hashes.resize(row + 1, 0);
            }
            hashes[row] = hasher.finish();
        }
        likeness
    }

    /// For each new item, the index of the old item that it stands for.
    ///
    /// Equal subtrees are paired first, then nodes with equal data, then any of one kind.
    pub(super) fn align(&self, nodes: &Nodes, old: &[Id], new: &[Id]) -> Vec<Option<usize>> {
        let equal = |&(&old, &new): &(&Id, &Id)| self.whole(nodes, old) == self.whole(nodes, new);
        let prefix = old.iter().zip(new).take_while(equal).count();
        let suffix =
            old[prefix..].iter().rev().zip(new[prefix..].iter().rev()).take_while(equal).count();
        let mut partners: Vec<Option<usize>> = (0..prefix).map(Some).collect();
        partners.resize(new.len() - suffix, None);
        partners.extend((old.len() - suffix..old.len()).map(Some));

        let mut free: Vec<usize> = (prefix..old.len() - suffix).collect();
        let some = |hash: &dyn Fn(Id) -> u64, id: Id| if id == Id::NONE { 0 } else { hash(id) };
        let measures: [&dyn Fn(Id) -> u64; 3] =
            [&|id| self.whole(nodes, id), &|id| own_hasher(nodes, id).finish(), &|id| {
                nodes.kind(id) as u64
            }];
        for measure in measures {
            if free.is_empty() {
                break;
            }
            let mut candidates: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
            for index in free.drain(..).rev() {
                candidates.entry(some(measure, old[index])).or_default().push(index);
            }
            for (partner, &item) in
                partners.iter_mut().zip(new).filter(|(partner, _)| partner.is_none())
            {
                *partner = candidates.get_mut(&some(measure, item)).and_then(Vec::pop);
            }
            free.extend(candidates.into_values().flatten());
            free.sort_unstable();
        }
        partners
    }

    fn whole(&self, nodes: &Nodes, slot: Id) -> u64 {
        if slot == Id::NONE { 0 } else { self.0[nodes.kind(slot)][nodes.row(slot)] }
    }
}

fn own_hasher(nodes: &Nodes, id: Id) -> FxHasher {
    let mut hasher = FxHasher::with_seed(1);
    nodes.kind(id).hash(&mut hasher);
    for (field, info) in nodes.kind_info(id).data.iter().enumerate() {
        if info.range.is_none() {
            (info.hash)(nodes.data(id, field), &mut hasher);
        }
    }
    hasher
}
