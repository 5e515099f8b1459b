//! Guesses which items of an old list live on in a new one. A wrong guess costs time, no more.

use std::any::Any;
use std::hash::Hasher;

use rustc_hash::{FxHashMap, FxHasher};

use super::plain::{Compare, Form};
use crate::base::id::{Id, LIST};
use crate::base::stack::deep;
use crate::nodes::Nodes;

/// Hashes of an item that leave its spans out: of its whole subtree, of its own data, of its kind.
type Digest = [u64; 3];

const ABSENT: Digest = [0; 3];

/// The digests of the items of all lists inside what has been hashed.
#[derive(Default)]
pub(super) struct Digests {
    stored: FxHashMap<Id, Digest>,
    /// By address, which an item keeps until its own list is taken apart.
    plain: FxHashMap<usize, Digest>,
}

impl Digests {
    /// Hashes old and new items, and all below them.
    pub(super) fn hash<'v>(
        &mut self,
        nodes: &Nodes,
        old: &[Id],
        new: impl ExactSizeIterator<Item = &'v dyn Compare>,
    ) -> [Vec<Digest>; 2] {
        if old.is_empty() || new.len() == 0 {
            return [Vec::new(), vec![ABSENT; new.len()]];
        }
        let old = old.iter().map(|&item| self.of_stored(nodes, item)).collect();
        [old, new.map(|item| self.of_plain(nodes, item)).collect()]
    }

    /// The digests of old and new items that lie inside what `hash` was given.
    pub(super) fn recall<'v>(
        &self,
        old: &[Id],
        new: impl Iterator<Item = &'v dyn Compare>,
    ) -> [Vec<Digest>; 2] {
        let old = old.iter().map(|item| self.stored[item]).collect();
        [old, new.map(|item| self.plain[&address(item)]).collect()]
    }

    fn of_stored(&mut self, nodes: &Nodes, slot: Id) -> Digest {
        if slot == Id::NONE {
            return ABSENT;
        }
        let mut digester = Digester::new(nodes, nodes.kind(slot), |field| nodes.data(slot, field));
        for &below in nodes.contents(slot) {
            let digest = deep(|| self.of_stored(nodes, below));
            digester.add(digest);
            if nodes.is_list(slot) {
                self.stored.insert(below, digest);
            }
        }
        digester.finish()
    }

    fn of_plain(&mut self, nodes: &Nodes, value: &dyn Compare) -> Digest {
        let mut digest = ABSENT;
        let mut look = |form: Form<'_, '_>| match form {
            Form::Absent | Form::Shared => {}
            Form::List(items) => {
                let mut digester = Digester::new(nodes, LIST, |_| &());
                for item in items {
                    let digest = self.of_plain(nodes, item);
                    digester.add(digest);
                    self.plain.insert(address(item), digest);
                }
                digest = digester.finish();
            }
            Form::Node { kind, data, children } => {
                let kind = kind.in_language(nodes.grammar);
                let mut digester = Digester::new(nodes, kind, |field| data[field]);
                children.iter().for_each(|&child| digester.add(self.of_plain(nodes, child)));
                digest = digester.finish();
            }
        };
        deep(|| value.show_form(&mut look));
        digest
    }
}

struct Digester {
    whole: FxHasher,
    own: u64,
    kind: usize,
}

impl Digester {
    fn new<'v>(nodes: &Nodes, kind: usize, data: impl Fn(usize) -> &'v dyn Any) -> Digester {
        let mut whole = FxHasher::with_seed(1);
        whole.write_usize(kind);
        for (field, info) in nodes.grammar.kinds[kind].data.iter().enumerate() {
            if info.range.is_none() {
                (info.hash)(data(field), &mut whole);
            }
        }
        Digester { own: whole.finish(), whole, kind }
    }

    fn add(&mut self, below: Digest) {
        self.whole.write_u64(below[0]);
    }

    fn finish(self) -> Digest {
        [self.whole.finish(), self.own, self.kind as u64 + 1]
    }
}

fn address(item: &dyn Compare) -> usize {
    std::ptr::from_ref(item).addr()
}

/// For each new item, the index of the old item that it stands for.
///
/// Equal subtrees are paired first, then nodes with equal data, then any of one kind.
pub(super) fn align([old, new]: [Vec<Digest>; 2]) -> Vec<Option<usize>> {
    let agree = |(old, new): &(&Digest, &Digest)| old == new;
    let prefix = old.iter().zip(&new).take_while(agree).count();
    let from_the_end = old[prefix..].iter().rev().zip(new[prefix..].iter().rev());
    let suffix = from_the_end.take_while(agree).count();
    let mut partners: Vec<Option<usize>> = (0..prefix).map(Some).collect();
    partners.resize(new.len() - suffix, None);
    partners.extend((old.len() - suffix..old.len()).map(Some));

    let mut free: Vec<usize> = (prefix..old.len() - suffix).collect();
    for measure in 0..ABSENT.len() {
        if free.is_empty() {
            break;
        }
        let mut candidates: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        for index in free.drain(..).rev() {
            candidates.entry(old[index][measure]).or_default().push(index);
        }
        for (partner, item) in partners.iter_mut().zip(&new).filter(|(found, _)| found.is_none()) {
            *partner = candidates.get_mut(&item[measure]).and_then(Vec::pop);
        }
        free.extend(candidates.into_values().flatten());
        free.sort_unstable();
    }
    partners
}
