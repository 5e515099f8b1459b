//! The nodes that higher-order attributes and rewrites make.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering;

use super::declaration::Declaration;
use crate::error::{Error, ErrorKind};
use crate::eval::cache::Instance;
use crate::nodes::build::Plant;
use crate::nodes::id::{Header, Id, Origin};
use crate::sync::lock;
use crate::tracking::Part;
use crate::unchecked::raw::Raw;

/// Who has made which subtrees.
///
/// An equation may run more than once: on two threads, in each round of a fixpoint, or after an
/// edit. If it makes an equal subtree again it gets the earlier one back, so that identity is
/// stable. Nodes cannot be freed while the tree is read, so the others wait for the next edit.
#[derive(Default)]
pub(crate) struct Computed {
    /// The last of each list is the one in use.
    subtrees: BTreeMap<Maker, Vec<Id>>,
    /// Those who have made more than one.
    remade: Vec<Maker>,
    unused: Vec<Id>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Maker {
    owner: u32,
    attribute: usize,
    instance: u32,
    /// Counts the steps of a repeated rewrite.
    step: u32,
}

/// A fixpoint needs no more than its last few rounds, and a search must not grow with them.
const COMPARED: usize = 4;

impl Instance {
    /// Adds a higher-order attribute's value to the tree.
    pub fn plant(self, value: impl Plant) -> Id {
        let store = self.node.store();
        if !store.language.rules[self.node.kind()].is_empty() {
            // A rule may forward the owner to it. Relaxed, as for a rewrite's own result.
            store.has_stand_ins.store(true, Ordering::Relaxed);
        }
        let first_edge = store.attribute(self.declaration).first_edge;
        let edge = first_edge + (self.node.kind() - self.declaration.kinds.start) as u16;
        let place = Header::under(self.node.id, edge, Origin::Computed);
        self.adopt(0, store.nodes.add(value, place))
    }

    /// Registers a new subtree, and returns it or an equal earlier one.
    pub(crate) fn adopt(self, step: u32, new: Id) -> Id {
        if new == Id::NONE {
            return new;
        }
        #[cfg(feature = "inspect")]
        let new = self.shared_with_original(step, new);
        let store = self.node.store();
        let maker = Maker {
            owner: self.node.id.word(),
            attribute: self.declaration.number(),
            instance: self.number,
            step,
        };
        let mut computed = lock(&store.computed);
        let Computed { subtrees, remade, unused } = &mut *computed;
        let made = subtrees.entry(maker).or_default();
        let mut recent = (0..made.len()).rev().take(COMPARED);
        let kept = match recent.find(|&index| store.nodes.same_subtree(made[index], new)) {
            Some(index) => {
                unused.push(new);
                made.remove(index)
            }
            None if made.len() == 1 => {
                remade.push(maker);
                new
            }
            None => new,
        };
        made.push(kept);
        drop(computed);
        self.node.to(kept).depend_on(Part::PLACE);
        kept
    }
}

impl<'t> Raw<'t> {
    /// The value of one of this node's higher-order attributes, to be viewed.
    #[inline]
    pub fn computed(self, slot: Id) -> Raw<'t> {
        if slot != Id::NONE {
            // The list may be freed and its row used again, with an equal id for other items.
            self.to(slot).depend_on(Part::PLACE);
        }
        self.to(slot)
    }

    /// Stops a walk down through subtrees that unfold without end. `maker` has made one more.
    pub(crate) fn count_nested_subtree(self, maker: &Declaration, above: u32) -> u32 {
        if above >= self.store().options.nesting_limit {
            let kind =
                if maker.is_rewrite() { ErrorKind::EndlessRewrite } else { ErrorKind::TooDeep };
            let message = format!(
                "computed subtrees nest more than {above} deep (if that is meant, raise `Options::nesting_limit`), last in:"
            );
            Error::new(kind, message).along(vec![maker.step(self)]).raise();
        }
        above + 1
    }
}

impl Computed {
    /// The subtrees that nobody uses any more.
    pub(crate) fn take_unused(&mut self) -> Vec<Id> {
        for maker in self.remade.drain(..) {
            if let Some(made) = self.subtrees.get_mut(&maker) {
                self.unused.extend(made.drain(..made.len() - 1));
            }
        }
        std::mem::take(&mut self.unused)
    }

    /// Takes a subtree that a shadow of this tree has made, and returns it or its equal here. No
    /// subtree that is in use loses its place.
    #[cfg(feature = "inspect")]
    pub(crate) fn share(
        &mut self,
        instance: Instance,
        step: u32,
        new: Id,
        is_free: impl Fn(Id) -> bool,
    ) -> Id {
        let (Instance { declaration, node, number }, store) = (instance, instance.node.store());
        let maker = Maker {
            owner: node.id.word(),
            attribute: declaration.number(),
            instance: number,
            step,
        };
        // Data without `PartialEq` is never equal, but then no fixpoint or edit has made another.
        let is_the_one = !declaration.has_arguments
            && (store.as_built || store.tracker.is_none())
            && !store.nodes.same_subtree(new, new);
        let (first, last) = (Maker { instance: 0, ..maker }, Maker { instance: u32::MAX, ..maker });
        let twin = self
            .subtrees
            .range(first..=last)
            .filter(|(maker, _)| maker.step == step)
            .filter_map(|(_, made)| made.last().copied())
            .find(|&made| is_free(made) && (is_the_one || store.nodes.same_subtree(made, new)));
        if declaration.has_arguments || self.subtrees.contains_key(&maker) {
            self.unused.push(new);
        } else {
            self.subtrees.insert(maker, vec![new]);
        }
        twin.unwrap_or(new)
    }

    pub(crate) fn take_all(&mut self) -> Vec<Id> {
        let Computed { subtrees, unused, .. } = std::mem::take(self);
        subtrees.into_values().flatten().chain(unused).collect()
    }

    pub(crate) fn take_owned_by(&mut self, owner: Id, into: &mut Vec<Id>) {
        let first = Maker { owner: owner.word(), attribute: 0, instance: 0, step: 0 };
        let last = Maker { attribute: usize::MAX, ..first };
        into.extend(self.subtrees.extract_if(first..last, |_, _| true).flat_map(|(_, made)| made));
    }

    pub(crate) fn take_made_by(
        &mut self,
        owner: Id,
        attribute: usize,
        instance: u32,
        into: &mut Vec<Id>,
    ) {
        let maker = Maker { owner: owner.word(), attribute, instance, step: 0 };
        into.extend(self.subtrees.remove(&maker).into_iter().flatten());
    }
}
