//! The nodes that higher-order attributes and rewrites make.

pub(crate) mod rewrite;

use std::collections::BTreeMap;
use std::fmt::{self, Debug};
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::sync::{Ordering, lock};
use crate::deps::check::Refresh;
use crate::deps::tag::{InstanceKey, MemoTags};
use crate::nodes::Nodes;
use crate::nodes::build::Build;
use crate::nodes::header::{Header, Origin};
use crate::nodes::mask::Mask;
use crate::runtime::boundary::catch;
use crate::runtime::cache::Instance;
use crate::runtime::node::Raw;
use crate::runtime::observer::Look;
use crate::schema::Schema;
use crate::schema::declaration::Declaration;

/// Who has made which subtrees.
///
/// An equation may run more than once: in a fixpoint, or after an edit. If it makes an equal
/// subtree again it gets the earlier one back, so that identity is stable. Nodes cannot be freed
/// while the tree is read, so the others wait for the next edit.
#[derive(Default)]
pub(crate) struct Computed {
    /// The last of each list is the one in use.
    subtrees: BTreeMap<Maker, Vec<Id>>,
    /// Those who have made more than one.
    remade: Vec<Maker>,
    unused: Vec<Id>,
    /// In a tracked tree: for each top node of a subtree, its maker and the whole subtree.
    makers: FxHashMap<Id, (Maker, Id)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Maker {
    owner: u32,
    attribute: u32,
    instance: u32,
    /// Counts the steps of a repeated rewrite.
    step: u32,
}

/// In place of the attribute's number, which differs between a language and its observed twin.
const REWRITE: u32 = u32::MAX;
/// A fixpoint needs no more than its last few rounds, and a search must not grow with them.
const COMPARED: usize = 4;

/// What a child field or a higher-order attribute holds: a node, a list or nothing.
pub(crate) struct Held<'t> {
    pub(crate) slot: Raw<'t>,
    pub(crate) rewrite: bool,
}

impl Instance<'_> {
    /// Adds a higher-order attribute's value to the tree.
    pub fn build(self, value: impl Build) -> Id {
        let new = self.node.store().nodes.add(value, self.place_of_subtree());
        if new == Id::NONE {
            self.retire_steps_from(0);
            return new;
        }
        self.adopt(0, new)
    }

    /// Registers a new subtree, and returns it or an equal earlier one.
    pub(crate) fn adopt(self, step: u32, mut new: Id) -> Id {
        let store = self.node.store();
        let maker = self.maker(step);
        if let Some(observer) = store.observer() {
            new = observer.adopt(self, step, new);
        }
        let mut computed = lock(&store.computed);
        let mut compared = Vec::new();
        let mut equal = None;
        while computed.recent(maker) != compared {
            compared = computed.recent(maker).to_vec();
            // A user's `==` may make subtrees too.
            drop(computed);
            equal = compared.iter().rev().copied().find(|&old| store.nodes.same_subtree(old, new));
            computed = lock(&store.computed);
        }
        let kept = computed.put_to_use(maker, new, equal);
        if store.tracker.is_some() {
            computed.note_maker(&store.nodes, maker, new);
        }
        drop(computed);
        self.node.to(kept).depend_on(Mask::ANCESTORS);
        kept
    }

    /// The equation has run, and has made no subtree in this step or a later one.
    #[inline]
    pub(crate) fn retire_steps_from(self, step: u32) {
        let store = self.node.store();
        if store.tracker.is_some() && !store.as_built {
            lock(&store.computed).retire(self.maker(step)..=self.maker(u32::MAX));
        }
    }

    #[inline]
    pub(crate) fn maker(self, step: u32) -> Maker {
        Maker::new(self.node.id, self.declaration, self.number, step)
    }

    fn place_of_subtree(self) -> Header {
        let Instance { declaration, node, .. } = self;
        let schema = &node.store().language.schema;
        if schema.rewritable[node.kind()] {
            // A rule may forward the owner to it. Relaxed, as for a rewrite's own result.
            node.store().has_stand_ins.store(true, Ordering::Relaxed);
        }
        let first_edge = schema.definition(declaration).first_edge;
        let edge = first_edge + (node.kind() - declaration.kinds.start) as u16;
        let mut header = Header::under(node.id, edge, Origin::Computed);
        header.is_transient = declaration.has_arguments || node.header().is_transient;
        header
    }
}

