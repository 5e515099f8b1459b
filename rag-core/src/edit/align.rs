//! Guesses which items of an old list live on in a new one. A wrong guess costs time, no more.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use crate::base::id::Id;
use crate::nodes::Nodes;

/// A hash of some subtrees of one tree, by kind and row, that leaves source positions out.
pub(super) struct Likeness(Vec<Vec<u64>>);

/// One of the two lists. All its items have been hashed.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub(super) nodes: &'a Nodes,
    pub(super) likeness: &'a Likeness,
    pub(super) items: &'a [Id],
}

impl Likeness {
    pub(super) fn new(nodes: &Nodes) -> Likeness {
        Likeness(vec![Vec::new(); nodes.tables.len()])
    }

    /// Hashes these slots and all below them.
    pub(super) fn add(&mut self, nodes: &Nodes, tops: &[Id]) {
        let mut parents_first = Vec::new();
        let mut waiting = tops.to_vec();
        while let Some(id) = waiting.pop() {
            if id != Id::NONE {
                parents_first.push(id);
                waiting.extend(nodes.contents(id));
            }
        }
        for &id in parents_first.iter().rev() {
            let mut hasher = own_hasher(nodes, id);
            nodes.contents(id).iter().for_each(|&slot| hasher.write_u64(self.whole(nodes, slot)));
            let (hashes, row) = (&mut self.0[nodes.kind(id)], nodes.row(id));
            if hashes.len() <= row {
                hashes.resize(row + 1, 0);
            }
            hashes[row] = hasher.finish();
        }
    }

    fn whole(&self, nodes: &Nodes, slot: Id) -> u64 {
        if slot == Id::NONE { 0 } else { self.0[nodes.kind(slot)][nodes.row(slot)] }
    }
}

/// For each new item, the index of the old item that it stands for.
///
/// Equal subtrees are paired first, then nodes with equal data, then any of one kind.
pub(super) fn align(old: Side<'_>, new: Side<'_>) -> Vec<Option<usize>> {
    let whole = |side: Side<'_>, id: Id| side.likeness.whole(side.nodes, id);
    let (prefix, suffix) =
        common_ends(old.items, new.items, |one, other| whole(old, one) == whole(new, other));
    let mut partners: Vec<Option<usize>> = (0..prefix).map(Some).collect();
    partners.resize(new.items.len() - suffix, None);
    partners.extend((old.items.len() - suffix..old.items.len()).map(Some));

    let mut free: Vec<usize> = (prefix..old.items.len() - suffix).collect();
    let measures: [fn(Side<'_>, Id) -> u64; 3] = [
        whole,
        |side, id| own_hasher(side.nodes, id).finish(),
        |side, id| side.nodes.kind(id) as u64,
    ];
    for measure in measures {
        if free.is_empty() {
            break;
        }
        let measure = |side: Side<'_>, id: Id| if id == Id::NONE { 0 } else { measure(side, id) };
        let mut candidates: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        for index in free.drain(..).rev() {
            candidates.entry(measure(old, old.items[index])).or_default().push(index);
        }
        for (partner, &item) in
            partners.iter_mut().zip(new.items).filter(|(partner, _)| partner.is_none())
        {
            *partner = candidates.get_mut(&measure(new, item)).and_then(Vec::pop);
        }
        free.extend(candidates.into_values().flatten());
        free.sort_unstable();
    }
    partners
}

/// How many items agree at the start, and how many of the others at the end.
pub(super) fn common_ends(
    old: &[Id],
    new: &[Id],
    mut agree: impl FnMut(Id, Id) -> bool,
) -> (usize, usize) {
    let mut agree = |&(&old, &new): &(&Id, &Id)| agree(old, new);
    let prefix = old.iter().zip(new).take_while(&mut agree).count();
    let from_the_end = old[prefix..].iter().rev().zip(new[prefix..].iter().rev());
    (prefix, from_the_end.take_while(agree).count())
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
