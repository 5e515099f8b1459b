//! A circular collection, cut up so that a fixpoint runs only the contributions that have changed.
//!
//! The root's *senders* say who may send to whom, without running any contribution's body. A
//! contributor's *outbox* holds what it sends, and a target's *inbox* joins the outboxes of its
//! senders.
//!
//! As with any collection, a contribution that fails must fail all targets. So each inbox reads the
//! root's *audit*, which reads an audit of each contributor, which reads its outbox. An audit's
//! value never changes, and so makes nobody run again.

use super::gathered::{ByTarget, ItemList, ItemsByTarget};
use super::walk::Walk;
use super::{ByReference, Collection};
use crate::base::id::Id;
use crate::runtime::cache::foreign::HandleSearch;
use crate::runtime::cache::{Instance, Recipe};
use crate::runtime::linked::Linked;
use crate::runtime::node::Raw;
use crate::unchecked::cell::Value;
use crate::unchecked::family::{Family, Plain};
use crate::unchecked::word_cell::WordCell;

/// For each target its contributors, in document order.
pub(super) type Senders = ByReference<Plain<ByTarget<Id>>>;

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Audit {
    OfRoot,
    OfContributor,
}

impl<I: Family, C: Family> Collection<I, C>
where
    for<'t> I::At<'t>: Clone,
    for<'t> C::At<'t>: Extend<I::At<'t>>,
{
    pub(super) fn link_circular(&'static self, linked: &mut Linked) {
        let recipe = Box::leak(Box::new(CircularRecipe(self)));
        self.senders.link(linked, recipe, ());
        self.outbox.link(linked, recipe, ());
        self.inbox.link(linked, recipe, ());
        self.audits.link_keyed(linked, recipe);
    }
}

struct CircularRecipe<I: Family, C: Family>(&'static Collection<I, C>);

impl<I: Family, C: Family> Recipe<(), Senders> for CircularRecipe<I, C> {
    fn compute<'t>(
        &'static self,
        instance: Instance<'t>,
        (): &(),
    ) -> <Plain<ByTarget<Id>> as Family>::At<'t> {
        let survey = self.0.survey_around(instance.node);
        let mut sink = survey.sink();
        sink.pairs = Some(Vec::new());
        Walk::contributors(&survey, survey.top(), &mut |node| {
            sink.ask(&self.0.contributions, node)
        });
        let mut senders = ByTarget::default();
        for (from, to) in sink.pairs.into_iter().flatten() {
            if senders.of(to).last() != Some(&from) {
                senders.add(to, from);
            }
        }
        senders
    }

    fn is_unchanged<'t>(&self, old: &ByTarget<Id>, new: &ByTarget<Id>) -> bool {
        old.agrees_with(new, &|old, new| old == new)
    }

    fn start<'t>(&self, _: Instance<'t>, (): &()) -> <Plain<ByTarget<Id>> as Family>::At<'t> {
        ByTarget::default()
    }

    fn is_stable<'t>(&self, _: Raw<'t>, old: &ByTarget<Id>, new: &ByTarget<Id>) -> bool {
        old.agrees_with(new, &|old, new| old == new)
    }
}

impl<I: Family, C: Family> Recipe<(), ByReference<ItemsByTarget<I>>> for CircularRecipe<I, C> {
    fn compute<'t>(&'static self, instance: Instance<'t>, (): &()) -> ByTarget<I::At<'t>> {
        let mut sink = self.0.survey_below(instance.node).sink();
        let mut outbox = ByTarget::default();
        sink.ask(&self.0.contributions, instance.node);
        sink.sent.into_iter().for_each(|sent| outbox.add(sent.to, sent.item));
        outbox
    }

    fn is_local(&self, items: &ByTarget<I::At<'_>>, search: &mut HandleSearch) -> bool {
        self.0.are_local(items.items(), search)
    }

    fn is_unchanged<'t>(&self, old: &ByTarget<I::At<'t>>, new: &ByTarget<I::At<'t>>) -> bool {
        old.agrees_with(new, &|old, new| self.0.are_unchanged(old, new))
    }
}

impl<I: Family, C: Family> Recipe<(), ByReference<ItemList<I>>> for CircularRecipe<I, C>
where
    for<'t> I::At<'t>: Clone,
    for<'t> C::At<'t>: Extend<I::At<'t>>,
{
    fn compute<'t>(&'static self, Instance { node, .. }: Instance<'t>, (): &()) -> Vec<I::At<'t>> {
        let root = self.0.survey_around(node).root;
        let senders = self.0.senders.get_slowly(root);
        self.0.audits.get_keyed(root, Audit::OfRoot);
        let mut inbox = Vec::new();
        for &contributor in senders.of(node.id) {
            inbox.extend_from_slice(self.0.outbox.get_slowly(node.to(contributor)).of(node.id));
        }
        inbox
    }

    fn is_local(&self, items: &Vec<I::At<'_>>, search: &mut HandleSearch) -> bool {
        self.0.are_local(items.iter(), search)
    }

    fn is_unchanged<'t>(&self, old: &Vec<I::At<'t>>, new: &Vec<I::At<'t>>) -> bool {
        self.0.are_unchanged(old, new)
    }

    fn start<'t>(&self, _: Instance<'t>, (): &()) -> Vec<I::At<'t>> {
        Vec::new()
    }

    fn is_stable<'t>(&self, tree: Raw<'t>, old: &Vec<I::At<'t>>, new: &Vec<I::At<'t>>) -> bool {
        self.0.are_stable(tree, old, new)
    }

    fn weight(&self, items: &Vec<I::At<'_>>) -> usize {
        size_of_val(&items[..])
    }
}

type Word<'t> = Value<'t, WordCell>;

impl<I: Family, C: Family> Recipe<Audit, WordCell> for CircularRecipe<I, C> {
    fn compute<'t>(&'static self, Instance { node, .. }: Instance<'t>, audit: &Audit) -> Word<'t> {
        if *audit == Audit::OfContributor {
            self.0.outbox.get_slowly(node);
        } else {
            let survey = self.0.survey_around(node);
            let mut audit = |node| _ = self.0.audits.get_keyed(node, Audit::OfContributor);
            Walk::contributors(&survey, survey.top(), &mut audit);
        }
        Id::NONE
    }

    fn is_unchanged<'t>(&self, _: &Word<'t>, _: &Word<'t>) -> bool {
        true
    }

    fn start<'t>(&self, _: Instance<'t>, _: &Audit) -> Word<'t> {
        Id::NONE
    }

    fn is_stable<'t>(&self, _: Raw<'t>, _: &Word<'t>, _: &Word<'t>) -> bool {
        true
    }
}