impl<'t> Raw<'t> {
    /// The value of one of this node's higher-order attributes, to be viewed.
    #[inline]
    pub fn computed(self, slot: Id) -> Raw<'t> {
        if self.is_tracked() && self.store().nodes.is_list(slot) {
            // The list may be freed and its row used again, with an equal id for other items.
            self.to(slot).depend_on(Mask::ANCESTORS);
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
            Error::new(kind, message).along(vec![self.step(maker)]).raise();
        }
        above + 1
    }

    /// Fails if an edit has outdated this computed node, which may be freed only much later.
    pub(crate) fn check_is_in_use(self) -> Result<(), Error> {
        let store = self.store();
        let Some(tracker) = store.tracker.as_ref().filter(|_| !store.as_built) else {
            return Ok(());
        };
        let mut makers = Vec::new();
        let mut node = self;
        while node.header().origin != Origin::Written {
            makers.extend(lock(&store.computed).makers.get(&node.id).copied());
            node = node.to(node.header().original().unwrap_or(node.header().parent));
        }
        let is_in_use = |(maker, made): (Maker, Id)| {
            let rewrite = (&store.language.rewritten.declaration, maker.instance);
            let name = maker.named(&store.language.schema).unwrap_or(rewrite);
            tracker.spread_edits(&self);
            // The equation may fail by now, and only unwinding makes that harmless.
            if cfg!(panic = "unwind") {
                self.refresh(name);
            }
            store.of(name).is_some_and(|tag| tracker.is_final(tag))
                && lock(&store.computed).recent(maker).last() == Some(&made)
        };
        match catch(|| makers.into_iter().rev().all(is_in_use)) {
            Ok(true) => Ok(()),
            Err(error) if error.kind() == ErrorKind::Cancelled => Err(error),
            Ok(false) | Err(_) => Err(self.removed()),
        }
    }
}

impl Maker {
    #[inline]
    pub(crate) fn new(owner: Id, declaration: &Declaration, instance: u32, step: u32) -> Maker {
        let attribute =
            if declaration.is_rewrite() { REWRITE } else { declaration.number() as u32 };
        Maker { owner: owner.word(), attribute, instance, step }
    }

    /// `None` for a rewrite.
    fn named(self, schema: &Schema) -> Option<InstanceKey> {
        Some((schema.attributes.get(self.attribute as usize)?.as_ref()?.declaration, self.instance))
    }

    fn all_of(owner: Id) -> RangeInclusive<Maker> {
        let with =
            |part| Maker { owner: owner.word(), attribute: part, instance: part, step: part };
        with(0)..=with(u32::MAX)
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

    pub(crate) fn take_all(&mut self) -> Vec<Id> {
        let Computed { subtrees, unused, .. } = std::mem::take(self);
        subtrees.into_values().flatten().chain(unused).collect()
    }

    #[inline(never)]
    fn retire(&mut self, makers: RangeInclusive<Maker>) {
        let retired = self.subtrees.extract_if(makers, |_, _| true);
        self.unused.extend(retired.flat_map(|(_, made)| made));
    }

    /// For a node that is being removed.
    pub(crate) fn take_owned_by(&mut self, owner: Id, into: &mut Vec<Id>) {
        self.makers.remove(&owner);
        let owned = self.subtrees.extract_if(Maker::all_of(owner), |_, _| true);
        into.extend(owned.flat_map(|(_, made)| made));
    }

    pub(crate) fn take_made_by(&mut self, maker: Maker, into: &mut Vec<Id>) {
        into.extend(self.subtrees.remove(&maker).into_iter().flatten());
    }

    /// In a tracked tree, the nearest instance with arguments that has made the node or an ancestor.
    /// `known` holds earlier answers.
    pub(crate) fn keyed_maker(
        &self,
        nodes: &Nodes,
        schema: &Schema,
        mut node: Id,
        known: &mut FxHashMap<Id, Option<InstanceKey>>,
    ) -> Option<InstanceKey> {
        let mut passed = Vec::new();
        let found = loop {
            let header = nodes.header(node).filter(|header| header.is_transient)?;
            if let Some(&found) = known.get(&node) {
                break found;
            }
            let maker = self.makers.get(&node).and_then(|(maker, _)| maker.named(schema));
            if maker.is_some_and(|(declaration, _)| declaration.has_arguments) {
                break maker;
            }
            passed.push(node);
            node = header.original().unwrap_or(header.parent);
        };
        known.extend(passed.into_iter().map(|node| (node, found)));
        found
    }

    /// The subtrees in use that this maker, or one with other arguments, has made.
    #[cfg(feature = "inspect")]
    pub(crate) fn made_like(&self, maker: Maker) -> Vec<Id> {
        let all = Maker { instance: 0, ..maker }..=Maker { instance: u32::MAX, ..maker };
        let alike = self.subtrees.range(all).filter(|(other, _)| other.step == maker.step);
        alike.filter_map(|(_, made)| made.last().copied()).collect()
    }

    /// Takes a subtree that a shadow of this tree has made. No subtree in use loses its place.
    #[cfg(feature = "inspect")]
    pub(crate) fn take_over(&mut self, nodes: &Nodes, maker: Option<Maker>, new: Id) {
        match maker.filter(|&maker| self.recent(maker).is_empty()) {
            Some(maker) => {
                self.put_to_use(maker, new, None);
                self.note_maker(nodes, maker, new);
            }
            None => self.unused.push(new),
        }
    }

    /// The maker's last few subtrees, with the one in use at the end.
    fn recent(&self, maker: Maker) -> &[Id] {
        let made = self.subtrees.get(&maker).map_or(&[][..], Vec::as_slice);
        &made[made.len().saturating_sub(COMPARED)..]
    }

    /// Returns `equal`, which is an earlier subtree of this maker, or else `new`.
    fn put_to_use(&mut self, maker: Maker, new: Id, equal: Option<Id>) -> Id {
        let made = self.subtrees.entry(maker).or_default();
        let kept = match equal.and_then(|equal| made.iter().rposition(|&old| old == equal)) {
            Some(index) => {
                self.unused.push(new);
                made.remove(index)
            }
            None => {
                self.remade.extend((made.len() == 1).then_some(maker));
                new
            }
        };
        made.push(kept);
        kept
    }

    fn note_maker(&mut self, nodes: &Nodes, maker: Maker, made: Id) {
        nodes.each_in_slot(made, &mut |top| _ = self.makers.insert(top, (maker, made)));
    }
}

impl Debug for Held<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Held { slot, rewrite } = *self;
        let nodes = &slot.store().nodes;
        if slot.id == Id::NONE {
            f.write_str("None")
        } else if nodes.is_list(slot.id) {
            let held = |&item: &Id| Held { slot: slot.to(item), rewrite };
            f.debug_list().entries(nodes.list(slot.id).iter().map(held)).finish()
        } else if rewrite {
            slot.rewritten().fmt(f)
        } else {
            slot.fmt(f)
        }
    }
}

/// Shows what a higher-order attribute or a rewrite has made, before any further rewrite.
pub fn show_subtree(&slot: &Id, tree: Raw<'_>, look: Look<'_>) {
    look(Some(&Held { slot: tree.to(slot), rewrite: false }));
}
